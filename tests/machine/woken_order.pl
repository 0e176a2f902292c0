% A woken goal runs before the next goal of the clause, whatever that is.

by_comparison(V, N) :- V = 1, N > 2.
by_type_test(V, T) :- V = 1, atom(T).
by_functor(V, T) :- V = 1, functor(T, f, 1).
in_condition(V, W) :- ( V = 1, W = 2 -> true ; W = other ).
first_of_hook(1, W) :- W = b, !.

:- begin_tests(woken_order).

test(comparison, throws(woke)) :- freeze(V, throw(woke)), by_comparison(V, 1).
test(type_test, throws(woke)) :- freeze(V, throw(woke)), by_type_test(V, 1).
test(functor, Seen == before) :-
    freeze(V, ( var(T) -> Seen = before ; Seen = after )), by_functor(V, T).
test(condition, W == other) :- freeze(V, nonvar(W)), in_condition(V, W).
test(cut_removes_the_choices_of_a_hook, Ws == [b]) :-
    findall(W, (freeze(V, member(W, [a, b, b])), first_of_hook(V, W)), Ws).
test(global_assigned_for_good, V == f(3)) :-
    nb_setval(woken_order, 0),
    (   b_setval(woken_order, 1), nb_setval(woken_order, 2), b_setval(woken_order, 9),
        nb_setval(woken_order, f(3)), b_setval(woken_order, 4), fail
    ;   nb_getval(woken_order, V)
    ).

:- end_tests(woken_order).
