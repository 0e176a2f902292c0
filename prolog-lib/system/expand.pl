/*  Term and goal expansion.

    The hooks are tried in the module being loaded and then in its ancestors, each taking up what
    the one before it gave. A library expands a directive of its own, such as `:- table`, with a
    clause for system:term_expansion/2, or simply defines it as a predicate.
*/

:- module('$expand',
          [ expand_term/2, expand_term/4, expand_goal/2, expand_goal/4, dcg_translate_rule/4,
            var_property/2, '$expand_source_term'/2
          ]).

%! expand_term(+Term, -Expanded)
%  Applies term_expansion/2, the translation of grammar rules and goal_expansion/2, as loading does.
expand_term(Term, Expanded) :-
    expand(Term, translate, Result),
    Expanded = Result.

%! expand_term(+Term, ?Position0, -Expanded, ?Position)
%  As expand_term/2. Positions are not tracked.
expand_term(Term, _, Expanded, _) :- expand_term(Term, Expanded).

%! dcg_translate_rule(+Rule, ?Position0, -Clause, ?Position)
%  As dcg_translate_rule/2. Positions are not tracked.
dcg_translate_rule(Rule, _, Clause, _) :- dcg_translate_rule(Rule, Clause).

%! '$expand_source_term'(+Term, -Expanded)
%  As expand_term/2, but leaves grammar rules to the loader if no goal can be expanded.
'$expand_source_term'(Term, Expanded) :- expand(Term, keep, Expanded).

expand(Term, _, Term) :- var(Term), !.
expand(Term, Rules, Expanded) :-
    '$current_source_module'(Module),
    '$expansion_hooks'(Module, term_expansion, Hooks),
    apply_term_hooks(Hooks, Term, Terms),
    '$expansion_hooks'(Module, goal_expansion, GoalHooks),
    (   GoalHooks == [],
        Rules == keep,
        current_prolog_flag(optimise, false)
    ->  Clauses = Terms
    ;   expand_clauses(Terms, Module, Clauses)
    ),
    (   '$has_functions'(Clauses)
    ->  '$expand_functions'(Clauses, Module, Expanded)
    ;   Expanded = Clauses
    ).

call_hook(Module/2, Name, Old, New) :- call(Module:Name, Old, New).
call_hook(Module/4, Name, Old, New) :- call(Module:Name, Old, _, New, _).

apply_term_hooks([], Term, Term).
apply_term_hooks([Hook|Hooks], Term, Expanded) :-
    (   var(Term)
    ->  Expanded = Term
    ;   is_list(Term)
    ->  apply_to_each(Term, [Hook|Hooks], Expanded)
    ;   call_hook(Hook, term_expansion, Term, Next)
    ->  Hook = Module/_,
        other_modules(Hooks, Module, Later),
        apply_term_hooks(Later, Next, Expanded)
    ;   apply_term_hooks(Hooks, Term, Expanded)
    ).

other_modules([Module/_|Hooks], Module, Hooks) :- !.
other_modules(Hooks, _, Hooks).

apply_to_each([], _, []).
apply_to_each([Term|Terms], Hooks, Expanded) :-
    apply_term_hooks(Hooks, Term, First),
    (   is_list(First)
    ->  append(First, Rest, Expanded)
    ;   Expanded = [First|Rest]
    ),
    apply_to_each(Terms, Hooks, Rest).

expand_clauses(Term, _, Term) :- var(Term), !.
expand_clauses([Term|Terms], Module, [First|Rest]) :-
    !,
    expand_clauses(Term, Module, First),
    expand_clauses(Terms, Module, Rest).
expand_clauses(Module:Term, _, Module:Expanded) :-
    atom(Module),
    !,
    expand_clauses(Term, Module, Expanded).
expand_clauses(Place:Term, Module, Place:Expanded) :-
    subsumes_term('$source_location'(_, _), Place),
    !,
    expand_clauses(Term, Module, Expanded).
expand_clauses((Head --> Body), Module, Expanded) :-
    !,
    dcg_translate_rule((Head --> Body), Clause),
    expand_clauses(Clause, Module, Expanded).
expand_clauses((Head :- Body), Module, (Head :- Expanded)) :-
    !,
    b_setval('$expanding', (Head :- Body)-[Head]),
    body(Body, Module, Expanded).
expand_clauses((Left => Body), Module, (NewLeft => Expanded)) :-
    !,
    b_setval('$expanding', (Left => Body)-[Left]),
    (   nonvar(Left),
        Left = (Head, Guard)
    ->  body(Guard, Module, NewGuard),
        NewLeft = (Head, NewGuard)
    ;   NewLeft = Left
    ),
    body(Body, Module, Expanded).
expand_clauses((:- Body), Module, (:- Expanded)) :- !, body(Body, Module, Expanded).
expand_clauses((?- Body), Module, (?- Expanded)) :- !, body(Body, Module, Expanded).
expand_clauses(Term, _, Term).

%! expand_goal(+Goal, -Expanded)
%  Applies goal_expansion/2 to Goal and to the goals within it, until nothing more changes.
expand_goal(Goal, Expanded) :-
    '$current_source_module'(Module),
    body(Goal, Module, Result),
    (   '$has_functions'(Result)
    ->  '$expand_goal_functions'(Result, Module, Plain),
        Expanded = Plain
    ;   Expanded = Result
    ).

%! expand_goal(+Goal, ?Position0, -Expanded, ?Position)
%  As expand_goal/2. Positions are not tracked.
expand_goal(Goal, _, Expanded, _) :- expand_goal(Goal, Expanded).

body(Goal, Module, Expanded) :-
    '$expansion_hooks'(Module, goal_expansion, Hooks),
    (   Hooks == [],
        Goal \= _:_,
        current_prolog_flag(optimise, false)
    ->  Expanded = Goal
    ;   cyclic_term(Goal)
    ->  Expanded = Goal
    ;   goal(Goal, Module, Hooks, [], Expanded)
    ).

%  Done holds the goals that this one came from; none of them is expanded again.
goal(Goal, _, _, _, Goal) :- \+ callable(Goal), !, passed(Goal).
goal(Module:Goal, _, _, Done, Module:Expanded) :-
    atom(Module),
    !,
    '$expansion_hooks'(Module, goal_expansion, Hooks),
    setup_call_cleanup('$set_source_module'(Old, Module),
                       once(goal(Goal, Module, Hooks, Done, Expanded)),
                       '$set_source_module'(_, Old)).
goal(Goal, Module, Hooks, Done, Expanded) :-
    \+ ( member(Earlier, Done), Earlier == Goal ),
    member(Hook, Hooks),
    call_hook(Hook, goal_expansion, Goal, Next),
    Next \== Goal,
    !,
    goal(Next, Module, Hooks, [Goal|Done], Expanded).
goal(Goal, Module, Hooks, Done, Expanded) :-
    optimised(Goal, Next),
    !,
    goal(Next, Module, Hooks, Done, Expanded).
goal((Left ; Right), Module, Hooks, Done, (Either ; Or)) :-
    !,
    expanding(Before),
    goal(Left, Module, Hooks, Done, New),
    (   is_if_then(New),
        \+ is_if_then(Left)
    ->  Either = (New, true)
    ;   Either = New
    ),
    b_setval('$expanding', Before),
    goal(Right, Module, Hooks, Done, Or),
    passed(Either).
goal(\+ Goal, Module, Hooks, Done, \+ Expanded) :-
    !,
    expanding(Before),
    goal(Goal, Module, Hooks, Done, Expanded),
    b_setval('$expanding', Before).
goal(Goal, Module, Hooks, Done, Expanded) :-
    compound(Goal),
    meta_head(Module, Goal, Head),
    !,
    Goal =.. [Name|Arguments],
    Head =.. [_|Specifiers],
    passed_data(Specifiers, Arguments),
    arguments(Specifiers, Arguments, Module, Hooks, Done, NewArguments),
    Expanded =.. [Name|NewArguments].
goal(Goal, _, _, _, Goal) :- passed(Goal).

%  Clause is being expanded, and the variables of Passed may have been bound before the present goal.
expanding(Clause-Passed) :-
    ( nb_current('$expanding', State) -> State = Clause-Passed ; Clause-Passed = []-[] ).

passed(Term) :-
    expanding(Clause-Passed),
    b_setval('$expanding', Clause-[Term|Passed]).

passed_data([], []).
passed_data([Specifier|Specifiers], [Argument|Arguments]) :-
    ( Specifier == 0 -> true ; passed(Argument) ),
    passed_data(Specifiers, Arguments).

%! var_property(+Variable, ?Property)
%  For an expansion hook. Property is name(Name) as in the source, singleton(Bool), or fresh(Bool),
%  which tells whether Variable is sure to be unbound when the goal that is being expanded is called.
var_property(Variable, name(Name)) :-
    nb_current('$load_term', _-Bindings),
    once(( member(Name = Named, Bindings), Named == Variable )).
var_property(Variable, singleton(Is)) :-
    expanding(Clause-_),
    ( Clause \== [] -> Term = Clause ; nb_current('$load_term', Term-_) ),
    term_singletons(Term, Singletons),
    ( member(Singleton, Singletons), Singleton == Variable -> Is = true ; Is = false ).
var_property(Variable, fresh(Is)) :-
    expanding(_-Passed),
    ( var(Variable), free_of_var(Variable, Passed) -> Is = true ; Is = false ).

%  On the left of a disjunction, this would take the right for its else branch.
is_if_then(Goal) :- subsumes_term((_ -> _), Goal).
is_if_then(Goal) :- subsumes_term((_ *-> _), Goal).

%  Under the flag optimise, phrase/2,3 of one non-terminal is a plain call.
optimised(phrase(Body, List), Goal) :- optimised(phrase(Body, List, []), Goal).
optimised(phrase(Body, List, Rest), Goal) :-
    current_prolog_flag(optimise, true),
    callable(Body),
    functor(Body, Name, _),
    \+ memberchk(Name, [',', ;, '|', ->, *->, \+, !, {}, [], '.', :]),
    '$grammar_body'(Body, List, Rest, Goal).

meta_head(Module, Goal, Head) :-
    (   '$native_meta_head'(Goal, Native),
        '$predicate_property'(Module, Goal, foreign)
    ->  Head = Native
    ;   '$meta_head'(Module, Goal, Head)
    ).

arguments([], [], _, _, _, []).
arguments([Specifier|Specifiers], [Old|Olds], Module, Hooks, Done, [New|News]) :-
    argument(Specifier, Old, Module, Hooks, Done, New),
    arguments(Specifiers, Olds, Module, Hooks, Done, News).

argument(0, Goal, Module, Hooks, Done, Expanded) :-
    !,
    goal(Goal, Module, Hooks, Done, Expanded).
argument(^, Goal, Module, Hooks, Done, Expanded) :-
    !,
    (   nonvar(Goal),
        Goal = Variable^Inner
    ->  Expanded = Variable^NewInner,
        argument(^, Inner, Module, Hooks, Done, NewInner)
    ;   goal(Goal, Module, Hooks, Done, New),
        term_variables(Goal, Known),
        term_variables(Known-New, All),
        append(Known, Added, All),
        (   Added == []
        ->  Expanded = New
        ;   Existential =.. [v|Added],
            Expanded = Existential^New
        )
    ).
argument(Count, Closure, Module, Hooks, Done, Expanded) :-
    integer(Count),
    callable(Closure),
    Closure \= _:_,
    length(Extra, Count),
    Closure =.. Parts,
    append(Parts, Extra, AllParts),
    Goal =.. AllParts,
    goal(Goal, Module, Hooks, Done, New),
    New \== Goal,
    term_variables(Extra, Distinct),
    Distinct == Extra,
    !,
    closure(New, Closure, Extra, Module, Expanded).
argument(_, Argument, _, _, _, Argument).

%  Closure, called with Extra, does what Goal does: Goal less its last arguments if that is enough,
%  or else a new predicate.
closure(Goal, _, Extra, _, Closure) :-
    compound(Goal),
    Goal =.. [Name|Arguments],
    append(Own, Last, Arguments),
    Last == Extra,
    term_variables(Own, Variables),
    \+ ( member(Variable, Variables), member(Argument, Extra), Variable == Argument ),
    \+ '$native_meta_head'(Goal, _),
    !,
    Closure =.. [Name|Own].
closure(Goal, Original, Extra, Module, Closure) :-
    term_variables(Original, Shared),
    flag('$auxiliary_goal', Number, Number + 1),
    atomic_list_concat(['__aux_meta_call_', Number], Name),
    Closure =.. [Name|Shared],
    append(Shared, Extra, Arguments),
    Head =.. [Name|Arguments],
    compile_aux_clauses([Module:(Head :- Goal)]).
