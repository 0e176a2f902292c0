% Functions in queries, and dicts in answers.
% input: D = point{y:2, x:1}, X = D.x.
% input: X = _{a:1}.put(b, "s").
% prints: D = point{x:1, y:2},
% prints: X = 1.
% prints:
% prints: X = _{a:1, b:"s"}.
% prints:
% prints:
