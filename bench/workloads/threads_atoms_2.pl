% Makes six million atoms and drops them, half on each of two threads.
% prints: 45777792

:- include('threads/run.pl').
:- include('threads/atoms.pl').

main :- run([[a], [b]]).
