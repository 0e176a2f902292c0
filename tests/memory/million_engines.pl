% A million suspended engines, each of which asks the one before it.
% stress: never
% peak MB: 1000
% prints: the(1000000)

main :-
    new_engine(0, true, First),
    chain(1000000, First, Last),
    get(Last, Answer),
    print(Answer), nl.

chain(0, Last, Last) :- !.
chain(N, Previous, Last) :-
    new_engine(X, relay(Previous, X), Next),
    get(Next, the(ready)),
    M is N - 1,
    chain(M, Next, Last).

relay(Previous, X) :- return(ready), get(Previous, the(Y)), X is Y + 1.
