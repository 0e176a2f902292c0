% ISO 13211-1, 8.8 and 8.9: reading, adding and removing clauses. The cases run in order.
% options: --iso

:- include('../support/outcome.inc').

:- dynamic(cat/0).
:- dynamic(legs/2).
:- dynamic(insect/1).
:- dynamic(either/1).

cat.
legs(A, 6) :- insect(A).
legs(A, 7) :- A, call(A).
insect(ant).
insect(bee).
either(X) :- ( X ; \+ X -> true ).
elk(X) :- insect(X).

case(clause(cat, B), B-[true]).
case(clause(legs(I, 6), B), (I-B)-[J-insect(J)]).
case(clause(legs(C, 7), B), (C-B)-[D-(call(D), call(D))]).
case(clause(either(C), B), (C-B)-[D-(call(D) ; \+ D -> true)]).
case(clause(insect(I), B), (I-B)-[ant-true, bee-true]).
case(clause(absent, _), fail).
case(clause(_, _), error(instantiation_error)).
case(clause(4, _), error(type_error(callable, 4))).
case(clause(cat, 5), error(type_error(callable, 5))).
case(clause(elk(_), _), error(permission_error(access, private_procedure, elk/1))).
case(clause(atom(_), _), error(permission_error(access, private_procedure, atom/1))).

case(current_predicate(cat/0), true).
case(current_predicate(elk/Arity), Arity-[1]).
case(current_predicate(absent/_), fail).
case(current_predicate(current_predicate/_), fail).
case(current_predicate(4), error(type_error(predicate_indicator, 4))).
case(current_predicate(cat), error(type_error(predicate_indicator, cat))).

case((asserta(n(2)), asserta(n(1)), assertz(n(3)), n(X)), X-[1,2,3]).
case((n(X), assertz(n(X))), X-[1,2,3]).
case(n(X), X-[1,2,3,1,2,3]).
case((assertz((run(X) :- X)), clause(run(Y), B)), (Y-B)-[Z-call(Z)]).
case(call(Add, Clause), error(Formal)) :-
    ( Add = asserta ; Add = assertz ),
    refused(Clause, Formal).

case(retract(n(2)), x-[x,x]).
case(n(X), X-[1,3,1,3]).
case(retract(n(7)), fail).
case(retract(absent), fail).
case(retract((legs(X, 6) :- B)), (X-B)-[Y-insect(Y)]).
case(retract(legs(_, 7)), fail).
case(retract((legs(_, 7) :- call(_), call(_))), true).
case((retract(insect(I)), ( retract(insect(bee)) -> true ; true )), I-[ant, bee]).
case(insect(_), fail).
case(retract(_), error(instantiation_error)).
case(retract((_ :- in_eec(_))), error(instantiation_error)).
case(retract((4 :- _)), error(type_error(callable, 4))).
case(retract((atom(X) :- X == [])), error(permission_error(modify, static_procedure, atom/1))).
case(retract((elk(_) :- _)), error(permission_error(modify, static_procedure, elk/1))).

case((retractall(n(1)), n(X)), X-[3,3]).
case((retractall(run(_)), run(true)), fail).
case((retractall(fresh(_)), fresh(_)), fail).
case(retractall(_), error(instantiation_error)).
case(retractall(3), error(type_error(callable, 3))).
case(retractall(retractall(_)), error(permission_error(modify, static_procedure, retractall/1))).

case((n(X), abolish(n/1)), X-[3,3]).
case(n(_), error(existence_error(procedure, n/1))).
case(abolish(absent/2), true).
case(abolish(_), error(instantiation_error)).
case(abolish(foo/_), error(instantiation_error)).
case(abolish(_/2), error(instantiation_error)).
case(abolish(foo), error(type_error(predicate_indicator, foo))).
case(abolish(foo/a), error(type_error(integer, a))).
case(abolish(5/2), error(type_error(atom, 5))).
case(abolish(foo/(-1)), error(domain_error(not_less_than_zero, -1))).
case((current_prolog_flag(max_arity, Most), More is Most + 1, abolish(foo/More)),
     error(representation_error(max_arity))).
case(abolish(elk/1), error(permission_error(modify, static_procedure, elk/1))).
case(abolish(abolish/1), error(permission_error(modify, static_procedure, abolish/1))).

refused(_, instantiation_error).
refused((_ :- true), instantiation_error).
refused(4, type_error(callable, 4)).
refused((4 :- true), type_error(callable, 4)).
refused((foo :- 4), type_error(callable, 4)).
refused((foo :- true, 4), type_error(callable, _)).
refused((atom(_) :- true), permission_error(modify, static_procedure, atom/1)).
refused((a, b), permission_error(modify, static_procedure, (',')/2)).
refused(elk(moose), permission_error(modify, static_procedure, elk/1)).

:- begin_tests(clauses).

test(case, [forall(case(Goal, Outcome))]) :- has_outcome(Goal, Outcome).

:- end_tests(clauses).
