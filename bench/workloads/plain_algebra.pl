% Differentiates a formula five times over, simplifying as it goes.
% prints: 36861

main :- repeat_for(30, derivatives(_)), derivatives(Size), write(Size), nl.

repeat_for(Count, Goal) :- ( between(1, Count, _), call(Goal), fail ; true ).

derivatives(Size) :- nth_derivative(5, sin(x * x) * exp(x) / (x + 1), Formula), size(Formula, 0, Size).

nth_derivative(0, F, F) :- !.
nth_derivative(N, F, Result) :- d(F, D), simplify(D, S), M is N - 1, nth_derivative(M, S, Result).

d(x, 1) :- !.
d(C, 0) :- atomic(C), !.
d(U + V, DU + DV) :- d(U, DU), d(V, DV).
d(U - V, DU - DV) :- d(U, DU), d(V, DV).
d(U * V, DU * V + U * DV) :- d(U, DU), d(V, DV).
d(U / V, (DU * V - U * DV) / (V * V)) :- d(U, DU), d(V, DV).
d(sin(U), cos(U) * DU) :- d(U, DU).
d(cos(U), 0 - sin(U) * DU) :- d(U, DU).
d(exp(U), exp(U) * DU) :- d(U, DU).

simplify(F, F) :- atomic(F), !.
simplify(F, S) :- F =.. [Name|Parts], simplify_all(Parts, Simple), G =.. [Name|Simple], reduce(G, S).

simplify_all([], []).
simplify_all([F|Fs], [S|Ss]) :- simplify(F, S), simplify_all(Fs, Ss).

reduce(0 + U, U) :- !.
reduce(U + 0, U) :- !.
reduce(U - 0, U) :- !.
reduce(0 * _, 0) :- !.
reduce(_ * 0, 0) :- !.
reduce(1 * U, U) :- !.
reduce(U * 1, U) :- !.
reduce(U + V, N) :- integer(U), integer(V), !, N is U + V.
reduce(U + V, 2 * U) :- U == V, !.
reduce(F, F).

size(F, N0, N) :- functor(F, _, Arity), N1 is N0 + 1, size_of_parts(Arity, F, N1, N).

size_of_parts(0, _, N, N) :- !.
size_of_parts(I, F, N0, N) :- arg(I, F, Part), size(Part, N0, N1), J is I - 1, size_of_parts(J, F, N1, N).
