/*  Finite maps as red-black trees.

    A tree is rb(Root), and a subtree is `nil` or node(Colour, Left, Key, Value, Right). Keys rise
    in the standard order from left to right, the root is black, a red node has no red child, and
    every path from a node down to a `nil` meets equally many black nodes.

    As in SWI-Prolog, a term that is not a tree raises existence_error(matching_rule, Call).
*/

:- module(rbtrees,
          [ is_rbtree/1, list_to_rbtree/2, ord_list_to_rbtree/2, rb_apply/4, rb_clone/3,
            rb_del_max/4, rb_del_min/4, rb_delete/3, rb_delete/4, rb_empty/1, rb_fold/4, rb_in/3,
            rb_insert/4, rb_insert_new/4, rb_keys/2, rb_lookup/3, rb_map/2, rb_map/3, rb_max/3,
            rb_min/3, rb_new/1, rb_next/4, rb_partial_map/4, rb_previous/4, rb_size/2,
            rb_update/4, rb_update/5, rb_visit/2
          ]).

:- meta_predicate
    rb_apply(+, +, 2, -), rb_fold(3, +, +, -), rb_map(+, 1), rb_map(+, 2, -),
    rb_partial_map(+, +, 2, -).

% root(+Tree, +Predicate, -Root): Predicate is the caller, to be named in the error.
root(Tree, Name/Arity, Root) :-
    (   nonvar(Tree), Tree = rb(Root0) -> Root = Root0
    ;   functor(Call, Name, Arity),
        tree_position(Name, Position),
        arg(Position, Call, Tree),
        throw(error(existence_error(matching_rule, rbtrees:Call), context(rbtrees:Name/Arity, _)))
    ).

tree_position(Name, Position) :-
    (   memberchk(Name-Position, [rb_lookup-3, rb_in-3, rb_fold-2]) -> true ; Position = 1 ).

%! rb_new(-Tree)
%  Tree is empty.
rb_new(rb(nil)).

%! rb_empty(?Tree)
%  Tree is empty.
rb_empty(rb(nil)).

%! is_rbtree(@Term)
%  Term is a tree with its keys in order and its colours right.
is_rbtree(Term) :-
    nonvar(Term),
    Term = rb(Root),
    black_depth(Root, red, _),
    keys(Root, Keys, []),
    sort(Keys, Sorted),
    Keys == Sorted.

black_depth(Node, Parent, Depth) :-
    nonvar(Node),
    (   Node == nil -> Depth = 0
    ;   Node = node(Colour, L, _, _, R),
        black_depth(L, Colour, Below),
        black_depth(R, Colour, Below),
        (   Colour == black -> Depth is Below + 1 ; Colour == red, Parent == black, Depth = Below )
    ).

%! rb_lookup(+Key, -Value, +Tree)
%  Tree maps Key to Value.
rb_lookup(Key, Value, Tree) :- root(Tree, rb_lookup/3, Root), lookup(Root, Key, Value).

lookup(node(_, L, K, V, R), Key, Value) :-
    compare(Order, Key, K),
    (   Order == (<) -> lookup(L, Key, Value)
    ;   Order == (>) -> lookup(R, Key, Value)
    ;   Value = V
    ).

%! rb_in(?Key, ?Value, +Tree)
%  Tree maps Key to Value. Enumerates the keys in ascending order.
rb_in(Key, Value, Tree) :- root(Tree, rb_in/3, Root), entry(Root, Key, Value).

entry(node(_, L, K, V, R), Key, Value) :-
    (   entry(L, Key, Value) ; Key = K, Value = V ; entry(R, Key, Value) ).

%! rb_min(+Tree, -Key, -Value)
%  Key is the least key of Tree.
rb_min(Tree, Key, Value) :- root(Tree, rb_min/3, Root), leftmost(Root, Key, Value).

leftmost(node(_, L, K, V, _), Key, Value) :-
    (   L == nil -> Key = K, Value = V ; leftmost(L, Key, Value) ).

%! rb_max(+Tree, -Key, -Value)
%  Key is the greatest key of Tree.
rb_max(Tree, Key, Value) :- root(Tree, rb_max/3, Root), rightmost(Root, Key, Value).

rightmost(node(_, _, K, V, R), Key, Value) :-
    (   R == nil -> Key = K, Value = V ; rightmost(R, Key, Value) ).

%! rb_next(+Tree, +Key, -Next, -Value)
%  Key is in Tree, and Next is the key after it.
rb_next(Tree, Key, Next, Value) :- root(Tree, rb_next/4, Root), next(Root, Key, none, Next, Value).

next(node(_, L, K, V, R), Key, Above, Next, Value) :-
    compare(Order, Key, K),
    (   Order == (<) -> next(L, Key, K-V, Next, Value)
    ;   Order == (>) -> next(R, Key, Above, Next, Value)
    ;   R == nil -> Above = Next-Value
    ;   leftmost(R, Next, Value)
    ).

%! rb_previous(+Tree, +Key, -Previous, -Value)
%  Key is in Tree, and Previous is the key before it.
rb_previous(Tree, Key, Previous, Value) :-
    root(Tree, rb_previous/4, Root),
    previous(Root, Key, none, Previous, Value).

previous(node(_, L, K, V, R), Key, Above, Previous, Value) :-
    compare(Order, Key, K),
    (   Order == (<) -> previous(L, Key, Above, Previous, Value)
    ;   Order == (>) -> previous(R, Key, K-V, Previous, Value)
    ;   L == nil -> Above = Previous-Value
    ;   rightmost(L, Previous, Value)
    ).

%! rb_update(+Tree0, +Key, ?New, -Tree)
%  Key is in Tree0, and Tree is the same but maps it to New.
rb_update(Tree0, Key, New, rb(Root)) :-
    root(Tree0, rb_update/4, Root0),
    replace(Root0, Key, _, New, Root).

%! rb_update(+Tree0, +Key, ?Old, ?New, -Tree)
%  Tree0 maps Key to Old, and Tree is the same but maps it to New.
rb_update(Tree0, Key, Old, New, rb(Root)) :-
    root(Tree0, rb_update/5, Root0),
    replace(Root0, Key, Old, New, Root).

%! rb_apply(+Tree0, +Key, :Goal, -Tree)
%  Tree is Tree0 with the value of Key changed by call(Goal, Old, New).
rb_apply(Tree0, Key, Goal, rb(Root)) :-
    root(Tree0, rb_apply/4, Root0),
    replace(Root0, Key, Old, New, Root),
    call(Goal, Old, New).

replace(node(C, L, K, V, R), Key, Old, New, Node) :-
    compare(Order, Key, K),
    (   Order == (<) -> Node = node(C, L1, K, V, R), replace(L, Key, Old, New, L1)
    ;   Order == (>) -> Node = node(C, L, K, V, R1), replace(R, Key, Old, New, R1)
    ;   Old = V, Node = node(C, L, K, New, R)
    ).

%! rb_insert(+Tree0, +Key, ?Value, -Tree)
%  Tree is Tree0 with Key mapped to Value.
rb_insert(Tree0, Key, Value, Tree) :-
    root(Tree0, rb_insert/4, Root),
    insert(Root, Key, Value, replace, node(_, L, K, V, R)),
    Tree = rb(node(black, L, K, V, R)).

%! rb_insert_new(+Tree0, +Key, ?Value, -Tree)
%  Like rb_insert/4, but fails if Key is in Tree0.
rb_insert_new(Tree0, Key, Value, Tree) :-
    root(Tree0, rb_insert_new/4, Root),
    insert(Root, Key, Value, refuse, node(_, L, K, V, R)),
    Tree = rb(node(black, L, K, V, R)).

% The result may be a red node with one red child; the black node above it mends that.
insert(nil, Key, Value, _, node(red, nil, Key, Value, nil)).
insert(node(C, L, K, V, R), Key, Value, IfPresent, Node) :-
    compare(Order, Key, K),
    (   Order == (<) -> insert(L, Key, Value, IfPresent, L1), mend_left(C, L1, K, V, R, Node)
    ;   Order == (>) -> insert(R, Key, Value, IfPresent, R1), mend_right(C, L, K, V, R1, Node)
    ;   IfPresent == replace, Node = node(C, L, K, Value, R)
    ).

mend_left(red, L, K, V, R, node(red, L, K, V, R)).
mend_left(black, L, K, V, R, Node) :-
    (   L = node(red, node(red, A, K1, V1, B), K2, V2, C)
    ->  Node = node(red, node(black, A, K1, V1, B), K2, V2, node(black, C, K, V, R))
    ;   L = node(red, A, K1, V1, node(red, B, K2, V2, C))
    ->  Node = node(red, node(black, A, K1, V1, B), K2, V2, node(black, C, K, V, R))
    ;   Node = node(black, L, K, V, R)
    ).

mend_right(red, L, K, V, R, node(red, L, K, V, R)).
mend_right(black, L, K, V, R, Node) :-
    (   R = node(red, A, K1, V1, node(red, B, K2, V2, C))
    ->  Node = node(red, node(black, L, K, V, A), K1, V1, node(black, B, K2, V2, C))
    ;   R = node(red, node(red, A, K1, V1, B), K2, V2, C)
    ->  Node = node(red, node(black, L, K, V, A), K1, V1, node(black, B, K2, V2, C))
    ;   Node = node(black, L, K, V, R)
    ).

%! rb_delete(+Tree0, +Key, -Tree)
%  Key is in Tree0, and Tree is Tree0 without it.
rb_delete(Tree0, Key, rb(Root)) :- root(Tree0, rb_delete/3, Root0), remove(Root0, Key, _, Root, _).

%! rb_delete(+Tree0, +Key, -Value, -Tree)
%  Tree0 maps Key to Value, and Tree is Tree0 without Key.
rb_delete(Tree0, Key, Value, rb(Root)) :-
    root(Tree0, rb_delete/4, Root0),
    remove(Root0, Key, Value, Root, _).

%! rb_del_min(+Tree0, -Key, -Value, -Tree)
%  Tree is Tree0 without its least key, which is Key.
rb_del_min(Tree0, Key, Value, rb(Root)) :-
    root(Tree0, rb_del_min/4, Root0),
    remove_min(Root0, Key, Value, Root, _).

%! rb_del_max(+Tree0, -Key, -Value, -Tree)
%  Tree is Tree0 without its greatest key, which is Key.
rb_del_max(Tree0, Key, Value, rb(Root)) :-
    root(Tree0, rb_del_max/4, Root0),
    remove_max(Root0, Key, Value, Root, _).

% Change is `shorter` if the paths through the result have lost a black node, and else `same`.
% A black node never turns red here.
remove(node(C, L, K, V, R), Key, Value, Node, Change) :-
    compare(Order, Key, K),
    (   Order == (<)
    ->  remove(L, Key, Value, L1, Below), new_left(Below, C, L1, K, V, R, Node, Change)
    ;   Order == (>)
    ->  remove(R, Key, Value, R1, Below), new_right(Below, C, L, K, V, R1, Node, Change)
    ;   Value = V,
        (   R == nil -> lift(L, C, Node, Change)
        ;   remove_min(R, K1, V1, R1, Below), new_right(Below, C, L, K1, V1, R1, Node, Change)
        )
    ).

remove_min(node(C, L, K, V, R), Key, Value, Node, Change) :-
    (   L == nil -> Key = K, Value = V, lift(R, C, Node, Change)
    ;   remove_min(L, Key, Value, L1, Below), new_left(Below, C, L1, K, V, R, Node, Change)
    ).

remove_max(node(C, L, K, V, R), Key, Value, Node, Change) :-
    (   R == nil -> Key = K, Value = V, lift(L, C, Node, Change)
    ;   remove_max(R, Key, Value, R1, Below), new_right(Below, C, L, K, V, R1, Node, Change)
    ).

% lift(+OnlyChild, +Colour, -Node, -Change): the child replaces its parent of that colour.
lift(nil, Colour, nil, Change) :- loss(Colour, Change).
lift(node(_, L, K, V, R), _, node(black, L, K, V, R), same).

loss(red, same).
loss(black, shorter).

new_left(same, C, L, K, V, R, node(C, L, K, V, R), same).
new_left(shorter, C, L, K, V, node(Sibling, RL, RK, RV, RR), Node, Change) :-
    (   Sibling == red
    ->  new_left(shorter, red, L, K, V, RL, Inner, _),
        Node = node(black, Inner, RK, RV, RR), Change = same
    ;   RR = node(red, A, K1, V1, B)
    ->  Node = node(C, node(black, L, K, V, RL), RK, RV, node(black, A, K1, V1, B)), Change = same
    ;   RL = node(red, A, K1, V1, B)
    ->  Node = node(C, node(black, L, K, V, A), K1, V1, node(black, B, RK, RV, RR)), Change = same
    ;   Node = node(black, L, K, V, node(red, RL, RK, RV, RR)), loss(C, Change)
    ).

new_right(same, C, L, K, V, R, node(C, L, K, V, R), same).
new_right(shorter, C, node(Sibling, LL, LK, LV, LR), K, V, R, Node, Change) :-
    (   Sibling == red
    ->  new_right(shorter, red, LR, K, V, R, Inner, _),
        Node = node(black, LL, LK, LV, Inner), Change = same
    ;   LL = node(red, A, K1, V1, B)
    ->  Node = node(C, node(black, A, K1, V1, B), LK, LV, node(black, LR, K, V, R)), Change = same
    ;   LR = node(red, A, K1, V1, B)
    ->  Node = node(C, node(black, LL, LK, LV, A), K1, V1, node(black, B, K, V, R)), Change = same
    ;   Node = node(black, node(red, LL, LK, LV, LR), K, V, R), loss(C, Change)
    ).

%! rb_visit(+Tree, -Pairs)
%  Pairs has Key-Value for each key of Tree, in ascending order.
rb_visit(Tree, Pairs) :- root(Tree, rb_visit/2, Root), pairs(Root, Pairs, []).

pairs(nil) --> [].
pairs(node(_, L, K, V, R)) --> pairs(L), [K-V], pairs(R).

%! rb_keys(+Tree, -Keys)
%  Keys are the keys of Tree, in ascending order.
rb_keys(Tree, Keys) :- root(Tree, rb_keys/2, Root), keys(Root, Keys, []).

keys(nil) --> [].
keys(node(_, L, K, _, R)) --> keys(L), [K], keys(R).

%! rb_size(+Tree, -Size)
%  Tree has Size keys.
rb_size(Tree, Size) :- root(Tree, rb_size/2, Root), size(Root, 0, Size).

size(nil, N, N).
size(node(_, L, _, _, R), N0, N) :- N1 is N0 + 1, size(L, N1, N2), size(R, N2, N).

%! rb_map(+Tree, :Test)
%  Test holds for each value of Tree.
rb_map(Tree, Test) :- root(Tree, rb_map/2, Root), each(Root, Test).

each(nil, _).
each(node(_, L, _, V, R), Test) :- each(L, Test), call(Test, V), each(R, Test).

%! rb_map(+Tree0, :Goal, -Tree)
%  The two have the same keys, and call(Goal, Value0, Value) holds for each key's values.
rb_map(Tree0, Goal, rb(Root)) :- root(Tree0, rb_map/3, Root0), mapped(Root0, Goal, Root).

mapped(nil, _, nil).
mapped(node(C, L0, K, V0, R0), Goal, node(C, L, K, V, R)) :-
    mapped(L0, Goal, L),
    call(Goal, V0, V),
    mapped(R0, Goal, R).

%! rb_partial_map(+Tree0, +Keys, :Goal, -Tree)
%  Like rb_map/3 for the values of Keys alone, which are keys of Tree0 in ascending order.
rb_partial_map(Tree0, Keys, Goal, Tree) :-
    root(Tree0, rb_partial_map/4, _),
    sort(Keys, Sorted),
    Keys == Sorted,
    foldl(apply_at(Goal), Keys, Tree0, Tree).

apply_at(Goal, Key, Tree0, Tree) :- rb_apply(Tree0, Key, Goal, Tree).

%! rb_fold(:Step, +Tree, +State0, -State)
%  Folds call(Step, Key-Value, S0, S) over Tree, in ascending order of keys.
rb_fold(Step, Tree, State0, State) :- root(Tree, rb_fold/4, Root), fold(Root, Step, State0, State).

fold(nil, _) --> [].
fold(node(_, L, K, V, R), Step) --> fold(L, Step), call(Step, K-V), fold(R, Step).

%! rb_clone(+Tree, -Clone, -Pairs)
%  Clone has the keys of Tree with new variables as values, and Pairs lists its entries.
rb_clone(Tree, rb(Clone), Pairs) :-
    root(Tree, rb_clone/3, Root),
    mapped(Root, unrelated, Clone),
    pairs(Clone, Pairs, []).

unrelated(_, _).

%! list_to_rbtree(+Pairs, -Tree)
%  Tree maps each key of Pairs to its value: to the first one, if it has several.
list_to_rbtree(Pairs, Tree) :-
    must_be(list(pair), Pairs),
    sort(1, @<, Pairs, Sorted),
    ord_list_to_rbtree(Sorted, Tree).

%! ord_list_to_rbtree(+Pairs, -Tree)
%  Like list_to_rbtree/2, in linear time, for Pairs whose keys ascend.
ord_list_to_rbtree(Pairs, rb(Root)) :-
    must_be(list(pair), Pairs),
    length(Pairs, N),
    FullLevels is msb(N + 1),
    build(N, FullLevels, Pairs, [], Root).

% The full levels are black, and the nodes below them red.
build(N, Levels, Pairs, Rest, Node) :-
    (   N =:= 0 -> Rest = Pairs, Node = nil
    ;   ( Levels > 0 -> Colour = black ; Colour = red ),
        Node = node(Colour, L, K, V, R),
        OnRight is N >> 1,
        OnLeft is N - 1 - OnRight,
        Lower is Levels - 1,
        build(OnLeft, Lower, Pairs, [K-V|More], L),
        build(OnRight, Lower, More, Rest, R)
    ).
