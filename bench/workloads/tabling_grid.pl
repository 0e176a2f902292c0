% A dynamic program with a million subgoals: counts the paths across a grid, modulo a prime.
% prints: 72475738

:- table paths/3.

main :- paths(1000, 1000, Count), write(Count), nl.

paths(X, Y, Count) :-
    (   ( X =:= 0 ; Y =:= 0 )
    ->  Count = 1
    ;   Left is X - 1, Below is Y - 1,
        paths(Left, Y, A), paths(X, Below, B),
        Count is (A + B) mod 1000000007
    ).
