% SWI-Prolog's threads, queues, mutexes and limits.
% stress: 50

:- thread_local own/1.
:- dynamic count/1, event/1.

spin :- spin.
status(Goal, Options, Status) :- thread_create(Goal, T, Options), thread_join(T, Status).
increment :- retract(count(N)), M is N + 1, assertz(count(M)).

:- begin_tests(threads).

test(statuses, Ss == [true, false, exception(e), exited(x), exception('$aborted')]) :-
    findall(S, (member(G, [true, fail, throw(e), catch(thread_exit(x), _, true), abort]), status(G, [], S)), Ss).
test(join_raises, error(thread_error(_, false))) :- thread_create(fail, T), thread_join(T).
test(joined_is_gone, error(existence_error(thread, T))) :-
    thread_create(true, T), thread_join(T), thread_join(T).
test(join_self, error(permission_error(join, thread, main))) :- thread_join(main, _).
test(alias_taken, error(permission_error(create, thread, main))) :- thread_create(true, _, [alias(main)]).
test(alias_is_free_again) :- status(thread_self(w), [alias(w)], true), status(true, [alias(w)], true).
test(exit_hooks, Es == [first, second]) :-
    status(thread_at_exit(assertz(user:event(second))), [at_exit(assertz(user:event(first)))], true),
    findall(E, retract(user:event(E)), Es).
test(thread_local, Own == [main]) :-
    assertz(user:own(main)), status((\+ own(_), assertz(user:own(other))), [], true), findall(X, own(X), Own).
test(signal_ends_a_wait, [forall(member(G, [spin, sleep(1000), thread_get_message(_)])), S == exception(up)]) :-
    thread_create(G, T), thread_signal(T, throw(up)), thread_join(T, S).
test(wait_goes_on_after_a_signal, S == true) :-
    thread_create(thread_get_message(go), T), thread_signal(T, thread_send_message(main, handled)),
    thread_get_message(handled), thread_send_message(T, go), thread_join(T, S).
test(stack_limit, true(subsumes_term(exception(error(resource_error(_), _)), S))) :-
    status(numlist(1, 100000, _), [stack_limit(100000)], S).

:- end_tests(threads).

:- begin_tests(queues).

test(selective, [X, Y] == [2, a(1)]) :-
    message_queue_create(Q), thread_send_message(Q, a(1)), thread_send_message(Q, b(2)),
    thread_get_message(Q, b(X)), thread_peek_message(Q, Y), message_queue_property(Q, size(1)).
test(constrained, X == 2) :-
    message_queue_create(Q), thread_send_message(Q, 1), thread_send_message(Q, 2),
    dif(X, 1), thread_peek_message(Q, X), dif(Y, 1), thread_get_message(Q, Y), thread_peek_message(Q, 1).
test(full, fail) :-
    message_queue_create(Q, [max_size(1)]), thread_send_message(Q, a), thread_send_message(Q, b, [timeout(0)]).
test(destroy_wakes, true(subsumes_term(exception(error(existence_error(message_queue, _), _)), S))) :-
    message_queue_create(jobs), thread_create(thread_get_message(jobs, _), T),
    sleep(0.01), message_queue_destroy(jobs), thread_join(T, S).

:- end_tests(queues).

:- begin_tests(mutexes).

test(exclusion, N == 200) :-
    assertz(user:count(0)), concurrent_forall(between(1, 200, _), with_mutex(counter, increment), [threads(4)]),
    count(N).
test(recursive, S == locked(main, 2)) :- with_mutex(m, with_mutex(m, mutex_property(m, status(S)))).
test(released_on_failure_and_exception) :-
    \+ with_mutex(m, fail), catch(with_mutex(m, throw(e)), e, true), mutex_property(m, status(unlocked)).
test(released_when_its_thread_ends) :- status(mutex_lock(m), [], true), mutex_property(m, status(unlocked)).
test(waiter_can_be_stopped) :- with_mutex(m, \+ timed_call(0.01, with_mutex(m, true))).
test(not_held, error(permission_error(unlock, mutex, M))) :- mutex_create(M), mutex_unlock(M).

:- end_tests(mutexes).

:- begin_tests(limits).

test(time_limit, [forall(member(G, [spin, sleep(1000), (new_engine(_, spin, E), get(E, _))])),
                  throws(time_limit_exceeded)]) :-
    call_with_time_limit(0.01, G).
test(in_time, X == 1) :- call_with_time_limit(1000, member(X, [1, 2])).
test(endless_time) :- call_with_time_limit(inf, true).
test(removed_alarm_is_silent) :- sig_atomic((alarm(0, throw(late), A), sleep(0.01), remove_alarm(A))).
test(inferences, Rs == [!, inference_limit_exceeded, true, !]) :-
    findall(R, (member(G, [true, spin, fail, (true ; true)]), call_with_inference_limit(G, 1000, R)), Rs).
test(loops_of_built_ins_count, [forall(member(G, [(repeat, fail), forall(between(1, inf, X), X > 0)])),
                                R == inference_limit_exceeded]) :-
    call_with_inference_limit(G, 1000, R).
test(outer_limit_wins, R == inference_limit_exceeded) :-
    call_with_inference_limit((repeat, call_with_inference_limit(spin, 1000000000, _), fail), 500, R).
test(limit_ends_with_an_exception) :-
    catch(call_with_inference_limit(throw(e), 50, _), e, true), numlist(1, 200, L), sum_list(L, _).

:- end_tests(limits).

:- begin_tests(statistics).

test(collections_are_counted, forall(member(Goal-Key, [ '$collect'(minor)-minor_collections,
                                                        garbage_collect-major_collections,
                                                        symgc-symbol_collections ]))) :-
    statistics(Key, [Before|_]), Goal, statistics(Key, [After, Time, Longest, _]),
    After > Before, Longest =< Time.
test(inferences_grow) :- call_time(forall(between(1, 100, _), length(_, 1)), time(_, _, N)), N >= 100.
test(current_blob) :- hub(H), current_blob(H, hub), once((current_blob(Any, hub), Any == H)).
test(unknown_key, error(domain_error(key, nonsense))) :- statistics(nonsense, _).

:- end_tests(statistics).
