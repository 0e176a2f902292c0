% One job: fib(30), 100 times.

work(_, Result) :- aggregate_all(sum(F), (between(1, 100, _), fib(30, F)), Result).

fib(N, F) :-
    (   N < 2
    ->  F = N
    ;   A is N - 1, B is N - 2, fib(A, FA), fib(B, FB), F is FA + FB
    ).
