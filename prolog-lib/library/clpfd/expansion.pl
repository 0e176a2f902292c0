/*  Many programs write #= for is/2. In a module that imports it from library(clpfd), a comparison is
    loaded with a test in front that does plain arithmetic if its variables are integers by then.
*/

:- module(clpfd_expansion, []).

:- set_module(autoload(false)).

expansion(Goal, Test, Expanded) :-
    '$current_source_module'(Module),
    Module \== clpfd,
    predicate_property(Module:Goal, imported_from(clpfd)),
    arg(1, Test, Left),
    arg(2, Test, Right),
    acyclic_term(Test),
    plain(Left, Checks, More),
    plain(Right, More, []),
    guarded(Test, Checks, Test, Goal, Compared),
    (   Test = (_ =:= _)
    ->  assignment(Right, Left, Compared, Either),
        assignment(Left, Right, Either, Expanded)
    ;   Expanded = Compared
    ).

assignment(X, Expression, Otherwise, Goal) :-
    (   var(X)
    ->  plain(Expression, Checks, []),
        guarded(Expression, [var(X)|Checks], X is Expression, Otherwise, Goal)
    ;   Goal = Otherwise
    ).

%  Goal runs Then if the variables of Term are integers and the Checks hold.
guarded(Term, Checks, Then, Otherwise, Goal) :-
    term_variables(Term, Variables),
    integers(Variables, Checks, Tests),
    (   Tests = [First|Rest]
    ->  conjunction(Rest, First, Condition),
        Goal = (Condition -> Then ; Otherwise)
    ;   Goal = Then
    ).

integers([], Checks, Checks).
integers([X|Xs], Checks, [integer(X)|Tests]) :- integers(Xs, Checks, Tests).

conjunction([], Last, Last).
conjunction([Next|Tests], Test, (Test, More)) :- conjunction(Tests, Next, More).

%  is/2 gives the expression the same value as the solver would, provided that the listed tests hold.
plain(X) --> { var(X) ; integer(X) }, !.
plain(-X) --> plain(X).
plain(abs(X)) --> plain(X).
plain(X + Y) --> plain(X), plain(Y).
plain(X - Y) --> plain(X), plain(Y).
plain(X * Y) --> plain(X), plain(Y).
plain(min(X, Y)) --> plain(X), plain(Y).
plain(max(X, Y)) --> plain(X), plain(Y).
plain(X // Y) --> plain(X), divisor(Y).
plain(X div Y) --> plain(X), divisor(Y).
plain(X mod Y) --> plain(X), divisor(Y).
plain(X rem Y) --> plain(X), divisor(Y).
plain(X ^ Y) --> plain(X), ( { integer(Y) } -> { Y >= 0 } ; plain(Y), [Y >= 0] ).

divisor(Y) --> ( { integer(Y) } -> { Y =\= 0 } ; plain(Y), [Y =\= 0] ).

test('#='(X, Y), X =:= Y).
test('#\\='(X, Y), X =\= Y).
test('#<'(X, Y), X < Y).
test('#>'(X, Y), X > Y).
test('#=<'(X, Y), X =< Y).
test('#>='(X, Y), X >= Y).

:- multifile system:goal_expansion/2.
:- dynamic system:goal_expansion/2.

system:goal_expansion(Goal, Expanded) :-
    clpfd_expansion:test(Goal, Test),
    clpfd_expansion:expansion(Goal, Test, Expanded).
