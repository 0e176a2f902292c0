% ISO 13211-1, 8.16 and 8.17: atomic terms, flags and halt/1.
% options: --iso

:- include('../support/outcome.inc').

case(atom_length('two words', N), N-[9]).
case(atom_length('', N), N-[0]).
case(atom_length([], N), N-[2]).
case(atom_length(scarlet, 5), fail).
case(atom_length(_, 4), error(instantiation_error)).
case(atom_length(1.23, _), error(type_error(atom, 1.23))).
case(atom_length(atom, '4'), error(type_error(integer, '4'))).
case(atom_length(atom, -4), error(domain_error(not_less_than_zero, -4))).

case(atom_concat(sun, ' dial', A), A-['sun dial']).
case(atom_concat(A, dial, sundial), A-[sun]).
case(atom_concat(sun, B, sundial), B-[dial]).
case(atom_concat(moon, dial, sundial), fail).
case(atom_concat(A, B, ab), (A+B)-[''+ab, a+b, ab+'']).
case(atom_concat(A, A, abab), A-[ab]).
case(atom_concat(small, _, _), error(instantiation_error)).
case(atom_concat(_, small, _), error(instantiation_error)).
case(atom_concat(f(a), iso, _), error(type_error(atom, f(a)))).
case(atom_concat(iso, 1, _), error(type_error(atom, 1))).
case(atom_concat(_, _, f(a)), error(type_error(atom, f(a)))).

case(sub_atom(abracadabra, 0, 5, _, S), S-[abrac]).
case(sub_atom(abracadabra, _, 5, 0, S), S-[dabra]).
case(sub_atom(abracadabra, 3, L, 3, S), (L-S)-[5-acada]).
case(sub_atom(abracadabra, B, 2, A, ab), (B-A)-[0-9, 7-2]).
case(sub_atom(charity, _, 3, _, S), S-[cha, har, ari, rit, ity]).
case(sub_atom(ab, B, L, A, S),
     [B,L,A,S]-[[0,0,2,''], [0,1,1,a], [0,2,0,ab], [1,0,1,''], [1,1,0,b], [2,0,0,'']]).
case(sub_atom(ab, 3, _, _, _), fail).
case(sub_atom(_, 3, 2, _, _), error(instantiation_error)).
case(sub_atom(f(a), 2, 2, _, _), error(type_error(atom, f(a)))).
case(sub_atom(banana, 2, 2, _, 2), error(type_error(atom, 2))).
case(sub_atom(banana, a, 2, _, _), error(type_error(integer, a))).
case(sub_atom(banana, 2, n, _, _), error(type_error(integer, n))).
case(sub_atom(banana, 2, _, m, _), error(type_error(integer, m))).
case(sub_atom(banana, -2, 3, 4, _), error(domain_error(not_less_than_zero, -2))).
case(sub_atom(banana, 2, -3, 4, _), error(domain_error(not_less_than_zero, -3))).
case(sub_atom(banana, 2, 3, -4, _), error(domain_error(not_less_than_zero, -4))).

case(atom_chars('', L), L-[[]]).
case(atom_chars([], L), L-[['[', ']']]).
case(atom_chars('''', L), L-[['''']]).
case(atom_chars(A, [s, o, p]), A-[sop]).
case(atom_chars(A, ['1']), A-['1']).
case(atom_chars('North', ['N'|X]), X-[[o, r, t, h]]).
case(atom_chars(soap, [s, o, p]), fail).
case(atom_chars(_, _), error(instantiation_error)).
case(atom_chars(_, [a|_]), error(instantiation_error)).
case(atom_chars(_, [a, _]), error(instantiation_error)).
case(atom_chars(f(a), _), error(type_error(atom, f(a)))).
case(atom_chars(1, _), error(type_error(atom, 1))).
case(atom_chars(_, iso), error(type_error(list, iso))).
case(atom_chars(_, [a, f(b)]), error(type_error(character, f(b)))).
case(atom_chars(_, [97]), error(type_error(character, 97))).

case(atom_codes(ant, L), L-[[0'a, 0'n, 0't]]).
case(atom_codes(A, [0's, 0'o]), A-[so]).
case(atom_codes(soap, [0's]), fail).
case(atom_codes(_, _), error(instantiation_error)).
case(atom_codes(_, [0'a, _]), error(instantiation_error)).
case(atom_codes(f(a), _), error(type_error(atom, f(a)))).
case(atom_codes(_, 0'x), error(type_error(list, 0'x))).
case(atom_codes(_, [a]), error(type_error(integer, a))).
case(atom_codes(_, [-1]), error(representation_error(character_code))).

case(char_code(a, Code), Code-[97]).
case(char_code(Char, 99), Char-[c]).
case(char_code(b, 84), fail).
case(char_code(_, _), error(instantiation_error)).
case(char_code(ab, _), error(type_error(character, ab))).
case(char_code(a, x), error(type_error(integer, x))).
case(char_code(_, -2), error(representation_error(character_code))).

case(number_chars(33, L), L-[['3', '3']]).
case(number_chars(33.0, L), L-[['3', '3', '.', '0']]).
case(number_chars(3.3, ['3', '.', '3', 'E', +, '0']), true).
case(number_chars(1, ['0', '1']), true).
case(number_chars(12, [X, '2']), X-['1']).
case(number_chars(N, [-, '2', '5']), N-[-25]).
case(number_chars(N, ['\n', ' ', '3']), N-[3]).
case(number_chars(N, [/, *, *, /, '3']), N-[3]).
case(number_chars(N, ['0', x, f]), N-[15]).
case(number_chars(N, ['0', '''', a]), N-[97]).
case(number_chars(N, ['4', '2', '.', '0', e, -, '1']), N-[4.2]).
case(number_chars(_, ['3', ' ']), error(syntax_error(_))).
case(number_chars(_, ['3', '.']), error(syntax_error(_))).
case(number_chars(_, [a]), error(syntax_error(_))).
case(number_chars(_, []), error(syntax_error(_))).
case(number_chars(_, _), error(instantiation_error)).
case(number_chars(_, ['1'|_]), error(instantiation_error)).
case(number_chars(_, ['1', _]), error(instantiation_error)).
case(number_chars(a, _), error(type_error(number, a))).
case(number_chars(_, 4), error(type_error(list, 4))).
case(number_chars(_, ['4', 2]), error(type_error(character, 2))).

case(number_codes(-33, L), L-[[0'-, 0'3, 0'3]]).
case(number_codes(N, " 0b101"), N-[5]).
case(number_codes(_, "1a"), error(syntax_error(_))).
case(number_codes(_, [0'1|_]), error(instantiation_error)).
case(number_codes(a, _), error(type_error(number, a))).
case(number_codes(_, 4), error(type_error(list, 4))).
case(number_codes(_, [a]), error(type_error(integer, a))).
case(number_codes(_, [0'4, -1]), error(representation_error(character_code))).

case((set_prolog_flag(unknown, fail), current_prolog_flag(unknown, V), set_prolog_flag(unknown, error)),
     V-[fail]).
case(set_prolog_flag(_, off), error(instantiation_error)).
case(set_prolog_flag(debug, _), error(instantiation_error)).
case(set_prolog_flag(5, decimals), error(type_error(atom, 5))).
case(set_prolog_flag(date, today), error(domain_error(prolog_flag, date))).
case(set_prolog_flag(debug, trace), error(domain_error(flag_value, debug+trace))).
case(set_prolog_flag(max_arity, 40), error(permission_error(modify, flag, max_arity))).
case(current_prolog_flag(debug, V), V-[off]).
case(current_prolog_flag(integer_rounding_function, V), V-[toward_zero]).
case(current_prolog_flag(double_quotes, V), V-[codes]).
case(current_prolog_flag(char_conversion, _), true).
case(current_prolog_flag(5, _), error(type_error(atom, 5))).
case(current_prolog_flag(warning, _), error(domain_error(prolog_flag, warning))).
case(halt(_), error(instantiation_error)).
case(halt(a), error(type_error(integer, a))).

:- begin_tests(atom_processing).

test(case, [forall(case(Goal, Outcome))]) :- has_outcome(Goal, Outcome).

:- end_tests(atom_processing).
