% SWI-Prolog's library(chr): compiles three solvers, and runs union-find, shortest paths and
% the closure of an order over variables.
% prints: [4655,3534,1]

:- use_module(library(chr)).
:- chr_option(debug, off).
:- chr_option(optimize, full).

:- chr_constraint
       root(+int, +int), parent(+int, +int), find(+int, ?int), link(+int, +int), union(+int, +int),
       edge(+int, +int, +int), distance(+int, +int), before(?, ?).

union(A, B) <=> find(A, X), find(B, Y), link(X, Y).
parent(A, B), find(A, X) <=> find(B, X), parent(A, X).
root(A, _) \ find(A, X) <=> X = A.
link(A, A) <=> true.
link(A, B), root(A, High), root(B, Low) <=> High >= Low |
    parent(B, A), Rank is max(High, Low + 1), root(A, Rank).
link(A, B) <=> link(B, A).

distance(Node, Short) \ distance(Node, Long) <=> Short =< Long | true.
distance(From, Known), edge(From, To, Length) ==> Sum is Known + Length, distance(To, Sum).

before(X, X) <=> true.
before(X, Y), before(Y, X) <=> X = Y.
before(X, Y) \ before(X, Y) <=> true.
before(X, Y), before(Y, Z) ==> before(X, Z).

main :-
    findall(Count, components(30000, Count), [Components]),
    findall(Sum, distances(150, Sum), [Distances]),
    findall(Count, circle(30, Count), [Variables]),
    print([Components, Distances, Variables]), nl.

scattered(Seed, Size, Number) :-
    Number is (Seed * Seed * 7919 + Seed * 104729) mod 1000003 mod Size + 1.

components(Size, Count) :-
    numlist(1, Size, Nodes),
    maplist(single, Nodes),
    maplist(join(Size), Nodes),
    aggregate_all(count, find_chr_constraint(root(_, _)), Count).

single(Node) :- root(Node, 0).

join(Size, Seed) :-
    Other is Seed + Size,
    scattered(Seed, Size, A),
    scattered(Other, Size, B),
    union(A, B).

distances(Size, Sum) :-
    Edges is 4 * Size,
    numlist(1, Edges, Seeds),
    maplist(connect(Size), Seeds),
    distance(1, 0),
    aggregate_all(sum(Length), find_chr_constraint(distance(_, Length)), Sum).

connect(Size, Seed) :-
    From is Seed mod Size + 1,
    scattered(Seed, Size, To),
    scattered(Seed, 17, Length),
    edge(From, To, Length).

circle(Size, Count) :-
    length([First|Others], Size),
    foldl(follow, Others, First, Last),
    before(Last, First),
    term_variables([First|Others], Variables),
    length(Variables, Count).

follow(Next, Previous, Next) :- before(Previous, Next).
