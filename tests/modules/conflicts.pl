% The first import stays, and a module's own definition hides an import.
% prints: 4-blue-red
% stderr: No permission to import rival:side/1 into user: it is already imported from shapes
% stderr: Module rival exports missing/0, which is not defined
% stderr: The definition in user hides the import of shapes:colour/1
% exit: 1

:- use_module(support/shapes).
:- use_module(support/rival).

colour(blue).

main :- side(Side), colour(Own), shapes:colour(Theirs), print(Side-Own-Theirs), nl.
