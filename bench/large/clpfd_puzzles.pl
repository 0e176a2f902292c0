% SWI-Prolog's library(clpfd), which is written in Prolog: all placings of queens, a Latin square
% with all_distinct/1, a shortest ruler and a sum of words.
% prints: [724,[2,3,1,5,7,4,6],[0,1,4,10,12,17],[158746]]

:- use_module(library(clp/clpfd)).

main :-
    aggregate_all(count, queens(10, _), Placings),
    once(diagonal_square(7, [_, Row|_])),
    once(ruler(6, Marks)),
    findall(Number, words(Number), Numbers),
    print([Placings, Row, Marks, Numbers]), nl.

queens(Size, Rows) :-
    length(Rows, Size),
    Rows ins 1..Size,
    safe(Rows),
    labeling([ff], Rows).

safe([]).
safe([Row|Rows]) :- foldl(unattacked(Row), Rows, 1, _), safe(Rows).

unattacked(Row, Other, Distance, Next) :-
    Row #\= Other,
    abs(Row - Other) #\= Distance,
    Next is Distance + 1.

diagonal_square(Size, Rows) :-
    numlist(1, Size, Numbers),
    same_length(Numbers, Rows),
    maplist(same_length(Numbers), Rows),
    append(Rows, Cells),
    Cells ins 1..Size,
    transpose(Rows, Columns),
    reverse(Numbers, Backwards),
    maplist(nth1, Numbers, Rows, Falling),
    maplist(nth1, Backwards, Rows, Rising),
    maplist(all_distinct, [Falling, Rising|Rows]),
    maplist(all_distinct, Columns),
    label(Cells).

ruler(Count, Marks) :-
    length(Marks, Count),
    Marks = [0|_],
    Longest is Count * Count,
    Marks ins 0..Longest,
    chain(Marks, #<),
    phrase(distances(Marks), Distances),
    all_different(Distances),
    last(Marks, Length),
    labeling([min(Length)], Marks).

distances([]) --> [].
distances([Mark|Marks]) --> foldl(distance(Mark), Marks), distances(Marks).

distance(Mark, Later) --> [Distance], { Distance #= Later - Mark }.

%  CROSS + ROADS = DANGER
words(Danger) :-
    Letters = [C, R, O, S, A, D, N, G, E],
    Letters ins 0..9,
    all_different(Letters),
    maplist(#<(0), [C, R, D]),
    maplist(number_of, [[C, R, O, S, S], [R, O, A, D, S], [D, A, N, G, E, R]],
            [Cross, Roads, Danger]),
    Cross + Roads #= Danger,
    label(Letters).

number_of(Digits, Number) :- foldl(shift_in, Digits, 0, Number).

shift_in(Digit, Before, After) :- After #= 10 * Before + Digit.
