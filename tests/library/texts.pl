% The small libraries for text: strings, ctypes, readln, utf8, base64, date and pprint.

:- include('../support/outcome.inc').

words(Text, Words) :-
    open_string(Text, In),
    current_input(Old),
    setup_call_cleanup(set_input(In), readln(Words), set_input(Old)).

printed(Term, Margin, Text) :- with_output_to(string(Text), print_term(Term, [right_margin(Margin)])).

case(string_lines("a\n\nb\n", L), L-[["a", "", "b"]]).
case(string_lines("a", L), L-[["a"]]).
case(string_lines(S, ["a", b]), S-["a\nb\n"]).
case(string_lines(S, []), S-[""]).
case(dedent_lines("\n   a\n\n    b\n  ", S, []), S-["\na\n\n b\n"]).
case(indent_lines("> ", "a\n\n b", S), S-["> a\n\n>  b"]).
case(( is_digit(0'1), is_space(' '), is_upper(0'A), is_endline(0'\r) ), true).
case(is_alpha(0'+), fail).
case(( to_lower(0'A, X) ; to_lower(0'1, X) ; to_lower(X, 0'b) ; to_upper(c, X) ), X-[0'a, 0'1, 0'B, 0'C]).
case(( upper_lower(X, 0'a) ; upper_lower(0'a, X) ; upper_lower(0'B, X) ), X-[0'A, 0'b]).
case(( is_digit(0'a, 16, X) ; is_digit(0'a, 10, X) ; is_digit(X, 16, 11) ), X-[10, 0'b]).
case(words("a_b 1.5 -3 It's 12ab.\nnext", W), W-[[a_b, 1.5, -, 3, 'It', '\'', s, 12, ab, '.']]).
case(words("", W), W-[[]]).
case(phrase(utf8_codes([0'a, 0xE9, 0x20AC, 0x1F600]), B), B-[[97, 195, 169, 226, 130, 172, 240, 159, 152, 128]]).
case(phrase(utf8_codes(C), [97, 195, 169, 226, 130, 172, 240, 159, 152, 128]), C-[[0'a, 0xE9, 0x20AC, 0x1F600]]).
case(phrase(utf8_codes(_), [195, 97]), fail).
case(( member(P, ['', f, fo, foo, foob]), base64(P, E), base64(Back, E), Back == P ), E-['', 'Zg==', 'Zm8=', 'Zm9v', 'Zm9vYg==']).
case(base64url('??>', E), E-['Pz8-']).
case(base64(_, 'a'), fail).
case(base64(_, Malformed), fail) :- member(Malformed, ['a!aa', '=QQ==', 'QQ=', 'QQ===', 'Q===', ====, 'QUJD=', '-_-_']).
case(( member(E, ['QQ', 'QQ==QkM=']), base64(P, E) ), P-['A', 'ABC']).
case(( base64_encoded("\xE9\>>>?", E, []), base64_encoded(P, E, []) ), (E-P)-["w6k+Pj4/"-"\xE9\>>>?"]).
case(base64_encoded('\xFF\', E, [as(atom), charset(url), padding(false), encoding(iso_latin_1)]), E-['_w']).
case(base64_encoded(_, "QQ Q", []), error(syntax_error(base64_char(2, 0'\s)))).
case(( phrase(base64(`ab`), C) ; phrase(base64url(`ab`), C) ), C-[`YWI=`, `YWI`]).
case(phrase(base64(B), `YWI=,x`, Rest), (B-Rest)-[`ab`-`,x`]).
case(base64('\x20AC\', _), error(_)).
case(( member(T, ['2020-02-29', '20200229T1230Z', '2020-02-29T12:30:15.5+01:00', x]), parse_time(T, S) ),
     S-[1582934400.0, 1582979400.0, 1582975815.5]).
case(parse_time('Sat, 29 Feb 2020 12:00:00 GMT', F, S), (F-S)-[rfc_1123-1582977600.0]).
case(( member(D, [date(2020, 2, 29), date(1969, 12, 28)]), day_of_the_week(D, N) ), N-[6, 7]).
case(date_time_value(time, date(2020, 2, 29, 12, 1, 2.0, 0, -, -), T), T-[time(12, 1, 2.0)]).
case(( date(date(Year, _, _)), Year > 2000 ), true).
case(printed([a, f(X, X, _)], 72, T), T-["[a,f(A,A,_)]"]).
case(printed([a, f(X, X, _)], 8, T), T-["[ a,\n  f(A,\n    A,\n    _)\n]"]).
case(( Term = f((long :- a, b), - (1), [x|y], {z}, 1 - (2 - 3)), printed(Term, 1, T), term_string(Term, T) ), true).
case(message_to_string(format("~w!", [a]), S), S-["a!"]).

:- begin_tests(texts).

test(outcomes, forall(case(Goal, Expected))) :- has_outcome(Goal, Expected).

:- end_tests(texts).
