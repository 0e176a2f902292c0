% SWI-Prolog's library(clpq): a transport plan by linear programming, a Hilbert system, and a
% knapsack by branch and bound.
% prints: [2864,4096,400]

:- use_module(library(clpq)).

main :-
    transport(18, Cost),
    hilbert(64, Sum),
    knapsack(14, Worth),
    print([Cost, Sum, Worth]), nl.

scattered(Seed, Size, Number) :-
    Number is (Seed * Seed * 7919 + Seed * 104729) mod 1009 mod Size + 1.

sum(Terms, Sum) :- foldl(add, Terms, 0, Sum).

add(Term, Sum, Sum + Term).

transport(Size, Cost) :-
    numlist(1, Size, Places),
    maplist(shipments(Places), Places, Rows, Costs),
    maplist(supplied, Places, Rows),
    maplist(delivered(Rows), Places),
    sum(Costs, Total),
    inf(Total, Cost).

shipments(Places, From, Row, Cost) :-
    maplist(shipment(From), Places, Row, Costs),
    sum(Costs, Cost).

shipment(From, To, Amount, Price * Amount) :-
    {Amount >= 0},
    Seed is 31 * From + To,
    scattered(Seed, 40, Price).

supplied(From, Row) :- sum(Row, Sum), {Sum =< 30 + 2 * From}.

delivered(Rows, To) :- maplist(nth1(To), Rows, Column), sum(Column, Sum), {Sum >= 26 + 2 * To}.

%  The unknowns add up to the square of their number.
hilbert(Size, Sum) :-
    numlist(1, Size, Numbers),
    length(Unknowns, Size),
    maplist(equation(Numbers, Unknowns), Numbers),
    sum_list(Unknowns, Sum).

equation(Columns, Unknowns, Row) :-
    maplist(entry(Row), Columns, Unknowns, Terms),
    sum(Terms, Sum),
    {Sum = 1}.

entry(Row, Column, Unknown, Unknown / (Row + Column - 1)).

knapsack(Size, Worth) :-
    numlist(1, Size, Items),
    maplist(item, Items, Counts, Weights, Values),
    sum(Weights, Weight),
    sum(Values, Value),
    {Weight =< 23 * Size},
    bb_inf(Counts, -Value, Loss),
    Worth is -Loss.

item(Item, Count, Weight * Count, Value * Count) :-
    {Count >= 0, Count =< 2},
    scattered(Item, 30, Extra),
    Weight is 10 + Extra,
    Value is Weight + 3 + Item mod 4.
