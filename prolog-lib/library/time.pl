% Time limits and alarms.

:- module(time, [call_with_time_limit/2, alarm/3, alarm/4, remove_alarm/1]).

:- meta_predicate call_with_time_limit(+, 0), alarm(+, 0, -), alarm(+, 0, -, +).

%!  call_with_time_limit(+Seconds, :Goal)
%   Calls Goal once, and throws time_limit_exceeded in it if it has not ended after Seconds.

call_with_time_limit(Seconds, Goal) :-
    (   Seconds > 0
    ->  Time is Seconds,
        setup_call_cleanup(alarm(Time, throw(time_limit_exceeded), Alarm),
                           once(Goal),
                           remove_alarm(Alarm))
    ;   throw(time_limit_exceeded)
    ).

%!  alarm(+Seconds, :Goal, -Alarm)
%   Has the running thread call Goal after Seconds, whatever it is doing by then.

alarm(Seconds, Goal, '$alarm'(Id)) :-
    '$set_alarm'(Seconds, Goal, Id).

%!  alarm(+Seconds, :Goal, -Alarm, +Options)
%   As alarm/3. An alarm is always removed once it has rung, and always starts at once.

alarm(Seconds, Goal, Alarm, Options) :-
    is_dict(Options),
    !,
    '$option_list'(Options, List),
    alarm(Seconds, Goal, Alarm, List).
alarm(Seconds, Goal, Alarm, Options) :-
    must_be(list, Options),
    (   memberchk(install(false), Options)
    ->  domain_error(alarm_option, install(false))
    ;   alarm(Seconds, Goal, Alarm)
    ).

%!  remove_alarm(+Alarm)
%   Keeps Alarm from ringing, if it has not yet.

remove_alarm(Alarm) :-
    (   Alarm = '$alarm'(Id)
    ->  ignore('$remove_alarm'(Id))
    ;   type_error(alarm, Alarm)
    ).
