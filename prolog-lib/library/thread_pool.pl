/*  Pools that limit how many threads of one kind run at a time. A clause for
    thread_pool:create_pool(Name) makes a pool when it is first needed.
*/

:- module(thread_pool,
          [ current_thread_pool/1, thread_create_in_pool/4, thread_pool_create/3,
            thread_pool_destroy/1, thread_pool_property/2
          ]).

:- meta_predicate thread_pool_create(+, +, :), thread_create_in_pool(+, 0, -, :).

:- multifile create_pool/1.

%  pool(Name, Size, Options, Slots): the queue Slots holds a message for each free place.
%  running(Slots, Thread), waiting(Slots, Thread)
:- dynamic create_pool/1, pool/4, running/2, waiting/2.

%! thread_pool_create(+Name, +Size, :Options)
%  Makes a pool of Size places. With backlog(Count), no more than Count callers wait for one. Other
%  options are for the threads.
thread_pool_create(Name, Size, Qualified) :-
    must_be(atom, Name),
    must_be(positive_integer, Size),
    meta_options(==(at_exit), Qualified, Options),
    with_mutex('$thread_pools',
               (   pool(Name, _, _, _) -> permission_error(create, thread_pool, Name)
               ;   message_queue_create(Slots),
                   forall(between(1, Size, _), thread_send_message(Slots, free)),
                   assertz(pool(Name, Size, Options, Slots))
               )).

%! thread_pool_destroy(+Name)
%  Ends a pool. Its threads run on, and those who wait for a place get an existence error.
thread_pool_destroy(Name) :-
    must_be(atom, Name),
    (   retract(pool(Name, _, _, Slots)) -> message_queue_destroy(Slots)
    ;   existence_error(thread_pool, Name)
    ).

%! current_thread_pool(?Name)
%  Name is a pool.
current_thread_pool(Name) :- pool(Name, _, _, _).

%! thread_pool_property(?Name, ?Property)
%  Property is options(List), size(Count), free(Count), running(Count), members(Threads) or
%  backlog(Count).
thread_pool_property(Name, Property) :-
    pool(Name, Size, Options, Slots),
    findall(Thread, running(Slots, Thread), Members),
    length(Members, Running),
    Free is Size - Running,
    aggregate_all(count, waiting(Slots, _), Waiting),
    All = [options(Options), size(Size), free(Free), running(Running), members(Members), backlog(Waiting)],
    ( var(Property) -> member(Property, All) ; memberchk(Property, All) ).

%! thread_create_in_pool(+Name, :Goal, -Thread, :Options)
%  As thread_create/3, once the pool has a free place. With wait(false), or if the backlog is
%  full, a pool without one raises resource_error(threads_in_pool(Name)).
thread_create_in_pool(Name, Goal, Thread, Qualified) :-
    must_be(atom, Name),
    meta_options(==(at_exit), Qualified, Own),
    (   ( pool(Name, _, Shared, Slots) ; made(Name), pool(Name, _, Shared, Slots) ) -> true
    ;   existence_error(thread_pool, Name)
    ),
    merge_options(Own, Shared, All),
    select_option(wait(Wait), All, Rest, true),
    select_option(backlog(Backlog), Rest, Others, infinite),
    select_option(at_exit(AtExit), Others, Options, true),
    catch(take_place(Name, Slots, Wait, Backlog), error(existence_error(message_queue, _), _),
          existence_error(thread_pool, Name)),
    catch(with_mutex('$thread_pools',
                     (   thread_create(Goal, Thread, [at_exit(leave(Slots, AtExit))|Options]),
                         assertz(running(Slots, Thread))
                     )),
          Error, ( free_place(Slots), throw(Error) )).

made(Name) :- with_mutex('$thread_pools', ( pool(Name, _, _, _) ; create_pool(Name) )).

take_place(Name, Slots, Wait, Backlog) :-
    thread_self(Me),
    (   thread_get_message(Slots, free, [timeout(0)]) -> true
    ;   Wait == true,
        setup_call_cleanup(with_mutex('$thread_pools', join_backlog(Slots, Backlog, Me)),
                           thread_get_message(Slots, free),
                           retractall(waiting(Slots, Me)))
    ->  true
    ;   resource_error(threads_in_pool(Name))
    ).

join_backlog(Slots, Backlog, Me) :-
    ( integer(Backlog) -> aggregate_all(count, waiting(Slots, _), Count), Count < Backlog ; true ),
    assertz(waiting(Slots, Me)).

leave(Slots, AtExit) :-
    thread_self(Me),
    with_mutex('$thread_pools', retractall(running(Slots, Me))),
    free_place(Slots),
    call(AtExit).

free_place(Slots) :- catch(thread_send_message(Slots, free), error(existence_error(_, _), _), true).
