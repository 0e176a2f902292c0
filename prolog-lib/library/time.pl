% Time limits and alarms.

:- module(time,
          [ call_with_time_limit/2, alarm/3, alarm/4, alarm_at/3, alarm_at/4, current_alarm/4,
            install_alarm/1, install_alarm/2, remove_alarm/1, uninstall_alarm/1
          ]).

:- meta_predicate
    call_with_time_limit(+, 0), alarm(+, 0, -), alarm(+, 0, -, +), alarm_at(+, 0, -),
    alarm_at(+, 0, -, +), current_alarm(?, :, ?, ?).

%   known(Key, Thread, Goal, Removal): an alarm, whose handle is '$alarm'(Key). The timers of time
%   limits have integers in that place, and no clauses.
%   due(Key, Time, State): State is timer(Timer), `inactive` or `done`.
%   spent(Key): it has rung, and nobody has asked for it to be kept. The oldest come first.
:- dynamic known/4, due/3, spent/1.

%!  call_with_time_limit(+Seconds, :Goal)
%   Calls Goal once, and throws time_limit_exceeded in it if it has not ended after Seconds.

call_with_time_limit(Seconds, Goal) :-
    (   Seconds > 0
    ->  Time is Seconds,
        setup_call_cleanup('$set_alarm'(Time, throw(time_limit_exceeded), Timer),
                           once(Goal),
                           remove_alarm('$alarm'(Timer)))
    ;   throw(time_limit_exceeded)
    ).

%!  alarm(+Seconds, :Goal, -Alarm)
%!  alarm(+Seconds, :Goal, -Alarm, +Options)
%   Has the running thread call Goal after Seconds, whatever it is doing by then. With install(false)
%   it waits for install_alarm/1. With remove(true) it is removed once it has rung, with
%   remove(false) it stays, and otherwise it stays until 1,000 others have rung. An alarm that an
%   engine sets rings in that engine, and waits while it is suspended.

alarm(Seconds, Goal, Alarm) :-
    alarm(Seconds, Goal, Alarm, []).

alarm(Seconds, Goal, Alarm, Options) :-
    must_be(number, Seconds),
    create(after(Seconds), Goal, Alarm, Options).

%!  alarm_at(+Time, :Goal, -Alarm)
%!  alarm_at(+Time, :Goal, -Alarm, +Options)
%   As alarm/3,4, at a Time such as get_time/1 gives.

alarm_at(Time, Goal, Alarm) :-
    alarm_at(Time, Goal, Alarm, []).

alarm_at(Time, Goal, Alarm, Options) :-
    must_be(number, Time),
    create(at(Time), Goal, Alarm, Options).

create(When, Goal, '$alarm'(Key), Options) :-
    strip_module(Goal, _, Plain),
    must_be(callable, Plain),
    option(remove(Removal), Options, later),
    option(install(Install), Options, true),
    flag('$alarms', Count, Count + 1),
    Key is -1 - Count,
    thread_self(Thread),
    exclusively(( assertz(known(Key, Thread, Goal, Removal)),
                  (   Install == false
                  ->  moment(When, Time, _),
                      assertz(due(Key, Time, inactive))
                  ;   start(Key, When)
                  )
                )).

exclusively(Goal) :-
    sig_atomic(with_mutex('$alarms', Goal)).

moment(When, Time, Seconds) :-
    get_time(Now),
    (   arg(1, When, Never), Never =:= inf -> Time = Never, Seconds = Never
    ;   When = at(Time) -> Seconds is max(0, Time - Now)
    ;   When = after(Seconds), Time is Now + Seconds
    ).

start(Key, When) :-
    moment(When, Time, Seconds),
    ( engine_self(_) -> Setter = engine ; Setter = thread ),
    '$set_alarm'(Seconds, time:ring(Key, Setter), Timer),
    assertz(due(Key, Time, timer(Timer))).

stop(Key, Time) :-
    retract(due(Key, Time, State)),
    !,
    retractall(spent(Key)),
    ( State = timer(Timer) -> ignore('$remove_alarm'(Timer)) ; true ).

ring(Key, Setter) :-
    (   exclusively(rung(Key, Thread, Goal))
    ->  ( ( Setter == engine ; thread_self(Thread) ) -> call(Goal) ; thread_signal(Thread, Goal) )
    ;   true
    ).

rung(Key, Thread, Goal) :-
    known(Key, Thread, Goal, Removal),
    retract(due(Key, Time, timer(_))),
    (   Removal == true
    ->  forget(Key)
    ;   assertz(due(Key, Time, done)),
        ( Removal == false -> true ; assertz(spent(Key)) ),
        (   predicate_property(spent(_), number_of_clauses(Count)), Count > 1000, spent(Oldest)
        ->  forget(Oldest)
        ;   true
        )
    ).

forget(Key) :-
    ignore(stop(Key, _)),
    retractall(known(Key, _, _, _)).

key(Alarm, Key) :-
    must_be(nonvar, Alarm),
    ( Alarm = '$alarm'(Key), integer(Key) -> true ; type_error(alarm, Alarm) ).

%!  install_alarm(+Alarm)
%!  install_alarm(+Alarm, +Seconds)
%   Sets Alarm going again, for the time that it had or to ring after Seconds.

install_alarm(Alarm) :-
    key(Alarm, Key),
    ( exclusively(( stop(Key, Time), start(Key, at(Time)) )) -> true ; existence_error(alarm, Alarm) ).

install_alarm(Alarm, Seconds) :-
    key(Alarm, Key),
    must_be(number, Seconds),
    ( exclusively(( stop(Key, _), start(Key, after(Seconds)) )) -> true ; existence_error(alarm, Alarm) ).

%!  uninstall_alarm(+Alarm)
%   Keeps Alarm from ringing until install_alarm/1,2.

uninstall_alarm(Alarm) :-
    key(Alarm, Key),
    (   exclusively(( stop(Key, Time), assertz(due(Key, Time, inactive)) )) -> true
    ;   existence_error(alarm, Alarm)
    ).

%!  remove_alarm(+Alarm)
%   Keeps Alarm from ringing, if it has not yet, and forgets it.

remove_alarm(Alarm) :-
    (   Alarm = '$alarm'(Timer), integer(Timer), Timer >= 0
    ->  ignore('$remove_alarm'(Timer))
    ;   key(Alarm, Key),
        exclusively(forget(Key))
    ).

%!  current_alarm(?Time, :Goal, ?Alarm, ?State)
%   The running thread has Alarm, set for Time. State is `scheduled`, `inactive` or `done`.

current_alarm(Time, Qualified, '$alarm'(Key), State) :-
    strip_module(Qualified, Module, Plain),
    thread_self(Thread),
    known(Key, Thread, Goal, _),
    once(due(Key, Time, Own)),
    ( Goal = Module:Inner, \+ subsumes_term(_:_, Plain) -> Plain = Inner ; Plain = Goal ),
    ( Own = timer(_) -> State = scheduled ; State = Own ).
