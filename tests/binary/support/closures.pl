% What the engines in libraries.v1 call back. Each closure hands over what it was given, so that an
% engine stops in the middle of the library predicate. The samples were made with these clauses, so
% they must never change.

:- dynamic item/2, counter/1.
:- table reach/2, shortest(_, _, min), longest(_, max), joined(_, lattice(join/3)), unreached/1.

seen(A) :- return(seen(A)).
seen(A, A) :- return(seen(A)).
seen(A, B, A-B) :- return(seen(A, B)).
seen(A, B, C, A-B-C) :- return(seen(A, B, C)).
seen(A, B, C, D, A-B-C-D) :- return(seen(A, B, C, D)).
seen(A, B, C, D, E, A-B-C-D-E) :- return(seen(A, B, C, D, E)).

each(X) :- each([3, 1, 2], X).
each([First|Rest], X) :- ( X = First, return(at(X)) ; each(Rest, X) ).

small(X) :- return(small(X)), X < 3.
smaller(X, Y) :- return(X < Y), X =< Y.
ordered(Order, X, Y) :- return(X-Y), compare(Order, X, Y).
against_two(X, Order) :- ordered(Order, X, 2).
halved(X, Y) :- integer(X), return(half(X)), X mod 2 =:= 0, Y is X // 2.
summed(X, Sum0, Sum) :- integer(X), return(Sum0 + X), Sum is Sum0 + X.
summed(X, one, Sum0, Sum) :- summed(X, Sum0, Sum).
is_meta(Name) :- return(Name), Name == on.

token(X) --> [X], { X \== (','), X \== (')'), return(token(X)) }.
comma --> [','], { return(comma) }.
opening --> ['('], { return(opening) }.
closing --> [')'], { return(closing) }.

sentence(s(Subject, Verb)) --> noun(Subject), ( token(Verb) -> [] ; { Verb = none } ), \+ [extra].
noun(the(Noun)) --> [the], call(token, Noun).
noun(Name) --> token(Name).
peek(X), [X] --> token(X).

item(a, 1).
item(b, N) :- each(N).
item(c, 3).

link(1, 2).
link(2, 3).
link(3, 1).
link(1, 3).

reach(X, Y) :- reach(X, Z), link(Z, Y).
reach(X, Y) :- link(X, Y).

shortest(X, Y, 1) :- link(X, Y).
shortest(X, Y, N) :- shortest(X, Z, M), link(Z, Y), N is M + 1.

longest(X, Y) :- link(X, Y).
joined(X, Y) :- link(X, Y).
join(X, Y, Z) :- Z is max(X, Y).
unreached(X) :- between(3, 6, X), tnot(reach(1, X)).

% Clauses that the loader rewrites, or may come to.
scaled(Factor, Xs, Ys) :- maplist({Factor}/[X, Y]>>( return(X), Y is X * Factor ), Xs, Ys).
totalled(Xs, Total) :- foldl([X, A, B]>>( return(A), B is A + X ), Xs, 0, Total).
visited(Xs) :- maplist(seen, Xs), forall(member(X, Xs), seen(X)), once(each(_)), ignore(small(5)).
measured(Xs, Count, Max) :- aggregate_all(count, each(Xs, _), Count), aggregate_all(max(X), each(Xs, X), Max).
worded(Words, Tree) :- phrase(sentence(Tree), Words).
shown(X, Text) :- seen(X), format(atom(Text), "~w-~a", [X, b]), debug(topic, "~w", [X]), assertion(small(X)).

matched(f(X), Y), X > 1 => seen(X, Y).
matched(_, Y) => each(Y).

tag:attr_unify_hook(Tag, Value) :- Tag \== Value.
