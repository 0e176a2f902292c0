/*  Sorting by a comparison that the program supplies.
*/

:- module(sort, [locale_sort/2, predsort/3]).

:- meta_predicate predsort(3, +, -).

%! predsort(:Compare, +List, -Sorted)
%  Sorts List by call(Compare, Order, A, B), which gives <, > or =. Of elements
%  that compare =, only the first stays. Fails if Compare fails.
predsort(Compare, List, Sorted) :-
    must_be(list, List),
    length(List, Length),
    sort_prefix(Length, Compare, List, Result, _),
    !,
    Sorted = Result.

sort_prefix(0, _, Rest, [], Rest) :- !.
sort_prefix(1, _, [Item|Rest], [Item], Rest) :- !.
sort_prefix(Length, Compare, List, Sorted, Rest) :-
    Half is Length >> 1,
    Others is Length - Half,
    sort_prefix(Half, Compare, List, Left, Middle),
    sort_prefix(Others, Compare, Middle, Right, Rest),
    merged(Left, Right, Compare, Sorted).

merged([], Right, _, Right) :- !.
merged(Left, [], _, Left) :- !.
merged([A|As], [B|Bs], Compare, Sorted) :-
    call(Compare, Order, A, B),
    !,
    (   Order == (<) -> Sorted = [A|More], merged(As, [B|Bs], Compare, More)
    ;   Order == (>) -> Sorted = [B|More], merged([A|As], Bs, Compare, More)
    ;   Order == (=) -> Sorted = [A|More], merged(As, Bs, Compare, More)
    ).

%! locale_sort(+Texts, -Sorted)
%  Sorts atoms or strings by collation_key/2, and keeps duplicates.
locale_sort(Texts, Sorted) :-
    map_list_to_pairs(collation_key, Texts, Pairs),
    keysort(Pairs, Ordered),
    pairs_values(Ordered, Sorted).
