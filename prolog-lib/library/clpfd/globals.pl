/*  The constraints of library(clpfd) over many variables at once.

    Each checks its arguments, and hands '$fd_global'/3 the fields that its propagator expects.
*/

:- module(clpfd_globals,
          [ all_different/1, all_distinct/1, automaton/3, automaton/8, chain/2, circuit/1, cumulative/1,
            cumulative/2, disjoint2/1, element/3, global_cardinality/2, global_cardinality/3,
            lex_chain/1, scalar_product/4, serialized/2, sum/3, transpose/2, tuples_in/2
          ]).

:- set_module(autoload(false)).

:- op(760, yfx, #<==>).
:- op(750, xfy, #==>).
:- op(740, yfx, #\/).
:- op(720, yfx, #/\).
:- op(450, xfx, ..).
:- op(700, xfx, [#=, #<, #=<]).

%! all_different(+Xs)
%  No two of Xs are equal. It acts only when one of them gets a value.
all_different(Xs) :- '$fd_global'(all_different, Xs, all_different(Xs)).

%! all_distinct(+Xs)
%  As all_different/1, but it takes away every value that is in no solution of this constraint.
all_distinct(Xs) :- '$fd_global'(all_distinct, Xs, all_distinct(Xs)).

%! sum(+Xs, +Relation, ?Expression)
%  The sum of Xs stands in Relation to Expression: one of #=, #\=, #<, #>, #=< and #>=.
sum(Xs, Relation, Expression) :-
    list(Xs),
    added(Xs, 0, Sum),
    related(Sum, Relation, Expression).

added([], Sum, Sum).
added([X|Xs], Sum0, Sum) :- operand(X), added(Xs, Sum0 + X, Sum).

%! scalar_product(+Factors, +Xs, +Relation, ?Expression)
%  As sum/3, with each of Xs multiplied by its integer in Factors.
scalar_product(Factors, Xs, Relation, Expression) :-
    integers(Factors),
    list(Xs),
    multiplied(Factors, Xs, 0, Sum),
    related(Sum, Relation, Expression).

multiplied([], [], Sum, Sum).
multiplied([Factor|Factors], [X|Xs], Sum0, Sum) :-
    operand(X),
    multiplied(Factors, Xs, Sum0 + Factor * X, Sum).

related(Left, Relation, Right) :-
    (   atom(Relation) -> '$fd_compare'(Relation, Left, Right)
    ;   must_be(ground, Relation),
        domain_error(scalar_product_relation, Relation)
    ).

%! chain(+Xs, +Relation)
%  Each of Xs stands in Relation to the next: one of #=, #<, #>, #=< and #>=.
chain(Xs, Relation) :-
    operands(Xs),
    must_be(ground, Relation),
    (   memberchk(Relation, [#=, #<, #>, #=<, #>=]) -> neighbours(Xs, '$fd_compare'(Relation))
    ;   domain_error(chain_relation, Relation)
    ).

%! lex_chain(+Lists)
%  No list comes after the next in lexicographic order.
lex_chain(Lists) :-
    must_be(list(list), Lists),
    maplist(operands, Lists),
    neighbours(Lists, not_after).

not_after(Xs, Ys) :-
    interleaved(Xs, Ys, Fields),
    (   same_length(Xs, Ys) -> Strict = 0 ; Strict = 1 ),
    '$fd_global'(lexical, [Strict|Fields], lex_chain([Xs, Ys])).

%! element(?Position, +Xs, ?X)
%  X is the element of Xs at Position, counting from 1.
element(Position, Xs, X) :-
    list(Xs),
    '$fd_global'(element, [Position, X|Xs], element(Position, Xs, X)).

%! tuples_in(+Tuples, +Relation)
%  Each list in Tuples equals one of the lists of integers in Relation.
tuples_in(Tuples, Relation) :- '$fd_tuples'(Tuples, Relation).

%! circuit(+Successors)
%  Going from each position to the one that Successors has there makes one cycle through them all.
circuit(Successors) :- '$fd_global'(circuit, Successors, circuit(Successors)).

%! global_cardinality(+Xs, +Pairs)
%! global_cardinality(+Xs, +Pairs, +Options)
%  Each of Xs is the Key of one Key-Count in Pairs, and Count of them are. With the option
%  cost(Cost, Matrix), Cost adds up the entry of Matrix for each variable and its key.
global_cardinality(Xs, Pairs) :- global_cardinality(Xs, Pairs, []).

global_cardinality(Xs, Pairs, Options) :-
    operands(Xs),
    list(Pairs),
    list(Options),
    maplist(counted_key, Pairs, Keys, Counts),
    (   sort(Keys, Distinct), same_length(Keys, Distinct) -> true
    ;   domain_error(gcc_unique_key_pairs, Pairs)
    ),
    foldl(either, Keys, 1..0, Domain),
    '$fd_in'(Xs, Domain),
    length(Xs, Length),
    interleaved(Keys, Counts, Counted),
    append([Length|Xs], Counted, Fields),
    '$fd_global'(cardinality, Fields, global_cardinality(Xs, Pairs)),
    (   memberchk(cost(Cost, Matrix), Options)
    ->  must_be(list(list(integer)), Matrix),
        maplist(cost(Keys), Xs, Matrix, Costs),
        sum(Costs, #=, Cost)
    ;   true
    ).

counted_key(Pair, Key, Count) :-
    (   Pair = Key-Count -> must_be(integer, Key), operand(Count)
    ;   domain_error(gcc_pair, Pair)
    ).

either(Value, Domain, Domain \/ Value).

cost(Keys, X, Row, Cost) :-
    transpose([Keys, Row], Relation),
    tuples_in([[X, Cost]], Relation).

%! serialized(+Starts, +Durations)
%  Tasks with these Starts and integer Durations do not overlap.
serialized(Starts, Durations) :-
    integers(Durations),
    operands(Starts),
    same_length(Starts, Durations),
    '$fd_in'(Durations, 0..sup),
    interleaved(Starts, Durations, Fields),
    '$fd_global'(serialized, Fields, serialized(Starts, Durations)).

%! cumulative(+Tasks)
%! cumulative(+Tasks, +Options)
%  Tasks that run at the same time use no more of a resource than the option limit(Limit), or 1. Each is
%  task(Start, Duration, End, Use, Name), and their domains are finite.
cumulative(Tasks) :- cumulative(Tasks, [limit(1)]).

cumulative(Tasks, Options) :-
    list(Tasks),
    list(Options),
    (   Options = [] -> Limit = 1
    ;   Options = [limit(Limit)] -> must_be(integer, Limit)
    ;   domain_error(cumulative_options_empty_or_limit, Options)
    ),
    foldl(task_fields(Limit), Tasks, Fields, []),
    maplist(reach, [Limit|Fields], Reaches),
    (   max_list(Reaches, Reach), Reach < 1 << 60
    ->  '$fd_global'(cumulative, [Limit|Fields], cumulative(Tasks, [limit(Limit)]))
    ;   maplist(within_limit(Tasks, Limit), Tasks)
    ).

task_fields(Limit, task(Start, Duration, End, Use, _)) -->
    { operands([Start, Duration, End, Use]),
      '$fd_in'([Duration], 1..sup),
      '$fd_in'([Use], 0..Limit),
      '$fd_compare'(#=, Start + Duration, End)
    },
    [Start, Duration, End, Use].

%  How far from 0 a finite domain goes.
reach(X, Reach) :-
    '$fd_property'(inf, X, Low),
    '$fd_property'(sup, X, High),
    (   integer(Low), integer(High) -> Reach is max(abs(Low), abs(High)) ; instantiation_error(X) ).

%  For numbers too big for the propagator: the use is greatest when some task starts.
within_limit(Tasks, Limit, task(Time, _, _, _, _)) :-
    foldl(use_at(Time), Tasks, 0, Use),
    '$fd_compare'(#=<, Use, Limit).

use_at(Time, task(Start, _, End, Use, _), Others, Others + Runs * Use) :-
    '$fd_formula'(Runs #<==> Start #=< Time #/\ Time #< End).

%! disjoint2(+Rectangles)
%  No two of the Rectangles overlap. Each is a term of any name with the arguments X, Width, Y, Height.
disjoint2(Rectangles) :-
    list(Rectangles),
    maplist(sides, Rectangles, Sides),
    all_apart(Sides).

sides(Rectangle, (X + Width) * (Y + Height)) :-
    Rectangle =.. [_, X, Width, Y, Height],
    operands([X, Width, Y, Height]).

all_apart([]).
all_apart([First|Others]) :- maplist(apart(First), Others), all_apart(Others).

apart(X1 * Y1, X2 * Y2) :-
    clear(X1, X2, Beside),
    clear(Y1, Y2, Above),
    (   forall(member(_ + Size, [X1, Y1, X2, Y2]), \+ '$fd_compare'(#<, Size, 1))
    ->  '$fd_formula'(Beside #\/ Above)
    ;   % A rectangle without area may not start within another either.
        meeting(X1, X2, Across),
        meeting(Y1, Y2, Down),
        '$fd_formula'((Across #==> Above) #/\ (Down #==> Beside))
    ).

clear(A + SizeA, B + SizeB, A + SizeA #=< B #\/ B + SizeB #=< A).

meeting(A + SizeA, B + SizeB, A #=< B #/\ B #< A + SizeA #\/ B #=< A #/\ A #< B + SizeB).

%! automaton(+Signature, +Nodes, +Arcs)
%  The automaton accepts the list Signature. Nodes has source(Node) and sink(Node), and Arcs has
%  arc(From, Integer, To).
automaton(Signature, Nodes, Arcs) :- automaton(Signature, _, Signature, Nodes, Arcs, [], [], _).

%! automaton(+Sequence, ?Template, +Signature, +Nodes, +Arcs, +Counters, +Initials, ?Finals)
%  As automaton/3, with Counters that go from Initials to Finals. An arc(From, Integer, To, Expressions)
%  gives their next values, in terms of Counters and of Template, which is the current item of Sequence.
automaton(Sequence, Template, Signature, Nodes, Arcs, Counters, Initials, Finals) :-
    operands(Signature),
    maplist(list, [Nodes, Arcs, Counters]),
    (   var(Sequence) -> Sequence = Signature ; list(Sequence) ),
    maplist(arc_parts(Counters), Arcs, Moves, Updates),
    findall(Node, ( member(From-_-To, Moves), member(Node, [From, To]) ; member(End, Nodes), arg(1, End, Node) ),
            Mentioned),
    list_to_set(Mentioned, Names),
    findall(Name-Number, nth0(Number, Names, Name), Numbered),
    list_to_assoc(Numbered, Numbers),
    states(source, Nodes, Numbers, First),
    states(sink, Nodes, Numbers, Last),
    foldl(step, Signature, Steps, First, Last),
    maplist(transition(Numbers), Moves, Transitions),
    (   Counters == []
    ->  tuples_in(Steps, Transitions),
        Finals = Initials
    ;   list_to_set(Updates, Choices),
        maplist(with_choice(Choices), Updates, Transitions, Rows),
        maplist(with_first, Taken, Steps, Tuples),
        tuples_in(Tuples, Rows),
        foldl(count(Template-Counters-Choices), Sequence, Taken, Initials, Finals)
    ).

arc_parts(Counters, Arc, From-Label-To, Update) :-
    (   Arc = arc(From, Label, To) -> Update = Counters
    ;   Arc = arc(From, Label, To, Update) -> list(Update)
    ;   domain_error(automaton_arc, Arc)
    ).

%  State is the number of one of the nodes of this kind.
states(Kind, Nodes, Numbers, State) :-
    findall(Number, ( member(End, Nodes), End =.. [Kind, Node], get_assoc(Node, Numbers, Number) ), Own),
    foldl(either, Own, 1..0, Domain),
    '$fd_in'([State], Domain).

step(Label, [From, Label, To], From, To).

transition(Numbers, From-Label-To, [Before, Label, After]) :-
    get_assoc(From, Numbers, Before),
    get_assoc(To, Numbers, After).

with_choice(Choices, Update, Transition, [Choice|Transition]) :-
    once(( nth1(Choice, Choices, Known), Known == Update )).

with_first(First, Rest, [First|Rest]).

count(Template-Counters-Choices, Item, Choice, Before, After) :-
    term_variables(Template-Counters, Own),
    term_variables(Own-Choices, All),
    append(Own, Shared, All),
    copy_term_nat(Shared-Template-Counters-Choices, Shared-Item-Before-Updates),
    transpose(Updates, Candidates),
    maplist(chosen(Choice), Candidates, After).

chosen(Choice, Expressions, Value) :-
    maplist('$fd_compare'(#=), Values, Expressions),
    element(Choice, Values, Value).

%! transpose(+Rows, ?Columns)
%  Columns has the columns of Rows, which are lists of one length.
transpose(Rows, Columns) :-
    (   is_list(Rows), all_lists(Rows) -> true ; must_be(list(list), Rows) ),
    (   Rows = [First|_] -> columns(First, Rows, Columns) ; Columns = [] ).

all_lists([]).
all_lists([Row|Rows]) :- is_list(Row), all_lists(Rows).

columns([], Rows, []) :- \+ memberchk([_|_], Rows).
columns([_|More], Rows, [Column|Columns]) :- firsts(Rows, Column, Rests), columns(More, Rests, Columns).

firsts([], [], []).
firsts([[X|Rest]|Rows], [X|Xs], [Rest|Rests]) :- firsts(Rows, Xs, Rests).

% Lists.

neighbours([], _).
neighbours([X|Xs], Goal) :- ( Xs = [Y|_] -> call(Goal, X, Y), neighbours(Xs, Goal) ; true ).

interleaved(Xs, Ys, Both) :-
    (   Xs = [X|MoreXs], Ys = [Y|MoreYs] -> Both = [X, Y|More], interleaved(MoreXs, MoreYs, More)
    ;   Both = []
    ).

list(Xs) :- ( is_list(Xs) -> true ; must_be(list, Xs) ).

integers(Xs) :- must_be(list(integer), Xs).

operand(X) :- ( var(X) -> true ; integer(X) -> true ; type_error(integer, X) ).

operands(Xs) :- list(Xs), maplist(operand, Xs).
