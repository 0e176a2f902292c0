% abolish_table_subgoals/1 drops just the tables whose calls unify with its goal.

:- table price/2.

price(Item, 1) :- member(Item, [a, f(a), f(b)]).

left_after(Goal, Left) :-
    abolish_all_tables,
    Calls = [price(a, _), price(a, 1), price(f(a), _), price(f(_), _), price(_, 2), price(b, _)],
    forall(member(Call, Calls), ignore(Call)),
    abolish_table_subgoals(Goal),
    findall(N, (nth1(N, Calls, Call), current_table(Call, _)), Left).

:- begin_tests(abolishing_some).

test(bound_first, Left == [3, 4, 6]) :- left_after(price(a, _), Left).
test(ground, Left == [1, 2, 3, 5, 6]) :- left_after(price(f(b), 1), Left).
test(unbound_first, Left == [2, 5]) :- left_after(price(_, 3), Left).
test(unknown, Left == [1, 2, 3, 4, 6]) :- left_after(price(z, _), Left).

:- end_tests(abolishing_some).
