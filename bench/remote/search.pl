% Counts the solutions of 14 queens in 78 jobs, each for one opening and its mirror image.

:- ensure_loaded('../../docs/remote/queens.pl').
:- remote_callable(both_ways/3).

both_ways(Placed, Free, Count) :-
    completions(Placed, Free, Own),
    maplist(maplist([Row, Mirrored]>>( Mirrored is 15 - Row )), [Placed, Free], [Other, Left]),
    completions(Other, Left, More),
    Count is Own + More.

search(URL) :-
    findall((Count :- both_ways(Placed, Free, Count)),
            ( opening(14, Placed, Free), Placed = [_, First], First =< 7 ),
            Tasks),
    length(Tasks, Jobs),
    measure(multi_fold(plus, Tasks, Total, [url(URL), queue(bench)]), Jobs),
    Total =:= 365596.

% Jobs that do next to nothing, so that their cost is the queue's.
empty_jobs(URL) :-
    findall((Count :- completions([], [], Count)), between(1, 5000, _), Tasks),
    measure(multi_fold(plus, Tasks, Total, [url(URL), queue(bench)]), 5000),
    Total =:= 5000.

% Prints how many things Goal did, and in how many seconds.
measure(Goal, Count) :-
    get_time(Start),
    once(Goal),
    get_time(End),
    Seconds is End - Start,
    format('~d ~6f~n', [Count, Seconds]).
