% Finds the shortest schedule for eight tasks that share a crew of five, with cumulative/2.
% prints: 13
:- use_module(library(clpfd)).

main :-
    End in 0..40,
    tasks([4-2, 3-3, 5-1, 2-4, 3-2, 4-3, 2-2, 3-4], End, Tasks, Starts),
    cumulative(Tasks, [limit(5)]),
    labeling([min(End)], [End|Starts]), !,
    write(End), nl.

tasks([], _, [], []).
tasks([Length-Hands|More], End, [task(Start, Length, Finish, Hands, _)|Tasks], [Start|Starts]) :-
    Start in 0..40, Finish #=< End,
    tasks(More, End, Tasks, Starts).
