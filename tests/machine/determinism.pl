% Indexing and guards leave no choice point, and never skip an answer or an error.

:- begin_tests(determinism).

leaves_no_choice(Goal) :- prolog_current_choice(Before), Goal, prolog_current_choice(After), !, Before == After.

smaller(X, Y, X) :- X =< Y.
smaller(X, Y, Y) :- X > Y.

sign(X, minus) :- X < 0.
sign(X, zero) :- X =:= 0.
sign(X, plus) :- 0 < X.

split([], _, [], []).
split([X|Xs], Pivot, [X|Low], High) :- X =< Pivot, split(Xs, Pivot, Low, High).
split([X|Xs], Pivot, Low, [X|High]) :- X > Pivot, split(Xs, Pivot, Low, High).

kind(X, atom) :- atom(X).
kind(f(_), structure).
kind(1, integer).

second(_, a, 1).
second(_, b, 2).

token([open|Rest], Rest).
token([close|Rest], Rest).

test(no_choice, forall(member(Goal, [smaller(1, 2, _), smaller(1.5, 2, _), sign(-1, _), sign(0, _), split([3, 1, 4, 2], 2, _, _),
                                     kind(a, _), kind(f(x), _), second(_, a, _), token([open], _)]))) :-
    leaves_no_choice(Goal).

test(expressions_still_compare, all(Z == [1 + 1])) :- smaller(1 + 1, 3, Z).
test(big_integers_still_compare, all(Z == [1])) :- X is 2 ** 100, smaller(X, 1, Z).
test(an_unbound_operand_is_an_error, error(instantiation_error)) :- smaller(_, 1, _).
test(an_operand_bound_by_the_head, all(X == [0])) :- catch(smaller(X, 1, 0), error(instantiation_error, _), fail).
test(unbound_arguments_enumerate, all(K-N == [a-1, b-2])) :- second(_, K, N).

same_twice(X, X, f(Y), f(Y)) :- X = 1, Y = 2, !.
same_twice(_, _, other, _).

test(a_guard_that_fails_undoes_its_bindings) :- same_twice(A, B, C, g), var(A), A \== B, C == other.

:- end_tests(determinism).
