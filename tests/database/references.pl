% Clause references, permissions, and the database across modules. The cases run in order.

:- include('../support/outcome.inc').

fixed(1).
fixed(X) :- X = 2.

case((assertz(p(1), R), clause(H, B, R)), (H-B)-[p(1)-true]).
case((assertz((p(X) :- X > 1), R), instance(R, C)), C-[(p(Y) :- Y > 1)]).
case((nth_clause(p(_), N, R), clause(_, B, R)), (N-B)-[1-true, 2-(_ > 1)]).
case((clause(p(1), true, R), nth_clause(H, N, R)), (H-N)-[p(_)-1]).
case((clause(p(1), true, R), clause_property(R, fact), clause_property(R, predicate(P))), P-[user:p/1]).
case((clause(p(1), true, R), erase(R), clause_property(R, erased), \+ clause(_, _, R)), true).
case(p(1), fail).
case((assertz(p(0), R), erase(R), erase(R)), fail).
case(erase(p), error(type_error(db_reference, p))).
case(assertz(p(0), given), error(uninstantiation_error(given))).

case(clause(fixed(X), B), (X-B)-[1-true, Y-(Y = 2)]).
case((nth_clause(fixed(_), 2, R), clause_property(R, line_count(L))), L-[6]).
case((nth_clause(fixed(_), 1, R), clause_property(R, file(F)), file_base_name(F, B)), B-['references.pl']).
case(assertz(fixed(3)), error(permission_error(modify, static_procedure, fixed/1))).
case(retract(fixed(1)), error(permission_error(modify, static_procedure, fixed/1))).
case(retractall(fixed(_)), error(permission_error(modify, static_procedure, fixed/1))).
case(assertz(atom_length(a, 2)), error(permission_error(modify, static_procedure, atom_length/2))).
case((abolish(fixed/1), fixed(_)), error(existence_error(procedure, fixed/1))).

case((assertz((only(a) => true)), only(a), only(_)), error(existence_error(matching_rule, _))).

% A predicate that was never declared, and one that the system also has.
case((\+ clause(late(_), _), \+ retract(late(_)), asserta(late(1)), retract(late(X))), X-[1]).
case((assertz(plus(a, b, c)), plus(X, _, _), system:plus(1, 2, Y)), (X-Y)-[a-3]).

case((assertz(other:q(1)), other:assertz(q(2)), other:q(X)), X-[1, 2]).
case((assertz((other:r(X) :- late(X))), clause(other:r(Y), B)), (Y-B)-[Z-(user:late(Z))]).
case((clause(other:q(1), true, R), clause(H, _, R)), H-[other:q(1)]).
case((retract(other:q(1)), retractall(other:q(2)), other:q(_)), fail).
case((forall(between(1, 4, I), assertz(nth(I))), asserta(nth(0)), nth_clause(nth(_), 2, R), clause(H, _, R)), H-[nth(1)]).
case((retract(nth(1)), nth_clause(nth(_), 2, R), clause(H, _, R)), H-[nth(2)]).
case(nth_clause(nth(_), 5, _), fail).

:- begin_tests(references).

test(case, [forall(case(Goal, Outcome))]) :- has_outcome(Goal, Outcome).

:- end_tests(references).
