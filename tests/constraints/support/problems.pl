/*  Random constraint problems, and what they mean without a solver. It runs on SWI-Prolog too.

    problem(Variables, Domains, Steps): each step is a constraint or a unification, in any order with the
    domains. A seed gives the same problem everywhere.
*/

:- module(problems, [problem/3, kind/1, solved/3, tried/2]).

:- use_module(library(clpfd)).

next(Bound, Value) :-
    nb_getval(problem_seed, Old),
    New is (Old * 48271) mod 2147483647,
    nb_setval(problem_seed, New),
    Value is (New >> 5) mod Bound.

from(Low, High, Value) :- Count is High - Low + 1, next(Count, Offset), Value is Low + Offset.

one_of(Items, Item) :- length(Items, Count), next(Count, Place), nth0(Place, Items, Item).

some(Low, High, Goal, Items) :- from(Low, High, Count), length(Items, Count), maplist(Goal, Items).

kind(Kind) :-
    member(Kind, [ linear, pair, function, formula, all_different, all_distinct, element, tuples_in,
                   global_cardinality, circuit, cumulative, serialized, disjoint2, lex_chain, zcompare,
                   automaton, mixed ]).

%! problem(+Kind, +Seed, -Problem)
problem(Kind, Seed, problem(Xs, Domains, Steps)) :-
    Start is 1 + (Seed * 7919 + 104729) ^ 3 mod 2147483646,
    nb_setval(problem_seed, Start),
    from(2, 4, Count),
    length(Xs, Count),
    (   memberchk(Kind, [linear, pair, all_different, all_distinct, element, tuples_in, lex_chain, serialized])
    ->  one_of([1, 1, 1, 25, 3000, 100000000000000000, 1000000000000000000000], Scale)
    ;   Scale = 1
    ),
    same_length(Xs, Domains),
    maplist(values(Kind, Scale), Domains),
    (   Kind == mixed -> some(2, 4, any(Xs), Constraints) ; some(1, 2, constraint(Kind, Scale, Xs), Constraints) ),
    (   next(4, 0) -> one_of(Xs, A), one_of(Xs, B), Extra = [A = B|Constraints] ; Extra = Constraints ),
    maplist(membership, Xs, Domains, Memberships),
    append(Memberships, Extra, InOrder),
    (   Kind \== cumulative, next(2, 0) -> shuffled(InOrder, Steps) ; Steps = InOrder ).

values(Kind, Scale, Values) :-
    (   memberchk(Kind, [circuit, global_cardinality, cumulative, automaton, disjoint2]) -> Low = 0
    ;   Low = -3
    ),
    some(2, 7, number(Low, Scale), Drawn),
    sort(Drawn, Values).

number(Low, Scale, Value) :- from(Low, 4, Small), Value is Small * Scale.

membership(X, [First|Values], X in Domain) :- foldl(either, Values, First, Domain).

either(Value, Domain, Domain \/ Value).

shuffled(Items, Shuffled) :-
    same_length(Items, Keys),
    maplist(next(1000), Keys),
    pairs_keys_values(Pairs, Keys, Items),
    keysort(Pairs, Sorted),
    pairs_values(Sorted, Shuffled).

any(Xs, Constraint) :-
    one_of([linear, pair, function, formula, all_different, all_distinct, element, tuples_in, lex_chain], Kind),
    constraint(Kind, 1, Xs, Constraint).

operand(Scale, Xs, X) :- ( next(5, 0) -> number(-2, Scale, X) ; one_of(Xs, X) ).

relation(Name) :- one_of([#=, #=, #\=, #<, #>, #=<, #>=], Name).

distinct_operands(Scale, Xs, Items) :-
    shuffled(Xs, Shuffled),
    (   next(3, 0) -> number(-2, Scale, Known), Items = [Known|Shuffled] ; Items = Shuffled ).

constraint(linear, Scale, Xs, Constraint) :-
    some(1, 4, operand(Scale, Xs), Items),
    same_length(Items, Factors),
    maplist(one_of([-3, -2, -1, -1, 0, 1, 1, 1, 2, 5]), Factors),
    relation(Name),
    operand(Scale, Xs, Right),
    Constraint = scalar_product(Factors, Items, Name, Right).
constraint(pair, Scale, Xs, Constraint) :-
    maplist(one_of(Xs), [X, Y, Z]),
    number(-2, Scale, N),
    one_of([Y + N, N - Y, Y, Y + Z, abs(Y - Z), N], Right),
    one_of([X, X, N], Left),
    relation(Name),
    Comparison =.. [Name, Left, Right],
    one_of([Comparison, Comparison, #\ Comparison, Comparison #<==> Z #> 0], Constraint).
constraint(function, _, Xs, Constraint) :- comparison(2, Xs, Constraint).
constraint(formula, _, Xs, Constraint) :- connected(2, Xs, Constraint).
constraint(all_different, Scale, Xs, all_different(Items)) :- distinct_operands(Scale, Xs, Items).
constraint(all_distinct, Scale, Xs, all_distinct(Items)) :- distinct_operands(Scale, Xs, Items).
constraint(element, Scale, Xs, element(Position, Items, X)) :-
    some(1, 4, operand(Scale, Xs), Items),
    (   Scale == 1 -> one_of(Xs, Position) ; true ),
    operand(Scale, Xs, X).
constraint(tuples_in, Scale, Xs, tuples_in([Tuple], Rows)) :-
    some(1, 3, operand(Scale, Xs), Tuple),
    length(Tuple, Width),
    some(1, 80, some(Width, Width, number(-3, Scale)), Rows).
constraint(global_cardinality, _, Xs, global_cardinality(Items, Pairs)) :-
    some(1, 4, operand(1, Xs), Items),
    some(3, 7, from(0, 4), Drawn),
    sort(Drawn, Keys),
    same_length(Keys, Counts),
    maplist(count(Xs), Counts),
    pairs_keys_values(Pairs, Keys, Counts).
constraint(circuit, _, Xs, circuit(Items)) :- shuffled(Xs, Items).
constraint(cumulative, _, Xs, cumulative(Tasks, [limit(Limit)])) :-
    some(1, 4, task(Xs), Tasks),
    from(1, 4, Limit).
constraint(serialized, Scale, Xs, serialized(Starts, Durations)) :-
    some(2, 3, operand(Scale, Xs), Starts),
    same_length(Starts, Durations),
    maplist(number(0, Scale), Durations).
constraint(disjoint2, _, Xs, disjoint2(Rectangles)) :- some(2, 3, rectangle(Xs), Rectangles).
constraint(lex_chain, Scale, Xs, lex_chain(Lists)) :-
    from(1, 3, Width),
    some(2, 3, some(Width, Width, operand(Scale, Xs)), Lists).
constraint(zcompare, _, Xs, (zcompare(Order, A, B), freeze(Order, Order \== Refused))) :-
    maplist(operand(1, Xs), [A, B]),
    one_of([<, =, >], Refused).
constraint(automaton, _, Xs, automaton(Items, _, Items, [source(a), sink(a), sink(b)], Arcs, [C], [0], [Final])) :-
    some(1, 3, one_of(Xs), Items),
    findall(From-Label, ( member(From, [a, b, c]), between(0, 4, Label) ), Starts),
    maplist(arc(C), Starts, Arcs),
    count(Xs, Final).

count(Xs, Count) :- ( next(3, 0) -> one_of(Xs, Count) ; true ).

task(Xs, task(Start, Duration, _, Use, _)) :-
    one_of(Xs, Start),
    maplist(extent(Xs), [Duration, Use]).

extent(Xs, Extent) :- ( next(3, 0) -> one_of(Xs, Extent) ; from(1, 2, Extent) ).

rectangle(Xs, r(X, Width, Y, Height)) :-
    maplist(operand(1, Xs), [X, Y]),
    maplist(from(1, 3), [Width, Height]).

arc(Counter, From-Label, Arc) :-
    one_of([a, b, c], To),
    one_of([arc(From, Label, To), arc(From, Label, To, [Counter + 1])], Arc).

expression(Depth, Xs, Expression) :-
    (   ( Depth == 0 ; next(3, 0) ) -> operand(1, Xs, Expression)
    ;   Inner is Depth - 1,
        maplist(expression(Inner, Xs), [A, B]),
        operand(1, Xs, C),
        one_of([ A + B, A - B, A * B, A * B, A // B, A div B, A mod B, A rem B, A ^ C, min(A, B), max(A, B),
                 abs(A), -A, A /\ B, A \/ B, A xor B, \A, A << 2, A >> 1 ],
               Expression)
    ).

comparison(Depth, Xs, Comparison) :-
    expression(Depth, Xs, Left),
    expression(1, Xs, Right),
    relation(Name),
    Comparison =.. [Name, Left, Right].

connected(Depth, Xs, Formula) :-
    Inner is Depth - 1,
    maplist(formula(Inner, Xs), [P, Q]),
    one_of([#\ P, P #\ Q, P #/\ Q, P #\/ Q, P #==> Q, P #<== Q, P #<==> Q], Formula).

formula(Depth, Xs, Formula) :-
    (   Depth > 0, next(2, 0) -> connected(Depth, Xs, Formula)
    ;   next(8, 0) -> one_of(Xs, X), from(-3, 1, Low), Formula = (X in Low..1 \/ 3)
    ;   next(12, 0) -> constraint(tuples_in, 1, Xs, Formula)
    ;   comparison(1, Xs, Formula)
    ).

%! solved(+Problem, +Options, -Answers)
%  The answers as labeling/2 gives them.
solved(problem(Xs, _, Steps), Options, Answers) :-
    findall(Xs, ( maplist(call, Steps), labeling(Options, Xs) ), Answers).

%! tried(+Problem, -Answers)
%  The answers in order, by trying all values.
tried(problem(Xs, Domains, Steps), Answers) :-
    findall(Xs, ( maplist(member, Xs, Domains), once(maplist(holds, Steps)) ), Answers).

holds(A = B) :- A == B.
holds(X in Domain) :- once(within(Domain, X)).
holds(A #= B) :- values(A - B, 0).
holds(A #\= B) :- values(A - B, Difference), Difference =\= 0.
holds(A #< B) :- values(A - B, Difference), Difference < 0.
holds(A #=< B) :- values(A - B, Difference), Difference =< 0.
holds(A #> B) :- holds(B #< A).
holds(A #>= B) :- holds(B #=< A).
holds(#\ P) :- \+ holds(P).
holds(P #/\ Q) :- holds(P), holds(Q).
holds(P #\/ Q) :- ( holds(P) -> true ; holds(Q) ).
holds(P #==> Q) :- ( holds(P) -> holds(Q) ; true ).
holds(P #<== Q) :- holds(Q #==> P).
holds(P #<==> Q) :- ( holds(P) -> holds(Q) ; \+ holds(Q) ).
holds(P #\ Q) :- \+ holds(P #<==> Q).
holds(scalar_product(Factors, Xs, Name, Right)) :-
    foldl(add_product, Factors, Xs, 0, Left),
    Comparison =.. [Name, Left, Right],
    holds(Comparison).
holds(all_different(Xs)) :- is_set(Xs).
holds(all_distinct(Xs)) :- is_set(Xs).
holds(element(Position, Xs, X)) :- \+ ( integer(Position), Position < 1 ), nth1(Position, Xs, X).
holds(tuples_in([Tuple], Rows)) :- memberchk(Tuple, Rows).
holds(global_cardinality(Xs, Pairs)) :-
    forall(member(X, Xs), memberchk(X-_, Pairs)),
    forall(member(Key-Count, Pairs), aggregate_all(count, member(Key, Xs), Count)).
holds(circuit(Xs)) :- length(Xs, Count), tour(Count, Xs, 1, Nodes), last(Nodes, 1), is_set(Nodes).
holds(cumulative(Tasks, [limit(Limit)])) :-
    forall(member(task(Time, Length, _, _, _), Tasks),
           ( Length > 0,
             aggregate_all(sum(Use), ( member(task(S, D, _, Use, _), Tasks), S =< Time, Time < S + D ), Sum),
             Sum =< Limit
           )).
holds(serialized(Starts, Durations)) :-
    pairs_keys_values(Tasks, Starts, Durations),
    forall(two(Tasks, A-M, B-N), apart(A, M, B, N)).
holds(disjoint2(Rectangles)) :-
    forall(two(Rectangles, r(A, M, C, P), r(B, N, D, Q)), ( apart(A, M, B, N) ; apart(C, P, D, Q) )).
holds(lex_chain(Lists)) :- msort(Lists, Lists).
holds((zcompare(_, A, B), freeze(_, _ \== Refused))) :- compare(Order, A, B), Order \== Refused.
holds(automaton(Xs, _, _, Nodes, Arcs, _, _, [Final])) :-
    foldl(move(Arcs), Xs, a-0, Last-Final),
    memberchk(sink(Last), Nodes).

within(A \/ B, X) :- ( within(A, X) ; within(B, X) ).
within(Low..High, X) :- between(Low, High, X).
within(X, X).

add_product(Factor, X, Sum, Sum + Factor * X).

%  Fails where a function has no integer value.
values(Expression, Value) :-
    \+ ( sub_term(Base ^ Exponent, Expression), Exponent < 0, \+ ( values(Base, Unit), abs(Unit) =:= 1 ) ),
    catch(Value is Expression, error(evaluation_error(_), _), fail).

tour(0, _, _, []) :- !.
tour(Steps, Xs, Node, [Next|Nodes]) :-
    Node > 0,
    nth1(Node, Xs, Next),
    Left is Steps - 1,
    tour(Left, Xs, Next, Nodes).

two(Items, A, B) :- append(_, [A|Later], Items), member(B, Later).

apart(A, M, B, N) :- ( A + M =< B -> true ; B + N =< A ).

move(Arcs, Label, From-Count, To-Next) :-
    (   memberchk(arc(From, Label, To), Arcs) -> Next = Count
    ;   memberchk(arc(From, Label, To, _), Arcs), Next is Count + 1
    ).
