% Shows, by splitting on variables, that eight pigeons do not fit into seven holes.
% prints: does_not_fit

main :- pigeons(8, 7, Clauses), ( satisfiable(Clauses) -> write(fits) ; write(does_not_fit) ), nl.

pigeons(Birds, Holes, Clauses) :-
    findall(C, ( between(1, Birds, B), findall(pos(in(B, H)), between(1, Holes, H), C) ), Placed),
    findall([neg(in(A, H)), neg(in(B, H))],
            ( between(1, Holes, H), between(1, Birds, A), Next is A + 1, between(Next, Birds, B) ), Apart),
    join(Placed, Apart, Clauses).

join([], Ys, Ys).
join([X|Xs], Ys, [X|Zs]) :- join(Xs, Ys, Zs).

satisfiable([]).
satisfiable([[First|Rest]|Clauses]) :-
    All = [[First|Rest]|Clauses],
    (   unit(All, Literal) -> true ; ( Literal = First ; opposite(First, Literal) ) ),
    opposite(Literal, False),
    assume(All, Literal, False, Left),
    satisfiable(Left).

unit([[Literal]|_], Literal) :- !.
unit([_|Clauses], Literal) :- unit(Clauses, Literal).

opposite(pos(V), neg(V)).
opposite(neg(V), pos(V)).

assume([], _, _, []).
assume([C|Cs], True, False, Left) :- has(C, True), !, assume(Cs, True, False, Left).
assume([C|Cs], True, False, [[L|Ls]|Left]) :- without(C, False, [L|Ls]), assume(Cs, True, False, Left).

has([X|_], X) :- !.
has([_|Xs], X) :- has(Xs, X).

without([], _, []).
without([X|Xs], X, Rest) :- !, Rest = Xs.
without([Y|Xs], X, [Y|Rest]) :- without(Xs, X, Rest).
