% library(backcomp) and library(writef).

:- begin_tests(older_names).

test(templates, Text == "a 'B' hi! --- 100%\n") :- swritef(Text, '%w %q %s%n %r 100\\%\\n', [a, 'B', `hi`, 33, -, 3]).
test(columns, Text == "[ab   ][   ab][  ab ]") :- swritef(Text, '[%5l][%5r][%5c]', [ab, ab, ab]).
test(a_directive_without_an_argument_is_written, Text == "%w") :- swritef(Text, '%w').
test(arithmetic, X-Y == 3-2) :- abs(1 - 4, X), truncate(2.7, Y).
test(lists, Atoms == [a]) :- checklist(atomic, [a, 1]), sublist(atom, [a, 1], Atoms).
test(display, Text == "+(1,'A')") :- with_output_to(string(Text), display(1 + 'A')).
test(stack_limit, Limit == 2147483648) :- set_prolog_stack(global, limit(2 * 1024 ** 3)), prolog_flag(stack_limit, Limit).
test(notrace_is_the_debuggers, fail) :- module_property(backcomp, exports(All)), memberchk(notrace/0, All).

:- end_tests(older_names).
