% Satisfiability, counting, tautologies, cardinalities, weights and residual goals.

:- use_module(library(clpb)).
:- include(show).

adder(A, B, In, Sum, Out) :- sat(Sum =:= A # B # In), sat(Out =:= card([2, 3], [A, B, In])).
carries(Inputs) :- Inputs = [A, B, In], adder(A, B, In, _, 1), labeling(Inputs).

liars(A, B, C) :- sat(A =:= ~B * ~C), sat(B =:= ~A), sat(C =:= card([2], [A, B, C]) * B).

pigeons(Count, Holes) :-
    length(Rows, Count),
    maplist(somewhere(Holes), Rows),
    numlist(1, Holes, Numbers),
    maplist(at_most_one(Rows), Numbers).

somewhere(Holes, Row) :- length(Row, Holes), sat(+Row).

at_most_one(Rows, Hole) :- maplist(nth1(Hole), Rows, Column), sat(card([0, 1], Column)).

subsets(Size, Count) :- length(Items, Size), sat_count(card([3-5], Items), Count).

best(Items, Worth) :-
    Items = [A, B, C, D],
    sat(~(A * B) * (C =< A) * (D # B)),
    weighted_maximum([3, 8, 4, 2], Items, Worth).

main :-
    show(carries(_)),
    show(liars(_, _, _)),
    show(pigeons(3, 3)),
    show(pigeons(4, 3)),
    show(subsets(40, _)),
    show(best(_, _)),
    show(taut(~(X * Y) =:= ~X + ~Y, _)),
    show(taut(X^(X * ~X), _)),
    show(sat(X =< Y)),
    show(sat(_ + two(2))).
