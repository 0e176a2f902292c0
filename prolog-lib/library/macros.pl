/*  Named terms that are replaced as a module's clauses load.

        #define(limit, 100).
        #define(computed(Expression), Value, Value is Expression).
        #import(other_module_file).

        fits(X) :- X < #computed(2 * #limit).

    A macro matches without binding, as a `=>` rule does. The inner ones are replaced first.
*/

:- module(macros, [expand_macros/5, macro_position/1, op(10, fy, #)]).
:- set_module(autoload(false)).

%  macro(Module, Source, Name, Replacement, Goal), imported(Module, From)
:- dynamic macro/5, imported/2.

:- multifile system:term_expansion/2.
:- dynamic system:term_expansion/2.

system:term_expansion(Term, Expanded) :- macros:expansion(Term, Expanded).

expansion(Term, Expanded) :-
    prolog_load_context(module, Module),
    current_op(10, fy, Module:(#)),
    prolog_load_context(source, Source),
    (   Term = #Definition, nonvar(Definition), obey(Definition, Module, Source) -> Expanded = []
    ;   expand_macros(Module, Term, Expanded, _, _), Expanded \== Term
    ).

obey(define(Name, Replacement), Module, Source) :- obey(define(Name, Replacement, true), Module, Source).
obey(define(Name, Replacement, Goal), Module, Source) :-
    must_be(callable, Name),
    (   clause(macro(Module, Source, Old, _, OldGoal), true, Reference), Old-OldGoal =@= Name-Goal
    ->  erase(Reference)
    ;   true
    ),
    assertz(macro(Module, Source, Name, Replacement, Goal)).
obey(import(File), Module, _) :-
    use_module(Module:File, []),
    exists_source(File, Path),
    source_file_property(Path, module(From)),
    ( imported(Module, From) -> true ; assertz(imported(Module, From)) ).

%! expand_macros(+Module, +Term, -Expanded, ?Position0, ?Position)
%  Expanded is Term with the macros of Module replaced. Positions are not tracked.
expand_macros(Module, Term, Expanded, _, _) :- mapsubterms(replaced(Module, []), Term, Expanded).

replaced(Module, Within, #Written, Expanded) :-
    callable(Written),
    ( compound(Written) -> mapargs(mapsubterms(replaced(Module, Within)), Written, Call) ; Call = Written ),
    (   \+ ( member(Outer, Within), Outer =@= Call ),
        ( Home = Module ; imported(Module, Home) ),
        macro(Home, _, Name, Replacement, Goal),
        subsumes_term(Name, Call),
        Name = Call,
        call(Home:Goal)
    ->  mapsubterms(replaced(Home, [Call|Within]), Replacement, Expanded)
    ;   existence_error(macro, Call)
    ).

%! macro_position(-Position)
%  Position is File:Line:Column of the clause whose macros are being replaced.
macro_position(File:Line:Column) :-
    source_location(File, Line),
    prolog_load_context(term_position, Position),
    stream_position_data(line_position, Position, Column).
