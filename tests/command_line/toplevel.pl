% input: X = f(Y, _, _Z), W = "s".
% prints: X = f(Y, _, _Z),
% prints: W = "s".
% prints:
% input: p(X).
% input: ;
% prints: X = 1 ;
% prints: X = 2.
% prints:
% input: p(X).
% prints: X = 1 .
% prints:
% input: X = Y, Y = 1.
% prints: X = Y, Y = 1.
% prints:
% input: p(3).
% prints: false.
% prints:
% input: dif(X, a).
% prints: dif(X, a).
% prints:
% input: atom_length(_, _).
% stderr: Arguments are not sufficiently instantiated
% input: a b.
% stderr: Syntax error: operator expected
% input: [user].
% input: q.
% input: end_of_file.
% prints: true.
% prints:
% input: q.
% prints: true.
% prints:
% prints:

p(1).
p(2).
