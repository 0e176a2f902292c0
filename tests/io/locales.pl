% Locales, pairs of streams, and waiting for input.

:- include('../support/outcome.inc').

in(Options, Format, Arguments, Text) :-
    current_locale(Old),
    locale_create(Locale, "C", Options),
    setup_call_cleanup(set_locale(Locale), format(atom(Text), Format, Arguments), set_locale(Old)).

german([thousands_sep(.), decimal_point(','), grouping([repeat(3)])]).

paired(Text, Pair, In, Out) :-
    open_string(Text, In),
    open_null_stream(Out),
    stream_pair(Pair, In, Out).

case(format(atom(A), '~:d ~2:f', [1234567, 1234.5]), A-['1234567 1234.50']).
case(( german(G), in(G, '~:d ~2:d ~1:f', [-1234567, 123456, 999.25e1], A) ), A-['-1.234.567 1.234,56 9.992,5']).
case(( german(G), in(G, '~d ~D ~1f ~:d', [1000, 1000, 1000, 100], A) ), A-['1000 1,000 1000.0 100']).
case(( german(G), in(G, '~t~:d~8|~2:f', [1000, inf], A) ), A-['   1.000inf']).
case(in([thousands_sep(' '), grouping([3, repeat(2)])], '~:d', [123456789], A), A-['12 34 56 789']).
case(in([thousands_sep(' '), grouping([1])], '~:d', [12345], A), A-['1234 5']).
case(format(atom(A), '~1E ~G', [1500, 1.0e-10]), A-['1.5E+03 1E-10']).
case(locale_property(default, P), P-[alias(default), decimal_point(.)]).
case(( locale_create(L, default, [alias(mine), grouping([2, repeat(3)])]),
       locale_property(mine, grouping(G)), locale_destroy(L), \+ locale_property(_, alias(mine)) ),
     (L-G)-[mine-[2, repeat(3)]]).
case(locale_create(_, "xx_XX", []), error(existence_error(locale, "xx_XX"))).
case(locale_create(_, default, [alias(default)]), error(permission_error(create, locale, default))).
case(locale_create(_, default, [grouping([repeat(0)])]), error(domain_error(grouping, _))).
case(locale_create(_, _, []), error(instantiation_error)).
case(locale_property(default, colour(_)), error(domain_error(locale_property, _))).
case(set_locale(1), error(type_error(locale, 1))).
case(( setlocale(all, Old, 'C'), setlocale(all, _, Old) ), true).
case(setlocale(colour, _, _), error(domain_error(category, colour))).
case(locale_sort([b, "a", b, c], L), L-[["a", b, b, c]]).
case(( paired("a. ", P, _, Out), read(P, T), write(P, xyz), character_count(Out, N) ), (T-N)-[a-3]).
case(( paired("", P, In, Out), stream_pair(P, I, O), I-O == In-Out ), true).
case(( paired("", P, In, Out), close(P), \+ is_stream(In), \+ is_stream(Out), \+ is_stream(P) ), true).
case(( paired("", P, In, _), close(In), stream_pair(P, I, _), nl(P), close(P) ), I-[_]).
case(( paired("", P, _, Out), close(Out), nl(P) ), error(existence_error(stream, _))).
case(stream_pair(_, user_output, user_output), error(permission_error(input, stream, user_output))).
case(( paired("a", P, _, _), wait_for_input([P], Ready, infinite), Ready == [P] ), true).
case(wait_for_input([], Ready, 0), Ready-[[]]).
case(wait_for_input([user_output], _, 0), error(permission_error(input, stream, user_output))).
case(call_with_time_limit(0.05, wait_for_input([], _, infinite)), ball(time_limit_exceeded)).

:- begin_tests(locales).

test(cases, forall(case(Goal, Expected))) :- has_outcome(Goal, Expected).
test(a_stream_has_its_own, Text == "1.000") :-
    german(Options),
    locale_create(Locale, default, Options),
    tmp_file(locale, File),
    open(File, write, Out, [locale(Locale)]),
    stream_property(Out, locale(Locale)),
    format(Out, '~:d', [1000]),
    close(Out),
    read_file_to_string(File, Text, []).
test(a_thread_inherits_it) :-
    locale_create(Locale, default, []),
    setup_call_cleanup(set_locale(Locale), thread_create(current_locale(Locale), T), set_locale(default)),
    thread_join(T).
test(only_the_stream_with_input_is_ready, Ready == [Quick]) :-
    open(pipe('sleep 1'), read, Slow),
    open(pipe('echo a'), read, Quick),
    wait_for_input([Slow, Quick], Ready, infinite),
    close(Quick).
test(a_file_is_created_with_the_permissions_asked_for) :-
    tmp_file(created, File),
    open(File, write, Out, [create([read, write, execute])]),
    close(Out),
    access_file(File, execute).

:- end_tests(locales).
