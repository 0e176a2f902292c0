/*  Declarations with options, such as `:- dynamic edge/2 as local.`
*/

:- module('$declarations', ['$declare_as'/2, (dynamic)/2]).

:- meta_predicate dynamic(:, +).

%! '$declare_as'(+Declaration, +Parts)
%  Declares each Module:Part, which may end in `as Options`.
'$declare_as'(Declaration, Parts) :-
    forall(member(Module:Part, Parts),
           (   subsumes_term(_ as _, Part)
           ->  Part = (Indicators as Conjunction),
               comma_list(Conjunction, Options),
               declare(Declaration, Module:Indicators, Options)
           ;   declare(Declaration, Module:Part, [])
           )).

%! dynamic(:Indicators, +Options)
%  As dynamic/1, with the options thread(local|shared), multifile(Bool), discontiguous(Bool) and
%  volatile(Bool). incremental(true) is an error, since no table is.
dynamic(Indicators, Given) :-
    '$option_list'(Given, Options),
    must_be(list, Options),
    convlist(as_word, Options, Words),
    ( memberchk(incremental, Words) -> domain_error(dynamic_option, incremental(true)) ; true ),
    declare(dynamic, Indicators, Words).

as_word(Option, Word) :-
    must_be(compound, Option),
    (   ( Option = (Name = Value) ; Option =.. [Name, Value] )
    ->  (   Name == thread
        ->  must_be(oneof([local, shared]), Value),
            Word = Value
        ;   Name == abstract
        ->  Word = abstract(Value)
        ;   Value \== false,
            Word = Name
        )
    ).

declare(Declaration, Indicators, Options) :-
    maplist(must_be(nonvar), Options),
    '$indicated'(Indicators, Heads),
    forall(( member(Option, Options), further(Option, Further) ), call(Further, Indicators)),
    call(Declaration, Indicators),
    forall(( member(Option, Options), \+ further(Option, _), \+ is_usual(Option) ),
           ignored(Option, Heads)).

further(local, thread_local).
further(private, thread_local).
further(multifile, multifile).
further(discontiguous, discontiguous).

%  Clauses are shared, tables do not see through them, and no state is saved.
is_usual(shared).
is_usual(opaque).
is_usual(volatile).

ignored(Option, Heads) :-
    maplist(shown, Heads, Indicators),
    comma_list(Shown, Indicators),
    !,
    (   memberchk(Option, [incremental, monotonic, lazy, abstract(_)])
    ->  Reason = 'tables do not follow changes to it; abolish_all_tables/0 drops them'
    ;   Reason = 'there is no such option'
    ),
    print_message(warning, format('The option ~q of ~q is ignored: ~w', [Option, Shown, Reason])).
ignored(_, _).

shown(Module:Head, Shown) :-
    functor(Head, Name, Arity),
    ( Module == user -> Shown = Name/Arity ; Shown = Module:Name/Arity ).
