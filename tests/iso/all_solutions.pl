% ISO 13211-1, 8.10: findall/3, bagof/3 and setof/3.
% options: --iso

:- include('../support/outcome.inc').

a(1, f(_)).
a(2, f(_)).
b(1, 1).
b(1, 1).
b(1, 2).
b(2, 1).
b(2, 2).
b(2, 2).

case(findall(X, (X = 1 ; X = 2), S), S-[[1,2]]).
case(findall(X+_, X = 1, S), S-[[1+_]]).
case(findall(_, fail, S), S-[[]]).
case(findall(X, (X = 1 ; X = 1), S), S-[[1,1]]).
case(findall(X, (X = 2 ; X = 1), [1,2]), fail).
case(findall(X, (X = 1 ; X = 2), [X,Y]), (X-Y)-[1-2]).

case(bagof(X, (X = 1 ; X = 2), X), X-[[1,2]]).
case(bagof(X, (X = Y ; X = Z), S), [Y,Z,S]-[[A,B,[A,B]]]).
case(bagof(_, fail, _), fail).
case(bagof(1, (Y = 1 ; Y = 2), L), (Y-L)-[1-[1], 2-[1]]).
case(bagof(f(X, Y), (X = a ; Y = b), L), L-[[f(a, _), f(_, b)]]).
case(bagof(X, Y^((X = 1, Y = 1) ; (X = 2, Y = 2)), S), S-[[1,2]]).
case(bagof(X, Y^((X = 1 ; Y = 1) ; (X = 2, Y = 2)), S), S-[[1,_,2]]).
case(bagof(X, (X = Y ; X = Z ; Y = 1), S), [Y,Z,S]-[[A,B,[A,B]], [1,_,[_]]]).
case(bagof(X, a(X, Y), L), (Y-L)-[f(_)-[1,2]]).
case(bagof(X, b(X, Y), L), (Y-L)-[1-[1,1,2], 2-[1,2,2]]).
case((G = Y^b(X, Y), bagof(X, G, L)), L-[[1,1,1,2,2,2]]).

case(setof(X, (X = 2 ; X = 1 ; X = 2), S), S-[[1,2]]).
case(setof(_, fail, _), fail).
case(setof(1, (Y = 2 ; Y = 1), L), (Y-L)-[1-[1], 2-[1]]).
case(setof(f(X, Y), (X = a ; Y = b), L), L-[[f(_, b), f(a, _)]]).
case(setof(X, Y^((X = 1 ; Y = 1) ; (X = 2, Y = 2)), S), S-[[_,1,2]]).
case(setof(X, member(X, [f(U, b), f(V, c)]), [f(a, c), f(a, b)]), (U-V)-[]).
case(setof(X, b(X, Y), L), (Y-L)-[1-[1,2], 2-[1,2]]).
case(setof(X-Xs, Y^setof(Y, b(X, Y), Xs), L), L-[[1-[1,2], 2-[1,2]]]).
case(setof(X-Xs, bagof(Y, b(X, Y), Xs), L), L-[[1-[1,1,2], 2-[1,2,2]]]).

case(call(Collect, _, Goal, List), error(Formal)) :-
    member(Collect, [findall, bagof, setof]),
    refused(Goal, List, Formal).
case(bagof(X, X^_, _), error(instantiation_error)).
case(setof(X, X^1, _), error(type_error(callable, 1))).

refused(_, _, instantiation_error).
refused(4, _, type_error(callable, 4)).
refused(true, [a|b], type_error(list, [a|b])).

:- begin_tests(all_solutions).

test(case, [forall(case(Goal, Outcome))]) :- has_outcome(Goal, Outcome).

:- end_tests(all_solutions).
