% An operation that nothing could interrupt for long is refused; one on the same numbers that is quick is not.
% stress: never

ones(Bits, Number) :- Number is (1 << Bits) - 1.

slow(_ is gcd(A, B)) :- ones(10000000, A), ones(9000001, B).
slow(_ is lcm(A, B)) :- ones(10000000, A), ones(9000001, B).
slow(_ is A rdiv B) :- ones(10000000, A), ones(9000001, B).
slow(_ is 1 rdiv A + 1 rdiv B) :- ones(10000000, A), ones(9000001, B).
slow(_ is powm(3, A, A)) :- ones(100000, A).
slow(_ is 9 ^ 9 ^ 9).
slow(_ is decimal(1, 500000000)).
slow(_ is 1.1d ^ 500000000).
slow(Goal) :-
    ones(700000000, A),
    ones(350000000, B),
    member(Goal, [ _ is A // B, _ is A mod B, _ is A / B, divmod(A, B, _, _), _ is A ^ 1r3, _ is A ^ 3,
                   nth_integer_root_and_remainder(3, A, _, _), atom_length(A, _), number_codes(A, _),
                   atomic_list_concat([a, A], _), term_to_atom(f(A), _), write(A) ]).
slow(Goal) :-
    format(atom(Fraction), "~*cr~*c", [2000000, 0'7, 2000000, 0'3]),
    Goal = atom_number(Fraction, _).

:- begin_tests(arithmetic_time).

test(refused, [forall(slow(Goal)), error(resource_error(arithmetic_time))]) :- call(Goal).
test(a_long_fraction_is_no_token, error(syntax_error(number_too_long))) :-
    format(atom(Fraction), "~*cr~*c", [2000000, 0'7, 2000000, 0'3]),
    term_to_atom(_, Fraction).

test(small_operands_fit, Found == [3, 5, 100000000]) :-
    ones(100000000, A),
    Gcd is gcd(A, 6), Rest is A * 7 mod 10, Top is msb(A + 1),
    Found = [Gcd, Rest, Top].
test(hashing_needs_no_digits, true(Left \== Right)) :-
    ones(200000000, A), B is A - 2, variant_sha1(A, Left), variant_sha1(B, Right).
test(powers_of_two_fit, Top == 1500000000) :- Top is msb(8 ^ 500000000).
test(modular_power_fits, One == 1) :- ones(2203, Prime), One is powm(3, Prime - 1, Prime).
test(decimals_are_not_reduced, Found == [2, 3, -3, 2.5, =]) :-
    A is floor(2.500d), B is ceiling(2.500d), C is round(-2.500d), D is float(2.500d),
    ( 2.500d =:= 5r2 -> E = (=) ; E = (\=) ),
    Found = [A, B, C, D, E].

:- end_tests(arithmetic_time).
