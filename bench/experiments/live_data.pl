% Fills a heap with 64 MB of lists, keeps a share of them, and prints the seconds that one major
% collection takes.

keeping(Percent) :-
    set_prolog_flag(gc, false),
    Count is 4000 * Percent // 100,
    lists(4000, Count, Kept),
    garbage_collect,
    statistics(major_collections, [_, _, Seconds, _]),
    length(Kept, Count),
    format("~6f~n", [Seconds]).

lists(0, _, []) :- !.
lists(N, Count, Kept) :-
    numlist(1, 1045, List),
    ( N =< Count -> Kept = [List|Rest] ; Kept = Rest ),
    M is N - 1,
    lists(M, Count, Rest).
