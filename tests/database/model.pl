% The clause store against a list, under seeded mixes of updates and calls.
% Calls bind any combination of arguments, and the store changes while they are under way.

:- dynamic row/4.

pick(Choices, Choice) :-
    length(Choices, Count), Position is random(Count), nth0(Position, Choices, Choice).

% A random argument, unbound one time in Odds.
value(Odds, _) :- random(Odds) =:= 0, !.
value(_, Value) :-
    N is random(5),
    atom_concat(a, N, Atom), Float is N / 2.0, Big is N + 2^70,
    pick([N, N, Atom, f(N), f(N, _), [N], Float, Big, "s"], Value).

random_row(Odds, Id, row(A, B, C, Id)) :- maplist(value(Odds), [A, B, C]).

matches(Pattern, Row) :- \+ Pattern \= Row.

ids(Pattern, Model, Ids) :-
    arg(4, Pattern, Id),
    findall(Id, member(Pattern, Model), Ids).

step(assertz, Id-Odds, Model, Next) :-
    random_row(Odds, Id, Row), assertz(Row), append(Model, [Row], Next).
step(asserta, Id-Odds, Model, [Row|Model]) :-
    random_row(Odds, Id, Row), asserta(Row).
step(rule, Id-Odds, Model, [Row|Model]) :-
    random_row(Odds, Id, Row), asserta((Row :- Id > 0)).
step(retract, _, Model, Next) :-
    random_row(2, _, Pattern),
    (   append(Before, [Row|After], Model), matches(Pattern, Row)
    ->  once(retract((Pattern :- _))), arg(4, Pattern, Id), arg(4, Row, Id),
        append(Before, After, Next)
    ;   \+ retract((Pattern :- _)), Next = Model
    ).
step(retractall, _, Model, Next) :-
    random_row(3, _, Pattern), retractall(Pattern), exclude(matches(Pattern), Model, Next).
step(call, _, Model, Model) :-
    random_row(2, Id, Pattern), ids(Pattern, Model, Ids),
    findall(Id, Pattern, Ids), findall(Id, clause(Pattern, _), Ids).
% Every row is erased and added again under a running call, which must not notice.
step(rebuild, _, Model, Model) :-
    random_row(2, Id, Pattern), ids(Pattern, Model, Ids),
    findall(Id, ( Pattern, ( Ids = [Id|_] -> rebuild(Model) ; true ) ), Ids).

rebuild(Model) :-
    retractall(row(_, _, _, _)),
    garbage_collect_atoms,
    maplist(assertz, Model).

run(0, _, _, Model) :- !,
    findall(row(A, B, C, Id), row(A, B, C, Id), Rows), Rows =@= Model.
run(Id, Odds, Mix, Model) :-
    pick(Mix, Action),
    (   step(Action, Id-Odds, Model, Next) -> true ; throw(differs(Action, Id)) ),
    Left is Id - 1,
    run(Left, Odds, Mix, Next).

:- begin_tests(model).

:- dynamic queue/1.

test(seeded, [forall(member(Seed-Odds, [1-4, 2-20, 3-1000000]))]) :-
    set_random(seed(Seed)),
    rebuild([]),
    run(400, Odds, [assertz, assertz, assertz, asserta, asserta, rule, retract, retract,
                    retractall, call, call, call, call, call, call, call, rebuild], []).

test(queue_keeps_its_order) :-
    forall(between(1, 100, N), assertz(queue(N))),
    forall(between(1, 3000, N), ( once(retract(queue(First))), First == N, Last is N + 100, assertz(queue(Last)) )),
    findall(N, retract(queue(N)), Left),
    numlist(3001, 3100, Left).

test(call_sees_no_later_clause, [true(Seen == [1, 2])]) :-
    assertz(queue(1)), assertz(queue(2)),
    findall(N, ( queue(N), asserta(queue(0)), assertz(queue(3)) ), Seen),
    retractall(queue(_)).

test(rule_outlives_its_erasure) :-
    assertz((queue(X) :- retractall(queue(_)), garbage_collect_atoms, atom_concat(still_, here, X))),
    queue(still_here).

:- end_tests(model).
