% Finds all pairs of the same generation in 24 layers of 200 nodes, each with two parents.
% prints: 723000

:- table same/2.

main :- aggregate_all(count, same(_, _), Count), write(Count), nl.

same(X, X) :- between(0, 4799, X).
same(X, Y) :- same(A, B), child(A, X), child(B, Y).

child(Parent, Child) :- Parent < 4600, Child is Parent // 200 * 200 + 200 + 2 * Parent mod 200.
child(Parent, Child) :- Parent < 4600, Child is Parent // 200 * 200 + 200 + (2 * Parent + 1) mod 200.
