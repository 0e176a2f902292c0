% Lean Prolog's vocabulary: folds over engines, and the small helpers that its programs lean on.
%
%     ?- foldall(+, X^between(1, 4, X), Sum).         Sum = 10
%     ?- best_of(X, >, member(X, [2, 7, 4])).         X = 7

:- module(interactors,
          [ efoldl/4, efoldr/4, foldall/3, best_of/3, if_any/3,
            for/3, println/1, traceln/1, time/2, sleep_ms/1, random/2, prodlist/2,
            (+)/3, (-)/3, (*)/3, min/3, max/3
          ]).

:- meta_predicate efoldl(+, 3, ?, ?), efoldr(+, 3, ?, ?), foldall(3, :, ?), best_of(?, 2, 0),
                  if_any(0, 0, 0), time(0, -).

:- use_module(library(outcomes), [better/4]).

%!  efoldl(+Engine, :Closure, ?Start, ?Result)
%   Folds Engine's remaining answers from the first, calling Closure(SoFar, Answer, Next).

efoldl(Engine, Closure, SoFar, Result) :-
    (   get(Engine, the(Answer))
    ->  call(Closure, SoFar, Answer, Next),
        efoldl(Engine, Closure, Next, Result)
    ;   Result = SoFar
    ).

%!  efoldr(+Engine, :Closure, ?Start, ?Result)
%   Folds Engine's remaining answers from the last, calling Closure(Answer, SoFar, Next).

efoldr(Engine, Closure, Start, Result) :-
    (   get(Engine, the(Answer))
    ->  efoldr(Engine, Closure, Start, SoFar),
        call(Closure, Answer, SoFar, Result)
    ;   Result = Start
    ).

%!  foldall(:Closure, :Generator, ?Result)
%   Generator is X^Goal. Folds the instances of X from the left, starting with the first, without
%   collecting them. Fails if there is none.

foldall(Closure, Qualified, Result) :-
    strip_module(Qualified, Module, Generator),
    (   nonvar(Generator),
        Generator = X^Goal
    ->  setup_call_cleanup(new_engine(X, Module:Goal, Engine),
                           fold_from_first(Engine, Closure, Result),
                           stop(Engine))
    ;   must_be(nonvar, Generator),
        type_error(generator, Generator)
    ).

fold_from_first(Engine, Closure, Result) :-
    get(Engine, the(First)),
    efoldl(Engine, Closure, First, Result).

%!  best_of(?Answer, :Comparator, :Goal)
%   Answer is its best instance among Goal's solutions, where Comparator(A, B) means that A is
%   better than B. Fails if there is none.

best_of(Answer, Comparator, Goal) :-
    foldall(better(Comparator), Answer^Goal, Best),
    Answer = Best.

%!  if_any(:Condition, :Then, :Else)
%   Then for each solution of Condition, or Else if it has none.

if_any(Condition, Then, Else) :-
    (   call(Condition)
    *-> call(Then)
    ;   call(Else)
    ).

%!  for(?I, +Low, +High)
%   I is each integer from Low to High.

for(I, Low, High) :-
    between(Low, High, I).

%!  println(@Term)
%   Writes Term and a newline.

println(Term) :-
    writeln(Term).

%!  traceln(@Term)
%   Writes Term and a newline on user_error.

traceln(Term) :-
    writeln(user_error, Term).

%!  time(:Goal, -Milliseconds)
%   Calls Goal; Milliseconds is the wall time from its start to its solution.

time(Goal, Milliseconds) :-
    get_time(Start),
    call(Goal),
    get_time(End),
    Milliseconds is round(1000 * (End - Start)).

%!  sleep_ms(+Milliseconds)
%   Suspends the thread for that long.

sleep_ms(Milliseconds) :-
    Seconds is Milliseconds / 1000.0,
    sleep(Seconds).

%!  random(+N, -X)
%   X is a random integer with 0 =< X < N.

random(N, X) :-
    X is random(N).

%!  prodlist(+Numbers, ?Product)
%   Product is the product of Numbers.

prodlist(Numbers, Product) :-
    must_be(list, Numbers),
    foldl(*, Numbers, 1, Product).

%!  +(+X, +Y, ?Sum)
%   Sum is X + Y.

+(X, Y, Sum) :- Sum is X + Y.

%!  -(+X, +Y, ?Difference)
%   Difference is X - Y.

-(X, Y, Difference) :- Difference is X - Y.

%!  *(+X, +Y, ?Product)
%   Product is X * Y.

*(X, Y, Product) :- Product is X * Y.

%!  min(+X, +Y, ?Least)
%   Least is min(X, Y).

min(X, Y, Least) :- Least is min(X, Y).

%!  max(+X, +Y, ?Greatest)
%   Greatest is max(X, Y).

max(X, Y, Greatest) :- Greatest is max(X, Y).
