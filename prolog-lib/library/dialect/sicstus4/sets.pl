% library(sets) of SICStus Prolog 4: sets as lists in any order.

:- module(sicstus4_sets,
          [add_element/3, del_element/3, disjoint/2, disjoint_union/3, intersect/2, seteq/2, set_order/3, union/4]).
:- set_module(autoload(false)).

%! add_element(+Element, +Set, -Larger)
%  Larger is Set with Element.
add_element(Element, Set, Larger) :- union([Element], Set, Larger).

%! del_element(+Element, +Set, -Smaller)
%  Smaller is Set without Element.
del_element(Element, Set, Smaller) :- delete(Set, Element, Smaller).

%! intersect(+Set1, +Set2)
%! disjoint(+Set1, +Set2)
%  The sets have an element in common, or have none.
intersect(Set1, Set2) :- member(Element, Set1), memberchk(Element, Set2), !.
disjoint(Set1, Set2) :- \+ intersect(Set1, Set2).

%! disjoint_union(+Set1, +Set2, -Union)
%  The sets are disjoint, and make up Union.
disjoint_union(Set1, Set2, Union) :- disjoint(Set1, Set2), append(Set1, Set2, Union).

%! seteq(+Set1, +Set2)
%  The sets have the same elements.
seteq(Set1, Set2) :- set_order(Set1, Set2, =).

%! set_order(+Set1, +Set2, ?Order)
%  Order is `<` if Set1 is a proper subset of Set2, `>` if a proper superset, or `=`.
set_order(Set1, Set2, Order) :-
    (   subset(Set1, Set2) -> ( subset(Set2, Set1) -> Order = (=) ; Order = (<) )
    ;   subset(Set2, Set1), Order = (>)
    ).

%! union(+Set1, +Set2, -Union, -Difference)
%  As union/3. Difference has what is only in Set1.
union(Set1, Set2, Union, Difference) :- subtract(Set1, Set2, Difference), append(Difference, Set2, Union).
