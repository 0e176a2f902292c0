% Computes fib(30) 200 times, on one thread.
% prints: 166408000

:- include('threads/run.pl').
:- include('threads/compute.pl').

main :- run([[a, b]]).
