/*  The parts of dates, and reading dates from text.
*/

:- module(date, [date/1, date_time_value/3, day_of_the_week/2, parse_time/2, parse_time/3]).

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
    date_time_stamp(date(Year, Month, Day, 0, 0, 0, 0, -, -), Stamp),
    Number is (round(Stamp) div 86400 + 3) mod 7 + 1.

%! parse_time(+Text, -Stamp)
%  As parse_time/3, in any format.
parse_time(Text, Stamp) :- parse_time(Text, _, Stamp).

%! parse_time(+Text, ?Format, -Stamp)
%  Text is a calendar date, perhaps with a time, in the Format iso_8601 or rfc_1123. Without a zone
%  it is in UTC.
parse_time(Text, Format, Stamp) :-
    atom_codes(Text, Codes),
    once(phrase(written(Format, Date), Codes)),
    date_time_stamp(Date, Stamp).

written(iso_8601, date(Year, Month, Day, Hour, Minute, Second, Offset, -, -)) -->
    numeral(4, Year), perhaps(`-`), numeral(2, Month), perhaps(`-`), numeral(2, Day),
    (   ( "T" ; " " ), clock(Hour, Minute, Second), zone(Offset)
    ;   { Hour = 0, Minute = 0, Second = 0, Offset = 0 }
    ).
written(rfc_1123, date(Year, Month, Day, Hour, Minute, Second, Offset, -, -)) -->
    [_, _, _], ", ", ( numeral(2, Day) ; numeral(1, Day) ), " ", month(Month), " ",
    numeral(4, Year), " ", clock(Hour, Minute, Second), " ",
    (   "GMT", { Offset = 0 } ; zone(Offset) ).

perhaps([Code]) --> [Code] ; [].

numeral(Length, Number) -->
    { length(Codes, Length) }, foldl(digit, Codes), { number_codes(Number, Codes) }.

month(Month) -->
    [A, B, C],
    { atom_codes(Name, [A, B, C]),
      nth1(Month, ['Jan', 'Feb', 'Mar', 'Apr', 'May', 'Jun', 'Jul', 'Aug', 'Sep', 'Oct', 'Nov', 'Dec'], Name)
    }.

clock(Hour, Minute, Second) --> numeral(2, Hour), sixtieths(Minute), sixtieths(Whole), fraction(Whole, Second).

sixtieths(Number) --> perhaps(`:`), numeral(2, Number) ; { Number = 0 }.

fraction(Whole, Second) -->
    (   ( "." ; "," ), digit(First), digits(Rest)
    ->  { number_codes(Part, [0'0, 0'., First|Rest]), Second is Whole + Part }
    ;   { Second = Whole }
    ).

% An offset counts the seconds west of Greenwich.
zone(0) --> "Z".
zone(Offset) -->
    (   "+", { Sign = -1 } ; "-", { Sign = 1 } ),
    numeral(2, Hours), sixtieths(Minutes),
    { Offset is Sign * (Hours * 60 + Minutes) * 60 }.
zone(0) --> [].
