% Passing a limit raises an error in the engine that did, and the rest goes on.
% options: --stack-limit=8m --memory-limit=96m
% stress: never
% peak MB: 220
% prints: recursion: stack
% prints: choices: stack
% prints: answers: stack
% prints: long_list: stack
% prints: huge_power: memory
% prints: fits: done
% prints: own_limit: stack
% prints: collecting: stack
% prints: atoms: memory
% prints: engines: memory
% prints: clauses: memory
% prints: bystander: the(2)

:- dynamic(fact/2).

main :-
    new_engine(X, between(1, inf, X), Bystander),
    get(Bystander, _),
    forall(member(Name, [recursion, choices, answers, long_list, huge_power, fits, own_limit, collecting, atoms, engines, clauses]),
           ( catch((try(Name), Result = done), error(resource_error(Result), _), true),
             format("~w: ~w~n", [Name, Result]) )),
    retractall(fact(_, _)),
    symgc,
    get(Bystander, Answer),
    format("bystander: ~w~n", [Answer]).

try(recursion) :- deeper(0, _).
try(choices) :- choices.
try(answers) :- findall(X, between(1, inf, X), _).
try(long_list) :- length(_, 10000000000).
try(huge_power) :- N = 40, _ is 2 ** (2 ** N).
try(fits) :- numlist(1, 300000, List), garbage_collect, length(List, _).
try(own_limit) :- new_engine(_, (numlist(1, 300000, List), length(List, _)), E, [stack_limit(1000000)]), get(E, _).
try(collecting) :- new_engine(_, collecting([]), E, [stack_limit(100000)]), get(E, _).
try(atoms) :- format(atom(Long), "~`xt~1000|", []), atoms(0, Long, []).
try(engines) :- engines([]).
try(clauses) :- numlist(1, 200, List), forall(between(1, inf, N), assertz(fact(N, List))).

deeper(N, Depth) :- M is N + 1, deeper(M, Inner), Depth is Inner + 1.

choices :- choices.
choices.

atoms(N, Long, Kept) :- atom_concat(Long, N, Atom), M is N + 1, atoms(M, Long, [Atom|Kept]).

engines(Kept) :- new_engine(_, true, E), engines([E|Kept]).

% Its heap never fills, since it collects first.
collecting(Kept) :- garbage_collect, length(More, 8), collecting([More|Kept]), Kept \== done.
