/*  Calls that wait until their arguments are bound.

        :- block merge(-, ?, -), merge(?, -, -).
*/

:- module(block_directive, [(block)/1, op(1150, fx, block)]).
:- set_module(autoload(false)).

:- meta_predicate block(:).

%  blocks(Head, Module, Variables): a call waits while all these arguments are unbound.
:- dynamic blocks/3.

%! block(:Patterns)
%  A call waits as long as, for one of the Patterns, all the arguments marked `-` are unbound.
block(Module:Patterns) :-
    comma_list(Patterns, List),
    maplist(declare(Module), List).

declare(Outer, Qualified) :-
    strip_module(Outer:Qualified, Module, Pattern),
    must_be(compound, Pattern),
    same_functor(Pattern, Head),
    Pattern =.. [_|Marks],
    Head =.. [_|Arguments],
    foldl(marked, Marks, Arguments, Variables, []),
    ( Variables == [] -> domain_error(block_pattern, Pattern) ; true ),
    assertz(blocks(Head, Module, Variables)),
    wrap_predicate(Module:Head, block, Clauses, block_directive:run(Module:Head, Clauses)).

marked(Mark, Argument) --> { must_be(oneof([-, ?, +]), Mark) }, ( { Mark == - } -> [Argument] ; [] ).

run(Module:Goal, Clauses) :-
    (   same_functor(Goal, Head),
        blocks(Head, Module, Variables),
        Head = Goal,
        maplist(var, Variables)
    ->  maplist(bound, Variables, Conditions),
        semicolon_list(Condition, Conditions),
        when(Condition, Module:Goal)
    ;   call(Clauses)
    ).

bound(Variable, nonvar(Variable)).
