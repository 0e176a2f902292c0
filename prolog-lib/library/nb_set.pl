/*  Sets that keep their elements on backtracking. Terms that are variants count as the same.

    A set is nb_set(Table, Size). Table is a hash table with open addressing, at most half full,
    whose slots hold `free` or entry(Hash, Element).
*/

:- module(nb_set,
          [ add_nb_set/2, add_nb_set/3, empty_nb_set/1, gen_nb_set/2, nb_set_to_list/2,
            size_nb_set/2
          ]).

%! empty_nb_set(?Set)
%  Set is a new set, or one with no elements.
empty_nb_set(Set) :-
    (   var(Set) -> free_table(8, Table), Set = nb_set(Table, 0) ; size_nb_set(Set, 0) ).

free_table(Capacity, Table) :-
    length(Slots, Capacity),
    maplist(=(free), Slots),
    Table =.. [table|Slots].

parts(Set, Table, Size) :-
    (   var(Set) -> instantiation_error(Set)
    ;   Set = nb_set(Table, Size0) -> Size = Size0
    ;   type_error(nb_set, Set)
    ).

%! add_nb_set(+Element, +Set)
%  Adds a copy of Element to Set, unless it is there.
add_nb_set(Element, Set) :- add_nb_set(Element, Set, _).

%! add_nb_set(+Element, +Set, ?New)
%  New tells whether Element was missing from Set. It is added unless New is given as `false`.
add_nb_set(Element, Set, New) :-
    parts(Set, Table, Size),
    (   ground(Element) -> Plain = Element, term_hash(Element, Hash)
    ;   copy_term_nat(Element, Plain),
        copy_term(Plain, Numbered),
        numbervars(Numbered, 0, _),
        term_hash(Numbered, Hash)
    ),
    place(Table, Hash, Plain, Index, Slot),
    (   Slot == free
    ->  New = true,
        nb_setarg(Index, Table, entry(Hash, Plain)),
        Larger is Size + 1,
        nb_setarg(2, Set, Larger),
        functor(Table, _, Capacity),
        (   Larger * 2 > Capacity -> grow(Set, Table, Capacity) ; true )
    ;   New = false
    ).

place(Table, Hash, Element, Index, Slot) :-
    functor(Table, _, Capacity),
    probe(Hash, Capacity, Table, Hash, Element, Index, Slot).

probe(At, Capacity, Table, Hash, Element, Index, Slot) :-
    Here is At mod Capacity + 1,
    arg(Here, Table, Found),
    (   ( Found == free ; Found = entry(Hash, Other), Other =@= Element )
    ->  Index = Here, Slot = Found
    ;   probe(Here, Capacity, Table, Hash, Element, Index, Slot)
    ).

grow(Set, Old, Capacity) :-
    Larger is Capacity * 4,
    free_table(Larger, Empty),
    nb_setarg(1, Set, Empty),
    arg(1, Set, Table),
    forall(( between(1, Capacity, From), arg(From, Old, entry(Hash, Element)) ),
           ( place(Table, Hash, Element, To, _), nb_setarg(To, Table, entry(Hash, Element)) )).

%! size_nb_set(+Set, -Size)
%  Set has Size elements.
size_nb_set(Set, Size) :- parts(Set, _, Size).

%! nb_set_to_list(+Set, -Elements)
%  Elements is the ordered set of the elements of Set.
nb_set_to_list(Set, Elements) :-
    parts(Set, Table, _),
    Table =.. [_|Slots],
    convlist(element, Slots, Unordered),
    sort(Unordered, Elements).

element(entry(_, Element), Element).

%! gen_nb_set(+Set, -Element)
%  Element is in Set. Enumerates in the standard order.
gen_nb_set(Set, Element) :- nb_set_to_list(Set, Elements), member(Element, Elements).
