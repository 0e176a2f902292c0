% A chain of a million subgoals, each of which waits for the next.
% prints: 500000500000

:- table total/2.

main :- total(1000000, Sum), write(Sum), nl.

total(0, 0).
total(N, Sum) :- N > 0, M is N - 1, total(M, Rest), Sum is Rest + N.
