% ISO 13211-1, 8.2 to 8.4: unification, type tests, comparison and sorting.
% options: --iso

:- include('../support/outcome.inc').

case(1 = 1, true).
case((X = Y, X = abc), Y-[abc]).
case(f(X, def) = f(def, Y), (X-Y)-[def-def]).
case(1 = 1.0, fail).
case(g(X) = f(X), fail).
case(f(X, 1) = f(a(X)), fail).
case(f(X, Y, X) = f(a(X), a(Y), Y, 2), fail).
case(unify_with_occurs_check(f(X, def), f(def, Y)), (X-Y)-[def-def]).
case(unify_with_occurs_check(X, X), true).
case(unify_with_occurs_check(1, 2), fail).
case(unify_with_occurs_check(X, a(X)), fail).
case(unify_with_occurs_check(f(X, 1), f(a(X), 2)), fail).
case(unify_with_occurs_check(f(X, Y), f(g(Y), g(X))), fail).
case(unify_with_occurs_check(f(X, Y, X, 1), f(a(X), a(Y), Y, 2)), fail).
case(1 \= 1, fail).
case(_ \= _, fail).
case(1 \= 1.0, true).
case(f(X, X) \= f(a, b), X-[_]).
case(subsumes_term(a, a), true).
case(subsumes_term(f(X, Y), f(Z, Z)), [X,Y,Z]-[[_,_,_]]).
case(subsumes_term(f(Z, Z), f(_, _)), fail).
case(subsumes_term(g(X), X), fail).
case(subsumes_term(X, f(X)), fail).
case(subsumes_term(f(X, Y), f(Y, X)), fail).
case((subsumes_term(X, Y), subsumes_term(Y, f(X))), true).
% Type tests
case((var(X), X = foo, nonvar(X)), true).
case(var(a(_)), fail).
case((atom(a), atom([]), atom('{}'), atom('')), true).
case((atom(a(b)) ; atom(_) ; atom(6) ; atom(3.3)), fail).
case((integer(3), integer(-3), float(-3.3), number(3), number(3.3)), true).
case((integer(3.0) ; float(3) ; number(a) ; number(_) ; integer(-(3))), fail).
case((atomic(a), atomic(2.3), \+ atomic(a(b)), \+ atomic(_)), true).
case((compound(-a), compound(-(1)), compound([a]), compound({a})), true).
case((compound(-1) ; compound([]) ; compound(_) ; compound(33.3)), fail).
case((callable(a), callable((1, 2)), \+ callable(3), \+ callable(_)), true).
case((ground(3), ground(f([a])), \+ ground(a(1, _))), true).
case(acyclic_term(a(1, _)), true).
case((X = f(X), acyclic_term(X)), fail).
% Comparison
case((1.0 @=< 1, 1.0 @< 1, 2.0 @< 1, 1 \== 1.0), true).
case((aardvark @=< zebra, short @=< short, short @< shorter), true).
case(foo(a, b) @< north(a), fail).
case((foo(b) @> foo(a), foo(a, _) @< foo(b, _), _ @< 1.0, 9 @< a, z @< a(a)), true).
case((X @=< X, X == X, X @>= X), true).
case(_ == _, fail).
case(compare(Order, 3, 5), Order-[<]).
case(compare(Order, d, d), Order-[=]).
case(compare(Order, Order, <), Order-[<]).
case(compare(<, <, <), fail).
case(compare(1+2, 3, 3.0), error(type_error(atom, 1+2))).
case(compare(>=, 3, 3.0), error(domain_error(order, >=))).
% Sorting
case(sort([1, 1], S), S-[[1]]).
case(sort([1+Y, z, a, V, 1, 2, V, 1, 7.0, 8.0, 1+Y, 1+2, 8.0, -a, -_, a], S),
     S-[[_, 7.0, 8.0, 1, 2, a, z, -_, -a, 1+_, 1+2]]).
case(sort([X, 1], [1, 1]), X-[1]).
case(sort([1, 1], [1, 1]), fail).
case(sort([a|_], _), error(instantiation_error)).
case(sort([a|b], _), error(type_error(list, [a|b]))).
case(sort([a], [b|c]), error(type_error(list, [b|c]))).
case(keysort([2-99, 1-a, 3-f(_), 1-z, 1-a, 2-44], S), S-[[1-a, 1-z, 1-a, 2-99, 2-44, 3-f(_)]]).
case(keysort([X-1, 1-1], [2-1, 1-1]), X-[2]).
case(keysort([a-1|_], _), error(instantiation_error)).
case(keysort([_], _), error(instantiation_error)).
case(keysort(a, _), error(type_error(list, a))).
case(keysort([], [a-1|b]), error(type_error(list, [a-1|b]))).
case(keysort([a], _), error(type_error(pair, a))).
case(keysort([a-1], [b|_]), error(type_error(pair, b))).

:- begin_tests(unification_and_order).

test(case, [forall(case(Goal, Outcome))]) :- has_outcome(Goal, Outcome).

:- end_tests(unification_and_order).
