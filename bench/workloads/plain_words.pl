% Counts generated words in a search tree, and builds a prefix code for them.
% prints: 1031053

main :-
    count_words(120000, 7, nil, Tree), leaves(Tree, Leaves, []), keysort(Leaves, Sorted),
    combine(Sorted, Code), cost(Code, 0, Bits), write(Bits), nl.

count_words(0, _, Tree, Tree) :- !.
count_words(N, Seed0, Tree0, Tree) :-
    Seed is (Seed0 * 1103 + 12345) mod 1048573,
    A is 0'a + Seed mod 11, B is 0'a + Seed // 11 mod 7, C is 0'a + Seed // 77 mod (A - 0'a + 1),
    atom_codes(Word, [A, B, C]),
    count(Tree0, Word, Tree1),
    M is N - 1,
    count_words(M, Seed, Tree1, Tree).

count(nil, Word, node(nil, Word, 1, nil)).
count(node(L, Key, N, R), Word, Tree) :- compare(Order, Word, Key), count(Order, L, Key, N, R, Word, Tree).

count(<, L0, Key, N, R, Word, node(L, Key, N, R)) :- count(L0, Word, L).
count(=, L, Key, N0, R, _, node(L, Key, N, R)) :- N is N0 + 1.
count(>, L, Key, N, R0, Word, node(L, Key, N, R)) :- count(R0, Word, R).

leaves(nil, Rest, Rest).
leaves(node(L, Word, N, R), Leaves, Rest) :- leaves(L, Leaves, [N-leaf(Word, N)|More]), leaves(R, More, Rest).

combine([_-Code], Code) :- !.
combine([N-A, M-B|Rest], Code) :- Sum is N + M, place(Rest, Sum-fork(A, B), Sorted), combine(Sorted, Code).

place([N-A|Rest], M-B, [N-A|Sorted]) :- N =< M, !, place(Rest, M-B, Sorted).
place(Rest, Pair, [Pair|Rest]).

cost(leaf(_, N), Depth, Bits) :- Bits is N * Depth.
cost(fork(A, B), Depth, Bits) :- Deeper is Depth + 1, cost(A, Deeper, X), cost(B, Deeper, Y), Bits is X + Y.
