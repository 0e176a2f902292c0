% The older interface.
% prints: [1-3-0,2-2-1]
:- use_module(library(clp/bounds)).

main :-
    findall(X-Y-B, ( [X, Y] in 1..2+1, X + Y #= 8 / 2, X #=< Y, X #= Y #<=> B, label([X, Y]) ), All),
    print(All), nl.
