% Racing search strategies. Depth-first search falls down an endless branch; iterative deepening
% finds a shortest way, and the loser is stopped.
% prints: deepening: [double,add_three,double,add_three]

move(double, N, M) :- M is N * 2 mod 1000.
move(add_three, N, M) :- M is N + 3.

path(Goal, Goal, []).
path(From, Goal, [Move|Moves]) :-
    move(Move, From, Next),
    path(Next, Goal, Moves).

main :-
    multi_first([ (depth_first-Moves :- path(1, 13, Moves)),
                  (deepening-Moves :- length(Moves, _), path(1, 13, Moves))
                ],
                Strategy-Found),
    format('~w: ~w~n', [Strategy, Found]).
