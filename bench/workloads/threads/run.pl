% Gives each list of jobs a thread that calls work/2 on them, and prints the sum of the results.

run(Shares) :-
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
