% The directives of format/2, and the hooks of write_term/2.

user:portray(secret(_)) :- write(hidden).

case("~w ~q ~k ~a ~s~i~~", ['A b', 'A b', [1]+a, "c", `d`, e], "A b 'A b' +([1],a) c d~").
case("~2d ~D ~2D ~I ~3d", [5, 1234567, -1234567, 1000000, -5], "0.05 1,234,567 -12,345.67 1_000_000 -0.005").
case("~8r ~16r ~16R", [8, -255, 255], "10 -ff FF").
case("~e ~g ~g ~3f ~0f ~2f", [1.5, 1.5, 1e20, 2, 2.5, 1r3], "1.500000e+00 1.5 1e+20 2.000 2 0.33").
case("~1f ~3e", [100000000000000000000001, 99999999999999999999999], "100000000000000000000001.0 1.000e+23").
case("~20f ~2f", [0.1, inf], "0.10000000000000000555 inf").
case("~3c~*c~2n~Na~N", [0'x, 2, 0'y], "xxxyy\n\na\n").
case("~ta~t~tb~11|c~20|d", [], "   a      bc        d").
case("abcdefghij~4+x~4+y", [], "abcdefghijx   y").
case("abcdef~3|g~6|h", [], "abcdefg  h").
case("é~`.t~w~6|", [12], "é...12").
case("~w", alone, "alone").
case("~p~t~16|~W", [['A', secret(1)], 'B', [quoted(true)]], "['A',hidden]    'B'").
case("a~t~@~6|", [write(b)], "a    b").

faulty("~w", [], format('not enough arguments')).
faulty("~w", [a, b], format('too many arguments')).
faulty("~", [], format('truncated format specification')).
faulty("~z", [a], existence_error(format_character, z)).
faulty("~d", [1.0], format_argument_type(d, 1.0)).
faulty("~99999999999999999999c", [0'a], resource_error(_)).

:- begin_tests(format).

test(directive, [forall(case(Template, Arguments, Expected)), Text == Expected]) :-
    format(string(Text), Template, Arguments).
test(error, [forall(faulty(Template, Arguments, Formal)), error(Formal)]) :-
    format(string(_), Template, Arguments).
test(column_of_the_stream, Text == "abc  d") :-
    with_output_to(string(Text), ( write(abc), format("~t~w~6|", [d]) )).
test(many_digits, Length == 70002) :-
    format(string(Text), "~70000f", [0.5]), string_length(Text, Length).
test(attributes, Shown == "{...}") :-
    put_attr(X, a, 1), format(string(Text), "~W", [X, [attributes(dots)]]), sub_string(Text, _, 5, 0, Shown).

:- end_tests(format).
