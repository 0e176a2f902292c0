% Clauses in a module that has a library's name stay out of that library.
% prints: [[]-c]
% prints: [a-b]

main :-
    assertz(lists:append(a, b, c)),
    findall(X-Y, append(X, Y, c), Library), write(Library), nl,
    findall(X-Y, lists:append(X, Y, c), Own), write(Own), nl.
