% Computes fib(30) 200 times, half on each of two threads.
% prints: 166408000

main :-
    Shares = [[a], [b]],
    hub(Hub),
    forall(member(Share, Shares), new_logic_thread(Hub, R, (member(Job, Share), work(Job, R)))),
    length(Shares, Threads),
    collect(Threads, Hub, 0, Sum),
    write(Sum), nl.

collect(0, _, Sum, Sum) :- !.
collect(Running, Hub, Sum0, Sum) :-
    ask_interactor(Hub, Answer),
    (   Answer = the(Result)
    ->  Sum1 is Sum0 + Result,
        collect(Running, Hub, Sum1, Sum)
    ;   Left is Running - 1,
        collect(Left, Hub, Sum0, Sum)
    ).

work(_, Result) :- aggregate_all(sum(F), (between(1, 100, _), fib(30, F)), Result).

fib(N, F) :-
    (   N < 2
    ->  F = N
    ;   A is N - 1, B is N - 2, fib(A, FA), fib(B, FB), F is FA + FB
    ).
