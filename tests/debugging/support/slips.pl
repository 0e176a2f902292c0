% A program with mistakes, whose lines the tests of check/0 name.
:- module(slips, []).
:- dynamic stored/1.
:- discontiguous never_given/1.

plain :-
    stored(_),
    lenght([], _),
    colour(green).
inside(Xs) :-
    findall(X, in_findall(X), Xs),
    setof(X, Y^in_setof(X, Y), _),
    maplist(in_maplist(1), Xs),
    maplist([Z]>>in_lambda(Z), Xs),
    phrase((in_phrase, [a]), Xs),
    twice(in_own_meta),
    solve(object_level),
    elsewhere:qualified.
grammar --> [a], in_grammar.
matched(f(X)), in_guard(X) => true.
counted :- assertz(tally(1)), tally(_).
templates :-
    format("~w and ~a~n", [one]),
    format("~*c~`-t~30|~W~n", [3, 0'a, b, []]),
    format("~y", [a]).
constants("text", 1r3) :- format("fine"), _ is 1r2.
private :- lists:append([], _, _), slips_helper:hidden.
empty() :- empty(), maplist(colour(), [red]).

colour(red).
twice(Goal) :- call(Goal), call(Goal).
solve(true).
solve(Goal) :- Goal.
slips_helper:hidden.
