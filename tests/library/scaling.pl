% Work that must not grow with the square of its size, counted in inferences or else far too large for that.
% stress: never

within(Goal) :- call_with_inference_limit(Goal, 3000000, Result), !, Result \== inference_limit_exceeded.

differing(X, Ys) :- length(Ys, 10000), maplist(dif(X), Ys).

pair_differs(X, Y) :- dif(X-Y, a-a).

% Each constraint is woken once the next one waits.
slide(X, _, Old, New) :- pair_differs(X, New), Old = b.

:- begin_tests(scaling).

test(dif_woken_oldest_first) :-
    length(Ys, 10000),
    maplist(pair_differs(X), Ys),
    within(maplist(=(other), Ys)),
    \+ attvar(X).
test(dif_aliased) :-
    differing(X, [First|_]),
    differing(Z, _),
    within(X = Z),
    X \= First.
test(woken_constraints_do_not_pile_up, true(Size < 200)) :-
    length(Steps, 1000),
    foldl(slide(X), Steps, _, _),
    get_attrs(X, Attributes),
    term_size(Attributes, Size).

test(factorizing_a_long_list, Count == 1) :-
    length(Items, 200000),
    maplist(=(f(a)), Items),
    term_factorized(Items, _, Substitution),
    length(Substitution, Count).
test(factorizing_a_long_cycle, Skeleton-Length == X-200001) :-
    length(Items, 200000),
    maplist(=(a), Items),
    append(Items, [b|Cycle], Cycle),
    term_factorized(Cycle, Skeleton, [X = Value]),
    '$skip_list'(Length, Value, _).

test(loading_a_deeply_nested_list_of_files) :-
    length(Levels, 300000),
    foldl([_, Inner, [Inner]]>>true, Levels, [], Files),
    load_files(Files, []).

:- end_tests(scaling).
