% Each option of a test gives the right verdict, when the test holds and when it does not.

:- use_module(library(plunit_verdict)).

:- dynamic seen/1, refused/1.

case([], true, passed).
case([], fail, failed(failed)).
case([], throw(x), failed(raised(x))).
case([], (true ; true), passed(choice_point)).
case(nondet, (true ; true), passed).
case(fail, fail, passed).
case(fail, true, failed(_)).
case(fail, throw(x), failed(_)).
case(X == 1, X = 1, passed).
case(X == 1, X = 2, failed(untrue(2 == 1))).
case([true(X > 0), true(X < 1)], X = 1, failed(untrue(1 < 1))).
case(all(X == [1,2]), member(X, [1,2]), passed).
case(all(X == [1,2]), member(X, [2,1]), failed(_)).
case(set(X == [1,2]), member(X, [2,1,2]), passed).
case(set(X == [1,2]), X = 1, failed(_)).
case(throws(f(_)), throw(f(1)), passed).
case(throws(f(1)), throw(f(_)), failed(_)).
case(error(type_error(_, _)), atom_length(f(x), _), passed).
case(error(_), true, failed(_)).
case(forall(member(X, [1,2])), X > 0, passed).
case(forall(member(X, [1,2])), X < 2, failed(with([2], failed))).
case(setup(X = 1), X == 1, passed).
case(setup(fail), true, failed(setup(failed))).
case(cleanup(throw(x)), true, failed(cleanup(_))).
case(condition(fail), fail, skipped(condition)).
case(blocked(why), fail, skipped(blocked(why))).
case(fixme(why), fail, skipped(fixme(why))).
case(sto(rational_trees), X = f(X), passed).
case([sto(finite_trees), fail], call(=, X, f(X)), passed).
case([occurs_check(error), error(occurs_check(_, _))], call(=, X, f(X)), passed).
case([], catch(assertion(fail), _, true), failed(assertion(_))).

verdict(Written, Goal, Verdict) :-
    test_options(Written, Options), test_verdict(user, Options, Goal, Verdict).

:- begin_tests(plunit, [setup(assertz(user:seen(unit))), cleanup(retractall(user:seen(_)))]).

test(verdicts, [forall(case(Options, Goal, Wanted)), true(subsumes_term(Wanted, Found))]) :-
    verdict(Options, Goal, Found).
test(unit_setup_ran) :- seen(unit), !.
test(cleanup_after_failure) :- verdict(cleanup(assertz(seen(cleanup))), fail, _), seen(cleanup).
test(unknown_option, error(domain_error(test_option, quick))) :- test_options([quick], _).
test(unknown_unit, error(existence_error(unit_test, nowhere))) :- run_tests(nowhere).
test(listed, Options == [true(true)]) :- once(current_test(plunit, last, _, _, Options)).
test(last, true) :- current_test_unit(plunit, [setup(_)|_]).
:- forall(member(Fact, [test(a), test(b, fail)]),
          catch(expand_term(Fact, _), error(Formal, _), assertz(user:refused(Formal)))).
test(no_body, all(F == [existence_error(body, test(a)), existence_error(body, test(b))])) :- refused(F).

:- end_tests(plunit).
