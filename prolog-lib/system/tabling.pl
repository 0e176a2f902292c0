/*  Declaring tabled predicates, and asking about their tables.
*/

:- module('$tabling', [(table)/1, untable/1, current_table/2, tnot/1, abolish_module_tables/1]).

:- meta_predicate table(:), untable(:), current_table(:, -), tnot(0).

%! table(:Declarations)
%  Tables each Name/Arity, Name//Arity or head of modes in a list or conjunction. Any of these may
%  be followed by `as` and the options shared, private, dynamic or variant.
table(Declarations) :-
    declared(Declarations, Entries),
    declare_all(Entries).

declare_all([]).
declare_all([Head-Options|Entries]) :-
    (   memberchk(private, Options) -> '$table'(Head, false) ; '$table'(Head, true) ),
    (   memberchk(dynamic, Options)
    ->  Head = Module:Plain,
        functor(Plain, Name, Arity),
        dynamic(Module:Name/Arity)
    ;   true
    ),
    declare_all(Entries).

%! untable(:Declarations)
%  The predicates, given as for table/1, lose their tables and run as ordinary ones.
untable(Declarations) :-
    declared(Declarations, Entries),
    forall(member(Head-_, Entries), '$untable'(Head)).

declared(Declarations, Entries) :-
    (   acyclic_term(Declarations)
    ->  entries(Declarations, user, [], Entries, [])
    ;   type_error(acyclic_term, Declarations)
    ).

entries(Term, _, _) --> { var(Term) }, !, { instantiation_error(Term) }.
entries(Module:Term, _, Options) --> { atom(Module) }, !, entries(Term, Module, Options).
entries(Module:_, _, _) --> !, { must_be(atom, Module) }.
entries([], _, _) --> !.
entries([First|Rest], Module, Options) --> !, entries((First, Rest), Module, Options).
entries((First, Rest), Module, Options) -->
    !,
    entries(First, Module, Options),
    entries(Rest, Module, Options).
entries(Term as Given, Module, Outer) -->
    !,
    { options(Given, Options, Outer) },
    entries(Term, Module, Options).
entries(Term, Module, Options) --> { head(Term, Module, Head) }, [Head-Options].

options(Option) --> { var(Option) }, !, { instantiation_error(Option) }.
options((First, Rest)) --> !, options(First), options(Rest).
options(Option) --> { memberchk(Option, [shared, private, dynamic, variant]) }, !, [Option].
options(Option) --> { domain_error(table_option, Option) }.

head(Term, Module, Head) :-
    (   ( Term = _/_ ; Term = _//_ )
    ->  '$indicated'(Module:Term, [Head])
    ;   callable(Term)
    ->  Term =.. [Name|Given],
        modes(Given, Module, Modes),
        Plain =.. [Name|Modes],
        Head = Module:Plain
    ;   type_error(table_declaration, Term)
    ).

modes([], _, []).
modes([Given|Rest], Module, [Mode|Modes]) :-
    (   var(Given) -> Mode = index
    ;   Given = lattice(Join) -> closure(Join, Module, 3, Closure), Mode = lattice(Closure)
    ;   Given = po(Order) -> closure(Order, Module, 2, Closure), Mode = po(Closure)
    ;   Mode = Given
    ),
    modes(Rest, Module, Modes).

% A predicate may be given by its name, its indicator or its head.
closure(Given, Outer, Arity, Module:Name) :-
    strip_module(Outer:Given, Inner, Plain),
    must_be(callable, Plain),
    (   atom(Plain) -> Module:Name = Inner:Plain
    ;   Plain = Named/Arity -> strip_module(Inner:Named, Module, Name), must_be(atom, Name)
    ;   Plain \= _/_, functor(Plain, Name, Arity) -> Module = Inner
    ;   domain_error(predicate_of_arity(Arity), Plain)
    ).

%! current_table(:Variant, -Table)
%  There is a table for Variant, which Table stands for. An unbound Variant enumerates them.
current_table(Qualified, '$table'(Module:Copy)) :-
    strip_module(Qualified, Outer, Term),
    (   nonvar(Term), Term = Module:Goal -> true ; Module = Outer, Goal = Term ),
    (   nonvar(Module),
        nonvar(Goal)
    ->  true
    ;   '$tabled_calls'(Calls),
        member(Module:Found, Calls),
        ( var(Goal) -> Goal = Found ; Goal =@= Found )
    ),
    '$table_status'(Module:Goal, _),
    copy_term(Goal, Copy).

%! abolish_module_tables(+Module)
%  Drops the tables of the predicates that Module defines.
abolish_module_tables(Module) :-
    must_be(atom, Module),
    forall(( predicate_property(Module:Head, tabled),
             \+ predicate_property(Module:Head, imported_from(_))
           ),
           abolish_table_subgoals(Module:Head)).

%! tnot(:Goal)
%  The tabled Goal has no answer.
tnot(Qualified) :-
    strip_module(Qualified, Module, Goal),
    (   callable(Goal),
        '$predicate_property'(Module, Goal, tabled)
    ->  \+ Module:Goal
    ;   must_be(callable, Goal),
        functor(Goal, Name, Arity),
        permission_error(tnot, non_tabled_procedure, Name/Arity)
    ).
