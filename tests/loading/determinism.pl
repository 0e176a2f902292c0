% stress: 400

:- det((one/1, count/1, wraps/1, soft/1, shifts/0, tabled/1, meta/1)).
:- table tabled/1.
:- meta_predicate meta(0).

one(1).
one(2).
one(2).

count(0) :- !.
count(N) :- M is N - 1, count(M).

wraps(X) :- member(X, [a, b]).
soft(X) :- ( member(X, [1, 2]) *-> ! ; true ).
shifts :- shift(ball), true.
tabled(1).
meta(Goal) :- Goal.

guarded(X) :- X > 0, $, one_or_two(X), true.
guarded(_).
branch(X) :- ( X > 1 -> $, one_or_two(X) ; true ).
last(first) :- $ .
last(second).
loop(0) :- !.
loop(N) :- $, M is N - 1, loop(M).

one_or_two(1).
one_or_two(2).
one_or_two(2).

choices(Goal, Count) :- aggregate_all(count, Goal, Count).

in_small_engine(Goal) :-
    current_prolog_flag(stack_limit, Limit),
    setup_call_cleanup(set_prolog_flag(stack_limit, 2_000_000), Goal,
                       set_prolog_flag(stack_limit, Limit)).

with_flag(Value, Goal) :-
    setup_call_cleanup(set_prolog_flag(determinism_error, Value), once(Goal),
                       set_prolog_flag(determinism_error, error)).

:- dynamic warned/1.
message_hook(error(determinism_error(_, _, Found, _), _), warning, _) :- assertz(warned(Found)).

:- begin_tests(determinism).

test(kept, Ended == true) :- call_cleanup(( one(1), soft(_), tabled(_), meta(true) ), Ended = true).
test(choice, error(determinism_error(one/1, det, nondet, property))) :- one(2).
test(choice_of_callee, error(determinism_error(wraps/1, det, nondet, property))) :- wraps(_).
test(failure, error(determinism_error(one/1, det, fail, property))) :- one(3).
test(tabled_failure, error(determinism_error(tabled/1, det, fail, property))) :- tabled(2).
test(later_failure_is_not_its_own, fail) :- one(1), fail.
test(exception, throws(ball)) :- meta(throw(ball)).
test(property) :- predicate_property(one(_), det).
test(continuation) :- once(reset(shifts, ball, Rest)), call(Rest).
test(last_calls) :- in_small_engine(count(100000)), in_small_engine(loop(100000)).
test(guard_cuts, Count == 1) :- choices(guarded(1), Count).
test(before_guard, Count == 1) :- choices(guarded(0), Count).
test(guard_choice, error(determinism_error(guarded/1, det, nondet, guard))) :- guarded(2).
test(guard_failure, error(determinism_error(guarded/1, det, fail, guard))) :- guarded(3).
test(guard_in_branch, error(determinism_error(branch/1, det, fail, guard_in_caller))) :- branch(3).
test(guard_at_end, all(X == [first])) :- last(X).
test(silent, Count == 2) :- with_flag(silent, ( choices(one(2), Count), \+ one(3) )).
test(warning, all(Found == [nondet, fail, fail])) :-
    with_flag(warning, ( choices(one(2), 2), \+ one(3), \+ $(fail) )),
    warned(Found).
test(saved, Answers == [the(1), the(2)]) :-
    new_engine(X, ( meta(return(1)), X = 2 ), Engine),
    get(Engine, First),
    tmp_file(engine, File),
    save_engine(Engine, File),
    restore_engine(File, Copy),
    get(Copy, Second),
    Answers = [First, Second].

:- end_tests(determinism).
