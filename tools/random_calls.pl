% Part of random_programs.pl: single calls of the built-ins for arithmetic and text. Each is the body
% of a clause, and some of its operands are the clause's arguments, so that compiled code meets them
% both as constants and at run time.

single_calls(Topic, Seed, Clauses, Queries) :-
    findall((Head :- Body)-Query,
            ( between(1, 40, N),
              atomic_list_concat([c, Seed, N], '_', Name),
              single_call(Topic, Parameters, Values, Body),
              Head =.. [Name, Body, Parameters],
              Query =.. [Name, _, Values] ),
            Pairs),
    pairs_keys_values(Pairs, Clauses, Queries).

% Operands are numbers and there is one function that may fail, since which of two faults is
% reported is left open.
single_call(arithmetic, [X, Y], Values, Goal) :-
    several(2, 1, operand, Values),
    operand(Constant),
    pick([X, X, Constant], Left),
    pick([Y, Y, Constant], Right),
    below(8, Kind),
    arithmetic_goal(Kind, Left, Right, Goal).
single_call(text, [], [], Goal) :-
    findall(Pattern, text_pattern(Pattern), Patterns),
    pick(Patterns, Pattern),
    Pattern =.. [Name|Kinds],
    maplist(text_argument, Kinds, Arguments),
    Goal =.. [Name|Arguments].

operand(N) :-
    below(4, Kind),
    (   Kind =:= 0 -> number_term(N)
    ;   Kind =:= 1 -> below(21, Above), N is Above - 10
    ;   Kind =:= 2 -> below(2001, Above), N is (Above - 1000) / 8.0
    ;   pick([1r3, -7r2, 22r7, -0.0, 1.0, -1.0, 1.0e308, 5.0e-324, 9223372036854775807, -9223372036854775808,
              18446744073709551616, -100000000000000000000, 4611686018427387904, 1.0e19], N)
    ).

arithmetic_goal(Kind, X, Y, Goal) :-
    (   Kind < 2
    ->  pick([-, +, abs, sign, \, msb, float, integer, round, truncate, floor, ceiling, float_integer_part,
              float_fractional_part, rational, numerator, denominator, sqrt, exp, log, sin, cos, atan, acos], Name),
        Expression =.. [Name, X],
        Goal = (_ is Expression)
    ;   Kind < 6
    ->  pick([+, -, *, /, //, div, mod, rem, rdiv, min, max, /\, \/, xor, gcd, atan2, copysign], Name),
        Expression =.. [Name, X, Y],
        Goal = (_ is Expression)
    ;   Kind < 7
    ->  pick([<<, >>, **, ^], Name),
        pick([0, 1, 2, 3, -1, -2, 31, 62, 63, 64, 70], Small),
        Expression =.. [Name, X, Small],
        Goal = (_ is Expression)
    ;   pick([X < Y, X =< Y, X =:= Y, X =\= Y, X >= Y, compare(_, X, Y), msort([X, Y, 1, 1.0], _)], Goal)
    ).

text_pattern(Pattern) :-
    member(Pattern,
           [ atom_length(atomic, out), string_length(atomic, out), atom_chars(atomic, out), atom_codes(atomic, out),
             atom_chars(out, chars), atom_string(atomic, out), atom_string(out, string), string_chars(out, chars),
             string_code(count, string, out), char_code(char, out), atom_number(numeral, out), number_codes(out, numeral_codes),
             number_string(out, numeral_string), name(out, numeral_codes), term_to_atom(term, out), term_string(term, out),
             atom_concat(atomic, atomic, out), atom_concat(out, out, atom), atom_concat(atom, out, atom),
             atom_concat(out, atom, atom), string_concat(atomic, atomic, out), string_concat(out, out, string),
             sub_atom(atom, maybe_count, maybe_count, maybe_count, out),
             sub_atom(atom, maybe_count, out, maybe_count, short), sub_string(string, maybe_count, maybe_count, maybe_count, out),
             atomic_list_concat(atomics, out), atomic_list_concat(atomics, short, out), atomic_list_concat(out, short, atom),
             split_string(string, short, short, out), upcase_atom(atom, out), downcase_atom(atom, out),
             string_upper(string, out), normalize_space(sink, atom), char_type(char, class), text_to_string(chars, out),
             msort(texts, out), sort(texts, out), format(sink, term_template, terms), format(sink, integer_template, integers),
             format(sink, float_template, floats), format(sink, column_template, two_atoms) ]).

text_argument(out, _).
text_argument(sink, atom(_)).
text_argument(char, Char) :- pick([a, b, a, b, 'A', ' ', ' ', ',', '1', '_', '\'', '\n', '-', '.'], Char).
text_argument(chars, Chars) :- several(1, 6, text_argument(char), Chars).
text_argument(atom, Atom) :- several(0, 7, text_argument(char), Chars), atomic_list_concat(Chars, Atom).
text_argument(short, Atom) :- pick(['', a, b, ' ', ',', ab, ', ', aa], Atom).
text_argument(string, String) :- text_argument(atom, Atom), atom_string(Atom, String).
text_argument(integer, N) :- operand(M), ( integer(M) -> N = M ; text_argument(integer, N) ).
text_argument(float, N) :- below(200001, Above), pick([1.0, 8.0, 1000.0, 3.0e7], Divisor), N is (Above - 100000) / Divisor.
text_argument(atomic, Atomic) :- pick([atom, atom, string, integer, float], Kind), text_argument(Kind, Atomic).
text_argument(atomics, List) :- several(0, 4, text_argument(atomic), List).
text_argument(texts, List) :- several(0, 6, text_argument(atomic), List).
text_argument(count, N) :- below(6, N).
text_argument(maybe_count, N) :- below(2, 0) -> true ; below(4, N).
text_argument(class, Class) :- pick([alpha, alnum, digit(_), space, white, upper(_), lower(_), punct, graph, csym, csymf, end_of_line], Class).
text_argument(numeral, Atom) :-
    pick(['', '', '-', '+'], Sign),
    pick(['0', '12', '007', '1.5', '1.0e3', '2.5E-2', '1e3', '0x1F', '0b101', '0o17', '0\'a', '1_000', '1r3', '1.', '.5', a], Digits),
    pick(['', '', '', '0', x, ' '], Ending),
    atomic_list_concat([Sign, Digits, Ending], Atom).
text_argument(numeral_codes, Codes) :- text_argument(numeral, Atom), atom_codes(Atom, Codes).
text_argument(numeral_string, String) :- text_argument(numeral, Atom), atom_string(Atom, String).
text_argument(term, Term) :- operator_term(3, Term).
text_argument(terms, [Term]) :- text_argument(term, Term).
text_argument(integers, [N]) :- text_argument(integer, N).
% SWI-Prolog would round a large integer to a float.
text_argument(floats, [N]) :- pick([float, float, count], Kind), text_argument(Kind, N).
text_argument(two_atoms, Atoms) :- several(2, 1, text_argument(short), Atoms).
text_argument(term_template, Template) :- pick(['~w', '~q', '~p', '~k'], Template).
text_argument(integer_template, Template) :- pick(['~d', '~2d', '~D', '~2D', '~8r', '~16R', '~a', '~I'], Template).
text_argument(float_template, Template) :- pick(['~f', '~0f', '~2f', '~15f', '~e', '~3e', '~g'], Template).
text_argument(column_template, Template) :-
    pick(['~w~6|~w', '~t~w~6|~w', '~t~w~t~7|~w', '~w~`*t~4+~w~t~4+', '~w~1|~t~w~5|', '~w~n~t~w~3|'], Template).

operator_term(Depth, Term) :-
    ( Depth =:= 0 -> below(2, Kind) ; below(7, Kind) ),
    Inner is Depth - 1,
    (   Kind =:= 0 -> pick([a, 'B c', 1, -1, 2.5, -2.5, {}, ''], Term)
    ;   Kind =:= 1 -> pick([-, +, *, mod, dynamic, \+, ;, a, 0], Term)
    ;   Kind =:= 2 -> pick([-, +, \, \+, dynamic, :-, f, {}], Name), operator_term(Inner, X), Term =.. [Name, X]
    ;   Kind =:= 3 -> operator_term(Inner, X), operator_term(Inner, Y), pick([[X, Y], [X|Y]], Term)
    ;   pick([-, +, *, ^, =, :, ',', ;, ->, :-, mod, is, f], Name),
        operator_term(Inner, X), operator_term(Inner, Y), Term =.. [Name, X, Y]
    ).
