% Negation, aggregation and cuts over tabled goals: right if stratified, and an error if not.

:- table reach/2, apart/2, fan/2, first/1, win/1, loop/2, lone/0, pair/0.

edge(1, 2). edge(2, 1). edge(2, 3). edge(4, 4).
node(N) :- between(1, 4, N).

reach(X, Y) :- reach(X, Z), edge(Z, Y).
reach(X, Y) :- edge(X, Y).

apart(X, Y) :- apart(Y, X).
apart(X, Y) :- node(X), node(Y), X < Y, tnot(reach(X, Y)), \+ reach(Y, X).

fan(X, N) :- node(X), aggregate_all(count, reach(X, _), N).
first(Y) :- reach(1, Y), !.

win(X) :- move(X, Y), tnot(win(Y)).
move(X, Y) :- integer(X), X > 0, Y is X - 1.
move(a, b).
move(b, a).

loop(_, 0).
loop(negation, 1) :- \+ loop(negation, _).
loop(condition, X) :- ( loop(condition, _) -> X = 1 ; X = 2 ).
loop(soft, X) :- ( loop(soft, _) *-> X = 1 ; X = 2 ).
loop(cut, 1) :- loop(cut, _), !.
loop(forall, 1) :- forall(loop(forall, X), X > 0).
loop(findall, L) :- findall(X, ( loop(findall, X), atomic(X) ), L).
loop(setof, L) :- setof(X, loop(setof, X), L).
loop(count, N) :- aggregate_all(count, loop(count, _), N).
loop(max, N) :- aggregate_all(max(X), loop(max, X), N).
loop(limit, X) :- limit(1, loop(limit, X)).
loop(called, 1) :- Goal = (\+ loop(called, _)), call(Goal).
loop(called_cut, 1) :- Goal = (loop(called_cut, _), !), call(Goal).
loop(indirect, 1) :- \+ loop(back, 1).
loop(back, X) :- loop(indirect, _), X = 1.

lone :- pair, !.
pair :- lone.
pair.

:- begin_tests(negation, [setup(abolish_all_tables)]).

test(stratified, set(X-Y == [1-4, 2-4, 3-4, 4-1, 4-2, 4-3])) :- apart(X, Y).
test(aggregation, set(X-N == [1-3, 2-3, 3-0, 4-1])) :- abolish_all_tables, fan(X, N).
test(cut_leaves_the_table_whole, set(Y == [1, 2, 3])) :- abolish_all_tables, first(_), reach(1, Y).
test(stratified_by_its_data, all(N == [1, 3, 5])) :- between(0, 6, N), win(N).
test(cut_with_nothing_to_remove) :- pair, lone.
test(draw, error(permission_error(suspend, tabled_procedure, win/1))) :- win(a).
test(loop, [ forall(member(Kind, [ negation, condition, soft, cut, forall, findall, setof, count,
                                   max, limit, called, called_cut, indirect ])),
             error(permission_error(suspend, tabled_procedure, loop/2))
           ]) :-
    loop(Kind, _).
test(no_table_after_the_error, fail) :- catch(win(a), _, true), current_table(win(b), _).
test(not_tabled, error(permission_error(tnot, non_tabled_procedure, node/1))) :- tnot(node(1)).

:- end_tests(negation).
