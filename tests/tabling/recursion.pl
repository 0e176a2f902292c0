% Variant tabling: kinds of recursion, shapes of answers, declarations and bad input.

:- table left/2, right/2, double/2, even/1, odd/1, fib/2, shape/1, echo/2, nothing/0, cheap/0.
:- table [(sum//1, runs/1) as shared, facts/1 as (dynamic, private)].
:- table caught/1, interpreted/1, chain/1, ring/2, wrapped/1.

edge(1, 2). edge(2, 3). edge(3, 1). edge(3, 4).

left(X, Y) :- left(X, Z), edge(Z, Y).
left(X, Y) :- edge(X, Y).
right(X, Y) :- edge(X, Z), right(Z, Y).
right(X, Y) :- edge(X, Y).
double(X, Y) :- double(X, Z), double(Z, Y).
double(X, Y) :- edge(X, Y).

even(0).
even(N) :- odd(M), M < 9, N is M + 1.
odd(N) :- even(M), N is M + 1.

fib(0, 0) :- !.
fib(1, 1) :- !.
fib(N, F) :- A is N - 1, B is N - 2, fib(A, FA), fib(B, FB), !, F is FA + FB.

shapes([_, f(X, X), f(_, _), [a, g(Y)|Y], f(), "text", 1, 1.0, 1.0e300, Big, f(g(h(1), 2), 3)]) :-
    Big is 1 << 100.
shape(Shape) :- between(1, 2, _), shapes(Shapes), member(Shape, Shapes).

echo(X, X).
nothing :- nothing.
cheap.
cheap :- throw(not_needed).

sum(S) --> sum(A), [+, B], { S is A + B }.
sum(N) --> [N].

runs(N) :- flag(runs, N, N + 1).

caught(0).
caught(N) :- catch(( caught(M), M < 3, throw(next(M)) ), next(K), N is K + 1).

interpreted(0).
interpreted(N) :- Goal = (interpreted(M), ( M < 3 -> N is M + 1 ; fail )), call(Goal).

chain(0).
chain(N) :- N > 0, M is N - 1, chain(M).

ring(N, N) :- N mod 500 =:= 0.
ring(N, X) :- M is (N + 1) mod 2000, ring(M, X).

wrapped(0).
wrapped(N) :- dif(K, 2), wrapped(M), M < 5, K is M + 1, N = K.

late(X) :- late(X).
late(1).

:- begin_tests(recursion).

test(closure, [forall(member(Name, [left, right, double])), Pairs == Expected]) :-
    findall(X-Y, ( between(1, 3, X), between(1, 4, Y) ), Expected),
    findall(X-Y, call(Name, X, Y), Found),
    msort(Found, Pairs).
test(same_variable, set(X == [1, 2, 3])) :- double(X, X).
test(mutual, set(N == [0, 2, 4, 6, 8])) :- even(N).
test(memoized, F == 354224848179261915075) :- fib(100, F).
test(variants, Found =@= Shapes) :- shapes(Shapes), findall(Shape, shape(Shape), Found).
test(aliased, X == Y) :- echo(X, Y).
test(many_variables, Copy == List) :- length(List, 50), echo(List-List, _-Copy).
test(long_term, Copy == List) :- numlist(1, 20000, List), echo(List, Copy).
test(no_answer, fail) :- nothing.
test(ground_call_ends_early) :- cheap.
test(grammar, all(S == [7])) :- phrase(sum(S), [1, +, 2, +, 4]).
test(runs_once, A == B) :- runs(A), runs(B).
test(dynamic, all(X == [1, 2])) :-
    maplist(user:assertz, [(facts(Y) :- facts(Y)), facts(1), facts(2)]),
    facts(X).
test(clauses_stay_visible, Body = even(_)-_) :- clause(odd(_), (First, Rest)), Body = First-Rest.
test(catch_around_a_consumer, set(N == [0, 1, 2, 3])) :- caught(N).
test(consumer_in_a_called_body, set(N == [0, 1, 2, 3])) :- interpreted(N).
test(constraint_in_a_consumer, set(N == [0, 1])) :- wrapped(N).
test(chain) :- chain(10000).
test(one_large_component, set(X == [0, 500, 1000, 1500])) :- ring(1, X).
test(declared_late, all(X == [1])) :- table(user:late/1), late(X).
test(property) :- predicate_property(left(_, _), tabled), \+ predicate_property(edge(_, _), tabled).
test(cyclic, error(type_error(acyclic_term, _))) :- X = f(X), echo(X, _).
test(attributed, error(type_error(free_of_attvar, _))) :- freeze(X, true), echo(X, _).
test(unbound, error(instantiation_error)) :- table(_).
test(number, error(type_error(_, 1))) :- table(1).
test(mode, error(domain_error(tabled_mode, most))) :- table(p(_, most)).
test(option, error(domain_error(table_option, incremental))) :- table(p/1 as incremental).
test(built_in, error(permission_error(modify, static_procedure, _))) :- table(atom_length/2).

:- end_tests(recursion).
