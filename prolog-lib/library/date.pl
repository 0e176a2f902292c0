/*  The parts of dates, and reading dates from text.
*/

:- module(date, [date/1, date_time_value/3, day_of_the_week/2, day_of_the_year/2,
                 parse_time/2, parse_time/3]).

:- use_module(library(dcg/basics), [digit//1, digits//1]).

%! date(-Date)
%  Date is date(Year, Month, Day) for today, in the local time zone.
date(Date) :-
    get_time(Now),
    stamp_date_time(Now, Local, local),
    date_time_value(date, Local, Date).

%! date_time_value(?Key, +DateTime, ?Value)
%  A date/9 term has this year, month, day, hour, minute, second, utc_offset, time_zone,
%  daylight_saving, date or time.
date_time_value(year, date(Year, _, _, _, _, _, _, _, _), Year).
date_time_value(month, date(_, Month, _, _, _, _, _, _, _), Month).
date_time_value(day, date(_, _, Day, _, _, _, _, _, _), Day).
date_time_value(hour, date(_, _, _, Hour, _, _, _, _, _), Hour).
date_time_value(minute, date(_, _, _, _, Minute, _, _, _, _), Minute).
date_time_value(second, date(_, _, _, _, _, Second, _, _, _), Second).
date_time_value(utc_offset, date(_, _, _, _, _, _, Offset, _, _), Offset).
date_time_value(time_zone, date(_, _, _, _, _, _, _, Zone, _), Zone) :- Zone \== (-).
date_time_value(daylight_saving, date(_, _, _, _, _, _, _, _, Saving), Saving) :- Saving \== (-).
date_time_value(date, date(Year, Month, Day, _, _, _, _, _, _), date(Year, Month, Day)).
date_time_value(time, date(_, _, _, Hour, Minute, Second, _, _, _), time(Hour, Minute, Second)).

%! day_of_the_week(+Date, -Number)
%  Date is date(Year, Month, Day), and Number is 1 for a Monday up to 7 for a Sunday.
day_of_the_week(date(Year, Month, Day), Number) :-
    day_number(Year, Month, Day, Days),
    Number is (Days + 3) mod 7 + 1.

%! day_of_the_year(+Date, -Number)
%  Date is date(Year, Month, Day), and Number is 1 for the first of January.
day_of_the_year(date(Year, Month, Day), Number) :-
    day_number(Year, Month, Day, Days),
    day_number(Year, 1, 0, Before),
    Number is Days - Before.

% Counts from 1970. A field beyond its range carries over.
day_number(Year, Month, Day, Days) :-
    date_time_stamp(date(Year, Month, Day, 0, 0, 0, 0, -, -), Stamp),
    Days is round(Stamp) div 86400.

%! parse_time(+Text, -Stamp)
%  As parse_time/3, in any format.
parse_time(Text, Stamp) :- parse_time(Text, _, Stamp).

%! parse_time(+Text, ?Format, -Stamp)
%  Text is a date, perhaps with a time, in the Format iso_8601 or rfc_1123. Without a zone it is in
%  UTC. An ISO date names a day of a month, of a week or of the year, or only a month, and the last
%  part of its time may have a fraction. Fails if there is no such day or time.
parse_time(Text, Format, Stamp) :-
    atom_codes(Text, Codes),
    once(phrase(moment(Format, Days, Seconds, Offset), Codes)),
    Stamp is float(86400 * Days + Seconds + Offset).

moment(iso_8601, Days, Seconds, Offset) -->
    year(Year),
    (   day_in(Year, Days),
        (   ( "T" ; " " ), time_of_day(Seconds), utc_offset(Offset)
        ;   { Seconds = 0, Offset = 0 }
        )
    ;   "-", numeral(2, Month),
        { calendar_day(Year, Month, 1, Days), Seconds = 0, Offset = 0 }
    ).
moment(rfc_1123, Days, Seconds, Offset) -->
    [A, B, C], { atom_codes(Name, [A, B, C]), memberchk(Name, ['Mon', 'Tue', 'Wed', 'Thu', 'Fri', 'Sat', 'Sun']) },
    ", ", ( numeral(2, Day) ; numeral(1, Day) ), " ", month(Month), " ", numeral(4, Year), " ",
    { calendar_day(Year, Month, Day, Days) },
    time_of_day(Seconds),
    (   ( " GMT" ; " UTC" ; [] ), { Offset = 0 } ; " ", utc_offset(Offset) ).

year(Year) --> numeral(4, Year) ; "-", numeral(4, Before), { Year is -Before }.

day_in(Year, Days) -->
    perhaps(`-`),
    (   numeral(2, Month), perhaps(`-`), numeral(2, Day),
        { calendar_day(Year, Month, Day, Days) }
    ;   numeral(3, Day),
        { day_number(Year, 1, Day, Days), is_in_year(Days, Year) }
    ;   "W", numeral(2, Week), perhaps(`-`), within(1, 1, 7, Weekday),
        { week_day(Year, Week, Weekday, Days) }
    ).

calendar_day(Year, Month, Day, Days) :-
    between(1, 12, Month),
    Day >= 1,
    day_number(Year, Month, Day, Days),
    Following is Month + 1,
    day_number(Year, Following, 1, End),
    Days < End.

is_in_year(Days, Year) :-
    day_number(Year, 1, 1, First),
    day_number(Year, 12, 31, Last),
    between(First, Last, Days).

% A week belongs to the year that has its Thursday.
week_day(Year, Week, Weekday, Days) :-
    day_number(Year, 1, 1, First),
    Thursday is First + (-First) mod 7 + 7 * (Week - 1),
    is_in_year(Thursday, Year),
    Days is Thursday + Weekday - 4.

perhaps([Code]) --> [Code] ; [].

numeral(Length, Number) -->
    { length(Codes, Length) }, foldl(digit, Codes), { number_codes(Number, Codes) }.

within(Length, Least, Most, Number) --> numeral(Length, Number), { between(Least, Most, Number) }.

month(Month) -->
    [A, B, C],
    { atom_codes(Name, [A, B, C]),
      nth1(Month, ['Jan', 'Feb', 'Mar', 'Apr', 'May', 'Jun', 'Jul', 'Aug', 'Sep', 'Oct', 'Nov', 'Dec'], Name)
    }.

% 24:00 is the end of the day, and a leap second counts as the first of the next minute.
time_of_day(Seconds) -->
    within(2, 0, 24, Hour),
    (   perhaps(`:`), within(2, 0, 59, Minute),
        (   perhaps(`:`), within(2, 0, 60, Second), { Unit = 1 }
        ;   { Second = 0, Unit = 60 }
        )
    ;   { Minute = 0, Second = 0, Unit = 3600 }
    ),
    part(Part),
    { Seconds is 3600 * Hour + 60 * Minute + Second + Unit * Part,
      ( Hour < 24 ; Seconds =:= 86400 )
    }.

part(Part) -->
    (   ( "." ; "," ), digit(First), digits(Rest)
    ->  { number_codes(Count, [First|Rest]), length([First|Rest], Places), Part is Count rdiv 10^Places }
    ;   { Part = 0 }
    ).

% An offset counts the seconds west of Greenwich.
utc_offset(0) --> "Z".
utc_offset(Offset) -->
    (   "+", { Sign = -1 } ; "-", { Sign = 1 } ),
    within(2, 0, 23, Hours),
    (   perhaps(`:`), within(2, 0, 59, Minutes) ; { Minutes = 0 } ),
    { Offset is Sign * (Hours * 60 + Minutes) * 60 }.
utc_offset(0) --> [].
