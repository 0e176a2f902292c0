/*  Predicates over infinite terms. A call also succeeds by unifying with one of its ancestors.

        :- coinductive bits/1.
        bits([Bit|Bits]) :- member(Bit, [0, 1]), bits(Bits).

        ?- Bits = [0, 1|Bits], bits(Bits).
*/

:- module(coinduction, [(coinductive)/1, op(1150, fx, coinductive)]).

:- meta_predicate coinductive(:).

%  declared(Head, Module, Source)
:- dynamic declared/3.

:- multifile system:term_expansion/2.
:- dynamic system:term_expansion/2.

system:term_expansion(Clause, Renamed) :- coinduction:renamed_clause(Clause, Renamed).

%! coinductive(:Indicators)
%  A directive, before the clauses of these predicates. The operator needs `use_module/1`.
coinductive(Indicators) :-
    (   prolog_load_context(source, Source) -> true
    ;   throw(error(context_error(nodirective, coinductive(Indicators)), _))
    ),
    '$indicated'(Indicators, Heads),
    forall(member(Module:Head, Heads), declare(Head, Module, Source)).

declare(Head, Module, Source) :-
    renamed(Head, Own),
    compile_aux_clauses([Module:(Head :- coinduction:prove(Module:Head, Module:Own))]),
    retractall(declared(Head, Module, _)),
    assertz(declared(Head, Module, Source)).

renamed(Head, Own) :-
    Head =.. [Name|Arguments],
    atom_concat('coinductive ', Name, OwnName),
    Own =.. [OwnName|Arguments].

renamed_clause(end_of_file, _) :-
    !,
    prolog_load_context(source, Source),
    retractall(declared(_, _, Source)),
    fail.
renamed_clause(Clause, Renamed) :-
    \+ \+ declared(_, _, _),
    prolog_load_context(module, Module),
    renamed_clause(Clause, Module, Renamed).

renamed_clause(Clause, Module, Renamed) :-
    callable(Clause),
    (   Clause = Inner:Plain
    ->  atom(Inner),
        Renamed = Inner:New,
        renamed_clause(Plain, Inner, New)
    ;   Clause = (Head :- Body)
    ->  Renamed = (New :- Body),
        renamed_clause(Head, Module, New)
    ;   Clause = (_ --> _)
    ->  dcg_translate_rule(Clause, Translated),
        renamed_clause(Translated, Module, Renamed)
    ;   \+ \+ declared(Clause, Module, _),
        renamed(Clause, Renamed)
    ).

prove(Goal, Clauses) :-
    ( nb_current('$coinduction', Known) -> Ancestors = Known ; Ancestors = [] ),
    (   memberchk(Goal, Ancestors)
    ;   b_setval('$coinduction', [Goal|Ancestors]),
        call(Clauses),
        b_setval('$coinduction', Ancestors)
    ).
