% reset/3 and shift/1.

:- table tabled/0.
:- dynamic passing/1.

tabled :- shift(out).

each([]).
each([X|Xs]) :- shift(item(X)), each(Xs).

items(Goal, Items) :-
    reset(Goal, item(X), Rest),
    ( Rest == 0 -> Items = [] ; Items = [X|More], items(Rest, More) ).

double(X, Y) :- shift(need(X)), Y is 2 * X.
first(X) :- shift(pause), member(X, [1, 2]), !.
soft(X) :- ( shift(pause) *-> X = then ; X = else ).
guarded(X) :- catch(( shift(pause), throw(ball(1)) ), ball(X), true).
bump(Counter) :- shift(pause), setarg(1, Counter, 1), true(Counter).
deep(0) :- !, shift(bottom).
deep(N) :- M is N - 1, deep(M), true(M).
true(_).

:- begin_tests(continuations).

test(no_shift, Rest == 0) :- reset(true, _, Rest).
test(generator, Items == List) :- numlist(1, 3000, List), items(each(List), Items).
test(variables_are_shared, Y == 42) :- reset(double(_, Y), need(21), Rest), call(Rest).
test(called_twice, all(Y == [2, 4])) :- reset(double(_, Y), need(X), Rest), member(X, [1, 2]), Rest.
test(copied, Z == 6) :-
    reset(double(_, Y), need(X), Rest), copy_term(X-Y-Rest, 3-Z-Copy), Copy, var(Y).
test(terms_are_shared, Counter == count(1)) :-
    duplicate_term(count(0), Counter), reset(bump(Counter), _, Rest), Rest.
test(backtracks_into_the_goal, all(X == [1, 2])) :- reset(( member(Y, [1, 2]), shift(Y) ), X, _).
test(innermost_that_unifies, Inner-X == 0-after) :-
    reset(( reset(shift(outer), inner, Inner), X = after ), outer, Rest), var(X), Rest.
test(cut_is_local, all(Z-X == [a-1, b-1])) :- reset(first(X), _, Rest), member(Z, [a, b]), Rest.
test(called_cut_is_local, all(Z-X == [a-1, b-1])) :-
    reset(( shift(pause), member(X, [1, 2]), ! ), _, Rest), member(Z, [a, b]), Rest.
test(soft_cut_is_local, all(Z-X == [a-then, b-then])) :-
    once(reset(soft(X), _, Rest)), member(Z, [a, b]), Rest.
test(catch_is_captured, X == 1) :- once(reset(guarded(X), _, Rest)), Rest.
test(deep) :- reset(deep(20000), _, Rest), garbage_collect, Rest.
test(other_engine, Answer == the(10)) :-
    reset(double(5, Y), _, Rest), new_engine(Y, Rest, Engine), get(Engine, Answer).
test(code_outlives_its_clause, X == 2) :-
    assertz((user:passing(Y) :- shift(one(Z)), Y is Z + 1)),
    reset(passing(X), one(1), Rest),
    retractall(user:passing(_)),
    garbage_collect_atoms,
    Rest.
test(altered, error(type_error(evaluable, oops/0))) :-
    reset(double(_, _), _, call_continuation([Handle-Terms])),
    functor(Terms, Name, Arity),
    length(Others, Arity), maplist(=(oops), Others),
    Altered =.. [Name|Others],
    call_continuation([Handle-Altered]).
test(forged, error(type_error(continuation, _))) :- call_continuation([a-b]).
test(no_reset, error(existence_error(reset, a))) :- reset(shift(a), b, _).
test(through_findall, error(existence_error(reset, a))) :- reset(findall(x, shift(a), _), _, _).
test(through_a_table, error(existence_error(reset, out))) :- reset(tabled, _, _).

:- end_tests(continuations).
