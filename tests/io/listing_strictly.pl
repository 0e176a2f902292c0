% listing/0 shows static code under --iso, and no hook that the program has left alone.
% options: --iso
% prints: main :-
% prints:     listing.
% prints: 

main :- listing.
