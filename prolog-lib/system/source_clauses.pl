/*  A stored clause as it was written.

    A clause keeps only its file and its first line. Its variables' names and the lines of its goals
    are found by reading that place again. The file may have changed or gone since, so nothing here
    relies on what it reads: names go only to variables that stand in the same places.
*/

:- module('$source_clauses',
          [ clause_place/2, clause_text/4, each_argument/3, goal_lines/5, goal_parts/2,
            is_lambda_predicate/1, new_reader/1, source_term/6, variable_names/5, written_clause/3
          ]).
:- set_module(autoload(false)).

%! each_argument(-Position, +Term, ?Argument)
%  As arg/3, which does not count through the positions under the flag iso.
each_argument(Position, Term, Argument) :-
    compound_name_arity(Term, _, Arity),
    between(1, Arity, Position),
    arg(Position, Term, Argument).

%! goal_parts(@Goal, -Parts)
%  Goal is callable, and Parts are its name and its arguments. `go()` is the goal `go`.
goal_parts(Goal, [Name|Arguments]) :-
    callable(Goal),
    (   compound(Goal) -> compound_name_arguments(Goal, Name, Arguments) ; Name = Goal, Arguments = [] ),
    atom(Name).

%! clause_place(+Reference, -Place)
%  Place is File:Line, or `none` for a clause that was not read from a file.
clause_place(Reference, Place) :-
    (   clause_property(Reference, file(File)),
        clause_property(Reference, line_count(Line))
    ->  Place = File:Line
    ;   Place = none
    ).

%! is_lambda_predicate(+Head)
%  The loader made the predicate of Head from a lambda expression.
is_lambda_predicate(Head) :-
    goal_parts(Head, [Name|_]),
    sub_atom(Name, 0, _, _, '__lambda_').

%! written_clause(+Qualified, -Clause, -Reference)
%  Clause is `Head :- Body` or a rule with `=>`, for each clause whose head unifies with that of
%  Module:Head, without the loader's rewritings.
written_clause(Module:Head, Clause, Reference) :-
    (   predicate_property(Module:Head, ssu) -> Kind = single_sided ; Kind = plain ),
    functor(Head, Name, Arity),
    functor(Own, Name, Arity),
    copy_term_nat(Head, Pattern),
    (   ( Pattern =@= Own ; Kind == single_sided ) -> true ; '$clause'(Module:Pattern, _, Reference) ),
    '$clause'(Module:Own, Stored, Reference),
    (   acyclic_term(Stored) -> with_lambdas(Module, Stored, Body) ; Body = Stored ),
    (   Kind == plain
    ->  Clause = (Own :- Body)
    ;   single_sided(Own, Body, Clause),
        \+ Own \= Head
    ).

%  The tests of the head's pattern come first, then the guard and a cut. The predicate's last clause,
%  which raises the error, has no cut.
single_sided(Head, Body, Rule) :-
    goal_parts(Head, [_|Subjects]),
    pattern(Body, Subjects, Rest),
    guard(Rest, Guards, Goal),
    (   Guards == [] -> Rule = (Head => Goal) ; comma_list(Left, [Head|Guards]), Rule = (Left => Goal) ).

pattern(Body, Subjects, Rest) :-
    (   subsumes_term((nonvar(X), X = _, _), Body),
        Body = (_, Subject = Part, More),
        compound(Part),
        is_among(Subject, Subjects)
    ->  Subject = Part,
        compound_name_arguments(Part, _, Inner),
        append(Inner, Subjects, All),
        pattern(More, All, Rest)
    ;   subsumes_term((_ == _, _), Body),
        Body = (Subject == Part, More),
        \+ compound(Part),
        is_among(Subject, Subjects)
    ->  Subject = Part,
        pattern(More, Subjects, Rest)
    ;   Rest = Body
    ).

is_among(Variable, Terms) :- var(Variable), member(Term, Terms), Term == Variable, !.

guard((First, Rest), Guards, Goal) :-
    (   First == ! -> Guards = [], Goal = Rest ; Guards = [First|More], guard(Rest, More, Goal) ).

%  The loader leaves a lambda's closure as the first argument of a goal, or chooses between the two.
with_lambdas(_, Goal, Goal) :- \+ compound(Goal), !.
with_lambdas(Module, Goal, Written) :-
    (   subsumes_term(((_ -> F = _ ; F = _), _), Goal),
        Goal = ((_ -> Chosen = Closure ; _ = Lambda), Call),
        is_lambda_predicate(Closure)
    ->  Chosen = Lambda,
        Written = Call
    ;   compound_name_arguments(Goal, Name, [Closure|Others]),
        is_lambda_predicate(Closure),
        lambda(Module, Closure, Lambda)
    ->  compound_name_arguments(Written, Name, [Lambda|Others])
    ;   compound_name_arguments(Goal, Name, Arguments),
        memberchk(Name, [ ',', ;, ->, *->, \+, forall, once, ignore, time, findall, aggregate_all,
                          with_output_to, catch, setup_call_cleanup ])
    ->  maplist(with_lambdas(Module), Arguments, Inner),
        compound_name_arguments(Written, Name, Inner)
    ;   Written = Goal
    ).

lambda(Module, Closure, Lambda) :-
    Closure =.. [Name|Shared],
    current_predicate(Module:Name/Arity),
    length(Arguments, Arity),
    append(Shared, Parameters, Arguments),
    Head =.. [Name|Arguments],
    '$clause'(Module:Head, Stored),
    with_lambdas(Module, Stored, Body),
    (   Shared == []
    ->  Lambda = (Parameters>>Body)
    ;   comma_list(Listed, Shared),
        Lambda = ({Listed}/Parameters>>Body)
    ).

%! new_reader(-Reader)
%  Reader keeps the lines of the file that was read last, also on backtracking.
new_reader(reader('', none)).

%! variable_names(+Reader, +Module, +Reference, +Clause, -Names)
%  Names has Name = Variable for the variables of Clause that have a name in its source.
variable_names(Reader, Module, Reference, Clause, Names) :-
    (   \+ ground(Clause),
        acyclic_term(Clause),
        source(Reader, Module, Reference, Clause, source(Term, Bindings, _, _))
    ->  as_stored(Term, Stored),
        (   subsumes_term(Clause, Stored),
            term_variables(Clause, Variables),
            \+ \+ ( Clause = Stored, maplist(var, Variables) ),
            ( Clause =@= Stored ; has_lambda(Clause) )
        ->  Clause = Stored,
            Names = Bindings
        ;   phrase(counterparts(Stored, Clause), Pairs),
            convlist(counterpart(Pairs), Bindings, Names)
        )
    ;   Names = []
    ).

%  Each lambda has come back with variables of its own, where the source may use one name in several.
has_lambda(Clause) :- sub_term(Part, Clause), subsumes_term(_>>_, Part), !.

as_stored(Term, Stored) :-
    strip_module(Term, _, Plain),
    (   subsumes_term((_ --> _), Plain)
    ->  catch(dcg_translate_rule(Plain, Rule), error(_, _), Rule = []),
        as_stored(Rule, Stored)
    ;   subsumes_term((_ => _), Plain)
    ->  Stored = Plain
    ;   subsumes_term((_ :- _), Plain)
    ->  Plain = (Qualified :- Body),
        strip_module(Qualified, _, Head),
        Stored = (Head :- Body)
    ;   Stored = (Plain :- true)
    ).

%  Source-Own for the variables that stand in the same place of two terms.
counterparts(Source, Own) -->
    (   { var(Source) }
    ->  ( { var(Own) } -> [Source-Own] ; { Own = call(Goal), var(Goal) } -> [Source-Goal] ; [] )
    ;   { compound(Source), compound(Own) }
    ->  { compound_name_arguments(Source, Name, Sources), compound_name_arguments(Own, Other, Owns) },
        (   { Name == (','), Sources = [First, Last], subsumes_term((_, _), First) }
        ->  { First = (A, B) },
            counterparts((A, B, Last), Own)
        ;   { Other == (','), Owns = [First, Last], subsumes_term((_, _), First) }
        ->  { First = (A, B) },
            counterparts(Source, (A, B, Last))
        ;   { Name == Other, same_length(Sources, Owns) }
        ->  foldl(counterparts, Sources, Owns)
        ;   []
        )
    ;   []
    ).

counterpart(Pairs, Name = Variable, Name = Own) :-
    member(Source-Own, Pairs),
    Source == Variable,
    !.

%! clause_text(+Reader, +Module, +Reference, -Text)
%  Text is the clause as its file has it, with the full stop.
clause_text(Reader, Module, Reference, Text) :-
    '$clause'(Module:Head, Body, Reference),
    source(Reader, Module, Reference, (Head :- Body), source(_, _, Position, Window-End)),
    arg(1, Position, Start),
    Length is End - Start,
    sub_string(Window, Start, Length, _, Whole),
    split_string(Whole, "", " \t\n", [Text]).

%! source_term(+Reader, +Module, +Reference, -Term, -Bindings, -Position)
%  Term is the clause as its file has it, with these variable_names and subterm_positions.
source_term(Reader, Module, Reference, Term, Bindings, Position) :-
    '$clause'(Module:Head, Body, Reference),
    source(Reader, Module, Reference, (Head :- Body), source(Term, Bindings, Within, _)),
    clause_place(Reference, _:First),
    arg(2, Reader, Lines),
    Last is First - 1,
    aggregate_all(sum(Length + 1),
                  ( between(1, Last, Number), arg(Number, Lines, Line), string_length(Line, Length) ),
                  Offset),
    shifted(Offset, Within, Position).

shifted(Offset, Old, New) :-
    (   integer(Old) -> New is Old + Offset
    ;   compound(Old) -> mapargs(shifted(Offset), Old, New)
    ;   New = Old
    ).

%! goal_lines(+Reader, +Module, +Reference, +Goal, -Lines)
%  Lines are those on which the clause has Goal, perhaps without its last arguments. If that cannot
%  be told, the clause's first line stands for them.
goal_lines(Reader, Module, Reference, Goal, Lines) :-
    clause_place(Reference, _:First),
    '$clause'(Module:Head, Body, Reference),
    findall(Missing-Line,
            (   source(Reader, Module, Reference, (Head :- Body), source(Term, _, Position, Text-_)),
                placed_subterm(Term, Position, Part, Offset),
                is_start_of(Part, Goal, Missing),
                sub_string(Text, 0, Offset, _, Before),
                aggregate_all(count, sub_string(Before, _, _, _, "\n"), Breaks),
                Line is First + Breaks
            ),
            Found),
    sort(Found, Sorted),
    (   group_pairs_by_key(Sorted, [_-Best|_]) -> Lines = Best ; Lines = [First] ).

is_start_of(Part, Goal, Missing) :-
    goal_parts(Part, [Name|Given]),
    Goal =.. [Name|Arguments],
    \+ \+ append(Given, _, Arguments),
    length(Given, Has),
    length(Arguments, Needs),
    Missing is Needs - Has.

placed_subterm(Term, Position, Term, Offset) :- arg(1, Position, Offset).
placed_subterm(Term, Position, Part, Offset) :-
    inner_position(Position, Term, Inner, InnerPosition),
    placed_subterm(Inner, InnerPosition, Part, Offset).

inner_position(parentheses_term_position(_, _, Position), Term, Term, Position).
inner_position(brace_term_position(_, _, Position), {Term}, Term, Position).
inner_position(term_position(_, _, _, _, Positions), Term, Argument, Position) :-
    nth1(Number, Positions, Position),
    arg(Number, Term, Argument).

%  Of the terms that start on a clause's first line, the one that is most like it.
source(Reader, Module, Reference, Clause, Source) :-
    clause_place(Reference, File:Line),
    sources_at(Reader, Module, File, Line, Sources),
    head_of(Clause, Head),
    (   member(Test, [is_variant_of(Clause), has_head(Head), has_functor_of(Head)]),
        member(Source, Sources),
        arg(1, Source, Term),
        as_stored(Term, Stored),
        call(Test, Stored)
    ->  true
    ).

head_of((Head :- _), Head).
head_of((Left => _), Head) :- ( subsumes_term((_, _), Left) -> Left = (Head, _) ; Head = Left ).

is_variant_of(Clause, Stored) :- Clause =@= Stored.

has_head(Head, Stored) :- head_of(Stored, Own), Own =@= Head.

has_functor_of(Head, Stored) :-
    head_of(Stored, Own),
    goal_parts(Own, [Name|Arguments]),
    goal_parts(Head, [Name|Others]),
    same_length(Arguments, Others).

sources_at(Reader, Module, File, Line, Sources) :-
    (   arg(1, Reader, File)
    ->  true
    ;   file_lines(File, Read),
        nb_setarg(1, Reader, File),
        nb_setarg(2, Reader, Read)
    ),
    arg(2, Reader, Lines),
    sources_within(16, Lines, Line, Module, Sources).

%  A pipe would have to be waited for, and its text is gone anyway.
file_lines(File, Lines) :-
    (   catch(( exists_file(File), read_file_to_string(File, Text, []) ), error(_, _), fail)
    ->  split_string(Text, "\n", "", List)
    ;   List = []
    ),
    compound_name_arguments(Lines, lines, List).

%  Reads from a window of so many lines, and from a larger one if a term may go on past its end.
sources_within(Size, Lines, First, Module, Sources) :-
    compound_name_arity(Lines, _, Count),
    Last is min(Count, First + Size),
    findall(Line, ( between(First, Last, Number), arg(Number, Lines, Line) ), Chosen),
    atomic_list_concat(Chosen, '\n', Window),
    setup_call_cleanup(open_string(Window, Stream),
                       first_terms(Stream, Window, Module, 100, Found, Ending),
                       close(Stream)),
    (   ( Ending == complete ; Last =:= Count )
    ->  Sources = Found
    ;   Larger is 4 * Size,
        sources_within(Larger, Lines, First, Module, Sources)
    ).

first_terms(Stream, Window, Module, Room, Sources, Ending) :-
    Options = [ module(Module), variable_names(Bindings), subterm_positions(Position),
                term_position(Start)
              ],
    (   ( Room =:= 0 ; line_count(Stream, Line), Line > 1 )
    ->  Sources = [], Ending = complete
    ;   catch(read_term(Stream, Term, Options), error(_, _), fail)
    ->  (   Term \== end_of_file,
            stream_position_data(line_count, Start, 1)
        ->  character_count(Stream, End),
            Sources = [source(Term, Bindings, Position, Window-End)|More],
            Left is Room - 1,
            first_terms(Stream, Window, Module, Left, More, Ending)
        ;   Sources = [], Ending = complete
        )
    ;   at_end_of_stream(Stream)
    ->  Sources = [], Ending = cut_short
    ;   Left is Room - 1,
        first_terms(Stream, Window, Module, Left, Sources, Ending)
    ).
