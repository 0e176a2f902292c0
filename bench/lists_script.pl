% A short script that needs the libraries lists and apply: its time is that of loading them.
% prints: 220-[100,64,36,16,4]

:- use_module(library(apply)).
:- use_module(library(lists)).

main :-
    numlist(1, 10, Numbers),
    include(even, Numbers, Evens),
    maplist(square, Evens, Squares),
    foldl(add, Squares, 0, Sum),
    reverse(Squares, Descending),
    write(Sum-Descending), nl.

even(N) :- N mod 2 =:= 0.

square(N, Square) :- Square is N * N.

add(N, Sum0, Sum) :- Sum is Sum0 + N.
