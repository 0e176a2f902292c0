/*  Where a clause stands in its source, and what to call it.
*/

:- module(prolog_clause, [clause_info/4, clause_info/5, clause_name/2, predicate_name/2]).

:- use_module(library(source_clauses)).

:- meta_predicate predicate_name(:, -).

%! clause_info(+Reference, -File, -Position, -Names)
%! clause_info(+Reference, -File, -Position, -Names, +Options)
%  The clause was read from File, where read_term/3 gives it the subterm_positions Position. Names is
%  varnames(Name, ...), with its variables' names in order. Options may ask for variable_names/1,
%  head/1 and body/1 of the term as it is written. Fails if the file no longer has the clause there.
clause_info(Reference, File, Position, Names) :- clause_info(Reference, File, Position, Names, []).

clause_info(Reference, File, Position, Names, Options) :-
    must_be(list, Options),
    clause_property(Reference, module(Module)),
    clause_place(Reference, File:_),
    new_reader(Reader),
    source_term(Reader, Module, Reference, Term, Bindings, Position),
    findall(Name, member(Name = _, Bindings), List),
    Names =.. [varnames|List],
    (   Term =.. [Neck, Head, Body], memberchk(Neck, [:-, -->, =>]) -> true
    ;   Head = Term, Body = true
    ),
    maplist(give([variable_names(Bindings), head(Head), body(Body)]), Options).

give(Known, Option) :-
    functor(Option, Name, Arity),
    functor(Own, Name, Arity),
    (   memberchk(Own, Known) -> Option = Own ; true ).

%! predicate_name(:Head, -Name)
%  Name is the indicator of Head as a string, with its module unless that is `user` or `system`.
predicate_name(Qualified, Name) :-
    strip_module(Qualified, Module, Head),
    must_be(callable, Head),
    functor(Head, Functor, Arity),
    (   memberchk(Module, [user, system]) -> Shown = Functor/Arity ; Shown = Module:Functor/Arity ),
    format(string(Name), '~q', [Shown]).

%! clause_name(+Reference, -Name)
%  Name is a string that says which clause of which predicate Reference is.
clause_name(Reference, Name) :-
    clause_property(Reference, predicate(Module:Functor/Arity)),
    functor(Head, Functor, Arity),
    predicate_name(Module:Head, Predicate),
    (   nth_clause(Module:Head, Number, Reference)
    ->  format(string(Name), 'clause ~d of ~s', [Number, Predicate])
    ;   format(string(Name), 'an erased clause of ~s', [Predicate])
    ).
