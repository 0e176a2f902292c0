% Hash maps and arrays, and their collection.
% stress: 200

symbols(Count) :- symgc, statistics(symbols, Count).

% Makes a map that holds itself, an array that holds it, and an engine that holds both.
knot :-
    hash_map_new(Map), array_new(1, Map, Array), new_engine(Map-Array, true, Engine),
    hash_map_put(Map, Map, [Map, Array, Engine]).

% One random change, to a map and to the ordered pairs that it should equal.
change(Map, _, Pairs0, Pairs) :-
    random_between(1, 12, N),
    random_member(Key, [N, f(N, "s"), [a|N]]),
    (   selectchk(Key-Old, Pairs0, Others)
    ->  hash_map_get(Map, Key, Old)
    ;   \+ hash_map_get(Map, Key, _),
        Others = Pairs0
    ),
    (   maybe
    ->  random(1000, Value), hash_map_put(Map, Key, Value), Pairs = [Key-Value|Others]
    ;   ignore(hash_map_remove(Map, Key)), Pairs = Others
    ).

:- begin_tests(hash_maps).

test(agrees_with_a_list, Found == Expected) :-
    set_random(seed(1)), hash_map_new(Map), numlist(1, 600, Steps),
    foldl(change(Map), Steps, [], Pairs),
    hash_map_pairs(Map, Held), msort(Held, Found), msort(Pairs, Expected).
test(survives_backtracking, V =@= g(X, X)) :-
    hash_map_new(M), \+ \+ hash_map_put(M, k, g(X, X)), hash_map_get(M, k, V).
test(keys_are_told_apart, Size == 5) :-
    hash_map_new(M), forall(member(K, [1, 1.0, 1d, '1', "1", 1]), hash_map_put(M, K, x)),
    hash_map_size(M, Size).
test(cyclic_key, V == found) :-
    hash_map_new(M), A = f(A), B = f(f(B)), hash_map_put(M, A, found), hash_map_get(M, B, V).
test(unbound_key, error(instantiation_error)) :- hash_map_new(M), hash_map_put(M, f(_), x).
test(not_a_map, error(type_error(hash_map, foo))) :- hash_map_size(foo, _).
test(contents_move_with_their_symbols) :-
    hash_map_new(M),
    forall(between(1, 300, N),
           ( atom_concat(dead_, N, _), atom_concat(key_, N, K), V is N << 90, hash_map_put(M, K, V) )),
    symgc,
    forall(between(1, 300, N), ( atom_concat(key_, N, K), hash_map_get(M, K, V), V =:= N << 90 )).
test(cycles_are_reclaimed, true(After =< Before)) :-
    knot, symbols(Before), forall(between(1, 50, _), knot), symbols(After).

:- end_tests(hash_maps).

:- begin_tests(arrays).

test(set_and_get, E-L == b-[0, b, 0]) :-
    array_new(3, 0, A), array_set(A, 1, b), array_get(A, 1, E), array_list(A, L).
test(both_ends, [First, Last, Size] == [x, z, 1]) :-
    array_new(1, x, A), array_push(A, y), array_push(A, z),
    array_shift(A, First), array_pop(A, Last), array_size(A, Size).
test(outside, [forall(member(I, [-1, 3])), error(domain_error(array_index, I))]) :-
    array_new(3, 0, A), array_get(A, I, _).
test(too_large, error(resource_error(_))) :- array_new(1_000_000_000_000, 0, _).
test(elements_move_with_their_symbols, Text == "kept_1") :-
    forall(between(1, 300, N), atom_concat(dead_, N, _)),
    array_new(0, _, A), \+ \+ ( atom_concat(kept_, 1, K), array_push(A, K) ),
    symgc, array_get(A, 0, Atom), atom_string(Atom, Text).

:- end_tests(arrays).
