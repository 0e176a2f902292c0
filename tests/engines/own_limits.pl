% Limits and alarms that an engine sets are its own.
% stress: 500

count(0) :- !.
count(N) :- M is N - 1, count(M).

forever :- repeat, fail.

:- begin_tests(own_limits).

test(time_limit_waits_for_the_engine, Answer == late) :-
    engine_create(late, catch(call_with_time_limit(0.5, (engine_yield(x), forever)), time_limit_exceeded, true), E),
    engine_next(E, First),
    ( First == x -> sleep(0.6), engine_next(E, Answer) ; Answer = First ).
test(time_limit_ends_a_wait, Answer == late) :-
    engine_create(late, catch(call_with_time_limit(0.05, sleep(60)), time_limit_exceeded, true), E),
    engine_next(E, Answer).
test(time_limit_passes_inner_engines, throws(time_limit_exceeded)) :-
    engine_create(X, call_with_time_limit(0.05, (engine_create(_, forever, Inner), engine_next(Inner, X))), E),
    engine_next(E, _).
test(alarm_follows_the_engine_to_another_thread, Status == exception(rung)) :-
    engine_create(_, (alarm(0.5, throw(rung), _), engine_yield(x), forever), E),
    catch(engine_next(E, _), rung, thread_exit(too_slow)),
    thread_create(engine_next(E, _), Thread),
    thread_join(Thread, Status).
test(askers_time_limit_reaches_the_engine, throws(time_limit_exceeded)) :-
    engine_create(_, forever, E),
    call_with_time_limit(0.05, engine_next(E, _)).
test(inference_limit_counts_only_the_engine, Result == !) :-
    engine_create(R, call_with_inference_limit((engine_yield(x), count(100)), 1000, R), E),
    engine_next(E, x),
    count(5000),
    engine_next(E, Result).
test(inference_limit_holds_after_a_pause, Result == inference_limit_exceeded) :-
    engine_create(R, call_with_inference_limit((count(600), engine_yield(x), count(600)), 1000, R), E),
    engine_next(E, x),
    engine_next(E, Result).
test(askers_inference_limit_reaches_the_engine, Result == inference_limit_exceeded) :-
    engine_create(R, call_with_inference_limit(forever, 100000000000, R), E),
    call_with_inference_limit(engine_next(E, _), 2000, Result).

:- end_tests(own_limits).
