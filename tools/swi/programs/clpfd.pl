% Arithmetic, domains, reification, global constraints and optimisation. The file is named by its
% folder, so that it is SWI-Prolog's on both systems.

:- use_module(library(clp/clpfd)).
:- include(show).

factorial(0, 1).
factorial(N, F) :- N #> 0, M #= N - 1, F #= N * G, factorial(M, G).

root(N) :- once(factorial(N, 5040)).

letters([T, W, O, F, U, R]) :-
    [T, W, O, F, U, R] ins 0..9,
    all_different([T, W, O, F, U, R]),
    T #\= 0, F #\= 0,
    2 * (100 * T + 10 * W + O) #= 1000 * F + 100 * O + 10 * U + R,
    label([T, W, O, F, U, R]).

narrowed(Domain) :- X in 1..20, X mod 5 #\= 0 #<==> B, B = 1, X #\= 7, X #< 12, fd_dom(X, Domain).

tour(Next) :- length(Next, 4), circuit(Next), label(Next).

counted(List) :- length(List, 4), global_cardinality(List, [1-3, 2-_]), labeling([down], List).

cheapest(X, Y) :- [X, Y] ins 0..30, 7 * X + 11 * Y #>= 100, once(labeling([min(2 * X + 3 * Y)], [X, Y])).

main :-
    show(root(_)),
    show(letters(_)),
    show(narrowed(_)),
    show(tour(_)),
    show(counted(_)),
    show(cheapest(_, _)),
    show(tuples_in([[2, _]], [[1, 2], [2, 3], [2, 5]])),
    show(_ #> 3),
    show(label([_])).
