% library(backcomp) and library(writef).

:- begin_tests(older_names).

test(templates, Text == "a 'B' hi! --- 100%\n") :- swritef(Text, '%w %q %s%n %r 100\\%\\n', [a, 'B', `hi`, 33, -, 3]).
test(columns, Text == "[ab   ][   ab][  ab ]") :- swritef(Text, '[%5l][%5r][%5c]', [ab, ab, ab]).
test(terms, Text == "'A'+b +('A',b)") :- swritef(Text, '%t %d', ['A'+b, 'A'+b]).
test(decimal_escapes, Text == "A{4") :- swritef(Text, '\\65\\1234').
test(full_columns_stay_apart, Text == "[abc ][ abc][ abc ]") :- swritef(Text, '[%2l][%3r][%4c]', [abc, `abc`, abc]).
test(capital_columns, Text == "[ab   ][   ab][  ab ]") :- swritef(Text, '[%5L][%5R][%5C]', [ab, ab, ab]).
test(texts, Found == [ab, "a-1", "ell"]) :- concat(a, b, A), sformat(B, "~w-~w", [a, 1]), substring(hello, 2, 3, C), Found = [A, B, C].
test(merging, All-Set == [a, b, c, c]-[a, b, c]) :- merge([a, c], [b, c], All), merge_set([a, c], [b, c], Set).
test(catcher, Catcher == exit) :- call_cleanup(true, Catcher, true).
test(unknown, Old-New == trace-fail) :- unknown(lenient:Old, fail), \+ lenient:missing, unknown(lenient:New, trace).
test(own_dialect, Dialect == swi) :- expects_dialect(swi), current_prolog_flag(emulated_dialect, Dialect).
test(a_directive_without_an_argument_is_written, Text == "%w") :- swritef(Text, '%w').
test(arithmetic, X-Y == 3-2) :- abs(1 - 4, X), truncate(2.7, Y).
test(lists, Atoms == [a]) :- checklist(atomic, [a, 1]), sublist(atom, [a, 1], Atoms).
test(display, Text == "+(1,'A')") :- with_output_to(string(Text), display(1 + 'A')).
test(stack_limit, Limit == 2147483648) :- set_prolog_stack(global, limit(2 * 1024 ** 3)), prolog_flag(stack_limit, Limit).
test(notrace_is_the_debuggers, fail) :- module_property(backcomp, exports(All)), memberchk(notrace/0, All).

:- end_tests(older_names).
