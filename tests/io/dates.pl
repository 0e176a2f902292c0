% Reading dates, and local time around the changes of the clocks.

:- include('../support/outcome.inc').

:- setenv('TZ', 'CET-1CEST,M3.5.0,M10.5.0/3').

utc(Text, Shown) :-
    parse_time(Text, Stamp),
    stamp_date_time(Stamp, Date, 'UTC'),
    format_time(atom(Shown), '%F %T.%3f', Date).

% The time in UTC that local clocks mean.
local(Month/Day, Hour:Minute, Summer, Shown) :-
    date_time_stamp(date(2024, Month, Day, Hour, Minute, 0, _, _, Summer), Stamp),
    stamp_date_time(Stamp, Date, 'UTC'),
    format_time(atom(Shown), '%R', Date).

case(utc(Text, Shown), Shown-[Expected]) :-
    member(Text-Expected,
           [ '2024-02-29'-'2024-02-29 00:00:00.000', '2024-03'-'2024-03-01 00:00:00.000',
             '2024-060'-'2024-02-29 00:00:00.000', '2024366'-'2024-12-31 00:00:00.000',
             '2006-W49-5'-'2006-12-08 00:00:00.000', '2021W011'-'2021-01-04 00:00:00.000',
             '2020-W53-7'-'2021-01-03 00:00:00.000', '2025-W01-1T08:00'-'2024-12-30 08:00:00.000',
             '2024-03-01T10.5Z'-'2024-03-01 10:30:00.000', '2024-03-01T10:30,25'-'2024-03-01 10:30:15.000',
             '2024-03-01T10:30:15.125-0130'-'2024-03-01 12:00:15.125',
             '2024-03-01T24:00'-'2024-03-02 00:00:00.000', '2016-12-31T23:59:60Z'-'2017-01-01 00:00:00.000',
             'Fri, 08 Dec 2006 15:29:44 UTC'-'2006-12-08 15:29:44.000',
             'Fri, 8 Dec 2006 15:29:44 +0100'-'2006-12-08 14:29:44.000'
           ]).
case(parse_time(Text, _), fail) :-
    member(Text,
           [ '2024-13-01', '2024-00-10', '2024-01-00', '2023-02-29', '1900-02-29', '2024-04-31', '2024-13',
             '2023-366', '2024-000', '2021-W53-1', '2024-W00-1', '2024-W10-8', '202403', '2024-03T10',
             '2024-03-01T25', '2024-03-01T24:01', '2024-03-01T10:60', '2024-03-01T10:00:61',
             '2024-03-01T10.5:30', '2024-03-01T10+24', '2024-03-01T10+01:60',
             'Fri, 31 Feb 2006 15:29:44 GMT', 'Xyz, 08 Dec 2006 15:29:44 GMT'
           ]).
case(day_of_the_year(date(2024, 3, 1), N), N-[61]).
case(local(Date, Time, Summer, Shown), Shown-[Expected]) :-
    member(at(Date, Time, Summer, Expected),
           [ at(3/31, 1:59, _, '00:59'), at(3/31, 2:30, _, '01:30'), at(3/31, 3:0, _, '01:00'),
             at(3/31, 2:30, true, '00:30'), at(3/31, 2:30, false, '01:30'),
             at(10/27, 2:30, _, '00:30'), at(10/27, 2:30, true, '00:30'), at(10/27, 2:30, false, '01:30'),
             at(7/1, 12:0, -, '10:00'), at(7/1, 12:0, false, '11:00'), at(1/1, 12:0, true, '10:00')
           ]).
case(local(7/1, 12:0, maybe, _), error(type_error(bool, maybe))).
case(date_time_stamp(date(2012, 3, 25, 2, 0, 0, O, Z, D), S), [O, Z, D, S]-[[-7200, 'CEST', true, 1332637200.0]]).
case(date_time_stamp(date(2024, 7, 1, 12, 0, 0, 0, -, true), S), S-[1719835200.0]).
case(stamp_date_time(0, D, local), D-[date(1970, 1, 1, 1, 0, 0.0, -3600, 'CET', false)]).
case(format_time(atom(A), '%Z %z %12f', 1719835200.25), A-['CEST +0200 250000000000']).
case(format_time(atom(A), '%Z', date(2024, 7, 1, 12, 0, 0, 18000, 'CDT', true)), A-['CDT']).

:- begin_tests(dates).

test(outcomes, forall(case(Goal, Expected))) :- has_outcome(Goal, Expected).

:- end_tests(dates).
