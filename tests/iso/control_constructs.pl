% ISO 13211-1, 7.8 and 8.15: control constructs, and logic and control.
% options: --iso

:- include('../support/outcome.inc').

digit(1).
digit(2).
twice(!).
twice(true).
raise(X) :- Y is X * 2, throw(doubled(Y)).
pair(X, Y, X-Y).
wide(A, B, C, D, E, F, [A,B,C,D,E,F]).

case(true, true).
case(fail, fail).
case(false, fail).
% call/1
case(call(!), true).
case(call(fail), fail).
case(call((fail, _)), fail).
case(call((fail, call(1))), fail).
case((Z = !, call((Z = !, digit(X), Z))), X-[1]).
case(call((Z = !, digit(X), Z)), X-[1,2]).
case(call(_), error(instantiation_error)).
case(call((true, _)), error(instantiation_error)).
case(call(1), error(type_error(callable, 1))).
case(call((fail, 1)), error(type_error(callable, (fail, 1)))).
case(call((1 ; true)), error(type_error(callable, (1 ; true)))).
case(call((true, call(1))), error(type_error(callable, 1))).
case(no_such_predicate(1), error(existence_error(procedure, no_such_predicate/1))).
% Cut
case((!, fail ; true), fail).
case((call(!), fail ; true), true).
case((digit(X), !), X-[1]).
case((digit(X), (true ; !)), X-[1,1]).
case((digit(X), (! ; true)), X-[1]).
case((digit(X), \+ \+ !), X-[1,2]).
case((digit(X), once(!)), X-[1,2]).
case((digit(X), call(!)), X-[1,2]).
case((twice(G), call(G), digit(X)), X-[1,2,1,2]).
% Conjunction, disjunction and if-then-else
case((X = 1, var(X)), fail).
case((var(X), X = 1), X-[1]).
case((X = true, call(X)), X-[true]).
case((true ; fail), true).
case((! ; call(3)), true).
case((X = 1, ! ; X = 2), X-[1]).
case(((X = 1 ; X = 2), (true ; !)), X-[1,1]).
case((true -> true), true).
case((true -> fail), fail).
case((fail -> true), fail).
case(((X = 1 ; X = 2) -> true), X-[1]).
case((true -> (X = 1 ; X = 2)), X-[1,2]).
case((true -> fail ; true), fail).
case((fail -> true ; X = 2), X-[2]).
case((digit(X) -> true ; X = 3), X-[1]).
case(((!, fail) -> fail ; true), true).
case((((! -> fail), true) ; true), true).
case((digit(X), (true -> ! ; true)), X-[1]).
% catch/3 and throw/1
case(catch(raise(5), doubled(Y), true), Y-[10]).
case(catch(true, _, 3), true).
case(catch(raise(1), other, true), ball(doubled(2))).
case(catch((X = 1, throw(f(X))), f(Y), true), (X-Y)-[_-1]).
case(catch(catch(throw(a), b, X = inner), a, X = outer), X-[outer]).
case(catch(catch(throw(a), a, throw(b)), b, true), true).
case(catch(digit(X), _, true), X-[1,2]).
case((catch(digit(_), _, true), throw(late)), ball(late)).
case((digit(X), catch(!, _, true)), X-[1,2]).
case(catch(1, error(E, _), true), E-[type_error(callable, 1)]).
case(throw(_), error(instantiation_error)).
% \+, once/1, repeat/0 and call/N
case(\+ true, fail).
case(\+ !, fail).
case(\+ (!, fail), true).
case(((X = 1 ; X = 2), \+ (!, fail)), X-[1,2]).
case(\+ 3, error(type_error(callable, 3))).
case(call(\+, _), error(instantiation_error)).
case(once(digit(X)), X-[1]).
case(once(repeat), true).
case(once(fail), fail).
case(once(3), error(type_error(callable, 3))).
case(once(_), error(instantiation_error)).
case((repeat, !, fail), fail).
case(call(integer, 3), true).
case(call(functor(F, c), 0), F-[c]).
case(call(call(call(pair, a), b), P), P-[a-b]).
case(call(;, X = 1, X = 2), X-[1,2]).
case(call(;, (true -> fail), true), fail).
case(call(wide, 1, 2, 3, 4, 5, 6, L), L-[[1,2,3,4,5,6]]).
case(call(_, a), error(instantiation_error)).
case(call(3, a), error(type_error(callable, 3))).
case(call(',', fail, 3), error(type_error(callable, (fail, 3)))).

:- begin_tests(control_constructs).

test(case, [forall(case(Goal, Outcome))]) :- has_outcome(Goal, Outcome).

:- end_tests(control_constructs).
