% SWI-Prolog's library(clpb): counts the independent sets of a grid and the placings of queens,
% and proves two adders equal.
% prints: [660647962955,4,1]

:- use_module(library(clpb)).

main :-
    independent_sets(8, Sets),
    queens(6, Placings),
    adders_agree(12, Truth),
    print([Sets, Placings, Truth]), nl.

board(Size, Cells) :-
    findall(Row-Column-_, ( between(1, Size, Row), between(1, Size, Column) ), Cells).

%  No two cells that Clash holds of are both taken.
apart([], _, []).
apart([Place-Taken|Cells], Clash, [Taken =< ~(+Rivals)|Formulas]) :-
    convlist(rival(Clash, Place), Cells, Rivals),
    apart(Cells, Clash, Formulas).

rival(Clash, Row-Column, OtherRow-OtherColumn-Taken, Taken) :-
    Down is abs(Row - OtherRow),
    Across is abs(Column - OtherColumn),
    call(Clash, Down, Across).

touch(Down, Across) :- Down + Across =:= 1.

attack(Down, Across) :- ( Down =:= 0 ; Across =:= 0 ; Down =:= Across ), !.

independent_sets(Size, Count) :-
    board(Size, Cells),
    apart(Cells, touch, Formulas),
    sat_count(*(Formulas), Count).

queens(Size, Count) :-
    board(Size, Cells),
    apart(Cells, attack, Formulas),
    numlist(1, Size, Rows),
    maplist(occupied(Cells), Rows, Occupied),
    sat_count(*(Formulas) * *(Occupied), Count).

occupied(Cells, Row, +Taken) :- convlist(in_row(Row), Cells, Taken).

in_row(Row, Row-_-Taken, Taken).

adders_agree(Width, Truth) :-
    length(Bits, Width),
    foldl(ripple, Bits, 0, Carry),
    foldl(select_carry, Bits, 0, Other),
    taut(Carry =:= Other, Truth).

ripple(A-B, In, A * B + In * (A # B)).

select_carry(A-B, In, (A + B) * (In + A * B)).
