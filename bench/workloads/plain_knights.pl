% Counts the knight's tours of a board of five by five that start in a corner.
% prints: 304

main :- functor(Board, board, 25), findall(x, tour(0, 0, 1, Board), Tours), length(Tours, Count), write(Count), nl.

tour(X, Y, Step, Board) :-
    Square is 5 * Y + X + 1,
    arg(Square, Board, Step),
    (   Step =:= 25
    ->  true
    ;   jump(DX, DY),
        X1 is X + DX, X1 >= 0, X1 < 5,
        Y1 is Y + DY, Y1 >= 0, Y1 < 5,
        Next is Step + 1,
        tour(X1, Y1, Next, Board)
    ).

jump(1, 2).   jump(2, 1).   jump(2, -1).  jump(1, -2).
jump(-1, -2). jump(-2, -1). jump(-2, 1).  jump(-1, 2).
