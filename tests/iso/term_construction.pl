% ISO 13211-1, 8.5: making terms and taking them apart.
% options: --iso

:- include('../support/outcome.inc').

case(functor(foo(a, b, c), N, A), (N/A)-[foo/3]).
case(functor(T, foo, 3), T-[foo(_, _, _)]).
case(functor(T, foo, 0), T-[foo]).
case(functor(T, 1.1, 0), T-[1.1]).
case(functor(1, N, A), (N/A)-[1/0]).
case(functor([_|_], '.', 2), true).
case(functor([], [], 0), true).
case(functor(foo(a), foo, 2), fail).
case(functor(foo(a), fo, 1), fail).
case(functor(_, _, 3), error(instantiation_error)).
case(functor(_, foo, _), error(instantiation_error)).
case(functor(_, foo, a), error(type_error(integer, a))).
case(functor(_, 1.5, 1), error(type_error(atom, 1.5))).
case(functor(_, foo(a), 1), error(type_error(atomic, foo(a)))).
case(functor(_, foo, -1), error(domain_error(not_less_than_zero, -1))).
case((current_prolog_flag(max_arity, Most), More is Most + 1, functor(_, foo, More)),
     error(representation_error(max_arity))).

case(arg(1, foo(a, b), X), X-[a]).
case(arg(1, foo(X, b), a), X-[a]).
case(arg(2, foo(a, f(X, b), c), f(a, Y)), (X-Y)-[a-b]).
case(arg(1, foo(a, b), b), fail).
case(arg(0, foo(a, b), foo), fail).
case(arg(3, foo(3, 4), _), fail).
case(arg(_, foo(a, b), a), error(instantiation_error)).
case(arg(1, _, a), error(instantiation_error)).
case(arg(0, atom, _), error(type_error(compound, atom))).
case(arg(0, 3, _), error(type_error(compound, 3))).
case(arg(a, foo(a), _), error(type_error(integer, a))).
case(arg(-3, foo(a), _), error(domain_error(not_less_than_zero, -3))).

case(foo(a, b) =.. L, L-[[foo, a, b]]).
case(T =.. [foo, a, b], T-[foo(a, b)]).
case(foo(X, b) =.. [foo, a, Y], (X-Y)-[a-b]).
case(1 =.. L, L-[[1]]).
case(T =.. [1.5], T-[1.5]).
case(T =.. ['.', a, []], T-[[a]]).
case(foo(a, b) =.. [foo, b, a], fail).
case(_ =.. _, error(instantiation_error)).
case(_ =.. [foo, a|_], error(instantiation_error)).
case(_ =.. [_, bar], error(instantiation_error)).
case(_ =.. [_], error(instantiation_error)).
case(_ =.. [foo|bar], error(type_error(list, [foo|bar]))).
case(_ =.. 4, error(type_error(list, 4))).
case(f(a) =.. 4, error(type_error(list, 4))).
case(_ =.. [3, 1], error(type_error(atom, 3))).
case(_ =.. [a(b), 1], error(type_error(atom, a(b)))).
case(_ =.. [a(b)], error(type_error(atomic, a(b)))).
case(_ =.. [], error(domain_error(non_empty_list, []))).

case(copy_term(X, 3), X-[_]).
case(copy_term(a+X, X+b), X-[a]).
case(copy_term(X+X+_, A+B+B), (A-B)-[C-C]).
case(copy_term(f(X, Y, X), T), [X,Y,T]-[[_, _, f(A, _, A)]]).
case(copy_term(a, b), fail).
case((copy_term(a+X, X+b), copy_term(a+X, X+b)), fail).

case(term_variables(t, Vs), Vs-[[]]).
case(term_variables(A+B*C/B-D, Vs), ([A,B,C,D]-Vs)-[[P,Q,R,S]-[P,Q,R,S]]).
case((S = B+T, T = A*B, term_variables(S, Vs)), ([B,A]-Vs)-[[P,Q]-[P,Q]]).
case(term_variables(A+B+B, [B|Vs]), [A,B|Vs]-[[P,P,P]]).
case(term_variables(t, [_, _|a]), error(type_error(list, [_, _|a]))).

:- begin_tests(term_construction).

test(case, [forall(case(Goal, Outcome))]) :- has_outcome(Goal, Outcome).

:- end_tests(term_construction).
