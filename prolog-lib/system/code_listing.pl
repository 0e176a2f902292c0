/*  Showing what the compiler makes of a predicate.
*/

:- module('$code_listing', [bin_listing/1, vm_list/1]).

:- meta_predicate bin_listing(:), vm_list(:).

%! bin_listing(:Indicator)
%  Prints the binary clauses of Name/Arity, or of every predicate called Name.
bin_listing(Indicator) :-
    forall(listed(Indicator, Head),
           (   '$binary_clauses'(Head, Clauses)
           ->  forall(member(Clause, Clauses), portray_clause(Clause)),
               nl
           ;   too_large
           )).

%! vm_list(:Indicator)
%  Prints the BinWAM code of Name/Arity, or of every predicate called Name.
vm_list(Indicator) :-
    forall(listed(Indicator, Module:Head),
           ( functor(Head, Name, Arity),
             format('% ~q~n', [Name/Arity]),
             '$disassemble'(Module:Head, Units),
             forall(member(Unit, Units), ( Unit == none -> too_large ; writeln(Unit) ))
           )).

too_large :-
    format('% Too large to compile: it is interpreted.~n').

listed(Qualified, Module:Head) :-
    strip_module(Qualified, Context, Indicator),
    (   atom(Indicator)
    ->  findall(Context:Found, current_predicate(Indicator, Context:Found), Heads)
    ;   '$indicated'(Context:Indicator, Heads)
    ),
    (   Heads == []
    ->  existence_error(procedure, Indicator)
    ;   member(Module:Head, Heads)
    ),
    (   '$predicate_property'(Module, Head, interpreted)
    ->  true
    ;   '$predicate_property'(Module, Head, foreign)
    ->  permission_error(access, private_procedure, Indicator)
    ;   existence_error(procedure, Indicator)
    ).
