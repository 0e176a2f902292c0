/*  Sets as lists in strictly ascending standard order, as sort/2 makes them.

    Operations on two sets walk both once.
*/

:- module(ordsets,
          [ is_ordset/1, list_to_ord_set/2, ord_add_element/3, ord_del_element/3, ord_disjoint/2,
            ord_empty/1, ord_intersect/2, ord_intersect/3, ord_intersection/2, ord_intersection/3,
            ord_intersection/4, ord_memberchk/2, ord_selectchk/3, ord_seteq/2, ord_subset/2,
            ord_subtract/3, ord_symdiff/3, ord_union/2, ord_union/3, ord_union/4
          ]).

%! is_ordset(@Term)
%  Term is a proper list in strictly ascending order.
is_ordset(Term) :- is_list(Term), ( Term = [X|Xs] -> ascending(Xs, X) ; true ).

ascending([], _).
ascending([Y|Ys], X) :- X @< Y, ascending(Ys, Y).

%! ord_empty(?Set)
%  Set has no elements.
ord_empty([]).

%! ord_seteq(+Set1, +Set2)
%  The sets have the same elements.
ord_seteq(Xs, Ys) :- Xs == Ys.

%! list_to_ord_set(+List, -Set)
%  Set has the elements of List.
list_to_ord_set(List, Set) :- sort(List, Set).

%! ord_memberchk(+Element, +Set)
%  Element is identical to an element of Set.
ord_memberchk(X, Set) :-
    (   var(Set) -> instantiation_error(Set)
    ;   Set = [Y|Ys], ( X @> Y -> ord_memberchk(X, Ys) ; X == Y )
    ).

%! ord_add_element(+Set0, +Element, -Set)
%  Set is Set0 with Element.
ord_add_element([], X, [X]).
ord_add_element([Y|Ys], X, Set) :-
    compare(Order, X, Y),
    (   Order == (>) -> Set = [Y|More], ord_add_element(Ys, X, More)
    ;   Order == (<) -> Set = [X,Y|Ys]
    ;   Set = [Y|Ys]
    ).

%! ord_del_element(+Set0, +Element, -Set)
%  Set is Set0 without Element.
ord_del_element([], _, []).
ord_del_element([Y|Ys], X, Set) :-
    compare(Order, X, Y),
    (   Order == (>) -> Set = [Y|More], ord_del_element(Ys, X, More)
    ;   Order == (<) -> Set = [Y|Ys]
    ;   Set = Ys
    ).

%! ord_selectchk(+Element, ?Set, ?Rest)
%  Element is in Set, and Rest has its other elements. One of the sets must be known.
ord_selectchk(X, Set, Rest) :-
    (   is_list(Set) -> ord_memberchk(X, Set), ord_del_element(Set, X, Rest)
    ;   must_be(list, Rest), \+ ord_memberchk(X, Rest), ord_add_element(Rest, X, Set)
    ).

%! ord_subset(+Part, +Set)
%  Each element of Part is in Set.
ord_subset([], _).
ord_subset([X|Xs], [Y|Ys]) :- ( X @> Y -> ord_subset([X|Xs], Ys) ; X == Y, ord_subset(Xs, Ys) ).

%! ord_intersect(+Set1, +Set2)
%  The sets have an element in common.
ord_intersect([X|Xs], Ys) :- meets(Ys, X, Xs).

meets([Y|Ys], X, Xs) :-
    compare(Order, X, Y),
    (   Order == (>) -> meets(Ys, X, Xs) ; Order == (<) -> meets(Xs, Y, Ys) ; true ).

%! ord_disjoint(+Set1, +Set2)
%  The sets have no element in common.
ord_disjoint(Xs, Ys) :- \+ ord_intersect(Xs, Ys).

%! ord_intersect(+Set1, +Set2, -Common)
%  The older name of ord_intersection/3.
ord_intersect(Xs, Ys, Common) :- ord_intersection(Xs, Ys, Common).

%! ord_intersection(+Sets, -Common)
%  Common has the elements that are in all of Sets. Fails for [].
ord_intersection(Sets, Common) :-
    must_be(list, Sets),
    Sets = [First|Others],
    foldl(ord_intersection, Others, First, Common).

%! ord_intersection(+Set1, +Set2, -Common)
%  Common has the elements that are in both sets.
ord_intersection([], _, []).
ord_intersection([X|Xs], Ys, Common) :- common(Ys, X, Xs, Common).

common([], _, _, []).
common([Y|Ys], X, Xs, Common) :-
    compare(Order, X, Y),
    (   Order == (>) -> common(Ys, X, Xs, Common)
    ;   Order == (<) -> common(Xs, Y, Ys, Common)
    ;   Common = [X|More], ord_intersection(Xs, Ys, More)
    ).

%! ord_intersection(+Set1, +Set2, -Common, -Others)
%  Common has the elements of Set2 that are in Set1, and Others has the rest of Set2.
ord_intersection(Xs, Ys, Common, Others) :-
    ord_intersection(Xs, Ys, Common),
    ord_subtract(Ys, Xs, Others).

%! ord_subtract(+Set, +Unwanted, -Rest)
%  Rest has the elements of Set that are not in Unwanted.
ord_subtract([], _, []).
ord_subtract([X|Xs], Ys, Rest) :- without(Ys, X, Xs, Rest).

without([], X, Xs, [X|Xs]).
without([Y|Ys], X, Xs, Rest) :-
    compare(Order, X, Y),
    (   Order == (>) -> without(Ys, X, Xs, Rest)
    ;   Order == (<) -> Rest = [X|More], ord_subtract(Xs, [Y|Ys], More)
    ;   ord_subtract(Xs, Ys, Rest)
    ).

%! ord_union(+Sets, -Union)
%  Union has the elements that are in any of Sets.
ord_union(Sets, Union) :- append(Sets, Elements), sort(Elements, Union).

%! ord_union(+Set1, +Set2, -Union)
%  Union has the elements that are in either set.
ord_union([], Ys, Ys).
ord_union([X|Xs], Ys, Union) :- merged(Ys, X, Xs, Union).

merged([], X, Xs, [X|Xs]).
merged([Y|Ys], X, Xs, Union) :-
    compare(Order, X, Y),
    (   Order == (>) -> Union = [Y|More], merged(Ys, X, Xs, More)
    ;   Order == (<) -> Union = [X|More], merged(Xs, Y, Ys, More)
    ;   Union = [X|More], ord_union(Xs, Ys, More)
    ).

%! ord_union(+Set1, +Set2, -Union, -New)
%  Union has the elements of both sets, and New those of Set2 that are not in Set1.
ord_union(Xs, Ys, Union, New) :- ord_union(Xs, Ys, Union), ord_subtract(Ys, Xs, New).

%! ord_symdiff(+Set1, +Set2, -Difference)
%  Difference has the elements that are in just one of the sets.
ord_symdiff([], Ys, Ys).
ord_symdiff([X|Xs], Ys, Difference) :- unshared(Ys, X, Xs, Difference).

unshared([], X, Xs, [X|Xs]).
unshared([Y|Ys], X, Xs, Difference) :-
    compare(Order, X, Y),
    (   Order == (>) -> Difference = [Y|More], unshared(Ys, X, Xs, More)
    ;   Order == (<) -> Difference = [X|More], unshared(Xs, Y, Ys, More)
    ;   ord_symdiff(Xs, Ys, Difference)
    ).
