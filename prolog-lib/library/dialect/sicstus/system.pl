% library(system) of SICStus Prolog.

:- module(sicstus_system, [datime/1, datime/2, environ/2, file_exists/1, now/1, system/1, system/2, tmpnam/1]).
:- set_module(autoload(false)).

%! now(-Seconds)
%  The time, in whole seconds since 1970.
now(Seconds) :- get_time(Time), Seconds is floor(Time).

%! datime(-Parts)
%! datime(?Seconds, ?Parts)
%  Parts is datime(Year, Month, Day, Hour, Minute, Second), in local time.
datime(Parts) :- now(Seconds), datime(Seconds, Parts).

datime(Seconds, datime(Year, Month, Day, Hour, Minute, Second)) :-
    (   var(Seconds)
    ->  date_time_stamp(date(Year, Month, Day, Hour, Minute, Second, _, _, _), Time),
        Seconds is floor(Time)
    ;   convert_time(Seconds, Year, Month, Day, Hour, Minute, Second, _)
    ).

%! environ(+Name, ?Value)
%  As getenv/2.
environ(Name, Value) :- getenv(Name, Value).

%! file_exists(+Name)
%  There is a file or directory of this Name.
file_exists(Name) :- access_file(Name, exist).

%! system(+Command)
%! system(+Command, -Status)
%  As shell/1,2.
system(Command) :- shell(Command).
system(Command, Status) :- shell(Command, Status).

%! tmpnam(-File)
%  File is a new name for a temporary file.
tmpnam(File) :- tmp_file(sicstus, File).
