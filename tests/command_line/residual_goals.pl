% A program adds goals of its own to the toplevel's answers, and reads terms with a history.
% input: b_setval(debts, [owes(X, 3)]).
% input: X = 1.
% input: forall(between(1, 4, _), ( read_term_with_history(T, []), print(T), nl )).
% input: first(1).
% input: second.
% input: !fi.
% input: !2.
% prints: owes(X, 3).
% prints:
% prints: X = 1.
% prints:
% prints: first(1)
% prints: second
% prints: first(1).
% prints: first(1)
% prints: second.
% prints: second
% prints: true.
% prints:
% prints:

:- residual_goals(debts).

debts --> { nb_current(debts, Goals) }, Goals.
