% A program's answer does not depend on whether the heap was collected before setarg/3.
% prints: same
% stress: never
nop(_).
try(Work, U) :- T = f(X), U = g(X), nop(T), X = a, call(Work), setarg(1, T, 1).
busy(0) :- !.
busy(N) :- nop(f(N, N, N)), M is N - 1, busy(M).
main :- try(true, A), try(busy(1000000), B), ( A == B -> writeln(same) ; writeln(A \== B) ).
