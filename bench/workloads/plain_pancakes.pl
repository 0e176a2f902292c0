% Finds the most flips that any stack of nine pancakes needs, turning over as many as the top one says.
% prints: [28,29,30]

main :- findall(N, ( arrangement([1,2,3,4,5,6,7,8,9], Stack), flips(Stack, 0, N), N > 27 ), Ns), sort(Ns, Most), write(Most), nl.

arrangement([], []).
arrangement(Xs, [X|Ys]) :- take(Xs, X, Rest), arrangement(Rest, Ys).

take([X|Xs], X, Xs).
take([Y|Xs], X, [Y|Ys]) :- take(Xs, X, Ys).

flips([1|_], N, N) :- !.
flips([Top|Rest], N0, N) :- turn(Top, [Top|Rest], Tail, Tail, Flipped), N1 is N0 + 1, flips(Flipped, N1, N).

turn(0, Rest, Rest, Flipped, Flipped) :- !.
turn(K, [X|Xs], Tail, SoFar, Flipped) :- J is K - 1, turn(J, Xs, Tail, [X|SoFar], Flipped).
