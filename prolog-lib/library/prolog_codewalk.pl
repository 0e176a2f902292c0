/*  Finding the calls in the program that is loaded.

        ?- prolog_walk_code([trace_reference(_:helper(_)), on_trace(report)]).
*/

:- module(prolog_codewalk, [prolog_program_clause/2, prolog_walk_code/1]).

:- meta_predicate prolog_walk_code(:).

%! prolog_program_clause(-Reference, +Options)
%  Reference is a clause of module(Module), or of the modules of module_class(Classes), by default
%  all of the program's own.
prolog_program_clause(Reference, Options) :-
    option(module(Module), Options, _),
    option(module_class(Classes), Options, [user]),
    module_property(Module, class(Class)),
    memberchk(Class, Classes),
    current_predicate(_, Module:Head),
    \+ predicate_property(Module:Head, imported_from(_)),
    \+ predicate_property(Module:Head, foreign),
    clause(Module:Head, _, Reference).

%! prolog_walk_code(:Options)
%  Looks at each goal of clauses(References), or of the clauses of prolog_program_clause/2. For one
%  that trace_reference(Pattern) subsumes, and with undefined(trace) for one that is not defined, it
%  calls on_trace(Closure) with the goal, its caller and clause(Reference), or else prints them.
%  undefined(error) raises an existence error.
prolog_walk_code(Qualified) :-
    meta_options(==(on_trace), Qualified, Options),
    option(undefined(Undefined), Options, ignore),
    must_be(oneof([ignore, error, trace]), Undefined),
    forall(( chosen_clause(Options, Reference),
             call_in(Reference, Caller, Callee),
             is_wanted(Callee, Undefined, Options)
           ),
           report(Callee, Caller, Reference, Options)).

chosen_clause(Options, Reference) :-
    (   option(clauses(References), Options) -> member(Reference, References)
    ;   prolog_program_clause(Reference, Options)
    ).

call_in(Reference, Module:Head, Home:Goal) :-
    clause_property(Reference, predicate(Module:_)),
    clause(Module:Head, Body, Reference),
    Body \== true,
    strip_module(Module:Body, Outer, Plain),
    body_term_calls(Outer:Plain, Called),
    strip_module(Outer:Called, Context, Goal),
    \+ is_control_goal(Goal),
    predicate_property(Context:Goal, implementation_module(Home)).

is_wanted(Callee, Undefined, Options) :-
    (   Undefined \== ignore, \+ predicate_property(Callee, defined)
    ->  ( Undefined == error -> pi_head(Indicator, Callee), existence_error(procedure, Indicator) ; true )
    ;   option(trace_reference(Pattern), Options), subsumes_term(Pattern, Callee)
    ).

report(Callee, Caller, Reference, Options) :-
    (   option(on_trace(Closure), Options) -> ignore(call(Closure, Callee, Caller, clause(Reference)))
    ;   maplist(pi_head, [Called, Calling], [Callee, Caller]),
        print_message(informational, format('~q calls ~q', [Calling, Called]))
    ).
