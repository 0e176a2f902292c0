% library(timeout) of SICStus Prolog.

:- module(sicstus_timeout, [time_out/3]).
:- set_module(autoload(false)).

:- meta_predicate time_out(0, +, -).

%! time_out(:Goal, +Milliseconds, -Result)
%  Calls Goal once. Result is `success`, or `time_out` if the time on the clock ran out first.
time_out(Goal, Milliseconds, Result) :-
    Seconds is Milliseconds / 1000,
    flag('$time_out', Count, Count + 1),
    catch(( setup_call_cleanup(alarm(Seconds, throw(time_out(Count)), Alarm), once(Goal), remove_alarm(Alarm)),
            Found = success
          ),
          time_out(Count),
          Found = time_out),
    Result = Found.
