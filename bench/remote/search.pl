% Counts half of the solutions of 14 queens, those with the first in the lower half: 78 jobs.

:- ensure_loaded('../../docs/remote/queens.pl').

search(URL) :-
    findall((Count :- completions(Placed, Free, Count)),
            ( opening(14, Placed, Free), Placed = [_, First], First =< 7 ),
            Tasks),
    length(Tasks, Jobs),
    measure(multi_fold(plus, Tasks, Total, [url(URL), queue(bench)]), Jobs),
    Total =:= 365596 // 2.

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
