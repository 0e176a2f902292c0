% Interprets a small functional language, with environments and closures.
% prints: 1

main :- program(P), value(P, [], V), write(V), nl.

program(rec(fib, n, if(less(id(n), num(2)), id(n),
                       add(app(id(fib), sub(id(n), num(1))), app(id(fib), sub(id(n), num(2))))),
            let(twice, fun(f, fun(x, app(id(f), app(id(f), id(x))))),
                app(app(id(twice), fun(y, sub(app(id(fib), num(26)), id(y)))), num(1))))).

value(num(N), _, N).
value(id(Name), Env, V) :- lookup(Env, Name, V).
value(add(A, B), Env, V) :- value(A, Env, X), value(B, Env, Y), V is X + Y.
value(sub(A, B), Env, V) :- value(A, Env, X), value(B, Env, Y), V is X - Y.
value(less(A, B), Env, V) :- value(A, Env, X), value(B, Env, Y), ( X < Y -> V = true ; V = false ).
value(if(C, T, E), Env, V) :- value(C, Env, B), ( B == true -> value(T, Env, V) ; value(E, Env, V) ).
value(let(Name, A, Body), Env, V) :- value(A, Env, X), value(Body, [Name-X|Env], V).
value(fun(Name, Body), Env, closure(Name, Body, Env)).
value(rec(F, Name, Body, In), Env, V) :- value(In, [F-recursive(F, Name, Body, Env)|Env], V).
value(app(A, B), Env, V) :- value(A, Env, F), value(B, Env, X), enter(F, X, V).

enter(closure(Name, Body, Env), X, V) :- value(Body, [Name-X|Env], V).
enter(recursive(F, Name, Body, Env), X, V) :- value(Body, [Name-X, F-recursive(F, Name, Body, Env)|Env], V).

lookup([Name-Found|_], Name, V) :- !, V = Found.
lookup([_|Env], Name, V) :- lookup(Env, Name, V).
