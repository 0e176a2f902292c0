/*  The goals that a program's clauses call, as far as their text tells.

    A walk goes into control constructs, lambdas, grammar bodies and the arguments of meta-predicates.
    It runs none of the program, but may load libraries to learn what they define.
*/

:- module('$code_walk',
          [ body_goal/3, is_undefined/1, last_goal/3, program_predicate/2, program_rule/4,
            start_walk/0
          ]).
:- set_module(autoload(false)).

:- use_module(library(source_clauses)).

%  learnt(Name, Arity, Module, Depth, Closures): what closures_of/3 has found since start_walk/0.
:- thread_local learnt/5.

%! start_walk
%  Forgets what earlier walks have learnt, since the program may have changed.
start_walk :- retractall(learnt(_, _, _, _, _)).

%! program_predicate(+Classes, -Predicate)
%  Predicate is Module:Head for each predicate that a module of one of these classes has itself.
program_predicate(Classes, Module:Head) :-
    findall(Own, ( module_property(Own, class(Class)), memberchk(Class, Classes) ), Modules),
    '$mentioned_predicate'(Module, Head, true),
    memberchk(Module, Modules),
    Head \= _:_,
    predicate_property(Module:Head, defined),
    predicate_property(Module:Head, implementation_module(Module)),
    \+ is_lambda_predicate(Head).

%! program_rule(+Classes, -Predicate, -Body, -Reference)
%  A clause of a program_predicate/2 has Body, which is not `true`. A guard counts as part of it.
program_rule(Classes, Predicate, Body, Reference) :-
    start_walk,
    program_predicate(Classes, Predicate),
    rule_of(Predicate, _, Body, Reference).

rule_of(Predicate, Head, Body, Reference) :-
    predicate_property(Predicate, number_of_rules(Count)),
    Count > 0,
    written_clause(Predicate, Clause, Reference),
    (   Clause = (Head :- Body) -> Body \== true
    ;   Clause = ((Head, Guard) => Goal) -> Body = (Guard, Goal)
    ;   Clause = (Head => Body)
    ),
    acyclic_term(Body).

%! is_undefined(+Goal)
%  A call of Module:Goal would raise an existence error.
is_undefined(Module:Goal) :-
    \+ predicate_property(Module:Goal, defined),
    \+ current_prolog_flag(Module:unknown, fail).

%! body_goal(+Module, +Body, -Goal)
%  Running Body in Module may call Goal, which has its module. No control construct is given.
body_goal(Module, Body, Goal) :-
    goal(Body, Module, 3, Goal),
    Goal \= unknown(_, _).

%  Gives unknown(Variable, Extra) for a call of a variable with Extra more arguments. Depth is how
%  many predicates deep the search for undeclared meta-predicates may go.
goal(Body, Module, Depth, Goal) :- closure(Body, 0, Module, Depth, Goal).

closure(Closure, Extra, _, _, unknown(Closure, Extra)) :- var(Closure), !.
closure(Module:Closure, Extra, _, Depth, Goal) :-
    !,
    atom(Module),
    closure(Closure, Extra, Module, Depth, Goal).
closure(Closure, Extra, Module, Depth, Goal) :-
    goal_parts(Closure, Start),
    length(Added, Extra),
    append(Start, Added, Parts),
    Plain =.. Parts,
    (   control(Plain, First, Second)
    ->  ( goal(First, Module, Depth, Goal) ; goal(Second, Module, Depth, Goal) )
    ;   (   Goal = Module:Plain
        ;   inner_closure(Plain, Module, Depth, Inner, Count),
            closure(Inner, Count, Module, Depth, Goal)
        )
    ).

control((First, Second), First, Second).
control((First ; Second), First, Second).
control('|'(First, Second), First, Second).
control((First -> Second), First, Second).
control((First *-> Second), First, Second).

%  Goal calls Closure with Extra more arguments.
inner_closure(Goal, Module, Depth, Closure, Extra) :-
    (   Goal =.. [>>, Left, Closure|Arguments]
    ->  ( subsumes_term(_/_, Left) -> Left = _/Parameters ; Parameters = Left ),
        is_list(Parameters),
        length(Parameters, Taken),
        length(Arguments, Given),
        Extra is max(0, Given - Taken)
    ;   Goal = apply(Closure, Arguments)
    ->  is_list(Arguments),
        length(Arguments, Extra)
    ;   predicate_property(Module:Goal, meta_predicate(Modes))
    ->  compound(Modes),
        each_argument(Position, Modes, Mode),
        arg(Position, Goal, Argument),
        argument_closure(Mode, Argument, Closure, Extra)
    ;   Depth > 0,
        compound(Goal),
        \+ \+ ( each_argument(_, Goal, Any), may_be_closure(Any, Depth) ),
        closures_of(Module:Goal, Depth, Closures),
        member(closure(Position, Home, Extra), Closures),
        arg(Position, Goal, Argument),
        ( var(Argument) -> Closure = Argument ; Closure = Home:Argument )
    ).

argument_closure(Extra, Closure, Closure, Extra) :- integer(Extra).
argument_closure(^, Argument, Goal, 0) :- without_quantifiers(Argument, Goal).
argument_closure(//, Argument, Goal, Extra) :-
    (   var(Argument)
    ->  Goal-Extra = Argument-2
    ;   catch(dcg_translate_rule((head --> Argument), (_ :- Goal)), error(_, _), fail),
        Extra = 0
    ).

without_quantifiers(Term, Goal) :-
    (   subsumes_term(_^_, Term) -> Term = _^Inner, without_quantifiers(Inner, Goal)
    ;   subsumes_term(_:_^_, Term) -> Term = Module:_^Inner, without_quantifiers(Module:Inner, Goal)
    ;   Goal = Term
    ).

may_be_closure(Argument, Depth) :-
    (   var(Argument) -> Depth < 3 ; callable(Argument), Argument \= [_|_], Argument \== [] ).

closures_of(Module:Goal, Depth, Closures) :-
    functor(Goal, Name, Arity),
    (   learnt(Name, Arity, Module, Depth, Known)
    ->  Closures = Known
    ;   findall(closure(Position, Home, Extra),
                ( between(1, Arity, Position), calls_argument(Module:Goal, Position, Depth, Home, Extra) ),
                Closures),
        assertz(learnt(Name, Arity, Module, Depth, Closures))
    ).

%  A predicate that calls an argument without a declaration. One that also matches the argument in a
%  head is an interpreter, whose goals need not be Prolog's.
calls_argument(Module:Goal, Position, Depth, Home, Extra) :-
    functor(Goal, Name, Arity),
    functor(General, Name, Arity),
    predicate_property(Module:General, number_of_clauses(Count)),
    Count =< 4,
    predicate_property(Module:General, implementation_module(Home)),
    module_property(Home, class(user)),
    forall('$clause'(Home:General, _), ( arg(Position, General, Own), var(Own) )),
    Less is Depth - 1,
    rule_of(Home:General, Head, Body, _),
    arg(Position, Head, Parameter),
    passed_to(Parameter, Body, Call),
    goal(Call, Home, Less, unknown(Called, Extra)),
    Called == Parameter,
    !.

%  Only the goals that mention the parameter are worth following.
passed_to(Parameter, Body, Call) :-
    (   nonvar(Body), control(Body, First, Second)
    ->  ( passed_to(Parameter, First, Call) ; passed_to(Parameter, Second, Call) )
    ;   \+ free_of_var(Parameter, Body),
        Call = Body
    ).

%! last_goal(+Module, +Body, -Goal)
%  Goal may be called with nothing of Body left to do, and so with no frame of its clause.
last_goal(Module, Body, Goal) :-
    nonvar(Body),
    (   Body = Inner:Rest
    ->  atom(Inner),
        last_goal(Inner, Rest, Goal)
    ;   control(Body, First, Second)
    ->  (   ( Body = (_ ; _) ; Body = '|'(_, _) ), last_goal(Module, First, Goal)
        ;   last_goal(Module, Second, Goal)
        )
    ;   body_goal(Module, Body, Goal)
    ).
