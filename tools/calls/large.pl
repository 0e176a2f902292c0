% Gives a term of one large shape to each predicate, in each position. tools/call_everything runs it.

list_shapes :-
    forall(clause(shape(Shape, _, _), _), format('~q~n', [Shape])).

%   run(+Libraries, +Language, +Shape, +Depth, +Seconds, +First): the cases from number First on.
%   Language is `rust` for the built-ins alone, or `any`. Lists are ten times as long as Depth.
run(Libraries, Language, Shape, Depth, Seconds, First) :-
    findall(Case, case(Libraries, Language, Case), Cases),
    maplist(shape(Shape), [2, 2, Depth, Depth], [Small, SmallTwin, Large, Twin]),
    garbage_collect,
    statistics(heapused, Held),
    forall(( nth0(Number, Cases, Module:Name-Labels), Number >= First, \+ faulted(Name) ),
           (   announce(Number, Name, Labels),
               (   \+ ( place_of(Labels, Place), walked(Name, Place) ),
                   call_with(Module, Name, Labels, Small-SmallTwin, 0.02, 3000, ended)
               ->  statistics(cputime, Before),
                   call_with(Module, Name, Labels, Large-Twin, Seconds, 1 << 60, _),
                   note_if_walked(Name, Labels, Before),
                   leave_if_crowded(Held)
               ;   true
               )
           )),
    announce_end.

case(Libraries, Language, Module:Name-Labels) :-
    callable_predicate(Libraries, Module:Name/Arity),
    between(1, 5, Arity),
    functor(Head, Name, Arity),
    ( Language == rust -> predicate_property(Module:Head, foreign) ; true ),
    Others is Arity - 1,
    setof(Fill, fill(Others, Fill), Fills),
    member(Fill, Fills),
    select(large, Labels, Fill).

%   The other arguments are unbound, but for a first or a last one.
fill(Count, Fill) :-
    length(Unbound, Count),
    maplist(=(unbound), Unbound),
    (   Fill = Unbound
    ;   Unbound = [_|Rest],
        member(Label, [twin, atom, one, nil, output, sink]),
        (   Fill = [Label|Rest]
        ;   Label \== sink, append(Rest, [Label], Fill)
        )
    ).

%   A call that raises an error for a small term of the shape does not walk it, and gets no large one.
call_with(Module, Name, Labels, Terms, Seconds, Steps, Outcome) :-
    Inferences is Steps,
    \+ \+ ( maplist(value(Terms), Labels, Arguments),
            goal_of(Name, Arguments, Goal),
            attempt(Module:Goal, Seconds, Inferences, Found),
            Found = Outcome ).

value(Large-_, large, Large).
value(_-Twin, twin, Twin).
value(_, unbound, _).
value(_, atom, abc).
value(_, one, 1).
value(_, nil, []).
value(_, output, Stream) :- open_null_stream(Stream).
value(_, sink, string(_)).

%   Once a predicate has taken long over the term, the other fills would only repeat that.
:- dynamic(walked/2).

note_if_walked(Name, Labels, Before) :-
    statistics(cputime, After),
    ( After - Before > 0.005 -> place_of(Labels, Place), assertz(walked(Name, Place)) ; true ).

place_of(Labels, Position/Arity-HasTwin) :-
    once(nth1(Position, Labels, large)),
    length(Labels, Arity),
    ( memberchk(twin, Labels) -> HasTwin = true ; HasTwin = false ).

%   What calls have asserted or recorded would soon leave later ones nothing but resource errors.
leave_if_crowded(Held) :-
    statistics(heapused, Now),
    ( Now > 2 * Held + (1 << 29) -> halt ; true ).

shape(left_sum, Depth, Term) :- nested(Depth, wrap(Inner, Inner+1, true), 0, Term).
shape(right_structure, Depth, Term) :- nested(Depth, wrap(Inner, f(_, Inner), true), end, Term).
shape(left_body, Depth, Term) :- nested(Depth, wrap(Inner, (Inner, true), true), true, Term).
shape(right_body, Depth, Term) :- nested(Depth, wrap(Inner, (fail ; Inner), true), true, Term).
shape(nested_list, Depth, Term) :- nested(Depth, wrap(Inner, [Inner], true), [], Term).
shape(nested_goal, Depth, Term) :- nested(Depth, wrap(Inner, \+ Inner, true), true, Term).
shape(attribute_chain, Depth, Term) :- nested(Depth, wrap(Inner, Outer, freeze(Outer, nonvar(f(Inner)))), end, Term).
shape(shared_sum, Depth, Term) :- Levels is min(Depth, 100), nested(Levels, wrap(Inner, Inner+Inner, true), 1, Term).
shape(shared_body, Depth, Term) :- Levels is min(Depth, 100), nested(Levels, wrap(Inner, (Inner, Inner), true), fail, Term).
shape(codes, Depth, List) :- Length is 10 * Depth, length(List, Length), maplist(=(0'a), List).
shape(variables, Depth, List) :- Length is 10 * Depth, length(List, Length).
shape(pairs, Depth, List) :- findall(Key-N, ( between(1, Depth, N), Key is -N ), List).
shape(wide, Depth, Term) :- functor(Term, f, Depth).
shape(nested_text, Depth, Text) :- format(atom(Text), '~*ca~*c', [Depth, 0'[, Depth, 0']]).

%   Wrap is wrap(Inner, Outer, Goal), where Goal finishes Outer.
nested(Depth, Wrap, Inner, Term) :-
    (   Depth =:= 0
    ->  Term = Inner
    ;   copy_term(Wrap, wrap(Inner, Outer, Goal)),
        call(Goal),
        Less is Depth - 1,
        nested(Less, Wrap, Outer, Term)
    ).
