% threads/0 lists each thread, and join_threads/0 takes those that have ended.
% prints: [main,waiter]
% stderr: waiter
% stderr: exception(oops)

main :-
    thread_create(thread_get_message(stop), _, [alias(waiter)]),
    thread_create(throw(oops), Ended),
    repeat, sleep(0.01), \+ thread_property(Ended, status(running)), !,
    threads,
    join_threads,
    setof(Thread, Status^thread_property(Thread, status(Status)), Left),
    print(Left), nl,
    thread_send_message(waiter, stop),
    thread_join(waiter).
