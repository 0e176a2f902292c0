% Moves four bodies under their gravity, in floats.
% prints: 2662

main :-
    steps(40000, [body(0.0, 0.0, 0.0, 0.0, 40.0), body(5.0, 0.0, 0.0, 2.8, 0.04),
                  body(0.0, 9.0, -2.1, 0.0, 0.01), body(-19.0, 0.0, 0.0, -1.4, 0.002)], [_, body(X, _, _, _, _)|_]),
    Rounded is round(X * 1000), write(Rounded), nl.

steps(0, Bodies, Bodies) :- !.
steps(N, Bodies0, Bodies) :- move(Bodies0, Bodies0, Bodies1), M is N - 1, steps(M, Bodies1, Bodies).

move([], _, []).
move([body(X, Y, U, V, M)|Rest], All, [body(X1, Y1, U1, V1, M)|Moved]) :-
    pull(All, X, Y, U, V, U1, V1),
    X1 is X + 0.01 * U1, Y1 is Y + 0.01 * V1,
    move(Rest, All, Moved).

pull([], _, _, U, V, U, V).
pull([body(OX, OY, _, _, M)|Others], X, Y, U0, V0, U, V) :-
    DX is OX - X, DY is OY - Y,
    Square is DX * DX + DY * DY + 0.001,
    Force is 0.01 * M / (Square * sqrt(Square)),
    U1 is U0 + DX * Force, V1 is V0 + DY * Force,
    pull(Others, X, Y, U1, V1, U, V).
