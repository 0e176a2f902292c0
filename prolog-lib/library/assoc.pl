/*  Association lists: finite maps as AVL trees.

    A tree is `t` or t(Key, Value, Balance, Left, Right). Keys rise in the standard order from left
    to right. Balance is `-` if both subtrees are equally deep, `<` if the left one is one deeper,
    and `>` if the right one is.

        ?- list_to_assoc([a-1], A0), put_assoc(b, A0, 2, A), assoc_to_keys(A, Keys).
        Keys = [a,b].
*/

:- module(assoc,
          [ assoc_to_keys/2, assoc_to_list/2, assoc_to_values/2, del_assoc/4, del_max_assoc/4,
            del_min_assoc/4, empty_assoc/1, gen_assoc/3, get_assoc/3, get_assoc/5, is_assoc/1,
            list_to_assoc/2, map_assoc/2, map_assoc/3, max_assoc/3, min_assoc/3,
            ord_list_to_assoc/2, put_assoc/4
          ]).

:- meta_predicate map_assoc(1, ?), map_assoc(2, ?, ?).

must_be_assoc(Tree) :-
    (   var(Tree) -> instantiation_error(Tree)
    ;   Tree = t(_, _, _, _, _) -> true
    ;   Tree == t -> true
    ;   type_error(assoc, Tree)
    ).

%! empty_assoc(?Assoc)
%  Assoc has no keys.
empty_assoc(t).

%! is_assoc(@Term)
%  Term is a balanced tree with ground keys in order.
is_assoc(Term) :- depth(Term, _), keys(Term, Keys, []), ground(Keys), sort(Keys, Keys).

depth(Tree, Depth) :-
    nonvar(Tree),
    (   Tree == t -> Depth = 0
    ;   Tree = t(_, _, Balance, L, R),
        depth(L, Left),
        depth(R, Right),
        Lean is Right - Left,
        lean_balance(Lean, Expected),
        Balance == Expected,
        Depth is max(Left, Right) + 1
    ).

lean_balance(-1, <).
lean_balance(0, -).
lean_balance(1, >).

%! get_assoc(+Key, +Assoc, -Value)
%  Assoc maps Key to Value.
get_assoc(Key, Tree, Value) :-
    (   nonvar(Tree), Tree = t(_, _, _, _, _) -> lookup(Tree, Key, Value)
    ;   must_be_assoc(Tree), fail
    ).

lookup(t(K, V, _, L, R), Key, Value) :-
    compare(Order, Key, K),
    (   Order == (<) -> lookup(L, Key, Value)
    ;   Order == (>) -> lookup(R, Key, Value)
    ;   Value = V
    ).

%! get_assoc(+Key, +Assoc0, ?Old, -Assoc, ?New)
%  Assoc0 maps Key to Old, and Assoc is the same but maps it to New.
get_assoc(Key, Tree0, Old, Tree, New) :- must_be_assoc(Tree0), replace(Tree0, Key, Old, New, Tree).

replace(t(K, V, B, L, R), Key, Old, New, Tree) :-
    compare(Order, Key, K),
    (   Order == (<) -> Tree = t(K, V, B, L1, R), replace(L, Key, Old, New, L1)
    ;   Order == (>) -> Tree = t(K, V, B, L, R1), replace(R, Key, Old, New, R1)
    ;   Old = V, Tree = t(K, New, B, L, R)
    ).

%! gen_assoc(?Key, +Assoc, ?Value)
%  Assoc maps Key to Value. Enumerates the keys in ascending order.
gen_assoc(Key, Tree, Value) :-
    must_be_assoc(Tree),
    (   ground(Key) -> lookup(Tree, Key, Value) ; entry(Tree, Key, Value) ).

entry(t(K, V, _, L, R), Key, Value) :-
    (   entry(L, Key, Value)
    ;   Key = K, Value = V
    ;   entry(R, Key, Value)
    ).

%! assoc_to_list(+Assoc, -Pairs)
%  Pairs has Key-Value for each key of Assoc, in ascending order.
assoc_to_list(Tree, Pairs) :- must_be_assoc(Tree), pairs(Tree, Pairs, []).

pairs(t) --> [].
pairs(t(K, V, _, L, R)) --> pairs(L), [K-V], pairs(R).

%! assoc_to_keys(+Assoc, -Keys)
%  Keys are the keys of Assoc, in ascending order.
assoc_to_keys(Tree, Keys) :- must_be_assoc(Tree), keys(Tree, Keys, []).

keys(t) --> [].
keys(t(K, _, _, L, R)) --> keys(L), [K], keys(R).

%! assoc_to_values(+Assoc, -Values)
%  Values are the values of Assoc, in the order of their keys.
assoc_to_values(Tree, Values) :- must_be_assoc(Tree), values(Tree, Values, []).

values(t) --> [].
values(t(_, V, _, L, R)) --> values(L), [V], values(R).

%! list_to_assoc(+Pairs, -Assoc)
%  Assoc maps each key of Pairs to its value. A key may occur only once.
list_to_assoc(Pairs, Tree) :-
    keysort(Pairs, Sorted),
    (   rising(Sorted) -> from_sorted(Sorted, Tree) ; domain_error(unique_key_pairs, Pairs) ).

%! ord_list_to_assoc(+Pairs, -Assoc)
%  Like list_to_assoc/2, in linear time, for Pairs whose keys ascend.
ord_list_to_assoc(Pairs, Tree) :-
    must_be(list(pair), Pairs),
    (   rising(Pairs) -> from_sorted(Pairs, Tree) ; domain_error(key_ordered_pairs, Pairs) ).

rising([]).
rising([K-_|Pairs]) :- rising(Pairs, K).

rising([], _).
rising([K-_|Pairs], Before) :- Before @< K, rising(Pairs, K).

from_sorted(Pairs, Tree) :- length(Pairs, N), build(N, Pairs, [], _, Tree).

build(N, Pairs, Rest, Depth, Tree) :-
    (   N =:= 0 -> Rest = Pairs, Depth = 0, Tree = t
    ;   OnLeft is N >> 1,
        OnRight is N - 1 - OnLeft,
        build(OnLeft, Pairs, [K-V|More], Left, L),
        build(OnRight, More, Rest, Right, R),
        Depth is Left + 1,
        (   Left =:= Right -> Tree = t(K, V, -, L, R) ; Tree = t(K, V, <, L, R) )
    ).

%! map_assoc(:Test, +Assoc)
%  Test holds for each value of Assoc.
map_assoc(Test, Tree) :- must_be_assoc(Tree), each(Tree, Test).

each(t, _).
each(t(_, V, _, L, R), Test) :- each(L, Test), call(Test, V), each(R, Test).

%! map_assoc(:Goal, +Assoc0, ?Assoc)
%  The two have the same keys, and call(Goal, Value0, Value) holds for each key's values.
map_assoc(Goal, Tree0, Tree) :- must_be_assoc(Tree0), mapped(Tree0, Goal, Tree).

mapped(t, _, t).
mapped(t(K, V0, B, L0, R0), Goal, t(K, V, B, L, R)) :-
    mapped(L0, Goal, L),
    call(Goal, V0, V),
    mapped(R0, Goal, R).

%! min_assoc(+Assoc, -Key, -Value)
%  Key is the least key of Assoc.
min_assoc(Tree, Key, Value) :- must_be_assoc(Tree), leftmost(Tree, Key, Value).

leftmost(t(K, V, _, L, _), Key, Value) :-
    (   L == t -> Key = K, Value = V ; leftmost(L, Key, Value) ).

%! max_assoc(+Assoc, -Key, -Value)
%  Key is the greatest key of Assoc.
max_assoc(Tree, Key, Value) :- must_be_assoc(Tree), rightmost(Tree, Key, Value).

rightmost(t(K, V, _, _, R), Key, Value) :-
    (   R == t -> Key = K, Value = V ; rightmost(R, Key, Value) ).

%! put_assoc(+Key, +Assoc0, +Value, -Assoc)
%  Assoc is Assoc0 with Key mapped to Value.
put_assoc(Key, Tree0, Value, Tree) :-
    (   nonvar(Tree0), Tree0 = t(_, _, _, _, _) -> insert(Tree0, Key, Value, Tree, _)
    ;   must_be_assoc(Tree0), insert(Tree0, Key, Value, Tree, _)
    ).

% In what follows, Change is `deeper`, `same` or `shallower`.
insert(t, Key, Value, t(Key, Value, -, t, t), deeper).
insert(t(K, V, B, L, R), Key, Value, Tree, Change) :-
    compare(Order, Key, K),
    (   Order == (<)
    ->  insert(L, Key, Value, L1, Below),
        (   Below == same -> Tree = t(K, V, B, L1, R), Change = same
        ;   left_grew(B, K, V, L1, R, Tree, Change)
        )
    ;   Order == (>)
    ->  insert(R, Key, Value, R1, Below),
        (   Below == same -> Tree = t(K, V, B, L, R1), Change = same
        ;   right_grew(B, K, V, L, R1, Tree, Change)
        )
    ;   Tree = t(K, Value, B, L, R), Change = same
    ).

left_grew(-, K, V, L, R, t(K, V, <, L, R), deeper).
left_grew(>, K, V, L, R, t(K, V, -, L, R), same).
left_grew(<, K, V, t(LK, LV, B, LL, LR), R, Tree, same) :-
    rotate_right(B, LK, LV, LL, LR, K, V, R, Tree, _).

right_grew(-, K, V, L, R, t(K, V, >, L, R), deeper).
right_grew(<, K, V, L, R, t(K, V, -, L, R), same).
right_grew(>, K, V, L, t(RK, RV, B, RL, RR), Tree, same) :-
    rotate_left(B, RK, RV, RL, RR, K, V, L, Tree, _).

% The first five arguments are the parts of a child that is two deeper than its sibling; then come
% the parent's key and value, and that sibling.
rotate_right(<, LK, LV, LL, LR, K, V, R, t(LK, LV, -, LL, t(K, V, -, LR, R)), shallower).
rotate_right(-, LK, LV, LL, LR, K, V, R, t(LK, LV, >, LL, t(K, V, <, LR, R)), same).
rotate_right(>, LK, LV, LL, t(MK, MV, B, ML, MR), K, V, R,
             t(MK, MV, -, t(LK, LV, BL, LL, ML), t(K, V, BR, MR, R)), shallower) :-
    split_balance(B, BL, BR).

rotate_left(>, RK, RV, RL, RR, K, V, L, t(RK, RV, -, t(K, V, -, L, RL), RR), shallower).
rotate_left(-, RK, RV, RL, RR, K, V, L, t(RK, RV, <, t(K, V, >, L, RL), RR), same).
rotate_left(<, RK, RV, t(MK, MV, B, ML, MR), RR, K, V, L,
            t(MK, MV, -, t(K, V, BL, L, ML), t(RK, RV, BR, MR, RR)), shallower) :-
    split_balance(B, BL, BR).

split_balance(<, -, >).
split_balance(-, -, -).
split_balance(>, <, -).

%! del_assoc(+Key, +Assoc0, ?Value, -Assoc)
%  Assoc0 maps Key to Value, and Assoc is Assoc0 without Key.
del_assoc(Key, Tree0, Value, Tree) :- must_be_assoc(Tree0), remove(Tree0, Key, Value, Tree, _).

remove(t(K, V, B, L, R), Key, Value, Tree, Change) :-
    compare(Order, Key, K),
    (   Order == (<)
    ->  remove(L, Key, Value, L1, Below), new_left(Below, B, K, V, L1, R, Tree, Change)
    ;   Order == (>)
    ->  remove(R, Key, Value, R1, Below), new_right(Below, B, K, V, L, R1, Tree, Change)
    ;   Value = V, join(B, L, R, Tree, Change)
    ).

join(B, L, R, Tree, Change) :-
    (   L == t -> Tree = R, Change = shallower
    ;   B == (>) -> remove_min(R, K, V, R1, Below), new_right(Below, B, K, V, L, R1, Tree, Change)
    ;   remove_max(L, K, V, L1, Below), new_left(Below, B, K, V, L1, R, Tree, Change)
    ).

%! del_min_assoc(+Assoc0, -Key, -Value, -Assoc)
%  Assoc is Assoc0 without its least key, which is Key.
del_min_assoc(Tree0, Key, Value, Tree) :-
    must_be(nonvar, Tree0),
    remove_min(Tree0, Key, Value, Tree, _).

remove_min(t(K, V, B, L, R), Key, Value, Tree, Change) :-
    (   L == t -> Key = K, Value = V, Tree = R, Change = shallower
    ;   remove_min(L, Key, Value, L1, Below), new_left(Below, B, K, V, L1, R, Tree, Change)
    ).

%! del_max_assoc(+Assoc0, -Key, -Value, -Assoc)
%  Assoc is Assoc0 without its greatest key, which is Key.
del_max_assoc(Tree0, Key, Value, Tree) :-
    must_be(nonvar, Tree0),
    remove_max(Tree0, Key, Value, Tree, _).

remove_max(t(K, V, B, L, R), Key, Value, Tree, Change) :-
    (   R == t -> Key = K, Value = V, Tree = L, Change = shallower
    ;   remove_max(R, Key, Value, R1, Below), new_right(Below, B, K, V, L, R1, Tree, Change)
    ).

new_left(same, B, K, V, L, R, t(K, V, B, L, R), same).
new_left(shallower, B, K, V, L, R, Tree, Change) :- left_shrank(B, K, V, L, R, Tree, Change).

new_right(same, B, K, V, L, R, t(K, V, B, L, R), same).
new_right(shallower, B, K, V, L, R, Tree, Change) :- right_shrank(B, K, V, L, R, Tree, Change).

left_shrank(<, K, V, L, R, t(K, V, -, L, R), shallower).
left_shrank(-, K, V, L, R, t(K, V, >, L, R), same).
left_shrank(>, K, V, L, t(RK, RV, B, RL, RR), Tree, Change) :-
    rotate_left(B, RK, RV, RL, RR, K, V, L, Tree, Change).

right_shrank(>, K, V, L, R, t(K, V, -, L, R), shallower).
right_shrank(-, K, V, L, R, t(K, V, <, L, R), same).
right_shrank(<, K, V, t(LK, LV, B, LL, LR), R, Tree, Change) :-
    rotate_right(B, LK, LV, LL, LR, K, V, R, Tree, Change).
