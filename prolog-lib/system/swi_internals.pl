/*  Built-ins of SWI-Prolog that its manual leaves out, but that published programs call.
*/

:- module('$swi_internals',
          [ '$set_source_module'/1, '$current_typein_module'/1, '$set_typein_module'/1,
            '$module'/2, '$hide'/1, '$clausable'/1, '$set_predicate_attribute'/3,
            '$get_predicate_attribute'/3, '$c_current_predicate'/2, '$flushed_predicate'/1,
            '$push_input_context'/1, '$pop_input_context'/0, '$member'/2, '$append'/3
          ]).

:- meta_predicate
    '$hide'(:), '$clausable'(:), '$set_predicate_attribute'(:, +, +),
    '$get_predicate_attribute'(:, +, ?), '$c_current_predicate'(?, :), '$flushed_predicate'(:).

%! '$set_source_module'(+Module)
%  Clauses are read into Module.
'$set_source_module'(Module) :- '$set_source_module'(_, Module).

%! '$current_typein_module'(-Module)
%  The toplevel reads its queries in Module.
'$current_typein_module'(Module) :-
    ( '$load_position'(_) -> Module = user ; '$current_source_module'(Module) ).

%! '$set_typein_module'(+Module)
%  As module/1.
'$set_typein_module'(Module) :- module(Module).

%! '$module'(-Old, +New)
%  As module/1, and gives the module from before.
'$module'(Old, New) :-
    '$current_typein_module'(Old),
    ( Old == New -> true ; module(New) ).

%! '$hide'(:Indicators)
%  Checks the indicators. The tracer shows these predicates as it does others.
'$hide'(Indicators) :- '$indicated'(Indicators, _).

%! '$clausable'(:Indicators)
%  Checks the indicators. clause/2 sees these predicates as it does others.
'$clausable'(Indicators) :- '$indicated'(Indicators, _).

%! '$set_predicate_attribute'(:Head, +Name, +Value)
%  Makes the declaration of this Name. Those that only concern the debugger have no effect.
'$set_predicate_attribute'(Qualified, Name, Value) :-
    strip_module(Qualified, Module, Head),
    (   ( Head = _/_ ; Head = _//_ )
    ->  Indicator = Head
    ;   functor(Head, Functor, Arity),
        Indicator = Functor/Arity
    ),
    (   declaration(Name, Declaration),
        memberchk(Value, [true, 1])
    ->  call(Module:Declaration, Indicator)
    ;   must_be(oneof([trace, hide_childs, noprofile, system, locked, clausable, iso, spy,
                       quasi_quotation_syntax, non_terminal]), Name)
    ).

declaration(transparent, module_transparent).
declaration(Name, Name) :-
    memberchk(Name, [dynamic, multifile, discontiguous, thread_local, volatile, public, det]).

%! '$get_predicate_attribute'(:Head, +Name, ?Value)
%  Value is that of the property Name(Value), or for a property without one, 1 or 0.
'$get_predicate_attribute'(Head, Name, Value) :-
    predicate_property(Head, defined),
    (   valued(Name, Property, Known)
    ->  predicate_property(Head, Property)
    ;   predicate_property(Head, Name)
    ->  Known = 1
    ;   Known = 0
    ),
    Value = Known.

valued(imported, imported_from(Module), Module).
valued(Name, Property, Value) :-
    memberchk(Name, [meta_predicate, file, line_count, number_of_clauses, number_of_rules,
                     last_modified_generation]),
    Property =.. [Name, Value].

%! '$c_current_predicate'(?Name, :Head)
%  As current_predicate/2.
'$c_current_predicate'(Name, Head) :- current_predicate(Name, Head).

%! '$flushed_predicate'(:Head)
%  The module of Head has a definition of its own for it.
'$flushed_predicate'(Qualified) :-
    strip_module(Qualified, Module, Head),
    current_predicate(_, Module:Head),
    predicate_property(Module:Head, implementation_module(Module)).

%! '$push_input_context'(+Kind)
%! '$pop_input_context'
%  In SWI-Prolog these keep a load's position while another stream is read. Here no read changes it.
'$push_input_context'(_).
'$pop_input_context'.

%! '$member'(?Item, ?List)
%  As member/2.
'$member'(Item, List) :- member(Item, List).

%! '$append'(?Front, ?Back, ?List)
%  As append/3.
'$append'(Front, Back, List) :- append(Front, Back, List).
