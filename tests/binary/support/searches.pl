% Searches that suspend in every kind of frame and choice point. The samples of saved engines were
% made with these clauses, so they must never change.

:- dynamic stock/2.
:- table path/2.

search(not_started, X, member(X, [a, b])).
search(queens, Queens, queens(6, Queens)).
search(many_facts, C-N, colour(C, N)).
search(cuts, X, first_above(X)).
search(soft_cut, X, softly(X)).
search(gathering, L, gathering(L)).
search(exceptions, X, guarded(X)).
search(called, X, call((member(Y, [1, 2, 3]), ( Y > 1 -> return(Y) ; true ), between(1, Y, X), \+ X = 2))).
search(text, A-B-S, ( atom_concat(A, B, abc), sub_atom(xyz, _, 2, _, S) )).
search(bags, K-Vs, bagof(V, member(K-V, [a-1, b-2, a-3, c-4]), Vs)).
search(lengths, N-A, ( length(L, N), ( N > 2 -> ! ; true ), T =.. [f, x|L], arg(A, T, _) )).
search(dynamic, K-V, stock(K, V)).
search(clauses, K-B, clause(stock(K, _), B)).
search(tabled, Y, path(1, Y)).
search(attributes, X-Y, ( dif(X, 2), freeze(X, Y = woken), member(X, [1, 2, 3]) )).
search(state, N, counted(N)).
search(held, X, doubled(X)).
search(numbers, X, ( member(E, [2**100, 1r3, 1.0e300, 0.5, -(2**61)]), X is E )).
search(cleanup, X, ( call_cleanup(member(Y, [1, 2]), Done = true), X = Y-Done )).
search(cyclic, N, ( L = [1, 2|L], nth1(N, L, 2), ( N > 5 -> ! ; true ) )).

queens(N, Queens) :- numlist(1, N, Rows), place(Rows, [], Queens).

place([], Queens, Queens).
place(Rows, Placed, Queens) :-
    select(Row, Rows, Others),
    \+ ( nth1(Distance, Placed, Other), abs(Row - Other) =:= Distance ),
    place(Others, [Row|Placed], Queens).

colour(red, 1).
colour(green, 2).
colour(f(X, X), 3).
colour(blue, N) :- between(4, 5, N).
colour(grey, 6) :- !.
colour(black, 7).

first_above(X) :- member(Floor, [1, 3]), above(Floor, X).
above(Floor, X) :- between(1, 9, X), return(tried(X)), X > Floor, !.
above(_, never).

softly(X) :-
    member(Items, [[1, 2], []]),
    ( member(Y, Items), return(saw(Y)) *-> X = Y ; X = none ),
    ( X == 1 -> return(one) ; X == 2 -> return(two) ; true ),
    ( integer(X) -> return(integer) ; true ).

gathering(L) :-
    findall(X-Inner, ( between(1, 3, X), findall(f(Y, _), ( between(1, X, Y), return(X/Y) ), Inner) ), L).

guarded(X) :- catch(( member(X, [1, 2, 3]), return(before(X)), X > 1, throw(up(X)) ), up(Y), X = caught(Y)).

stock(nails, 1).
stock(screws, V) :- member(V, [2, 3]).
stock(glue, 4) :- !.
stock(tape, 5).

path(X, Y) :- path(X, Z), edge(Z, Y).
path(X, Y) :- edge(X, Y).

edge(1, 2).
edge(2, 3).
edge(3, 1).

counted(N-Marks-Seen) :-
    nb_setval(count, 0),
    Box = box([]),
    b_setval(seen, none),
    member(X, [a, b, c]),
    b_getval(seen, Seen),
    b_setval(seen, X),
    nb_getval(count, M),
    N is M + 1,
    nb_setval(count, N),
    arg(1, Box, Marks),
    nb_setarg(1, Box, [X|Marks]).

doubled(X) :- new_engine(Y, between(1, 3, Y), Inner), drain(Inner, Z), X is 2 * Z.
drain(Engine, X) :- get(Engine, the(Y)), ( X = Y ; drain(Engine, X) ).

answers(Engine, Answers) :-
    get(Engine, Answer),
    ( Answer = the(First) -> Answers = [First|Rest], answers(Engine, Rest) ; Answers = [] ).

%   Engine has given Taken answers of a search, and has Rest left.
suspended(Name, Taken, Engine, Rest) :-
    search(Name, Pattern, Goal),
    new_engine(Pattern, Goal, Reference),
    answers(Reference, All),
    append(Given, Rest, All),
    length(Given, Taken),
    new_engine(Pattern, Goal, Engine),
    forall(member(_, Given), get(Engine, the(_))).
