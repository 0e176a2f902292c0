% call_with_depth_limit/3, $/1, dynamic/2 and copy_predicate_clauses/2.

:- include('../support/outcome.inc').

nat(0).
nat(s(X)) :- nat(X).
one.
two :- one.
three :- two.
pick(1) :- three.
pick(2).
pick(3) :- one.
committed(1) :- one, !.
committed(2).
branch(X) :- ( pick(X), X > 1 -> true ; X = none ).
loop :- loop.
hidden_loop(findall) :- findall(_, loop, _), fail.
hidden_loop(bagof) :- bagof(X, Y^( loop, X = Y ), _).
hidden_loop(maplist) :- maplist([_]>>loop, [a]).
hidden_loop(phrase) :- phrase(left, `a`).
hidden_loop(rule) :- rule_loop(a).
left --> left, "a".
rule_loop(X), atom(X) => rule_loop(X).

case(call_with_depth_limit(true, 10, R), R-[1]).
case(call_with_depth_limit(fail, 10, _), fail).
case(call_with_depth_limit(one, 0, R), R-[depth_limit_exceeded]).
case(call_with_depth_limit((one, two), 5, R), R-[3]).
case(call_with_depth_limit(nat(X), 3, R), (X-R)-[0-1, s(0)-2, s(s(0))-3, _-depth_limit_exceeded]).
case(call_with_depth_limit(pick(X), 9, R), (X-R)-[1-4, 2-1, 3-2]).
case(call_with_depth_limit(committed(X), 9, R), (X-R)-[1-2]).
case(call_with_depth_limit(committed(X), 1, R), (X-R)-[2-2]).
case(call_with_depth_limit(branch(X), 9, _), X-[2]).
case(call_with_depth_limit(member(c, [a, b, c]), 9, R), R-[4]).
case(call_with_depth_limit(hidden_loop(_), 20, R), R-[depth_limit_exceeded]).
case(call_with_depth_limit(missing, 9, _), error(existence_error(procedure, _))).
case(call_with_depth_limit(_, 9, _), error(instantiation_error)).
case($(X = 1), X-[1]).
case($(fail), error(determinism_error(fail, det, fail, goal))).
case($(pick(_)), error(determinism_error(pick(_), det, nondet, goal))).
case(( dynamic([own/1], [thread(local)]), predicate_property(own(_), thread_local) ), true).
case(dynamic([tracked/1], [incremental(true)]), error(domain_error(_, _))).
case(( copy_predicate_clauses(pick/1, copy/1), retract(copy(2)), copy(X) ), X-[1, 3]).
case(copy_predicate_clauses(pick/1, copy/2), error(domain_error(_, _))).
case(copy_predicate_clauses(missing/1, copy/1), error(existence_error(procedure, _))).

:- begin_tests(depth_limit).

test(outcomes, forall(case(Goal, Expected))) :- has_outcome(Goal, Expected).
test(leaves_no_choice_point, Done == true) :- call_cleanup(call_with_depth_limit(two, 9, _), Done = true).

:- end_tests(depth_limit).
