% A second file's definition replaces the first's, with a warning.
% prints: [3]
% stderr: Redefining side/1, which was defined at

side(1).
side(2).
:- [support/second].

main :- findall(X, side(X), Xs), print(Xs), nl.
