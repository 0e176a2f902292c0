% Clauses for a library's private predicate, or for one that it calls, stay out of it. A hook's get in.
% prints: [[b,a]]
% prints: [oops]
% prints: [a,b]
% prints: even

error:has_type(even, X) :- X mod 2 =:= 0.
sort:must_be(_, _) :- fail.

main :-
    assertz(lists:onto(_, _, oops)),
    findall(Reversed, reverse([a, b], Reversed), Library), write(Library), nl,
    findall(X, lists:onto([], [], X), Own), write(Own), nl,
    predsort(compare, [b, a], Sorted), write(Sorted), nl,
    must_be(even, 2), write(even), nl.
