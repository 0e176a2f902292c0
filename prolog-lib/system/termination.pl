/*  Ending on SIGTERM or SIGHUP.

    The program throws '$unwind'(terminated) in the main thread, which calls '$terminate'/0 once its
    cleanup handlers have run. If it does not get there in time, another thread makes that call.
*/

:- module('$termination', ['$hold_halt'/2, '$terminate'/0]).

:- meta_predicate '$hold_halt'(+, 0).

%! '$hold_halt'(+Seconds, :Goal)
%  Calls Goal once, and has a signal to end wait for it, for up to Seconds. After such a signal Goal
%  is neither started nor returned from: the thread waits to be unwound.
'$hold_halt'(Seconds, Goal) :-
    (   setup_call_cleanup('$begin_hold'(Seconds), ( \+ '$terminating', Goal -> true ), '$end_hold'(Seconds))
    ->  stay_if_terminating
    ;   stay_if_terminating,
        fail
    ).

stay_if_terminating :-
    (   '$terminating'
    ->  sleep(1),
        stay_if_terminating
    ;   true
    ).

%! '$terminate'
%  Runs the at_halt/1 goals, gives the other threads a second to unwind, and halts.
'$terminate' :-
    ignore('$start':run_halt_hooks),
    thread_self(Self),
    findall(Thread, ( thread_property(Thread, status(running)), Thread \== Self, Thread \== main ), Others),
    forall(member(Thread, Others), catch(thread_signal(Thread, throw('$unwind'(terminated))), _, true)),
    catch(call_with_time_limit(1, maplist(await, Others)), _, true),
    '$halt'(1).

% A thread that cannot be joined is gone once its exit hooks have run.
await(Thread) :-
    (   catch(thread_join(Thread, _), error(Formal, _), Formal = existence_error(_, _))
    ->  true
    ;   sleep(0.01),
        await(Thread)
    ).
