% library(samsort) of SICStus Prolog 4: stable sorts that keep duplicates.

:- module(samsort, [samkeysort/2, samsort/2, samsort/3]).
:- set_module(autoload(false)).

:- meta_predicate samsort(2, +, -).

%! samsort(+List, -Sorted)
%! samkeysort(+Pairs, -Sorted)
%  As msort/2 and keysort/2.
samsort(List, Sorted) :- msort(List, Sorted).
samkeysort(Pairs, Sorted) :- keysort(Pairs, Sorted).

%! samsort(:IsBefore, +List, -Sorted)
%  Sorts List by call(IsBefore, A, B).
samsort(IsBefore, List, Sorted) :- predsort(order(IsBefore), List, Sorted).

order(IsBefore, Order, A, B) :-
    ( call(IsBefore, B, A), \+ call(IsBefore, A, B) -> Order = (>) ; Order = (<) ).
