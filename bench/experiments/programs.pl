% Programs that never backtrack far, so that only the collector frees their garbage.

% Continuations that die at once.
hanoi :- hanoi(23, a, b, c, 0, 8388607).

hanoi(0, _, _, _, Moves, Moves) :- !.
hanoi(N, From, To, Via, Moves0, Moves) :-
    M is N - 1,
    hanoi(M, From, Via, To, Moves0, Moves1),
    Moves2 is Moves1 + 1,
    hanoi(M, Via, To, From, Moves2, Moves).

% Terms that live for a short while.
derivatives :- derivatives(1500).

derivatives(0) :- !.
derivatives(N) :- nth_derivative(7, x * (x + N) * (x * x + 1), _), M is N - 1, derivatives(M).

nth_derivative(0, Term, Term) :- !.
nth_derivative(N, Term, Result) :- derivative(Term, Next), M is N - 1, nth_derivative(M, Next, Result).

derivative(x, 1).
derivative(U + V, DU + DV) :- derivative(U, DU), derivative(V, DV).
derivative(U * V, DU * V + U * DV) :- derivative(U, DU), derivative(V, DV).
derivative(N, 0) :- integer(N).

% Data that stays, beside much that does not.
tree :- empty_assoc(Empty), grow(150000, 1, Empty, Tree), assoc_to_keys(Tree, Keys), length(Keys, 150000).

grow(0, _, Tree, Tree) :- !.
grow(N, Seed0, Tree0, Tree) :-
    Seed is Seed0 * 16807 mod 2147483647,
    put_assoc(Seed, Tree0, N, Tree1),
    M is N - 1,
    grow(M, Seed, Tree1, Tree).
