% options: --sandbox
% prints: [1,2,3]
:- use_module(library(clpfd)).

main :- length(Xs, 3), Xs ins 1..3, all_distinct(Xs), chain(Xs, #<), print(Xs), nl.
