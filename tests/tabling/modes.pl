% Mode-directed tables.

:- table least(_, min), most(_, max), earliest(_, first), latest(_, last), total(_, sum).
:- table range(min, _, max), ordered(_, po((<)/2)), distance(_, _, min), only(max).
:- table route(_, _, lattice(shorter/3)), refused(lattice(never)), square(_, max).

value(a, 2). value(a, 3). value(b, 7). value(a, 1). value(a, 2).

least(K, V) :- value(K, V).
most(K, V) :- value(K, V).
earliest(K, V) :- value(K, V).
latest(K, V) :- value(K, V).
total(K, V) :- value(K, V).
ordered(K, V) :- value(K, V).
range(V, K, V) :- value(K, V).
only(V) :- value(_, V).
refused(V) :- value(_, V).
square(K, f(V)) :- between(1, 60, N), K is N mod 20, V is N * N.

never(_, _, _) :- fail.

road(a, b, 9). road(a, c, 1). road(c, d, 1). road(d, b, 1). road(b, a, 1). road(b, e, 1).

distance(X, Y, D) :- road(X, Y, D).
distance(X, Y, D) :- distance(X, Z, A), distance(Z, Y, B), D is A + B.

route(X, Y, [X, Y]) :- road(X, Y, _).
route(X, Y, [X|Rest]) :- road(X, Z, _), route(Z, Y, Rest).

shorter(A, B, C) :- length(A, LA), length(B, LB), ( LA =< LB -> C = A ; C = B ).

:- begin_tests(modes).

test(min, set(K-V == [a-1, b-7])) :- least(K, V).
test(max, all(V == [3])) :- most(a, V).
test(first, all(V == [2])) :- earliest(a, V).
test(last, set(K-V == [a-2, b-7])) :- latest(K, V).
test(sum, all(V == [8])) :- total(a, V).
test(order, all(V == [1])) :- ordered(a, V).
test(several, all(L-H == [1-3])) :- range(L, a, H).
test(no_key, all(V == [7])) :- only(V).
test(join_fails, all(V == [2])) :- refused(V).
test(many_keys, Found == Expected) :-
    setof(K-V, square(K, V), Found),
    setof(K-f(V), N^( between(41, 60, N), K is N mod 20, V is N * N ), Expected).
test(recursive, set(Y-D == [a-4, b-3, c-1, d-2, e-4])) :- distance(a, Y, D).
test(lattice, all(R == [[c, d, b, e]])) :- route(c, e, R).
test(bound, error(uninstantiation_error(1))) :- least(a, 1).

:- end_tests(modes).
