% Makes six million atoms and drops them, half on each of two threads.
% prints: 45777792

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

work(Prefix, Result) :- churn(3000000, Prefix, 0, Result).

churn(0, _, Sum, Sum) :- !.
churn(N, Prefix, Sum0, Sum) :-
    atom_concat(Prefix, N, Atom),
    atom_length(Atom, Length),
    Sum1 is Sum0 + Length,
    M is N - 1,
    churn(M, Prefix, Sum1, Sum).
