% Writes a JSON document of orders, parses it with a grammar, and reports on it, thirty times over.
% prints: 100958 characters of reports

:- module(orders, [main/0]).

:- use_module(library(apply)).
:- use_module(library(assoc)).
:- use_module(library(dcg/basics)).
:- use_module(library(lists)).
:- use_module(library(pairs)).
:- use_module(library(yall)).

main :-
    numlist(1, 30, Rounds),
    foldl([Round, Sum0, Sum]>>( round(Round, Length), Sum is Sum0 + Length ), Rounds, 0, Total),
    format("~d characters of reports~n", [Total]).

round(Round, Length) :-
    numlist(1, 300, Numbers),
    foldl(order, Numbers, Orders, Round, _),
    with_output_to(codes(Text), write_json(Orders)),
    phrase(document(Parsed), Text),
    report(Parsed, Report),
    string_length(Report, Length).

% Making the orders.

next(Seed0, Seed, Bound, Value) :-
    Seed is (Seed0 * 1103515245 + 12345) mod 2147483648,
    Value is Seed // 65536 mod Bound.

pick(Seed0, Seed, Choices, Choice) :-
    length(Choices, Count),
    next(Seed0, Seed, Count, Position),
    nth0(Position, Choices, Choice).

order(Number, object(Fields), Seed0, Seed) :-
    pick(Seed0, Seed1, ["north", "south", "east", "west", "over \"seas\""], Region),
    next(Seed1, Seed2, 40, Customer),
    next(Seed2, Seed3, 4, Extra),
    Count is Extra + 1,
    length(Lines, Count),
    foldl(line, Lines, Seed3, Seed4),
    pick(Seed4, Seed, [true, true, false, null], Paid),
    format(string(Name), "customer ~d", [Customer]),
    list_to_assoc([id-Number, region-Region, customer-Name, paid-Paid, lines-Lines], Fields).

line(object(Fields), Seed0, Seed) :-
    pick(Seed0, Seed1, ["bolt", "nut", "washer", "hinge", "bracket", "rail", "spring"], Item),
    next(Seed1, Seed2, 20, Quantity),
    next(Seed2, Seed, 5000, Cents),
    Price is Cents / 100.0,
    list_to_assoc([item-Item, quantity-Quantity, price-Price], Fields).

% Writing.

write_json(object(Fields)) :-
    !,
    assoc_to_list(Fields, Pairs),
    write('{'),
    foldl([Key-Value, Comma, ', ']>>( format('~w"~w": ', [Comma, Key]), write_json(Value) ), Pairs, '', _),
    write('}').
write_json(Values) :-
    is_list(Values),
    !,
    write('['),
    foldl([Value, Comma, ',\n ']>>( write(Comma), write_json(Value) ), Values, '', _),
    write(']').
write_json(Text) :-
    string(Text),
    !,
    string_codes(Text, Codes),
    phrase(escaped(Codes), Escaped),
    format('"~s"', [Escaped]).
write_json(Other) :-
    write(Other).

escaped([]) --> [].
escaped([Code|Codes]) -->
    ( { memberchk(Code, `"\\`) } -> "\\", [Code] ; [Code] ),
    escaped(Codes).

% Parsing.

document(Value) --> blanks, value(Value), blanks.

value(object(Fields)) --> "{", !, blanks, members(Pairs), "}", { list_to_assoc(Pairs, Fields) }.
value(Values) --> "[", !, blanks, elements(Values), "]".
value(Text) --> quoted(Codes), !, { string_codes(Text, Codes) }.
value(true) --> "true", !.
value(false) --> "false", !.
value(null) --> "null", !.
value(Number) --> number(Number).

members([Key-Value|Pairs]) -->
    quoted(Codes),
    !,
    { atom_codes(Key, Codes) },
    blanks, ":", document(Value),
    ( "," -> blanks, members(Pairs) ; { Pairs = [] } ).
members([]) --> [].

elements([Value|Values]) -->
    document(Value),
    !,
    ( "," -> elements(Values) ; { Values = [] } ).
elements([]) --> [].

quoted(Codes) --> "\"", characters(Codes).

characters([]) --> "\"", !.
characters([Code|Codes]) --> "\\", !, [Code], characters(Codes).
characters([Code|Codes]) --> [Code], characters(Codes).

% Reporting.

field(Key, object(Fields), Value) :- get_assoc(Key, Fields, Value).

line_total(Line, Total) :-
    field(quantity, Line, Quantity),
    field(price, Line, Price),
    Total is Quantity * Price.

order_total(Order, Total) :-
    field(lines, Order, Lines),
    maplist(line_total, Lines, Totals),
    sum_list(Totals, Total).

add(Key, Amount, Sums0, Sums) :-
    ( get_assoc(Key, Sums0, Old) -> New is Old + Amount ; New = Amount ),
    put_assoc(Key, Sums0, New, Sums).

totals_by(Key, Orders, Ranked) :-
    empty_assoc(Empty),
    foldl({Key}/[Order, Sums0, Sums]>>( field(Key, Order, Group),
                                        order_total(Order, Total),
                                        add(Group, Total, Sums0, Sums) ),
          Orders, Empty, ByGroup),
    assoc_to_list(ByGroup, Pairs),
    transpose_pairs(Pairs, Ascending),
    reverse(Ascending, Ranked).

report(Orders, Report) :-
    partition([Order]>>field(paid, Order, true), Orders, Paid, Open),
    with_output_to(string(Report),
                   forall(( member(Title-Part, [paid-Paid, open-Open]), member(Key, [region, customer]) ),
                          section(Title, Key, Part))).

section(Title, Key, Orders) :-
    totals_by(Key, Orders, Ranked),
    format("~w orders by ~w~n", [Title, Key]),
    maplist([Total-Group]>>format("  ~w~t~24|~t~2f~36|~n", [Group, Total]), Ranked).
