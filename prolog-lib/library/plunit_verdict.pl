/*  Running one test of library(plunit).

    A verdict is passed, passed(choice_point), failed(Why) or skipped(Why). Whatever a test does,
    finding its verdict succeeds once and raises nothing.
*/

:- module(plunit_verdict, [guarded/4, test_options/2, test_verdict/4, verdict_text/2]).
:- set_module(autoload(false)).

:- dynamic judging/0, failed_assertion/1.

%! test_options(+Written, -Options)
%  Options is the checked list that a test's second argument stands for.
test_options(Written, Options) :-
    (   is_list(Written) -> maplist(test_option, Written, Options)
    ;   test_option(Written, Option), Options = [Option]
    ).

test_option(Written, Option) :-
    must_be(callable, Written),
    (   abbreviation(Written, Option) -> true
    ;   comparison(Written, _, _, _) -> Option = true(Written)
    ;   plain_option(Written) -> Option = Written
    ;   domain_error(test_option, Written)
    ).

abbreviation(true, true(true)).
abbreviation(false, fail).
abbreviation(error(Formal), throws(error(Formal, _))).
abbreviation(error(Formal, Context), throws(error(Formal, Context))).
abbreviation(exception(Ball), throws(Ball)).

plain_option(all(Test)) :- comparison(Test, _, _, _).
plain_option(set(Test)) :- comparison(Test, _, _, _).
plain_option(blocked(_)).
plain_option(cleanup(_)).
plain_option(condition(_)).
plain_option(fail).
plain_option(fixme(_)).
plain_option(forall(_)).
plain_option(nondet).
plain_option(occurs_check(_)).
plain_option(setup(_)).
plain_option(sto(_)).
plain_option(throws(_)).
plain_option(timeout(_)).
plain_option(true(_)).

comparison(Test, Relation, Found, Wanted) :-
    compound(Test),
    Test =.. [Relation, Found, Wanted],
    memberchk(Relation, [=, ==, =:=, =@=, \=, \==, =\=, \=@=, <, =<, >, >=]).

%! test_verdict(+Module, +Options, +Goal, -Verdict)
%  Verdict comes of running the test whose body is Module:Goal.
test_verdict(Module, Options, Goal, Verdict) :-
    setup_call_cleanup(asserta(judging),
                       instances(Module, Options, Goal, Verdict0),
                       once(retract(judging))),
    findall(Assertion, retract(failed_assertion(Assertion)), Assertions),
    (   Assertions = [First|_] -> Verdict = failed(assertion(First))
    ;   Verdict0 = failed(_), memberchk(fixme(Why), Options) -> Verdict = skipped(fixme(Why))
    ;   Verdict = Verdict0
    ).

% An assertion that fails in a test fails the test, even where its error would be caught.
:- multifile prolog:assertion_failed/2.
:- dynamic prolog:assertion_failed/2.

prolog:assertion_failed(_, Goal) :-
    plunit_verdict:judging,
    assertz(plunit_verdict:failed_assertion(Goal)).

instances(Module, Options, Goal, Verdict) :-
    (   memberchk(forall(Generator), Options), \+ memberchk(blocked(_), Options)
    ->  term_variables(Generator, Values),
        catch(findall(V, ( Module:Generator, instance(Module, Options, Goal, Values, V) ), Vs),
              Ball,
              Vs = [failed(forall(raised(Ball)))]),
        worst(Vs, Verdict)
    ;   findall(V, guarded(Module, Options, judge(Module, Options, Goal), V), [Verdict])
    ).

instance(Module, Options, Goal, Values, Verdict) :-
    copy_term_nat(Values, Shown),
    guarded(Module, Options, judge(Module, Options, Goal), Verdict0),
    (   Verdict0 = failed(Why) -> Verdict = failed(with(Shown, Why)) ; Verdict = Verdict0 ).

worst(Verdicts, Worst) :-
    (   member(Worst, Verdicts), Worst = failed(with(_, Why)),
        \+ memberchk(Why, [condition(_), setup(_), cleanup(_)])
    ->  true
    ;   member(Worst, [failed(_), passed(_), passed, skipped(_)]), memberchk(Worst, Verdicts)
    ->  true
    ;   Worst = passed
    ).

%! guarded(+Module, +Options, +Judge, -Verdict)
%  Calls Judge for a Verdict, under the options that units and tests have in common.
guarded(Module, Options, Judge, Verdict) :-
    (   memberchk(blocked(Why), Options) -> Verdict = skipped(blocked(Why))
    ;   step(condition, Module, Options, Condition),
        (   Condition == failed -> Verdict = skipped(condition)
        ;   Condition = raised(_) -> Verdict = failed(condition(Condition))
        ;   prepared(Module, Options, Judge, Verdict)
        )
    ).

prepared(Module, Options, Judge, Verdict) :-
    step(setup, Module, Options, Setup),
    (   Setup = succeeded(_)
    ->  catch(with_unification(Options, in_time(Options, call(Judge, Verdict0))), Ball,
              Verdict0 = failed(raised(Ball))),
        step(cleanup, Module, Options, Cleanup),
        (   Cleanup = raised(_), Verdict0 \= failed(_) -> Verdict = failed(cleanup(Cleanup))
        ;   Verdict = Verdict0
        )
    ;   Verdict = failed(setup(Setup))
    ).

step(Name, Module, Options, Outcome) :-
    Option =.. [Name, Goal],
    (   memberchk(Option, Options) -> outcome(Module:Goal, Outcome) ; Outcome = succeeded(det) ).

in_time(Options, Goal) :-
    (   memberchk(timeout(Seconds), Options), Seconds > 0 -> call_with_time_limit(Seconds, Goal)
    ;   call(Goal)
    ).

with_unification(Options, Goal) :-
    (   (   memberchk(occurs_check(Mode), Options) -> true
        ;   memberchk(sto(finite_trees), Options), Mode = true
        )
    ->  current_prolog_flag(occurs_check, Old),
        setup_call_cleanup(set_prolog_flag(occurs_check, Mode),
                           once(Goal),
                           set_prolog_flag(occurs_check, Old))
    ;   once(Goal)
    ).

% outcome(+Goal, -Outcome): succeeded(det), succeeded(nondet), failed or raised(Ball).
outcome(Goal, Outcome) :-
    (   catch(first_answer(Goal, Outcome0), Ball, Outcome0 = raised(Ball)) -> Outcome = Outcome0
    ;   Outcome = failed
    ).

first_answer(Goal, succeeded(Determinism)) :-
    call_cleanup(Goal, Finished = true),
    (   Finished == true -> Determinism = det ; Determinism = nondet ),
    !.

judge(Module, Options, Goal, Verdict) :-
    (   member(Option, Options), all_answers(Option, Test, Arrange)
    ->  comparison(Test, Relation, Template, Wanted0),
        findall(Template, Module:Goal, Found0),
        call(Arrange, Found0, Found),
        call(Arrange, Wanted0, Wanted),
        (   lists_agree(Relation, Found, Wanted) -> Verdict = passed
        ;   Check =.. [Relation, Found, Wanted], Verdict = failed(untrue(Check))
        )
    ;   outcome(Module:Goal, Outcome),
        outcome_verdict(Outcome, Module, Options, Verdict)
    ).

all_answers(all(Test), Test, =).
all_answers(set(Test), Test, sort).

lists_agree(=:=, Found, Wanted) :- !, maplist(=:=, Found, Wanted).
lists_agree(=@=, Found, Wanted) :- !, maplist(=@=, Found, Wanted).
lists_agree(Relation, Found, Wanted) :- call(Relation, Found, Wanted).

outcome_verdict(Outcome, _, Options, Verdict) :-
    memberchk(throws(Wanted), Options),
    !,
    (   Outcome = raised(Ball), subsumes_term(Wanted, Ball) -> Verdict = passed
    ;   Verdict = failed(instead_of(Outcome, raised(Wanted)))
    ).
outcome_verdict(Outcome, _, Options, Verdict) :-
    memberchk(fail, Options),
    !,
    (   Outcome == failed -> Verdict = passed ; Verdict = failed(instead_of(Outcome, failed)) ).
outcome_verdict(succeeded(Determinism), Module, Options, Verdict) :-
    !,
    (   untrue_check(Options, Module, Check) -> Verdict = failed(untrue(Check))
    ;   Determinism == nondet, \+ memberchk(nondet, Options) -> Verdict = passed(choice_point)
    ;   Verdict = passed
    ).
outcome_verdict(Outcome, _, _, failed(Outcome)).

untrue_check([Option|Options], Module, Check) :-
    (   Option = true(Test), \+ Module:Test -> Check = Test
    ;   untrue_check(Options, Module, Check)
    ).

%! verdict_text(+Verdict, -Text)
%  Text tells what went wrong. Fails for a verdict that needs no remark.
verdict_text(passed(choice_point), "succeeded with a choice point").
verdict_text(failed(Why), Text) :- with_output_to(string(Text), explain(Why)).

explain(failed) :- write(failed).
explain(succeeded(_)) :- write(succeeded).
explain(raised(Ball)) :- write('raised '), show(Ball).
explain(untrue(Check)) :- write('wrong answer, untrue: '), show(Check).
explain(assertion(Goal)) :- write('assertion failed: '), show(Goal).
explain(instead_of(Found, Wanted)) :- explain(Found), write(', but should have '), explain(Wanted).
explain(with(Values, Why)) :- write('with '), show(Values), write(': '), explain(Why).
explain(condition(Why)) :- write('its condition '), explain(Why).
explain(setup(Why)) :- write('its setup '), explain(Why).
explain(cleanup(Why)) :- write('its cleanup '), explain(Why).
explain(forall(Why)) :- write('its generator '), explain(Why).

show(Term) :-
    '$shown_depth'(Term, Depth),
    write_term(Term, [quoted(true), max_depth(Depth), cycles(true)]).
