% Counts the ways to place N queens, with a job for each placing of the first two.

:- remote_callable(completions/3).

count(URL, N) :-
    findall((Count :- completions(Placed, Free, Count)), opening(N, Placed, Free), Tasks),
    multi_fold(plus, Tasks, Total, [url(URL), queue(queens)]),
    format('~d solutions~n', [Total]).

opening(N, Placed, Free) :-
    numlist(1, N, Rows),
    place([], Rows, First, Rest),
    place(First, Rest, Placed, Free).

completions(Placed, Free, Count) :-
    aggregate_all(count, complete(Placed, Free), Count).

complete(_, []).
complete(Placed, Free) :-
    place(Placed, Free, More, Rest),
    complete(More, Rest).

place(Placed, Free, [Row|Placed], Rest) :-
    select(Row, Free, Rest),
    safe(Placed, Row, 1).

safe([], _, _).
safe([Other|Others], Row, Distance) :-
    abs(Row - Other) =\= Distance,
    Next is Distance + 1,
    safe(Others, Row, Next).
