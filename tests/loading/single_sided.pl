size([], N) => N = 0.
size([_|Rest], N) => size(Rest, M), N is M + 1.

same(X, X, Answer) => Answer = yes.
same(_, _, Answer) => Answer = no.

sign(X, Sign), X > 0 => Sign = plus.
sign(_, Sign) => Sign = other.

shape(X, Shape), X = f(_) => Shape = f.
shape(_, Shape) => Shape = other.

:- begin_tests(single_sided).

test(matches, N == 2) :- size([a, b], N).
test(binds_nothing, error(existence_error(matching_rule, _))) :- size(_, _).
test(repeated_variable, A-B == yes-no) :- same(f(X), f(X), A), same(_, _, B).
test(commits, all(Sign == [plus])) :- sign(1, Sign).
test(guard_fails, Sign == other) :- sign(0, Sign).
test(guard_as_pattern, A-B == f-other) :- shape(f(1), A), shape(_, B).
test(property, N == 2) :- predicate_property(size(_, _), ssu), predicate_property(size(_, _), number_of_clauses(N)).
test(asserted, error(existence_error(matching_rule, _))) :- assertz((only(a) => true)), only(a), only(_).
test(unreachable_clause, error(permission_error(define, procedure, _))) :- assertz((r(1) => true)), assertz(r(2)).
test(none_left, error(existence_error(matching_rule, _))) :- assertz((s(1) => true)), retractall(s(_)), s(1).
test(ordinary_again) :- assertz((t(1) => true)), retractall(t(_)), assertz(t(2)), t(2), \+ t(1).
test(retractall_sees_patterns, Rs == [atom, other, other, g]) :-
    forall(member(Head-Value, [u(a, R)-atom, u(f(1), R)-f, u(b, R)-b, u(g(_), R)-g, u(_, R)-other]),
           assertz((Head => R = Value))),
    retractall(u(f(_), _)), retractall(u(b, _)),
    assertz((u(_, R) => R = other)),
    maplist(u, [a, f(1), b, g(1)], Rs).

:- end_tests(single_sided).
