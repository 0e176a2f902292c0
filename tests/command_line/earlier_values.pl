% `$X` is the value that X had in an earlier answer.
% input: X = 20, L = [_|L], dif(D, a).
% input: Y is $X + 1.
% input: X is $X + $Y.
% input: \+ $D = a, $L = [A, B|_], A == B, format("kept~n"), fail.
% input: G = true, $G.
% input: Z = $Never.
% input: writeln($X).
% prints: X = 20,
% prints: L = [_|L],
% prints: dif(D, a).
% prints:
% prints: Y = 21,
% prints: X = 20.
% prints:
% prints: X = 41,
% prints: Y = 21.
% prints:
% prints: kept
% prints: false.
% prints:
% prints: G = true.
% prints:
% prints: 41
% prints: X = 41.
% prints:
% prints:
% stderr: There is no answer variable `'Never'`
