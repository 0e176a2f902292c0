% Counts the squares whose rows and columns are all in a list of words, with tuples_in/2.
% prints: 1657
:- use_module(library(clpfd)).

main :-
    findall(Word, word(Word), Words),
    Cells = [A,B,C,D, E,F,G,H, I,J,K,L, M,N,O,P],
    Cells ins 0..7,
    tuples_in([[A,B,C,D], [E,F,G,H], [I,J,K,L], [M,N,O,P],
               [A,E,I,M], [B,F,J,N], [C,G,K,O], [D,H,L,P]], Words),
    findall(x, labeling([ff], Cells), Xs), length(Xs, Count), write(Count), nl.

word([A, B, C, D]) :-
    between(0, 4095, N),
    (N * N * 31 + N * 17) mod 1009 < 32,
    A is N >> 9, B is N >> 6 /\ 7, C is N >> 3 /\ 7, D is N /\ 7.
