% A large findall/3 result is right however it gets onto the heap: in the bag's own memory, moved or
% not, or piece by piece behind a heap that is large already.
% stress: never

pairs(Count, Pairs) :- findall(N-f(N, X, X), between(1, Count, N), Pairs).

are_right(Pairs, Count) :- foldl(is_next, Pairs, 0, Count).
is_next(N-f(N, X, Y), Before, N) :- N =:= Before + 1, var(X), X == Y.

in_engine(Goal) :- new_engine(yes, Goal, Engine), get(Engine, the(yes)).

:- begin_tests(large_bags).

test(twice) :-
    in_engine(forall(member(Count, [100000, 30000, 3]), ( pairs(Count, Pairs), are_right(Pairs, Count) ))).
test(nested) :-
    in_engine(( findall(Pairs, ( member(Count, [2, 40000, 5]), pairs(Count, Pairs) ), Lists),
                maplist(are_right, Lists, [2, 40000, 5]) )).
test(heap_grows_meanwhile) :-
    in_engine(( findall(N-f(N, X, X),
                        ( between(1, 100000, N), ( N =:= 50000 -> numlist(1, 9000, L), nb_setval(kept, L) ; true ) ),
                        Pairs),
                are_right(Pairs, 100000), nb_getval(kept, Kept), numlist(1, 9000, Kept) )).
test(behind_a_large_heap) :-
    in_engine(( pairs(200000, First), pairs(200000, Second), are_right(First, 200000), are_right(Second, 200000) )).
test(after_an_exception) :-
    in_engine(( catch(findall(N, ( between(1, inf, N), ( N > 100000 -> throw(enough) ; true ) ), _), enough, true),
                pairs(3, Pairs), are_right(Pairs, 3) )).

:- end_tests(large_bags).
