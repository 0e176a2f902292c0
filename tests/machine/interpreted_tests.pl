% Comparisons, =/2 and is/2 in a body that is called as a term behave as they do in a clause.

:- begin_tests(interpreted_tests).

:- dynamic(compiled/1).

outcome(Goal, X, Outcome) :- catch(findall(X, Goal, Outcome), error(Outcome, _), true).

body(X, (member(X, [1, 2.0, 3, a]), X > 1)).
body(X, (member(Y, [1, 2.5, 4]), X is Y / 2, X =\= 2)).
body(X, (member(X, [1, 2, 3]), ( X mod 2 =:= 0 -> fail ; X >= 3 *-> true ; X =< 0 ))).
body(X, (X = f(Y), Y = 1, X == f(1), X \== f(2))).
body(X, (X = 9007199254740993, X > 9007199254740992.0)).
body(X, (Y = 2305843009213693951, X is Y + 1, X - 1 =:= Y)).
body(X, (freeze(Y, X = 1), Y = a, X == 1)).
body(X, (freeze(Y, X = 1), Y is 1 + 1, ( X < 2 -> true ; fail ))).
body(X, (freeze(X, fail), X = 1, throw(error(too_far, _)))).
body(X, (X = 0, _ is 1 / X, true)).
body(X, (member(X, [1, 2, 3]), ( X > 1 -> ! ; fail ))).

test(as_compiled, forall(body(X, Body))) :-
    retractall(compiled(_)), assertz((compiled(X) :- Body)),
    outcome(compiled(X), X, Expected), outcome(Body, X, Found),
    assertion(Found == Expected).

test(occurs_check, [setup(set_prolog_flag(occurs_check, true)), cleanup(set_prolog_flag(occurs_check, false)), fail]) :-
    Body = (X = f(X), true), call(Body).

:- end_tests(interpreted_tests).
