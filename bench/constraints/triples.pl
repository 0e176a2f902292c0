% Counts the right triangles with whole sides up to 200, by products of variables.
% prints: 127
:- use_module(library(clpfd)).

main :-
    Sides = [A, B, C], Sides ins 1..200, A #< B, A * A + B * B #= C * C,
    findall(x, labeling([], Sides), Xs), length(Xs, Count), write(Count), nl.
