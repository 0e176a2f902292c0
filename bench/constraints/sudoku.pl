% Solves a hard Sudoku with its digits and rows renamed in 30 ways, and adds up one cell of each.
% prints: 167
:- use_module(library(clpfd)).

main :-
    findall(Cell, ( between(1, 30, Way), solved(Way, [[_, Cell|_]|_]) ), Cells),
    sum_list(Cells, Sum), write(Sum), nl.

solved(Way, Rows) :-
    puzzle(Given), Turn is 3 * (Way mod 3), length(Front, Turn), append(Front, Back, Given),
    append(Back, Front, Turned),
    rows(Turned, Way, Rows, Cells), Cells ins 1..9,
    distinct(Rows), columns(Rows), boxes(Rows),
    labeling([ff], Cells), !.

puzzle([[0,0,0,0,0,0,0,0,0], [0,0,0,0,0,3,0,8,5], [0,0,1,0,2,0,0,0,0],
        [0,0,0,5,0,7,0,0,0], [0,0,4,0,0,0,1,0,0], [0,9,0,0,0,0,0,0,0],
        [5,0,0,0,0,0,0,7,3], [0,0,2,0,1,0,0,0,0], [0,0,0,0,4,0,0,0,9]]).

rows([], _, [], []).
rows([Given|More], Way, [Row|Rows], Cells) :-
    row(Given, Way, Row), append(Row, Rest, Cells), rows(More, Way, Rows, Rest).

row([], _, []).
row([Digit|Digits], Way, [Cell|Cells]) :-
    ( Digit =:= 0 -> true ; Cell is (Digit * (1 << (Way mod 6)) + Way // 6) mod 9 + 1 ),
    row(Digits, Way, Cells).

distinct([]).
distinct([Group|Groups]) :- all_distinct(Group), distinct(Groups).

columns([[]|_]) :- !.
columns(Rows) :- firsts(Rows, Column, Rests), all_distinct(Column), columns(Rests).

firsts([], [], []).
firsts([[X|Rest]|Rows], [X|Xs], [Rest|Rests]) :- firsts(Rows, Xs, Rests).

boxes([]).
boxes([A, B, C|Rows]) :- band(A, B, C), boxes(Rows).

band([], [], []).
band([A,B,C|Xs], [D,E,F|Ys], [G,H,I|Zs]) :- all_distinct([A,B,C,D,E,F,G,H,I]), band(Xs, Ys, Zs).
