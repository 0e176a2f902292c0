% An engine that keeps state: the balance lives in the arguments of a loop, with no assert.
% prints: deposit(10.50d) gives balance(10.50d)
% prints: withdraw(4.25d) gives balance(6.25d)
% prints: withdraw(100) gives refused

account(Balance0) :-
    from_engine(Request),
    transaction(Request, Balance0, Balance, Reply),
    return(Reply),
    account(Balance).

transaction(deposit(Amount), Balance0, Balance, balance(Balance)) :-
    Balance is Balance0 + Amount.
transaction(withdraw(Amount), Balance0, Balance, Reply) :-
    (   Amount =< Balance0
    ->  Balance is Balance0 - Amount,
        Reply = balance(Balance)
    ;   Balance = Balance0,
        Reply = refused
    ).

main :-
    new_engine(_, account(0), Account),
    forall(member(Request, [deposit(10.50d), withdraw(4.25d), withdraw(100)]),
           ( ask_engine(Account, Request, the(Reply)),
             format('~w gives ~w~n', [Request, Reply])
           )).
