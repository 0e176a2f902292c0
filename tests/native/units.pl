% Each setting of --native compiles what it says.
% stress: never

:- use_module(support/back_end).

once_only.

count(0) :- !.
count(N) :- M is N - 1, count(M).

% In the child: the counts for a predicate that runs once and for one that gets hot.
report :- units_for(true, _), units_for(once_only, Cold), units_for(count(100000), Hot), print([Cold, Hot]).

units_for(Goal, Units) :- statistics(native_units, Before), Goal, statistics(native_units, After), Units is After - Before.

child(Options, Goal, Result) :-
    current_prolog_flag(executable, Binwam),
    source_file(report, File),
    format(atom(Command), "'~w' ~w -q -g '~w' -t halt '~w'", [Binwam, Options, Goal, File]),
    setup_call_cleanup(open(pipe(Command), read, In), read_string(In, _, Text), close(In)),
    term_string(Result, Text).

:- begin_tests(units).

test(off, Units == 0) :- child('--native=off', 'count(100000), statistics(native_units, N), print(N)', Units).
test(by_default, [condition(has_back_end), true(Units == [0, 1])]) :- child('', report, Units).
test(always, [condition(has_back_end), true(Units == [1, 1])]) :- child('--native=always', report, Units).

:- end_tests(units).
