% library(record), library(nb_rbtrees) and library(broadcast).

:- include('../support/outcome.inc').
:- use_module(library(record)).

:- record point(x:integer=0, y:integer=0), pin(at:point, label=none).

case(default_pin(P), P-[pin(_, none)]).
case(make_point([y(2)], P), P-[point(0, 2)]).
case(make_point([z(2)], _), fail).
case(make_point([z(2), x(1)], P, Rest), (P-Rest)-[point(1, 0)-[z(2)]]).
case(make_point([x(a)], _), error(type_error(integer, a))).
case(make_pin([at(1)], _), error(type_error(point, 1))).
case(point_y(point(1, 2), Y), Y-[2]).
case(point_data(Name, point(1, 2), Value), (Name-Value)-[x-1, y-2]).
case(set_y_of_point(5, point(1, 2), P), P-[point(1, 5)]).
case(set_point_fields([y(5), x(4)], point(1, 2), P), P-[point(4, 5)]).
case(( default_point(P), \+ \+ ( set_x_of_point(1, P), nb_set_y_of_point(2, P) ) ), P-[point(0, 2)]).
case(is_pin(pin(point(1, 2), _)), true).
case(is_pin(pin(point(1, a), _)), fail).
case(is_point(_), fail).
case(current_record(Name, _), Name-[point, pin]).
case(( listen(ask(X), X = 1), listen(me, ask(Y), member(Y, [2, 3])), broadcast_request(ask(Z)) ), Z-[1, 2, 3]).
case(( unlisten(me), broadcast_request(ask(Z)) ), Z-[1]).
case(( forall(between(1, 2, _), listen(tick, flag(ticks, N, N + 1))), broadcast(tick), flag(ticks, T, T) ), T-[1]).

count(Tree, Key) :-
    (   nb_rb_get_node(Tree, Key, Node)
    ->  nb_rb_node_value(Node, Old), New is Old + 1, nb_rb_set_node_value(Node, New)
    ;   nb_rb_insert(Tree, Key, 1)
    ).

:- begin_tests(records).

test(outcomes, forall(case(Goal, Expected))) :- has_outcome(Goal, Expected).
test(a_tree_counts_through_backtracking, Pairs == Expected) :-
    set_random(seed(1)),
    findall(Key, ( between(1, 600, _), random_between(1, 200, Key) ), Keys),
    rb_new(Tree),
    forall(member(Key, Keys), count(Tree, Key)),
    assertion(is_rbtree(Tree)),
    rb_visit(Tree, Pairs),
    msort(Keys, Sorted),
    clumped(Sorted, Expected).
test(a_node_outlives_rotations, forall(between(1, 7, Key))) :-
    findall(K-old, between(1, 7, K), Pairs),
    list_to_rbtree(Pairs, Built),
    duplicate_term(Built, Tree),
    nb_rb_get_node(Tree, Key, Node),
    forall(between(8, 40, K), nb_rb_insert(Tree, K, old)),
    nb_rb_set_node_value(Node, new),
    is_rbtree(Tree),
    findall(K, rb_in(K, new, Tree), [Key]).

:- end_tests(records).
