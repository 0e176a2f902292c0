% A message wakes one waiter, and no turn is lost when that one wants another message or has gone.
% stress: 500

join_all(Threads) :- forall(member(Thread, Threads), thread_join(Thread, _)).

asker(Queue, Pattern, Done, Thread) :-
    thread_create((thread_get_message(Queue, Pattern), thread_send_message(Done, Pattern)), Thread).

:- begin_tests(turns).

test(askers_want_different_messages, Got == [8, 7, 6, 5, 4, 3, 2, 1]) :-
    maplist(message_queue_create, [Queue, Done]),
    findall(Thread, (between(1, 8, I), asker(Queue, job(I), Done, Thread)), Threads),
    sleep(0.05),
    findall(N, ( member(I, [8, 7, 6, 5, 4, 3, 2, 1]), thread_send_message(Queue, job(I)),
                 thread_get_message(Done, job(N), [timeout(60)]) ), Got),
    join_all(Threads).
test(the_first_has_timed_out, Got == a) :-
    maplist(message_queue_create, [Queue, Done]),
    \+ thread_get_message(Queue, _, [timeout(0.01)]),
    asker(Queue, _, Done, Thread),
    sleep(0.05),
    thread_send_message(Queue, a),
    thread_get_message(Done, Got, [timeout(60)]),
    join_all([Thread]).
test(the_first_is_in_a_signal_handler, Got == a) :-
    maplist(message_queue_create, [Queue, Done, Entered]),
    asker(Queue, _, Done, First),
    sleep(0.05),
    asker(Queue, _, Done, Second),
    thread_signal(First, (thread_send_message(Entered, in), thread_get_message(Entered, out), throw(stop))),
    thread_get_message(Entered, in),
    thread_send_message(Queue, a),
    thread_get_message(Done, Got, [timeout(60)]),
    thread_send_message(Entered, out),
    join_all([First, Second]).
test(many_tellers, Sum == 210) :-
    hub(Hub),
    findall(Thread, (between(1, 20, I), thread_create(tell_interactor(Hub, I), Thread)), Threads),
    aggregate_all(sum(N), (between(1, 20, _), ask_interactor(Hub, N)), Sum),
    join_all(Threads).
test(many_want_a_mutex, Count == 400) :-
    flag(turns, _, 0),
    Add = with_mutex(turns, (get_flag(turns, N), M is N + 1, set_flag(turns, M))),
    findall(Thread, (between(1, 20, _), thread_create(forall(between(1, 20, _), Add), Thread)), Threads),
    join_all(Threads),
    get_flag(turns, Count).
test(an_engine_within_an_agent, error(permission_error(cooperate, engine, _))) :-
    new_coordinator(Coordinator),
    new_task(Coordinator, (new_engine(X, coop_in(X), Engine), get(Engine, _))),
    coordinate(Coordinator).

:- end_tests(turns).
