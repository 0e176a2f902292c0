% Makes six million atoms and drops them, on one thread.
% prints: 45777792

:- include('threads/run.pl').
:- include('threads/atoms.pl').

main :- run([[a, b]]).
