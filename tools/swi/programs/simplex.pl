% Linear and integer programs, shadow prices, transportation and assignment.

:- use_module(library(simplex)).
:- include(show).

workshop -->
    constraint(wood, [3 * chairs, 7 * tables] =< 50),
    constraint(hours, [5 * chairs, 2 * tables] =< 31).

plan(Kind, Chairs, Tables, Profit) :-
    gen_state(Empty),
    workshop(Empty, Limited),
    (   Kind == whole
    ->  foldl([Name]>>constraint(integral(Name)), [chairs, tables], Limited, State)
    ;   State = Limited
    ),
    maximize([4 * chairs, 5 * tables], State, Solved),
    variable_value(Solved, chairs, Chairs),
    variable_value(Solved, tables, Tables),
    objective(Solved, Profit).

price(Price) :-
    gen_state(Empty),
    workshop(Empty, State),
    maximize([4 * chairs, 5 * tables], State, Solved),
    shadow_price(Solved, wood, Price).

main :-
    show(plan(any, _, _, _)),
    show(plan(whole, _, _, _)),
    show(price(_)),
    show(transportation([9, 6], [4, 5, 6], [[2, 7, 4], [5, 1, 9]], _)),
    show(assignment([[8, 2, 6], [3, 9, 7], [5, 4, 1]], _)).
