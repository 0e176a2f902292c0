/*  Summing up the answers of a goal.

    An operation is count, sum(Expr), max(Expr), min(Expr), max(Expr, Witness), min(Expr, Witness),
    bag(Term) or set(Term); any other compound term stands for the operations in its arguments.

        ?- aggregate_all(r(count, max(X)), member(X, [3,1]), R).
        R = r(2, 3).
*/

:- module(aggregate,
          [ aggregate/3, aggregate/4, aggregate_all/3, aggregate_all/4, foreach/2,
            free_variables/4
          ]).

:- meta_predicate
    aggregate(?, ^, -), aggregate(?, ?, ^, -), aggregate_all(?, 0, -), aggregate_all(?, ?, 0, -),
    foreach(0, 0).

%! aggregate(+Operation, :Goal, -Result)
%  Result sums up the answers of Goal for one binding of its free variables, as bagof/3 finds them.
aggregate(Operation, Goal, Result) :-
    plan(Operation, Plan, Sample),
    bagof(Sample, Goal, Samples),
    summary(Plan, Samples, Result).

%! aggregate(+Operation, ?Discriminator, :Goal, -Result)
%  Like aggregate/3, but equal answers count once unless they differ in Discriminator.
aggregate(Operation, Discriminator, Goal, Result) :-
    plan(Operation, Plan, Sample),
    setof(Discriminator-Sample, Goal, Pairs),
    pairs_values(Pairs, Samples),
    summary(Plan, Samples, Result).

%! aggregate_all(+Operation, :Goal, -Result)
%  Result sums up all answers of Goal. With none, max and min fail. Counts, sums and extremes take
%  constant memory.
aggregate_all(Operation, _, _) :- var(Operation), !, instantiation_error(Operation).
aggregate_all(count, Goal, Count) :- !, aggregate_all(sum(1), Goal, Count).
aggregate_all(sum(Expr), Goal, Sum) :- !,
    State = state(0, _),
    (   call(Goal), arg(1, State, Old), New is Old + Expr, nb_setarg(1, State, New), fail
    ;   arg(1, State, Sum)
    ).
aggregate_all(Operation, Goal, Result) :-
    plan(Operation, Plan, Sample),
    (   Plan = extreme(Kind)
    ->  State = state(none, _),
        (   call(Goal),
            arg(1, State, Old),
            better(Kind, Sample, Old, New),
            New \== Old,
            nb_setarg(1, State, New),
            fail
        ;   arg(1, State, Best), Best \== none, Result = Best
        )
    ;   findall(Sample, Goal, Samples),
        summary(Plan, Samples, Result)
    ).

%! aggregate_all(+Operation, ?Discriminator, :Goal, -Result)
%  Like aggregate_all/3, but equal answers count once unless they differ in Discriminator.
aggregate_all(Operation, Discriminator, Goal, Result) :-
    plan(Operation, Plan, Sample),
    findall(Discriminator-Sample, Goal, Pairs),
    sort(Pairs, Distinct),
    pairs_values(Distinct, Samples),
    summary(Plan, Samples, Result).

% plan(+Operation, -Plan, -Sample): Sample is what Plan needs of each answer.
plan(Operation, Plan, Sample) :-
    (   var(Operation) -> instantiation_error(Operation)
    ;   basic(Operation, Plan, Sample) -> true
    ;   compound(Operation)
    ->  Operation =.. [Name|Operations],
        maplist(plan, Operations, Plans, Sample),
        Plan = several(Name, Plans)
    ;   domain_error(aggregate_template, Operation)
    ).

basic(count, count, 1).
basic(sum(X), sum, X).
basic(bag(X), bag, X).
basic(set(X), set, X).
basic(max(X), extreme(max), X).
basic(min(X), extreme(min), X).
basic(max(X, Witness), extreme(max_witness), X-Witness).
basic(min(X, Witness), extreme(min_witness), X-Witness).

summary(count, Samples, Count) :- length(Samples, N), Count = N.
summary(sum, Samples, Sum) :- sum_list(Samples, Sum).
summary(bag, Samples, Samples).
summary(set, Samples, Set) :- sort(Samples, Set).
summary(extreme(Kind), [S|Ss], Result) :- foldl(better(Kind), [S|Ss], none, Best), Result = Best.
summary(several(Name, Plans), Rows, Result) :-
    column_summaries(Plans, Rows, Results),
    Result =.. [Name|Results].

column_summaries([], _, []).
column_summaries([Plan|Plans], Rows, [Result|Results]) :-
    maplist(first_and_rest, Rows, Column, Rests),
    summary(Plan, Column, Result),
    column_summaries(Plans, Rests, Results).

first_and_rest([X|Xs], X, Xs).

better(max, X, Old, New) :- ( Old == none -> New is X ; New is max(Old, X) ).
better(min, X, Old, New) :- ( Old == none -> New is X ; New is min(Old, X) ).
better(max_witness, X-Witness, Old, New) :-
    Value is X,
    (   Old = max(Best, _), Value =< Best -> New = Old ; New = max(Value, Witness) ).
better(min_witness, X-Witness, Old, New) :-
    Value is X,
    (   Old = min(Best, _), Value >= Best -> New = Old ; New = min(Value, Witness) ).

%! foreach(:Generator, :Goal)
%  The conjunction of Goal for each answer of Generator holds. Unlike forall/2 it keeps what Goal
%  does to the variables that it does not share with Generator.
foreach(Generator, Goal) :-
    term_variables(Generator, Generated),
    term_variables(Goal, Used),
    include(among(Generated), Used, Varying),
    findall(Varying, Generator, Answers),
    (   acyclic_term(Goal) -> skeleton(Goal, Varying, Skeleton, Holes, [])
    ;   exclude(among(Varying), Used, Fixed),
        pairs_keys_values(Holes, Fixed, Fixed),
        Skeleton = Goal
    ),
    pairs_keys_values(Holes, Places, Fillers),
    prove_each(Answers, pattern(Varying, Places, Skeleton), Fillers).

among(Variables, X) :- member(Y, Variables), X == Y, !.

% A subterm without varying variables leaves a hole, to be filled with the very same term each
% time: it is never copied, so Goal may change it with setarg/3.
skeleton(Term, Varying, Skeleton, Holes, Rest) :-
    (   var(Term), among(Varying, Term) -> Skeleton = Term, Holes = Rest
    ;   compound(Term),
        compound_name_arguments(Term, Name, Arguments),
        foldl(argument_skeleton(Varying), Arguments, Skeletons, Holes, Rest),
        \+ maplist(is_hole(Varying), Skeletons)
    ->  compound_name_arguments(Skeleton, Name, Skeletons)
    ;   Holes = [Skeleton-Term|Rest]
    ).

argument_skeleton(Varying, Term, Skeleton) --> skeleton(Term, Varying, Skeleton).

is_hole(Varying, Skeleton) :- var(Skeleton), \+ among(Varying, Skeleton).

prove_each([], _, _).
prove_each([Answer|Answers], Pattern, Fillers) :-
    copy_term_nat(Pattern, pattern(Answer, Fillers, Goal)),
    call(Goal),
    prove_each(Answers, Pattern, Fillers).

%! free_variables(+Goal, +Template, +Known, -Free)
%  Free is Known with, in front and last first, the variables of Goal that are not in Template and
%  not bound in Goal by ^, \+ or an all-solutions predicate.
free_variables(Goal, Template, Known, Free) :-
    term_variables(Template, Bound),
    free(Bound, Goal, Known, Free).

free(Bound, Term, Known, Free) :-
    (   var(Term)
    ->  (   ( among(Bound, Term) ; among(Known, Term) ) -> Free = Known ; Free = [Term|Known] )
    ;   binder(Term, Local, Inner) -> free_variables(Inner, Bound-Local, Known, Free)
    ;   compound(Term)
    ->  compound_name_arguments(Term, _, Arguments),
        foldl(free(Bound), Arguments, Known, Free)
    ;   Free = Known
    ).

binder(\+ _, [], true).
binder(not(_), [], true).
binder(Local^Goal, Local, Goal).
binder(setof(Local, Goal, Set), Local, Goal-Set).
binder(bagof(Local, Goal, Bag), Local, Goal-Bag).
binder(findall(_, _, List), [], List).
