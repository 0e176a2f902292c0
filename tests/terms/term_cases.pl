% Terms, numbers, lists and solutions, beyond the standard.

:- include('../support/outcome.inc').

case(between(1, 3, X), X-[1, 2, 3]).
case(between(3, 1, _), fail).
case((between(1, inf, X), X > 2, !), X-[3]).
case(between(2305843009213693951, 2305843009213693952, X), X-[2305843009213693951, 2305843009213693952]).
case((Low is 2^64, High is Low + 1, between(Low, High, X), D is X - Low), D-[0, 1]).
case(between(1, a, _), error(type_error(integer, a))).
case((succ(X, 4), succ(4, Y)), (X-Y)-[3-5]).
case(succ(_, 0), fail).
case(succ(-1, _), error(domain_error(not_less_than_zero, -1))).
case((plus(1, X, 3), plus(Y, 1, -3)), (X-Y)-[2-(-4)]).
case(plus(_, _, 1), error(instantiation_error)).
case(divmod(-7, 2, Q, R), (Q/R)-[-4/1]).
case(divmod(1, 0, _, _), error(evaluation_error(zero_divisor))).
case(nth_integer_root_and_remainder(3, -30, Root, R), (Root/R)-[-3/(-3)]).
case(nth_integer_root_and_remainder(1000000000, 30, Root, R), (Root/R)-[1/29]).
case(nth_integer_root_and_remainder(2, -1, _, _), error(evaluation_error(undefined))).
case(rational(-2r4, N, D), (N/D)-[-1/2]).
case(float_parts(12.0, M, B, E), [M, B, E]-[[0.75, 2, 4]]).
case((set_random(seed(7)), X is random(1<<80), set_random(seed(7)), X =:= random(1<<80)), true).
case((current_arithmetic_function(sin(_)), \+ current_arithmetic_function(sin)), true).
case((member(Mode, [to_nearest, to_positive, to_negative, to_zero]), X is roundtoward(-1/3.0, Mode)),
     X-[-0.3333333333333333, -0.3333333333333333, -0.33333333333333337, -0.3333333333333333]).
case(X is roundtoward(sqrt(2), to_zero) + roundtoward(0.5 * 4, to_positive) - 2, X-[1.414213562373095]).
case(X is roundtoward(pi, to_positive), X-[3.1415926535897936]).
case(_ is roundtoward(1, up), error(domain_error(round, up))).

case(length(L, 2), L-[[_, _]]).
case((length([a|T], N), N >= 2, !), (T-N)-[[_]-2]).
case(length([a, b|_], 1), fail).
case(length(L, L), fail).
case(length([a|b], _), error(type_error(list, [a|b]))).
case(length(_, -1), error(domain_error(not_less_than_zero, -1))).
case(length(_, 1000000000000), error(resource_error(_))).
case(numlist(-1, 1, L), L-[[-1, 0, 1]]).
case(numlist(1, 1000000000000, _), error(resource_error(_))).
case(memberchk(f(X, b), [f(1, a), f(2, b), f(3, b)]), X-[2]).
case(memberchk(a, L), L-[[a|_]]).
case(memberchk(a, [b|c]), error(type_error(list, c))).
case((freeze(X, X > 1), memberchk(X, [1, 2, 3])), Y-[Y]).
case(msort([b, 1, a, 1.0, f(x), "s", b], L), L-[[1.0, 1, "s", a, b, b, f(x)]]).
case(sort(1, @>=, [f(1, a), f(2, b), f(1, c)], L), L-[[f(2, b), f(1, a), f(1, c)]]).
case(sort(1, @>, [f(1, a), f(2, b), f(1, c)], L), L-[[f(2, b), f(1, a)]]).
case(sort([1, 1], @<, [f(g(2)), f(g(1))], L), L-[[f(g(1)), f(g(2))]]).
case(sort(2, @<, [f(a)], _), error(existence_error(argument, 2, f(a)))).
case(predsort([O, A, B]>>compare(O, B, A), [1, 3, 2, 3], L), L-[[3, 2, 1]]).

case((compound_name_arity(T, f, 0), compound_name_arguments(T, N, As)), (N-As)-[f-[]]).
case(compound_name_arguments(a, _, _), error(type_error(compound, a))).
case((T = f(g(a), _), copy_term(T, C), arg(1, T, A), arg(1, C, B), same_term(A, B)), true).
case((T = f(g(a), _), duplicate_term(T, C), arg(1, T, A), arg(1, C, B), same_term(A, B)), fail).
case(copy_term([X], f(X, Y), [Z], T), [X, Y, Z, T]-[[_, B, C, f(C, B)]]).
case((S = g(Y), copy_term([X], f(X, S), _, f(_, C)), same_term(S, C)), Y-[_]).
case((S = g(a), '$factorize_term'(f(S, S, b), T, Bs)), (T-Bs)-[f(V, V, b)-[V=g(a)]]).
case((f(A, B, A) =@= f(B, A, B), f(A, B) \=@= f(A, A), f(A, A) \=@= f(A, B), A =@= B), true).
case((put_attr(X, m, 1), put_attr(Y, m, 1), put_attr(Z, m, 2), X =@= Y, X \=@= Z, X \=@= _), true).
case((T = f(X, _, X), numbervars(T, 0, End, [singletons(true)])), (T-End)-[f('$VAR'(0), '$VAR'('_'), '$VAR'(0))-1]).
case((put_attr(X, m, 1), numbervars(X, 0, _)), error(type_error(free_of_attvar, _))).
case((S = g(_), term_singletons(f(S, S, Y), Vs)), (Y-Vs)-[Z-[Z]]).
case(unifiable(f(X, Y), f(1, g(X)), Bs), [X, Y, Bs]-[[A, B, [B=g(A), A=1]]]).
case((?=(a, b), ?=(X, X), \+ ?=(X, a)), true).
case(nonground(f(a, X, _), V), (X-V)-[A-A]).
case((term_hash(f(_), H), var(H), term_hash(f(a), A), term_hash(f(b), B), A \== B), true).
case((term_hash(f(a, g(_)), 2, 100, H), integer(H)), true).
case((variant_sha1(f(X, X), H), variant_sha1(f(Y, Y), H), \+ variant_sha1(f(X, Y), H)), true).
case((variant_hash(a, H), variant_hash("a", H)), fail).

case((put_attr(X, a, 1), put_attr(X, b, 2), put_attr(X, a, 3), get_attrs(X, As)), As-[att(a, 3, att(b, 2, []))]).
case((put_attr(X, a, 1), ( put_attr(X, a, 2), fail ; get_attr(X, a, V) )), V-[1]).
case((put_attr(X, a, 1), del_attr(X, a), attvar(X)), fail).
case((put_attr(X, a, Y), put_attr(Y, a, X), term_attvars(f(X), Vs), Vs == [X, Y]), true).
case((put_attr(X, a, 1), copy_term(X, Y), copy_term_nat(X, Z), attvar(Y), \+ attvar(Z)), true).
case(put_attr(a, b, c), error(uninstantiation_error(a))).

case(findall(X, member(X, [1, 2]), L, T), (L-T)-[[1, 2|R]-R]).
case(findnsols(2, X, member(X, [1, 2, 3, 4]), L), L-[[1, 2], [3, 4]]).
case(findnsols(2, X, between(1, 3, X), L), L-[[1, 2], [3]]).
case(findnsols(2, _, fail, L), L-[[]]).
case(bagof(X, A^B^C^D^member(X-Y, [1-f(A, A), 2-f(B, C), 3-f(D, D)]), L), (Y-L)-[f(P, P)-[1, 3], f(_, _)-[2]]).
case(setof(X, lists:(Y^member(X-Y, [b-1, a-2])), L), L-[[a, b]]).

case((b_setval(v, 1), ( b_setval(v, 2), fail ; b_getval(v, X) )), X-[1]).
case((nb_setval(v, 1), ( nb_setval(v, f(_)), fail ; nb_getval(v, X) )), X-[f(_)]).
case((nb_setval(v, 1), nb_delete(v), nb_current(v, _)), fail).
case(nb_getval(never_set, _), error(existence_error(variable, never_set))).
case((flag(f(1), A, A + 2), flag(f(2), B, done), flag(f(3), C, C)), [A, B, C]-[[0, 2, done]]).
case(flag(1.0, _, 1), error(type_error(key, 1.0))).
case((recordz(k, 2), recorda(k, 1), recordz(k, g(_)), recorded(k, X)), X-[1, 2, g(_)]).
case((recorded(k, 2, R), erase(R), \+ recorded(_, _, R), recorded(k, X)), X-[1, g(_)]).
case((forall(recorded(k, _, R), erase(R)), current_key(k)), fail).

case((set_prolog_flag(occurs_check, true), ( X = f(X) -> R = yes ; R = no ), set_prolog_flag(occurs_check, false)), R-[no]).

:- begin_tests(term_cases).

test(case, [forall(case(Goal, Outcome))]) :- has_outcome(Goal, Outcome).

:- end_tests(term_cases).
