% library(lists) of SICStus Prolog 3.

:- module(sicstus_lists,
          [ no_doubles/1, non_member/2, nth/3, nth/4, remove_duplicates/2, same_length/3, sublist/2,
            substitute/4, suffix/2
          ]).
:- set_module(autoload(false)).

:- use_module(library(dialect/hprolog), [substitute_eq/4]).

%! nth(?Position, ?List, ?Element)
%! nth(?Position, ?List, ?Element, ?Rest)
%  As nth1/3,4.
nth(Position, List, Element) :- nth1(Position, List, Element).
nth(Position, List, Element, Rest) :- nth1(Position, List, Element, Rest).

%! same_length(?List1, ?List2, ?Length)
%  Both lists have this Length.
same_length(List1, List2, Length) :-
    (   is_list(List2) -> length(List2, Length), length(List1, Length)
    ;   length(List1, Length), length(List2, Length)
    ).

%! sublist(?Part, +List)
%  Part is List with any elements left out.
sublist([], []).
sublist([First|Part], [First|Rest]) :- sublist(Part, Rest).
sublist(Part, [_|Rest]) :- sublist(Part, Rest).

%! substitute(@Old, +List, ?New, -Changed)
%  Changed is List with New for each element that is identical to Old.
substitute(Old, List, New, Changed) :- substitute_eq(Old, List, New, Changed).

%! suffix(?Suffix, +List)
%  List ends with Suffix.
suffix(Suffix, List) :- append(_, Suffix, List).

%! non_member(?Element, +List)
%  Element is constrained to differ from each element of List.
non_member(Element, List) :- maplist(dif(Element), List).

%! no_doubles(+List)
%  The elements of List are constrained to differ.
no_doubles([]).
no_doubles([Element|Rest]) :- non_member(Element, Rest), no_doubles(Rest).

%! remove_duplicates(+List, -Set)
%  As list_to_set/2.
remove_duplicates(List, Set) :- list_to_set(List, Set).
