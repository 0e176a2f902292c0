% Gives nine workers a job each at the least cost, with element/3.
% prints: 122
:- use_module(library(clpfd)).

main :-
    length(Jobs, 9), Jobs ins 1..9, all_different(Jobs),
    costs(Jobs, 1, Costs), sum(Costs, #=, Total),
    labeling([min(Total)], Jobs), !,
    write(Total), nl.

costs([], _, []).
costs([Job|Jobs], Worker, [Cost|Costs]) :-
    findall(C, ( between(1, 9, J), C is (Worker * Worker * 7 + J * J * 11 + Worker * J * 13) mod 23 + J * 2 ), Row),
    element(Job, Row, Cost),
    Next is Worker + 1,
    costs(Jobs, Next, Costs).
