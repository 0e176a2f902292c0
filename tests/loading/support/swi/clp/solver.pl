:- module(solver, [solve/1]).

solve(b).
