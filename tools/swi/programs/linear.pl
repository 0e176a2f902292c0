% What clpq.pl and clpr.pl both ask: equations, inequalities, optima, projection and delay.

:- include(show).

loan(Debt, _, _, 0) :- {Debt = 0}.
loan(Debt, Rate, Payment, Months) :-
    Months > 0,
    {Rest = Debt * (1 + Rate) - Payment},
    Fewer is Months - 1,
    loan(Rest, Rate, Payment, Fewer).

equations(X, Y, Z) :- {X + Y + Z = 6, 2 * X - Y = 0, Z - Y = 1}.

region(X, Y) :- {X >= 0, Y >= 0, 2 * X + Y =< 17, X + 3 * Y =< 21}.
highest(X, Y, Worth) :- region(X, Y), {Worth = 3 * X + 4 * Y}, maximize(Worth).
bounds(Low, High) :- region(X, Y), inf(X - Y, Low), sup(X - Y, High).
whole(Cost, Vertex) :- {2 * X + 2 * Y >= 7, X >= 0, Y >= 1, X =< 9}, bb_inf([X, Y], X + 2 * Y, Cost, Vertex).

implied(Answer) :- region(X, _), ( entailed(X =< 9) -> Answer = yes ; Answer = no ).
projected(Constraints) :- {X = 2 * T + 1, Y = 4 * T}, dump([X, Y], [x, y], Constraints).
delayed(X) :- {X * Y = 12}, {Y = 4}.

main :-
    show(equations(_, _, _)),
    show(loan(1000, 1/8, _, 4)),
    show(highest(_, _, _)),
    show(bounds(_, _)),
    show(whole(_, _)),
    show(implied(_)),
    show(projected(_)),
    show(delayed(_)),
    show({X > 2, X < 1}),
    show({X >= 2}),
    show({X =\= 2, X = 2}),
    show({_ = word}).
