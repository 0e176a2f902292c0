% Text as SWI-Prolog treats it: conversions, joining, splitting and classes of characters.

:- include('../support/outcome.inc').

case(atom_length(123, N), N-[3]).
case(atom_length('né€𝄞', N), N-[4]).
case(atom_length(a, -1), fail).
case(atom_length(f(x), _), error(type_error(text, f(x)))).
case(string_length([a, b], N), N-[2]).
case(atom_codes(A, "abc"), A-[abc]).
case(atom_codes(abc, [a, b, c]), true).
case(atom_codes(_, [0xD800]), error(type_error(character_code, 0xD800))).
case(atom_chars(_, [a, f(b)]), error(type_error(character, f(b)))).
case(atom_chars(1.5, L), L-[['1', '.', '5']]).
case((L = [a|L], catch(atom_chars(_, L), error(type_error(Type, _), _), true)), Type-[list]).
case(name(X, `12`), X-[12]).
case(name(X, ` 12`), X-[' 12']).
case(atom_number('0x1A', N), N-[26]).
case(atom_number('1r3', N), N-[1r3]).
case(atom_number(A, 1), A-['1']).
case(atom_number('1 ', _), fail).
case(atom_number(1, _), error(type_error(atom, 1))).
case(number_string(N, "-1.5e3"), N-[-1500.0]).
case(number_string(_, "a"), fail).
case(number_codes(_, "3x"), error(syntax_error(illegal_number))).
case(atom_string(A, 1), A-['1']).
case(string_to_atom(S, abc), S-["abc"]).
case(string_chars(S, [a]), S-["a"]).
case(text_to_string([], S), S-[""]).
case(upcase_atom('éß1', A), A-['Éß1']).
case(string_lower('ΑΒ', S), S-["αβ"]).
case(string_code(2, "aé", C), C-[233]).
case(string_code(0, "a", _), fail).
case(get_string_code(2, "a", _), error(domain_error(range(1, 1), 2))).
case(normalize_space(atom(A), ' a \n b '), A-['a b']).
case(with_output_to(string(S), (current_output(Out), normalize_space(Out, "a  b"))), S-["a b"]).
case(string_bytes("é", Bytes, utf8), Bytes-[[195, 169]]).
case(string_bytes("é", Bytes, 'UTF-8'), Bytes-[[195, 169]]).
case(string_bytes("é", _, ascii), error(representation_error(encoding))).
case(string_bytes(_, [233], ascii), error(syntax_error(_))).
case(string_bytes(_, [195], utf8), error(syntax_error(_))).
case(string_bytes(S, [0xD8, 0x34, 0xDD, 0x1E], utf16be), S-["𝄞"]).
case(atom_to_term('f(X, Y, X)', T, Names), (T-Names)-[f(A, B, A)-['X'=A, 'Y'=B]]).

case(atom_concat(1, 2.5, A), A-['12.5']).
case(atom_concat(A, 2, 12), A-['1']).
case(atom_concat(A, B, 'é€'), (A+B)-[''+'é€', é+'€', 'é€'+'']).
case(atom_concat(f(x), a, _), error(type_error(atomic, f(x)))).
case(string_concat(A, B, a), (A+B)-[""+"a", "a"+""]).
case(atomic_list_concat([a, "b", 1, -2.0], A), A-['ab1-2.0']).
case(atomic_list_concat([], ', ', A), A-['']).
case(atomic_list_concat(L, ', ', 'a, b, '), L-[[a, b, '']]).
case(atomic_list_concat([a, X], -, 'a-1'), X-['1']).
case(atomic_list_concat([a, _], _), error(instantiation_error)).
case(atomic_list_concat(_, '', ab), error(domain_error(non_empty_atom, ''))).
case(atomic_list_concat([f(x)], _), error(type_error(text, f(x)))).
case(split_string("a, ,b", ",", " ", L), L-[["a", "", "b"]]).
case(split_string(" a  b ", " ", " ", L), L-[["a", "b"]]).
case(split_string("a,/a", ",/", " /", L), L-[["a", "", "a"]]).
case(split_string("a//a", ",/", " /", L), L-[["a", "a"]]).
case(split_string(", /a", ",/", " /", L), L-[["", "a"]]).
case(split_string("/a/", "/", "", L), L-[["", "a", ""]]).
case(split_string(" a b ", "", " ", L), L-[["a b"]]).
case(sub_atom(aaa, B, _, _, aa), B-[0, 1]).
case(sub_atom(a1, B, _, _, 1), B-[1]).
case(sub_string("añb", _, _, 1, S), S-["añ", "ñ", ""]).
case(sub_atom_icasechk(aBc, B, bc), B-[1]).

case((char_type(é, alpha), char_type('É', upper(é)), code_type(0x2003, space)), true).
case((char_type('_', alpha) ; char_type(a, upper(_)) ; char_type('٣', digit)), fail).
case(char_type(C, digit(3)), C-['3']).
case(char_type(C, digit(_)), C-['0', '1', '2', '3', '4', '5', '6', '7', '8', '9']).
case(char_type('F', xdigit(W)), W-[15]).
case(code_type(C, to_upper(0'a)), C-[0'A]).
case(char_type(C, to_lower('A')), C-[a]).
case(code_type(0'a, lower(U)), U-[0'A]).
case(code_type(C, end_of_file), C-[-1]).
case((char_type(a, Type), Type == xdigit(10)), true).
case(char_type(a, foo), error(type_error(char_type, foo))).
case(char_type(ab, alpha), error(type_error(character, ab))).
case(char_type(_, _), error(instantiation_error)).

:- begin_tests(text_cases).

test(case, [forall(case(Goal, Outcome))]) :- has_outcome(Goal, Outcome).

:- end_tests(text_cases).
