% A term that is read may be the first to bring an attribute of a library.
% prints: bound

main :-
    put_attr(X, dif, []),
    fast_term_serialized(f(X), Bytes),
    fast_term_serialized(f(Y), Bytes),
    Y = bound,
    writeln(Y).
