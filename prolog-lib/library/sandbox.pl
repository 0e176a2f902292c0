/*  Deciding, before a goal runs, that it can only compute. The check follows the program's clauses.
    It is for programs that take queries from others; `--sandbox` confines a whole process.

    A library declares its own safe predicates with clauses for sandbox:safe_primitive(Module:Goal),
    safe_meta(Module:Goal, Called), safe_meta(Module:Goal, Context, Called),
    safe_meta_predicate(Module:Name/Arity), safe_global_variable(Name) and
    safe_prolog_flag(Flag, Value).
*/

:- module(sandbox, [safe_call/1, safe_goal/1]).

:- use_module(library(sandbox/harmless)).

:- meta_predicate safe_call(0), safe_goal(:).

:- multifile safe_primitive/1.
:- multifile safe_meta/2.
:- multifile safe_meta/3.
:- multifile safe_meta_predicate/1.
:- multifile safe_global_variable/1.
:- multifile safe_prolog_flag/2.
:- multifile safe_directive/1.
:- multifile prolog:message//1.

:- dynamic
    safe_primitive/1, safe_meta/2, safe_meta/3, safe_meta_predicate/1, safe_global_variable/1,
    safe_prolog_flag/2, safe_directive/1.

%! safe_call(:Goal)
%  Calls Goal if safe_goal/1 accepts it.
safe_call(Goal) :- safe_goal(Goal), call(Goal).

%! safe_goal(:Goal)
%  Nothing that Goal may call reaches outside its module. Otherwise raises
%  permission_error(call, sandboxed, Culprit), an instantiation error if what is called cannot be
%  told, or an existence error. The context is sandbox(Culprit, Callers).
safe_goal(Qualified) :-
    must_be(acyclic, Qualified),
    strip_module(Qualified, Module, Goal),
    list_to_assoc([top-Module], Seen),
    \+ \+ ( copy_term_nat(Goal, Plain), safe(Plain, Module, [], Seen, _) ).

%  safe(+Goal, +Module, +Callers, +Seen0, -Seen). Seen has the calls that are checked or being so,
%  and under `top` the module of the whole goal.
safe(Goal, _, Callers) --> { var(Goal) }, !, { refuse(instantiation_error, Goal, Callers) }.
safe(Inner:Goal, Module, Callers) -->
    !,
    (   { var(Inner) ; var(Goal) } -> { refuse(instantiation_error, Inner:Goal, Callers) }
    ;   { Goal = _:_ } -> safe(Goal, Module, Callers)
    ;   ( { Inner == Module } ; is_top(Inner) ) -> safe(Goal, Inner, Callers)
    ;   { is_public(Inner, Goal), \+ touches_module(Goal), meta_calls(Inner:Goal, Called) }
    ->  { maplist(qualified(Inner), Called, Qualified) },
        all_safe(Qualified, Module, Callers),
        safe(Goal, Inner, Callers)
    ;   { forbid(Inner:Goal, Callers) }
    ).
safe(Goal, Module, Callers) -->
    { must_be(callable, Goal), home(Module, Goal, Callers, Home) },
    (   { declared_calls(Home:Goal, Module, Called) } -> all_safe(Called, Module, [Home:Goal|Callers])
    ;   { is_programs(Home) } -> clauses_safe(Goal, Home, Module, Callers)
    ;   { catch(system_calls(Goal, Home, Module, Called), error(instantiation_error, _),
                refuse(instantiation_error, Home:Goal, Callers)) }
    ->  ( { is_control_goal(Goal) } -> { Path = Callers } ; { Path = [Home:Goal|Callers] } ),
        all_safe(Called, Module, Path)
    ;   { forbid(Goal, Callers) }
    ).

is_top(Module, Seen, Seen) :- get_assoc(top, Seen, Module).

qualified(Module, Goal, Module:Goal).

all_safe([], _, _) --> [].
all_safe([Goal|Goals], Module, Callers) --> safe(Goal, Module, Callers), all_safe(Goals, Module, Callers).

is_programs(Module) :- module_property(Module, class(Class)), memberchk(Class, [user, temporary]).

is_public(Module, Goal) :-
    atom(Module),
    callable(Goal),
    (   declared_calls(Module:Goal, Module, _)
    ;   is_control_goal(Goal)
    ;   member(Property, [exported, (public), (multifile), built_in]),
        predicate_property(Module:Goal, Property)
    ),
    !.

home(Module, Goal, Callers, Home) :-
    (   is_control_goal(Goal) -> Home = system
    ;   predicate_property(Module:Goal, defined)
    ->  predicate_property(Module:Goal, implementation_module(Home))
    ;   refuse(existence_error(procedure, Module:Goal), Module:Goal, Callers)
    ).

refuse(Formal, Goal, Callers) :- throw(error(Formal, sandbox(Goal, Callers))).

forbid(Goal, Callers) :- refuse(permission_error(call, sandboxed, Goal), Goal, Callers).

%  A declaration must fit the goal as it stands, without binding it.
declared_calls(Goal, Context, Called) :-
    copy_term(Goal, Copy),
    (   safe_primitive(Copy), Called = []
    ;   safe_meta(Copy, Context, Called)
    ;   safe_meta(Copy, Called)
    ;   pi_head(Indicator, Copy), safe_meta_predicate(Indicator), meta_calls(Copy, Called)
    ),
    Copy =@= Goal,
    !.

%  The clauses are first tried for any arguments. Only if what they call then cannot be told are
%  they tried for these arguments, as long as that does not go ever deeper.
clauses_safe(Goal, Home, Module, Callers, Seen0, Seen) :-
    most_general_goal(Goal, General),
    catch(bodies_safe(General, Home, Callers, Seen0, Seen), error(instantiation_error, Context),
          (   length(Callers, Depth),
              Depth < 100,
              General \=@= Goal
          ->  '$as_received'(Module, Goal, Received),
              bodies_safe(Received, Home, Callers, Seen0, Seen)
          ;   throw(error(instantiation_error, Context))
          )).

bodies_safe(Goal, Home, Callers, Seen0, Seen) :-
    variant_sha1(Home:Goal, Key),
    (   get_assoc(Key, Seen0, _) -> Seen = Seen0
    ;   predicate_property(Home:Goal, foreign) -> forbid(Home:Goal, Callers)
    ;   predicate_property(Home:Goal, number_of_rules(0)) -> Seen = Seen0
    ;   put_assoc(Key, Seen0, true, Seen1),
        findall(Body, written_rule(Home, Goal, Body), Bodies),
        all_safe(Bodies, Home, [Home:Goal|Callers], Seen1, Seen)
    ).

written_rule(Home, Goal, Body) :-
    most_general_goal(Goal, Head),
    clause(Home:Head, Body),
    Body \== true,
    foldsubterms(lambda_choice, Body, [], _),
    Head = Goal.

%  The loader lets a clause choose between a lambda and the predicate that it made of it.
lambda_choice(Choice, State, State) :-
    subsumes_term((_ -> _ = _ ; _ = _), Choice),
    Choice = (_ -> Closure = Compiled ; Closure = Lambda),
    callable(Compiled),
    functor(Compiled, Name, _),
    sub_atom(Name, 0, _, _, '__lambda_'),
    Closure = Lambda.

prolog:message(error(Formal, Context)) -->
    { subsumes_term(sandbox(_, _), Context), Context = sandbox(Goal, Callers) },
    (   { Formal == instantiation_error } -> ['The sandbox cannot tell what ~p calls'-[Goal]]
    ;   { Formal = existence_error(_, _) } -> ['The sandbox finds no predicate for ~p'-[Goal]]
    ;   ['The sandbox does not allow ~p'-[Goal]]
    ),
    callers(Callers).

callers([]) --> [].
callers([Caller|Callers]) --> [nl, '  called from ~p'-[Caller]], callers(Callers).
