% Finds the shortest schedule for six jobs on five machines, by choosing the order of each two tasks.
% prints: 63
:- use_module(library(clpfd)).

main :-
    End in 0..300,
    jobs(1, End, Tasks),
    orders(Tasks, Orders),
    starts(Tasks, Starts),
    append(Orders, [End|Starts], Vars),
    labeling([min(End)], Vars), !,
    write(End), nl.

jobs(7, _, []) :- !.
jobs(Job, End, Tasks) :- steps(0, Job, 0, End, Tasks, More), Next is Job + 1, jobs(Next, End, More).

steps(5, _, Ready, End, Tasks, Tasks) :- !, Ready #=< End.
steps(Step, Job, Ready, End, [task(Machine, Start, Length)|Tasks], More) :-
    Machine is (Job + Step * (Job mod 4 + 1)) mod 5,
    Length is (Job * 17 + Step * Step * 7 + Job * Step * 5) mod 13 + 2,
    Start in 0..300,
    Ready #=< Start,
    Next is Step + 1,
    steps(Next, Job, Start + Length, End, Tasks, More).

orders([], []).
orders([Task|Tasks], Orders) :- rivals(Tasks, Task, Orders, More), orders(Tasks, More).

rivals([], _, Orders, Orders).
rivals([task(M, S, L)|Tasks], task(N, T, K), Orders, More) :-
    (   M =:= N
    ->  First in 0..1, (S + L #=< T) #<==> First, (T + K #=< S) #<==> Second, First + Second #= 1,
        Orders = [First|Rest]
    ;   Orders = Rest
    ),
    rivals(Tasks, task(N, T, K), Rest, More).

starts([], []).
starts([task(_, Start, _)|Tasks], [Start|Starts]) :- starts(Tasks, Starts).
