% Answers as the toplevel shows them.
% input: X = f(Y), Y = g(Y, X).
% prints: X = f(Y),
% prints: Y = g(Y, X).
% prints:
% input: knot(X).
% prints: X = f(_S1),
% prints: _S1 = g(_S1).
% prints:
% input: X = f(X), Y = g(f(X)).
% prints: X = f(X),
% prints: Y = g(X).
% prints:
% input: ring(X).
% prints: X = [a, a, a, a, a, a, a, a, a|...].
% prints:
% input: length(L, 1), M = f(L, _A).
% prints: L = [_B],
% prints: M = f([_B], _A).
% prints:
% input: X = Y, freeze(X, writeln(a)).  % A comment is no query.
% prints: X = Y,
% prints: freeze(Y, writeln(a)).
% prints:
% input: X = (+), Y = # .
% prints: X = (+),
% prints: Y = # .
% prints:
% input: _X = 1.
% prints: _X = 1.
% prints:
% input: set_prolog_flag(toplevel_print_anon, false), _X = 1.
% prints: true.
% prints:
% input: abort.
% stderr: % Execution aborted
% input: unfinished(
% stderr: unexpected end of file
% prints:

knot(f(Y)) :- Y = g(Y).
ring(Ring) :- length(Items, 1000), maplist(=(a), Items), append(Items, Ring, Ring).
