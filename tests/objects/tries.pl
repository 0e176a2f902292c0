% Tries.

:- include('../support/outcome.inc').

filled(Pairs, Trie) :- trie_new(Trie), forall(member(Key-Value, Pairs), trie_insert(Trie, Key, Value)).

case(( filled([f(_, a)-1], T), trie_lookup(T, f(_, a), V) ), V-[1]).
case(( filled([f(_, _)-1], T), trie_lookup(T, f(X, X), _) ), fail).
case(( filled([1-a], T), trie_lookup(T, 1.0, _) ), fail).
case(( filled([k-1], T), trie_insert(T, k, 1) ), fail).
case(( filled([k-1], T), trie_insert(T, k, 2) ), error(permission_error(modify, trie_key, k))).
case(( filled([k-1, m-2], T), trie_update(T, k, 3), trie_gen(T, K, V) ), (K-V)-[k-3, m-2]).
case(( filled([k-1], T), \+ trie_delete(T, k, 2), trie_delete(T, k, V), \+ trie_gen(T, _) ), V-[1]).
case(( filled([p(a, 1)-x, p(_, 2)-y, p(b, 3)-z, _-w], T), trie_gen(T, p(a, _), V) ), V-[x, y, w]).
case(( filled([1-a, 2-b], T), trie_gen(T, K), N is K + 2, trie_insert(T, N, c) ), K-[1, 2]).
case(( trie_new(T), trie_insert(T, g(X, X), v, Node), trie_term(Node, Key) ), Key-[g(Y, Y)]).
case(( filled([f(a, b)-1, f(a, c)-1], T), trie_property(T, node_count(N)) ), N-[5]).
case(( filled([a-1, b-1], T), trie_property(U, value_count(N)), U == T ), N-[2]).
case(( trie_new(T), is_trie(T), trie_destroy(T), \+ is_trie(T), \+ current_trie(T) ), true).
case(( trie_new(T), trie_destroy(T), trie_lookup(T, a, _) ), error(existence_error(trie, _))).
case(( trie_new(T), X = f(X), trie_insert(T, X) ), error(type_error(acyclic_term, _))).
case(( trie_new(T), dif(X, a), trie_insert(T, f(X)) ), error(type_error(free_of_attvar, _))).
case(trie_lookup(a, a, _), error(type_error(trie, a))).
case(trie_gen(_, _), error(instantiation_error)).

random_key(Depth, Key) :-
    random_between(0, Depth, Kind),
    (   Kind =:= 0
    ->  random_member(Key, [a, b, 1, "a", _])
    ;   random_between(1, 4, Arity),
        length(Arguments, Arity),
        Less is Depth - 1,
        maplist(random_key(Less), Arguments),
        Key =.. [f|Arguments]
    ).

:- begin_tests(tries).

test(cases, forall(case(Goal, Expected))) :- has_outcome(Goal, Expected).
test(a_search_finds_what_a_scan_finds) :-
    set_random(seed(5)),
    trie_new(Trie),
    findall(Key-N, ( between(1, 150, N), random_key(3, Key), \+ trie_lookup(Trie, Key, _),
                     trie_insert(Trie, Key, N) ),
            Pairs),
    forall(( between(1, 60, _), random_key(3, Pattern) ),
           (   findall(N, member(Pattern-N, Pairs), Expected),
               findall(N, trie_gen(Trie, Pattern, N), Expected)
           )).
test(keys_outlive_the_moving_of_symbols) :-
    trie_new(Trie),
    forall(between(1, 200, N),
           ( atom_concat(dead, N, _), atom_concat(key, N, Key), trie_insert(Trie, k(Key), N) )),
    garbage_collect_atoms,
    forall(between(1, 200, N), ( atom_concat(key, N, Key), trie_lookup(Trie, k(Key), N) )).

:- end_tests(tries).
