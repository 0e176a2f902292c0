% library(arithmetic).

:- use_module(library(arithmetic)).

:- arithmetic_function(twice/1).
:- arithmetic_function(ten/0).
:- arithmetic_function(count/1).
:- arithmetic_function(pair/1).
:- arithmetic_function(max/2).

twice(X, Y) :- Y is 2 * X.
ten(10).
count(List, N) :- length(List, N).
pair(X, X-X).
max(_, _, wrong).

:- arithmetic_function(elsewhere:hidden/0).
elsewhere:hidden(1).

:- begin_tests(arithmetic_functions).

test(nested, X == 37) :- X is twice(twice(ten - 1)) + 1.
test(comparison) :- twice(3) > ten - 5, \+ twice(3) =:= ten.
test(inside_control, Xs == [2, 4]) :- findall(Y, ( member(X, [1, 2]), Y is twice(X) ), Xs).
test(argument_is_evaluated_first, X == 3-3) :- X is pair(1 + 2).
test(list_is_passed_as_it_is, X == 4) :- X is count([a, b, c]) + 1.
test(built_in_keeps_its_meaning, X == 2) :- X is max(1, 2).
test(other_module, error(type_error(evaluable, hidden/0))) :- _ is hidden.
test(own_module, X == 2) :- elsewhere:(X is hidden + 1).
test(run_time, X == 21) :- E = twice(ten) + 1, arithmetic_expression_value(E, X).
test(run_time_unknown, error(type_error(evaluable, _))) :- arithmetic_expression_value(thrice(1), _).
test(evaluable) :- evaluable(twice(_)), evaluable(sin(_)), \+ evaluable(hidden), \+ evaluable(twice).
test(bad_declaration, error(type_error(_, _))) :- arithmetic_function(twice).

:- end_tests(arithmetic_functions).
