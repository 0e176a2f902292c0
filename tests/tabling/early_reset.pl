% Collections while a consumer waits. The binding of Box is dead where the first clause collects, and
% may be reset there, but the consumer was suspended with it and still needs it.
% prints: [0-[],1-[1,2,3],2-[1,2,3]]
% prints: selective

:- table grow/2, sparing/1.

grow(N, List) :-
    Box = box(_),
    fill(Box),
    (   grow(M, _), M < 2, garbage_collect, N is M + 1, Box = box(List)
    ;   garbage_collect, fail
    ).
grow(0, []) :- garbage_collect.

fill(box(List)) :- numlist(1, 3, List).
fill(_) :- garbage_collect, fail.

sparing(N) :- numlist(1, 1000, Dead), length(Dead, Top), sparing(M), M < 2, N is Top - 999 + M.
sparing(0).

main :-
    findall(N-List, grow(N, List), Answers), print(Answers), nl,
    tabling_statistics(_, Before, _),
    findall(N, sparing(N), [0, 1, 2]),
    tabling_statistics(_, After, _),
    ( After - Before < 200 -> writeln(selective) ; writeln(After - Before) ).
