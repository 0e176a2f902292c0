% What the programs in constraints/ use of library(clpfd), on GNU Prolog's solver.
:- op(700, xfx, [in, ins]).
:- op(450, xfx, ..).
:- op(760, yfx, #<==>).

X in Low..High :- fd_domain(X, Low, High).
Xs ins Low..High :- fd_domain(Xs, Low, High).
all_different(Xs) :- fd_all_different(Xs).
all_distinct(Xs) :- fd_all_different(Xs).
element(Position, Xs, X) :- fd_element(Position, Xs, X).
tuples_in([], _).
tuples_in([Tuple|Tuples], Rows) :- fd_relation(Rows, Tuple), tuples_in(Tuples, Rows).
A #<==> B :- A #<=> B.
labeling([], Xs) :- fd_labeling(Xs).
labeling([ff], Xs) :- fd_labeling(Xs, [variable_method(ff)]).
labeling([min(Cost)], Xs) :- fd_minimize(fd_labeling(Xs), Cost).
sum(Xs, #=, Sum) :- added(Xs, 0, Expression), Expression #= Sum.
added([], E, E).
added([X|Xs], E0, E) :- added(Xs, E0 + X, E).
