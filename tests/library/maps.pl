% Trees, hash tables and heaps against sorted lists, over seeded random operations.

operations(Seed, Operations) :-
    set_random(seed(Seed)),
    findall(Operation,
            ( between(1, 120, Step),
              random_between(1, 30, Key),
              Put = put(Key, Step),
              (   Step =< 30 -> Operation = Put
              ;   random_member(Operation, [Put, Put, del(Key), del(Key), min, max])
              )
            ),
            Operations).

model(put(K, V), Pairs0, Pairs) :- sort(1, @<, [K-V|Pairs0], Pairs).
model(del(K), Pairs0, Pairs) :- selectchk(K-_, Pairs0, Pairs).
model(min, [_|Pairs], Pairs).
model(max, Pairs0, Pairs) :- append(Pairs, [_], Pairs0).

% Both sides must refuse the same operations, and agree after each of the others.
:- meta_predicate agree(3, 2, +, +, -).
agree(Apply, Contents, Operation, Map0-Pairs0, Map-Pairs) :-
    (   model(Operation, Pairs0, Pairs) -> call(Apply, Operation, Map0, Map)
    ;   \+ call(Apply, Operation, Map0, _), Map-Pairs = Map0-Pairs0
    ),
    call(Contents, Map, Found),
    !,
    Found == Pairs.

squares(N, Pairs) :- findall(K-V, ( between(1, N, K), V is K * K ), Pairs).

:- begin_tests(assoc).

change(put(K, V), A0, A) :- put_assoc(K, A0, V, A), get_assoc(K, A, V).
change(del(K), A0, A) :- del_assoc(K, A0, V, A), get_assoc(K, A0, V).
change(min, A0, A) :- del_min_assoc(A0, K, V, A), min_assoc(A0, K, V).
change(max, A0, A) :- del_max_assoc(A0, K, V, A), max_assoc(A0, K, V).

contents(Assoc, Pairs) :- is_assoc(Assoc), assoc_to_list(Assoc, Pairs).

test(model, forall(between(1, 3, Seed))) :-
    operations(Seed, Operations), empty_assoc(A),
    foldl(agree(change, contents), Operations, A-[], _).
test(built, [forall(between(0, 17, N)), Found == Pairs]) :-
    squares(N, Pairs), reverse(Pairs, Reversed), list_to_assoc(Reversed, A), contents(A, Found).
test(enumerates, all(K-V == [1-1,2-4,3-9])) :-
    squares(3, P), list_to_assoc(P, A), gen_assoc(K, A, V).
test(mapped, Ks-Vs == [1,2]-[2,0]) :-
    squares(2, P), ord_list_to_assoc(P, A), map_assoc(succ, A, B), map_assoc(integer, B),
    get_assoc(2, B, 5, C, 0), assoc_to_keys(C, Ks), assoc_to_values(C, Vs).
test(repeated_key, error(domain_error(unique_key_pairs, _))) :- list_to_assoc([a-1,a-2], _).
test(unordered, error(domain_error(key_ordered_pairs, _))) :- ord_list_to_assoc([b-1,a-2], _).
test(unbound, error(instantiation_error)) :- get_assoc(a, _, _).
test(not_a_tree, error(type_error(assoc, foo))) :- put_assoc(a, foo, 1, _).

:- end_tests(assoc).

:- begin_tests(rbtrees).

change(put(K, V), T0, T) :- rb_insert(T0, K, V, T), rb_lookup(K, V, T).
change(del(K), T0, T) :- rb_delete(T0, K, V, T), rb_lookup(K, V, T0).
change(min, T0, T) :- rb_del_min(T0, K, V, T), rb_min(T0, K, V).
change(max, T0, T) :- rb_del_max(T0, K, V, T), rb_max(T0, K, V).

contents(Tree, Pairs) :- is_rbtree(Tree), rb_visit(Tree, Pairs).

test(model, forall(between(1, 3, Seed))) :-
    operations(Seed, Operations), rb_new(T), foldl(agree(change, contents), Operations, T-[], _).
test(built, [forall(between(0, 17, N)), Found == Pairs]) :-
    squares(N, Pairs), list_to_rbtree(Pairs, T), contents(T, Found), rb_size(T, N).
test(neighbours, forall(between(1, 8, K))) :-
    squares(9, P), list_to_rbtree(P, T), Next is K + 1,
    rb_next(T, K, Next, _), rb_previous(T, Next, K, _), \+ rb_next(T, 9, _, _).
test(changed_values, all(K-V == [1-3,2-0,3-10])) :-
    squares(3, P), list_to_rbtree(P, T0), rb_map(T0, succ, T1), rb_update(T1, 2, 5, 0, T2),
    rb_partial_map(T2, [1], succ, T), rb_in(K, V, T).
test(insert_new, fail) :- list_to_rbtree([a-1], T), rb_insert_new(T, a, 2, _).
test(fold, Ps == [2-4,1-1]) :-
    squares(2, P), list_to_rbtree(P, T), rb_fold([X,L,[X|L]]>>true, T, [], Ps).
test(not_a_tree, error(existence_error(matching_rule, rbtrees:rb_lookup(_, _, foo)))) :-
    rb_lookup(a, _, foo).

:- end_tests(rbtrees).

:- begin_tests(hashtable).

change(put(K, V), T, T) :- ht_put(T, K, V), ht_get(T, K, V).
change(del(K), T, T) :- ht_del(T, K, _).
change(min, T, T) :- ht_keys(T, [K|_]), ht_del(T, K, _).
change(max, T, T) :- ht_keys(T, Ks), last(Ks, K), ht_del(T, K, _).

contents(Table, Pairs) :- ht_pairs(Table, Pairs), length(Pairs, N), ht_size(Table, N).

test(model) :-
    operations(1, Operations), ht_new(T), foldl(agree(change, contents), Operations, T-[], _).
test(backtracking_undoes, P == [a-1]) :- ht_pairs(T, [a-1]), \+ \+ ht_put(T, b, 2), ht_pairs(T, P).
test(unbound_key, error(instantiation_error)) :- ht_new(T), ht_put(T, f(_), 1).

:- end_tests(hashtable).

:- begin_tests(heaps).

step(put(P, _), H0-Ps0, H-Ps) :- add_to_heap(H0, P, key(P), H), msort([P|Ps0], Ps).
step(del(P), H0-Ps0, H-Ps) :-
    (   selectchk(P, Ps0, Ps) -> delete_from_heap(H0, P, key(P), H)
    ;   \+ delete_from_heap(H0, _, key(P), _), H-Ps = H0-Ps0
    ).
step(min, H0-[P|Ps], H-Ps) :- min_of_heap(H0, P, _), get_from_heap(H0, P, key(P), H).
step(max, H0-Ps0, H-Ps) :-
    list_to_heap([7-key(7)], One), merge_heaps(One, H0, H), msort([7|Ps0], Ps).

checked(Operation, State0, H-Ps) :-
    step(Operation, State0, H-Ps), is_heap(H), length(Ps, N), heap_size(H, N).

test(model, [forall(between(1, 2, Seed)), Found == Ps]) :-
    operations(Seed, Operations), empty_heap(H0), foldl(checked, Operations, H0-[], H-Ps),
    heap_to_list(H, Pairs), pairs_keys(Pairs, Found).
test(two_least, A-B == x-y) :- list_to_heap([2-y,3-z,1-x], H), min_of_heap(H, 1, A, 2, B).
test(empty, fail) :- empty_heap(H), get_from_heap(H, _, _, _).

:- end_tests(heaps).
