% Cooperative agents: a thousand bidders and an auctioneer share one thread and a tuple space.
% prints: bidder 126 wins the lamp with 1008

bidder(Id) :-
    coop_rd(lot(Item)),
    Bid is Id * 8 mod 1009,
    coop_out(bid(Item, Bid, Id)).

auctioneer(Item) :-
    coop_out(lot(Item)),
    coop_yield,
    coop_all(bid(Item, _, _), Bids),
    max_member(bid(_, Bid, Id), Bids),
    format('bidder ~d wins the ~w with ~d~n', [Id, Item, Bid]).

main :-
    new_coordinator(Coordinator),
    forall(between(1, 1000, Id), new_task(Coordinator, bidder(Id))),
    new_task(Coordinator, auctioneer(lamp)),
    coordinate(Coordinator),
    stop_coordinator(Coordinator).
