% Importing library(lean) changes three names in this module alone.
% prints: the(0-2)
% prints: the(2-7)
% prints: itself
% prints: 13

:- use_module(library(lean)).

sums(Sum0) :- engine_yield(Sum0-Sum), sums(Sum).

main :-
    new_engine(_, sums(0), Adder),
    forall(member(N, [2, 5]),
           ( ask_engine(Adder, (A-B :- B is A + N), Answer), writeq(Answer), nl )),
    new_engine(E, current_engine(E), Engine),
    get(Engine, the(Engine)),
    writeln(itself),
    foreach(between(1, 3, X), (X =\= 2, write(X))),
    nl.
