% Signals that wait, and what can be asked of a thread or changed in it later.

:- include('../support/outcome.inc').

:- thread_local got/1.

note(X) :- assertz(got(X)).
noted(Xs) :- findall(X, retract(got(X)), Xs).
send(Goal) :- thread_self(Me), thread_signal(Me, Goal).

waiting(Thread) :- thread_create(thread_get_message(stop), Thread).
stop_waiting(Thread) :- thread_send_message(Thread, stop), thread_join(Thread).

case(( sig_atomic(( send(note(1)), send(note(2)), sig_pending(P) )), noted(Xs) ),
     (P-Xs)-[[note(1), note(2)]-[1, 2]]).
case(( sig_atomic(( send(note(1)), send(note(2)), sig_remove(note(1), R) )), noted(Xs) ),
     (R-Xs)-[[note(1)]-[2]]).
case(( sig_block(note(a(_))), send(note(a(1))), send(note(b)), noted(Early),
       sig_unblock(note(a(1))), noted(Still), sig_unblock(note(_)), noted(Late) ),
     [Early, Still, Late]-[[[b], [], [a(1)]]]).
case(( thread_create(( thread_alias(late), thread_self(late), thread_property(late, alias(late)) ), T),
       thread_join(T), \+ is_thread(late) ),
     true).
case(( thread_create(thread_alias(main), T), thread_join(T, exception(error(E, _))) ),
     E-[permission_error(create, thread, main)]).
case(thread_alias(again), error(permission_error(_, thread, main))).
case(( message_queue_create(Q, [max_size(1)]), thread_send_message(Q, 1),
       thread_create(thread_send_message(Q, 2), T), message_queue_set(Q, max_size(2)),
       thread_join(T), message_queue_property(Q, size(N)) ),
     N-[2]).
case(message_queue_set(main, colour(red)), error(domain_error(message_queue_property, _))).
case(( waiting(T), thread_statistics(T, inferences, Theirs), statistics(inferences, Mine),
       stop_waiting(T), Theirs < Mine ),
     true).
case(setup_call_cleanup(waiting(T), thread_statistics(T, colour, _), stop_waiting(T)),
     error(domain_error(key, colour))).
case(thread_idle(member(X, [1, 2]), long), X-[1]).
case(( prolog_stack_property(global, limit(L)), current_prolog_flag(stack_limit, L) ), true).

:- begin_tests(signals).

test(cases, forall(case(Goal, Expected))) :- has_outcome(Goal, Expected).

:- end_tests(signals).
