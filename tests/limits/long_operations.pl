% An operation on huge numbers or texts that would take minutes can be interrupted, and a long one
% that is left alone gives its result.
% stress: never

ones(Bits, Number) :- Number is (1 << Bits) - 1.

common(A, B, Divisor) :- Divisor is gcd(A, B).

slow(common(A, B, _)) :- ones(30000000, A), B is 7 ^ 100000 << 20000000 + 1.
slow(_ is powm(3, A, A)) :- ones(100000, A).
slow(Goal) :- ones(200000000, A), member(Goal, [atom_length(A, _), term_to_atom(f(A), _), format(atom(_), "~D", [A]),
                                               nth_integer_root_and_remainder(3, A, _, _)]).
slow(format(atom(_), Template, [1r3])) :- member(Template, ["~50000000f", "~50000000e"]).
slow(_ is 9 ^ 9 ^ 9).

:- begin_tests(long_operations).

test(left_alone, One == 1) :- ones(9689, Prime), One is powm(3, Prime - 1, Prime).
test(digits, true(Text == Written)) :-
    ones(2100000, A), atom_string(A, Text), format(string(Written), "~w", [A]),
    format(string(Written), "~d", [A]), string_length(Text, 632163).
test(powers_of_two, Top == 1500000000) :- Top is msb(8 ^ 500000000).
test(decimals_are_not_reduced, Found == [2, 3, -3, 2.5, =]) :-
    A is floor(2.500d), B is ceiling(2.500d), C is round(-2.500d), D is float(2.500d),
    ( 2.500d =:= 5r2 -> E = (=) ; E = (\=) ),
    Found = [A, B, C, D, E].

test(an_endless_text, [forall(member(Write, [term_to_atom(T, _), format(atom(_), "~q", [T])])), throws(time_limit_exceeded)]) :-
    numlist(1, 100, Levels), foldl([_, X, X + X]>>true, Levels, 1, T),
    call_with_time_limit(0.05, Write).

% These come last: what they abandon keeps later long operations waiting.
test(a_signal_that_returns, error(resource_error(time))) :-
    ones(100000, A), alarm(0.05, true, _, [remove(true)]), _ is powm(3, A, A).
test(interrupted, [forall(slow(Goal)), throws(time_limit_exceeded)]) :- call_with_time_limit(0.05, Goal).

:- end_tests(long_operations).
