% Lean Prolog's vocabulary, the other interactors, and lazy lists.

:- dynamic tick/1.

snoc(List, X, [X|List]).
cons(X, List, [X|List]).

interactor(countdown(_)).
interactor_ask(countdown(Array), X) :- array_pop(Array, X).

halve(N, Half, N) :- N > 0, Half is N // 2.

:- begin_tests(folds).

test(left, L == [3, 2, 1]) :- new_engine(X, for(X, 1, 3), E), efoldl(E, snoc, [], L).
test(right, L == [1, 2, 3]) :- new_engine(X, for(X, 1, 3), E), efoldr(E, cons, [], L).
test(foldall, Rs == [10, -8, 24, 1, 4]) :-
    findall(R, (member(F, [+, -, *, min, max]), foldall(F, X^for(X, 1, 4), R)), Rs).
test(foldall_of_nothing, fail) :- foldall(+, _^fail, _).
test(foldall_needs_a_template, error(type_error(generator, true))) :- foldall(+, true, _).
test(best_of, X == 7) :- best_of(X, >, member(X, [2, 7, 4])).
test(if_any, all(Y == [1, 2])) :- if_any(member(X, [1, 2]), Y = X, Y = none).
test(if_none, Y == none) :- if_any(fail, true, Y = none).
test(prodlist, P == 24) :- prodlist([2, 3, 4], P).
test(random) :- forall(for(_, 1, 20), (random(3, X), between(0, 2, X))).
test(println, S == "f(a b)\n") :- with_output_to(string(S), println(f('a b'))).
test(time, true(integer(Ms))) :- time(sleep_ms(1), Ms).

:- end_tests(folds).

:- begin_tests(interactors).

test(terms, As == [the(a), the(f(b)), no, no]) :-
    open_string("a. f(b).", In), findall(A, (for(_, 1, 4), ask_interactor(In, A)), As).
test(lines, all(Line == ["one", "two"])) :-
    open_string("one\ntwo\n", In), element_of(lines(In), Line).
test(stopped_stream, A == no) :-
    open_string("a.", In), stop_interactor(In), stop_interactor(In), ask_interactor(In, A).
test(telling_streams, S == "'A'+1.\nplain text\n") :-
    with_output_to(string(S), ( current_output(Out), tell_interactor(Out, 'A'+1),
                                tell_interactor(lines(Out), 'plain text') )).
test(array, As == [the(1), the(2), no]) :-
    array_new(0, _, Array), tell_interactor(Array, 1), tell_interactor(Array, 2),
    findall(X, element_of(Array, X), [1, 2]),
    findall(A, (for(_, 1, 3), ask_interactor(Array, A)), As).
test(map, As == [the(k-v), no]) :-
    hash_map_new(Map), tell_interactor(Map, k-v),
    findall(A, (for(_, 1, 2), ask_interactor(Map, A)), As).
test(programs_own, all(X == [b, a])) :-
    array_new(1, a, Array), array_push(Array, b), element_of(countdown(Array), X).
test(is_interactor) :-
    hub(Hub), new_engine(_, true, E), hash_map_new(Map),
    maplist(is_interactor, [Hub, E, Map, user_input, lines(user_input)]),
    \+ is_interactor(_), \+ is_interactor(f(x)), \+ is_engine(Hub).

:- end_tests(interactors).

:- begin_tests(lazy_lists).

test(only_what_is_needed, Ticks == [1, 2]) :-
    lazy_findall(N, (between(1, inf, N), assertz(tick(N))), [1, 2|_]),
    findall(N, retract(tick(N)), Ticks).
test(kept_across_backtracking, Again == [1, 2, 3]) :-
    lazy_findall(N, between(1, 3, N), List),
    \+ List = [_, _, wrong|_],
    findall(X, member(X, List), Again).
test(in_slices, Length == 7) :-
    lazy_findall(3, N, between(1, 7, N), List), lazy_list_length(List, Length).
test(from_a_state, List == [9, 4, 2, 1]) :-
    lazy_list(halve, 9, List), lazy_list_materialize(List).
test(empty) :- lazy_findall(_, fail, []).

:- end_tests(lazy_lists).
