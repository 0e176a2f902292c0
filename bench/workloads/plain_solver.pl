% Runs a blocks-world planner through an interpreter that counts its depth.
% prints: 7

:- dynamic([plan/3, move/2, pick/3]).

main :-
    between(1, 9, Length), length(Plan, Length),
    Depth is Length + 4,
    prove(plan([[a,b,c,d], [e], []], [[], [e], [a,b,c,d]], Plan), Depth), !,
    write(Length), nl.

prove(true, _) :- !.
prove((A, B), Depth) :- !, prove(A, Depth), prove(B, Depth).
prove(Goal, Depth) :- Depth > 0, Less is Depth - 1, clause(Goal, Body), prove(Body, Less).

plan(State, State, []).
plan(State0, State, [Next|Plan]) :- move(State0, Next), plan(Next, State, Plan).

move(State0, State) :- pick(State0, Block, Rest), pick(State, Block, Rest).

pick([[Block|Stack]|Stacks], Block, [Stack|Stacks]).
pick([Stack|Stacks], Block, [Stack|Rest]) :- pick(Stacks, Block, Rest).
