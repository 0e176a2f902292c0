% plain_arithmetic.pl as it would be without constraints.
% prints: 9227465

main :- ways(34, N), write(N), nl.

ways(N, 1) :- N =< 1, !.
ways(N, W) :- A is N - 1, B is N - 2, ways(A, U), ways(B, V), W is U + V.
