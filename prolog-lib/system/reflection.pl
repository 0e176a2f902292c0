/*  Asking about predicates and modules.
*/

:- module('$reflection',
          [ current_predicate/2, predicate_property/2, module_property/2, default_module/2,
            set_module/1, add_import_module/3, delete_import_module/2, module/1, non_terminal/1,
            ($)/1, copy_predicate_clauses/2, '$native_meta_head'/2
          ]).

:- meta_predicate
    current_predicate(?, :), predicate_property(:, ?), set_module(:), non_terminal(:),
    $(0), copy_predicate_clauses(:, :).

%! current_predicate(?Name, :Head)
%  Head is that of a predicate called Name, as current_predicate/1 finds them.
current_predicate(Name, Qualified) :-
    split_module(Qualified, Module, Head),
    (   var(Head)
    ->  current_predicate(Module:Name/Arity),
        functor(Head, Name, Arity)
    ;   callable(Head),
        functor(Head, Name, Arity),
        current_predicate(Module:Name/Arity)
    ).

split_module(Qualified, Module, Plain) :-
    strip_module(Qualified, Outer, Term),
    (   nonvar(Term),
        Term = Module0:Plain0,
        var(Module0)
    ->  Module = Module0,
        Plain = Plain0
    ;   Module = Outer,
        Plain = Term
    ).

%! predicate_property(:Head, ?Property)
%  The predicate of Head has Property. The library that defines it is loaded if need be.
predicate_property(Qualified, Property) :-
    split_module(Qualified, Module, Head),
    (   Property == undefined
    ->  '$mentioned_predicate'(Module, Head, false),
        \+ '$predicate_property'(Module, Head, defined)
    ;   atom(Module),
        nonvar(Head)
    ->  callable(Head),
        property(Property, Module, Head)
    ;   '$mentioned_predicate'(Module, Head, true),
        property(Property, Module, Head)
    ).

property(Property, Module, Head) :-
    subsumes_term(wrapped(_), Property),
    !,
    findall(Name, current_predicate_wrapper(Module:Head, Name, _, _), Names),
    Names \== [],
    Property = wrapped(Names).
property(Property, Module, Head) :-
    (   \+ \+ ( Property = meta_predicate(_) ; Property = transparent ),
        '$native_meta_head'(Head, Meta),
        '$predicate_property'(Module, Head, foreign)
    ->  (   var(Property)
        ->  (   '$predicate_property'(Module, Head, Property)
            ;   member(Property, [meta_predicate(Meta), transparent])
            )
        ;   memberchk(Property, [meta_predicate(Meta), transparent])
        )
    ;   nonvar(Property),
        Property = implementation_module(Home),
        \+ '$predicate_property'(Module, Head, defined)
    ->  Home = Module
    ;   '$predicate_property'(Module, Head, Property)
    ).

%! '$native_meta_head'(+Goal, -Head)
%  Head is what meta_predicate/1 would be told of Goal, a built-in that is written in Rust.
'$native_meta_head'(Goal, Head) :-
    functor(Goal, Name, Arity),
    functor(Head, Name, Arity),
    (   Name == call
    ->  Extra is Arity - 1,
        Head =.. [call, Extra|Rest],
        maplist(=(?), Rest)
    ;   native(Head)
    ->  true
    ).

native((0, 0)).
native((0 ; 0)).
native((0 -> 0)).
native((0 *-> 0)).
native(\+ 0).
native(^(?, 0)).
native(@(0, +)).
native(not(0)).
native(once(0)).
native(ignore(0)).
native(forall(0, 0)).
native(findall(?, 0, -)).
native(findall(?, 0, -, ?)).
native(catch(0, ?, 0)).
native(catch_with_backtrace(0, ?, 0)).
native(call_cleanup(0, 0)).
native(setup_call_cleanup(0, 0, 0)).
native(setup_call_catcher_cleanup(0, 0, ?, 0)).
native(sig_atomic(0)).
native(undo(0)).
native(reset(0, ?, -)).
native(abolish_table_subgoals(:)).
native(bagof(?, ^, -)).
native(setof(?, ^, -)).
native(phrase(//, ?)).
native(phrase(//, ?, ?)).
native(call_dcg(//, ?, ?)).
native(assert(:)).
native(asserta(:)).
native(assertz(:)).
native(retract(:)).
native(retractall(:)).
native(assert(:, -)).
native(asserta(:, -)).
native(assertz(:, -)).
native(clause(:, ?)).
native(clause(:, ?, ?)).
native(apply(:, +)).
native(format(+, :)).
native(format(+, +, :)).
native(engine_create(?, 0, -)).
native(engine_create(?, 0, -, +)).
native(new_engine(?, 0, -)).
native(new_engine(?, 0, -, +)).
native(load_engine(+, ?, 0)).
native(new_logic_thread(+, ?, 0)).
native(thread_create(0, ?)).
native(thread_create(0, ?, +)).
native(thread_at_exit(0)).
native(thread_signal(+, 0)).

%! module_property(?Module, ?Property)
%  Property is class(Class), exports(Indicators), file(File) or exported_operators(Operators).
module_property(Module, Property) :-
    current_module(Module),
    '$module_properties'(Module, Properties),
    (   var(Property)
    ->  member(Property, Properties)
    ;   memberchk(Property, Properties)
    ).

%! default_module(+Module, ?Ancestor)
%  Ancestor is Module, or a module that it inherits from.
default_module(Module, Module).
default_module(Module, Ancestor) :-
    import_module(Module, Parent),
    default_module(Parent, Ancestor).

%! set_module(:Property)
%  base(Parent) makes the module inherit from Parent. With class(library), its exports give way to
%  other definitions without a warning.
set_module(Module:Property) :-
    must_be(compound, Property),
    (   Property = base(Parent)
    ->  '$set_parent'(Module, Parent)
    ;   Property = class(Class)
    ->  ( Class == library -> '$set_module_class'(Module, true) ; must_be(atom, Class) )
    ;   domain_error(module_property, Property)
    ).

%! add_import_module(+Module, +Parent, +Where)
%  Makes Module inherit from Parent too, at the `start` or `end` of its parents.
add_import_module(Module, Parent, Where) :-
    must_be(oneof([start, end]), Where),
    must_be(atom, Parent),
    findall(Other, import_module(Module, Other), Old),
    (   memberchk(Parent, Old)
    ->  true
    ;   default_module(Parent, Module)
    ->  permission_error(add_import, module, Parent)
    ;   Where == start
    ->  '$set_parent'(Module, [Parent|Old])
    ;   append(Old, [Parent], New),
        '$set_parent'(Module, New)
    ).

%! delete_import_module(+Module, +Parent)
%  Module inherited from Parent, and now does not. With no parent left, it inherits from `system`.
delete_import_module(Module, Parent) :-
    findall(Other, import_module(Module, Other), Old),
    selectchk(Parent, Old, New),
    ( New == [] -> '$set_parent'(Module, system) ; '$set_parent'(Module, New) ).

%! module(+Module)
%  The toplevel reads and runs its queries in Module.
module(Module) :-
    '$set_source_module'(_, Module).

%! non_terminal(:Indicators)
%  Checks the indicators. A predicate is a non-terminal when grammar rules define it.
non_terminal(Indicators) :- '$indicated'(Indicators, _).

%! $(:Goal)
%  Calls Goal, and raises a determinism_error if it fails or leaves a choice point.
$(Qualified) :-
    (   prolog_current_choice(Before),
        call(Qualified),
        prolog_current_choice(After)
    *-> ( Before == After -> true ; not_determinate(Qualified, nondet) )
    ;   not_determinate(Qualified, fail)
    ).

not_determinate(_:Goal, Found) :- '$broken_promise'(Goal, Found, goal).

%! copy_predicate_clauses(:From, :To)
%  Adds the clauses of one predicate to a dynamic or new one of the same arity. Both are indicators.
copy_predicate_clauses(From, To) :-
    '$indicated'([From, To], [Source:Old, Target:New]),
    Old =.. [_|Arguments],
    (   New =.. [_|Arguments] -> true ; domain_error(indicator_of_same_arity, To) ),
    (   predicate_property(Source:Old, implementation_module(Home)),
        predicate_property(Source:Old, defined)
    ->  true
    ;   existence_error(procedure, From)
    ),
    ( current_predicate(_, Target:New) -> true ; dynamic(To) ),
    forall(clause(Home:Old, Body), assertz(Home:(Target:New :- Body))).
