% Counts the ways to place thirteen queens, with the labeling option threads(1).
% prints: 73712
:- use_module(library(clpfd)).

main :-
    length(Qs, 13), Qs ins 1..13, safe(Qs),
    aggregate_all(count, labeling([ff, threads(1)], Qs), N), write(N), nl.

safe([]).
safe([Q|Qs]) :- apart(Qs, Q, 1), safe(Qs).

apart([], _, _).
apart([R|Rs], Q, D) :- Q #\= R, Q #\= R + D, Q + D #\= R, E is D + 1, apart(Rs, Q, E).
