/*  Changing a tree of library(rbtrees) in place, so that backtracking does not undo the change.

    A node keeps its key and value through rotations, so one that has been looked up stays valid.
*/

:- module(nb_rbtrees,
          [nb_rb_get_node/3, nb_rb_insert/3, nb_rb_node_value/2, nb_rb_set_node_value/2]).

root(Tree, Root) :-
    must_be(nonvar, Tree),
    (   Tree = rb(Root), nonvar(Root) -> true ; type_error(rbtree, Tree) ).

%! nb_rb_get_node(+Tree, +Key, -Node)
%  Key is in Tree, at Node.
nb_rb_get_node(Tree, Key, Node) :- root(Tree, Root), find(Root, Key, Node).

find(Here, Key, Node) :-
    Here = node(_, Left, Own, _, Right),
    compare(Order, Key, Own),
    (   Order == (<) -> find(Left, Key, Node)
    ;   Order == (>) -> find(Right, Key, Node)
    ;   Node = Here
    ).

%! nb_rb_node_value(+Node, -Value)
%  Node holds Value.
nb_rb_node_value(Node, Value) :- arg(4, Node, Value).

%! nb_rb_set_node_value(+Node, +Value)
%  Node holds a copy of Value from now on.
nb_rb_set_node_value(Node, Value) :- nb_setarg(4, Node, Value).

%! nb_rb_insert(+Tree, +Key, +Value)
%  Tree maps a copy of Key to a copy of Value from now on.
nb_rb_insert(Tree, Key, Value) :-
    root(Tree, _),
    insert(Tree, 1, Key, Value),
    arg(1, Tree, Root),
    nb_setarg(1, Root, black).

% A subtree is named by the term that holds it and its position there: 2 is left, and 5 right.
insert(Holder, Position, Key, Value) :-
    arg(Position, Holder, Node),
    (   Node == nil -> nb_setarg(Position, Holder, node(red, nil, Key, Value, nil))
    ;   arg(3, Node, Own),
        compare(Order, Key, Own),
        (   Order == (=) -> nb_setarg(4, Node, Value)
        ;   ( Order == (<) -> Side = 2 ; Side = 5 ),
            insert(Node, Side, Key, Value),
            mend(Holder, Position, Side)
        )
    ).

% Mends a red child on this side that has a red child.
mend(Holder, Position, Side) :-
    arg(Position, Holder, Node),
    Other is 7 - Side,
    (   red_child(Node, Side, Child), red_child(Child, Side, Outer)
    ->  nb_setarg(1, Outer, black),
        lift(Holder, Position, Side)
    ;   red_child(Node, Side, Child), red_child(Child, Other, _)
    ->  nb_setarg(1, Child, black),
        lift(Node, Side, Other),
        lift(Holder, Position, Side)
    ;   true
    ).

red_child(Node, Side, Child) :- arg(Side, Node, Child), Child = node(red, _, _, _, _).

% Rotates a subtree, so that its child on this side becomes its root. Each node is changed while the
% tree reaches it, since backtracking may undo a change to a term that only newer data reaches.
lift(Holder, Position, Side) :-
    Other is 7 - Side,
    arg(Position, Holder, Node),
    arg(Side, Node, Child),
    arg(Other, Child, Inner),
    nb_linkarg(Other, Child, Node),
    nb_linkarg(Position, Holder, Child),
    nb_linkarg(Side, Node, Inner).
