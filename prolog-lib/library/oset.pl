/*  Sets as sorted lists, under the names that came before library(ordsets).
*/

:- module(oset,
          [ oset_addel/3, oset_delel/3, oset_diff/3, oset_dint/2, oset_dunion/2, oset_int/3,
            oset_is/1, oset_power/2, oset_union/3
          ]).

%! oset_is(@Term)
%  As is_ordset/1.
oset_is(Term) :- is_ordset(Term).

%! oset_addel(+Set, +Element, -Larger)
%  As ord_add_element/3.
oset_addel(Set, Element, Larger) :- ord_add_element(Set, Element, Larger).

%! oset_delel(+Set, +Element, -Smaller)
%  As ord_del_element/3.
oset_delel(Set, Element, Smaller) :- ord_del_element(Set, Element, Smaller).

%! oset_union(+Set1, +Set2, -Union)
%  As ord_union/3.
oset_union(Set1, Set2, Union) :- ord_union(Set1, Set2, Union).

%! oset_int(+Set1, +Set2, -Common)
%  As ord_intersection/3.
oset_int(Set1, Set2, Common) :- ord_intersection(Set1, Set2, Common).

%! oset_diff(+Set, +Others, -Difference)
%  As ord_subtract/3.
oset_diff(Set, Others, Difference) :- ord_subtract(Set, Others, Difference).

%! oset_dunion(+Sets, -Union)
%  As ord_union/2.
oset_dunion(Sets, Union) :- ord_union(Sets, Union).

%! oset_dint(+Sets, -Common)
%  Common has what is in all of Sets. Fails if there are none.
oset_dint([Set|Sets], Common) :- foldl(oset_int, Sets, Set, Common).

%! oset_power(+Set, -Subsets)
%  Subsets is the set of all subsets of Set.
oset_power(Set, [[]|Subsets]) :-
    must_be(list, Set),
    reverse(Set, Descending),
    foldl(with_least, Descending, [], Subsets).

%  The subsets that are not empty, in order, once a new least element has joined.
with_least(Least, Subsets, [[Least]|All]) :-
    foldl(prefixed(Least), Subsets, All, Subsets).

prefixed(Least, Subset, [[Least|Subset]|Rest], Rest).
