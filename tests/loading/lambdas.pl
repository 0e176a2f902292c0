% A lambda in a static clause is compiled. It must do what the same clause does when it is asserted,
% which leaves it to library(yall).

case(local, Ys) :- maplist([X, Y]>>( Z = X, Y is 2 * Z ), [1, 2], Ys).
case(bound_outside, Ys) :- K = 3, maplist([X, Y]>>( Y is K * X ), [1, 2], Ys).
case(free_outside, K-Ys) :- maplist([X, Y]>>( K = X, Y = K ), [1, 2], Ys).
case(partly_bound, K) :- K = f(_), maplist([X]>>( K = f(X) ), [1, 2]).
case(shared, K) :- maplist({K}/[X]>>( K = X ), [1, 1]).
case(shared_refuses, K) :- ( maplist({K}/[X]>>( K = X ), [1, 2]) -> true ; K = refused ).
case(parameter_bound_outside, Ys) :- X = 1, include([X]>>true, [1, 2, 1], Ys).
case(same_names, Ys-Zs) :- maplist([X, Y]>>( Y = a(X) ), [1], Ys), maplist([X, Y]>>( Y = b(X) ), [2], Zs).
case(nested, Yss) :- maplist([N, Ys]>>maplist([X, Y]>>( Y is N + X ), [1, 2], Ys), [10, 20], Yss).
case(cut, Ys) :- member(L, [[a], [b]]), maplist([X, Y]>>( member(Y, [X, z]), ! ), L, Ys).
case(choices, Ys) :- maplist([X, Y]>>member(Y, [X, z]), [a, b], Ys).
case(patterns, Sum) :- foldl([_-V, S0, S]>>( S is S0 + V ), [a-1, b-2], 0, Sum).
case(fewer_parameters, Ys) :- maplist([X]>>plus(X, 1), [1, 2], Ys).
case(inside, Ls) :- findall(Ys, ( member(K, [1, 2]), \+ K = 3, maplist([X, Y]>>( Y = K-X ), [a], Ys) ), Ls).
case(grouping, K-L) :- bagof(Y, call([Y]>>member(K-Y, [a-1, b-2]), Y), L).
case(attributed, Ys) :- dif(K, 1), maplist([X, Y]>>( K = X, Y = K ), [1], Ys).
case(goal_as_body, Ys) :- G = true, maplist([X, X]>>G, [1], Ys).
case(error, E) :- catch(maplist([_]>>( true, 1 ), [a]), error(E, _), true).

same(Name, Value) :- maplist([X, X]>>true, [Name], [Value]).

source(Clause) :-
    setup_call_cleanup(open('lambdas.pl', read, In),
                       findall(C, ( repeat, read(In, C), ( C == end_of_file -> !, fail ; C = (case(_, _) :- _) ) ), Cs),
                       close(In)),
    member(Clause, Cs).

:- dynamic kept/1.
kept(Ys) :- maplist([X, X]>>true, [1], Ys).

mine:maplist(Parameters>>_, Parameters).
mine:ignore(include(Parameters>>_, Parameters, _)).
mine:(own(Ps) :- maplist([a]>>true, Ps)).
mine:(own_wrapper(Ps) :- ignore(include([b]>>true, Ps, _))).

:- begin_tests(lambdas).

test(as_the_library, [forall(source((case(Name, Result) :- Body))), Compiled =@= Copied]) :-
    findall(Result, user:Body, Copied),
    findall(Own, case(Name, Own), Compiled).
test(is_compiled, true(atom(Closure))) :-
    clause(user:same(_, _), maplist(Closure, _, _)).
test(dynamic_clauses_stay) :-
    clause(user:kept(_), maplist([X, X]>>true, _, _)).
test(own_predicates_get_the_lambda, A-B == [a]-[b]) :- mine:own(A), mine:own_wrapper(B).

:- end_tests(lambdas).
