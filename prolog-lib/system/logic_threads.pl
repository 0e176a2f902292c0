% What a thread runs around its goal.

:- module('$logic_threads', ['$logic_thread'/2, '$thread_ended'/2]).

%!  '$logic_thread'(+Hub, +Engine)
%   Tells Hub each of Engine's answers, then its exception if it has one, then `no`.

'$logic_thread'(Hub, Engine) :-
    '$catch_all'(call_cleanup(forward(Engine, Hub), stop(Engine)), Ball, died(Ball, Hub)),
    ignore(tell_interactor(Hub, no)).

forward(Engine, Hub) :-
    get(Engine, Answer),
    (   Answer \== no,
        tell_interactor(Hub, Answer)
    ->  forward(Engine, Hub)
    ;   true
    ).

died('$unwind'(_), _) :- !.
died(Ball, Hub) :-
    '$exception_text'(Ball, Text),
    ignore('$tell_exception'(Hub, Ball, Text)).

%!  '$thread_ended'(+Status, +Hooks)
%   Runs the thread's exit hooks, and warns of a bad end that no joiner will see.

'$thread_ended'(Status, Hooks) :-
    thread_self(Self),
    (   thread_property(Self, detached(true)),
        is_bad(Status)
    ->  (   Status = exception(Ball)
        ->  '$report_exception'(warning, thread_ended(Self, Status), Ball)
        ;   print_message(warning, thread_ended(Self, Status))
        )
    ;   true
    ),
    run_hooks(Hooks).

is_bad(false).
is_bad(exception(Ball)) :-
    Ball \= '$aborted',
    Ball \= '$unwind'(_).

run_hooks([]).
run_hooks([Hook|Hooks]) :-
    ignore(catch(Hook, Ball, print_message(warning, Ball))),
    run_hooks(Hooks).
