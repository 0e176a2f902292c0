% Decimals.

value(decimal("1.10") * 3, 3.30d).
value(0.1d + 0.2d, 0.3d).
value(1.00d - 3, -2.00d).
value(1.5d * 1.5d, 2.25d).
value(1.10d ** 2, 1.2100d).
value(2d ** -2, 0.25d).
value(1d / 3, 0.3333333333333333333333333333333333d).
value(-200d / 3, -66.66666666666666666666666666666667d).
value(1.00d / 4, 0.25d).
value(6.00d / 2, 3.00d).
value(10 / 0.01d, 1000d).
value(0.00d / 7, 0.00d).
value(-(0.05d), -0.05d).
value(abs(-0.50d), 0.50d).
value(0.5d + 1r4, 3r4).
value(0.5d + 0.25, 0.75).
value(round(2.5d), 3).
value(floor(-0.1d), -1).
value(float_fractional_part(3.10d), 0.10d).
value(rational(0.10d), 1r10).
value(decimal(0.1), 0.1d).
value(decimal(1r8), 0.125d).
value(decimal(10 ** 20), 100000000000000000000d).
value(decimal("-007.50"), -7.50d).
value(decimal(2.345d, 2), 2.34d).
value(decimal(-2.355d, 2), -2.36d).
value(decimal(2r3, 3), 0.667d).
value(decimal(5, 2), 5.00d).
value(7div 2, 3).

compiled(Text, X) :- X is decimal(Text) * 3.
is_a_number(X) :- number(X).

with_digits(Digits, Goal) :-
    current_prolog_flag(decimal_digits, Old),
    setup_call_cleanup(set_prolog_flag(decimal_digits, Digits), Goal,
                       set_prolog_flag(decimal_digits, Old)).

:- begin_tests(decimals).

test(value, [forall(value(Expression, Expected)), X == Expected]) :- X is Expression.
test(reads_back, [forall(value(_, X)), Back == f(X, 1 - X, -(X))]) :-
    format(string(Text), '~q', [f(X, 1 - X, -(X))]), term_string(Back, Text).
test(written, Text == '3.30d') :- compiled("1.10", X), term_to_atom(X, Text).
test(formatted, Text == "1.250") :- format(string(Text), '~3f', [1.25d]).
test(type) :- is_a_number(1.0d), atomic(1.0d), \+ float(1.0d), \+ integer(1d), \+ rational(1.5d).
test(equal_but_not_identical) :- 1.10d =:= 1.1d, 1.10d \== 1.1d, 1d =:= 1.
test(order, L == [0.5d, 1.0, 1, 1d, 1.0d, 3r2]) :- sort([1.0d, 3r2, 1, 1d, 0.5d, 1.0], L).
test(digits_flag, X-Y == 0.667d-33333d) :- with_digits(3, (X is 2d / 3, Y is 100000d / 3)).
test(no_digits, error(type_error(positive_integer, 0))) :- with_digits(0, true).
test(bad_text, [forall(member(T, ["", "1.", ".5", "1e3", "--1"])), error(domain_error(decimal, T))]) :-
    compiled(T, _).
test(by_zero, error(evaluation_error(zero_divisor))) :- _ is 1d / 0.0d.
test(not_an_integer, error(type_error(integer, 1.5d))) :- _ is 1.5d mod 2.
test(too_large, error(resource_error(_))) :- _ is 1.1d ** (10 ** 15).
test(quotient_is_nearest, forall(between(1, 100, Seed))) :-
    set_random(seed(Seed)),
    A is decimal(1 + random(100000), random(4)) * 0.001d, B is decimal(1 + random(999)) * 0.01d,
    with_digits(8, Q is A / B),
    Exact is rational(A) rdiv rational(B),
    assertion(abs(rational(Q) - Exact) =< Exact rdiv 20_000_000).
test(text_reads_back, N == 1.50d) :- atom_number(Text, 1.50d), atom_number(Text, N).
test(name_makes_none, X == '30d') :- name(X, `30d`).
test(csv_makes_none, Rows == [row('3d', 3)]) :- once(phrase(csv(Rows), `3d,3\n`)).
test(options_make_none, Options == [keep('30d'), n(30)]) :- argv_options(['--keep=30d', '--n=30'], _, Options).

:- end_tests(decimals).
