% The toplevel, its $X and the tracer ask for no flag that the standard lacks.
% options: --iso
% input: X = 1.
% input: trace, Y = $X.
% input: n
% prints: X = 1.
% prints:
% prints: Y = X, X = 1.
% prints:
% prints:
