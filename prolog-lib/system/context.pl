/*  What a predicate learns of its caller's module, where its clauses are interpreted.
*/

:- module('$context', ['$as_received'/3, '$call_transparent'/3, '$call_body'/3]).

%! '$as_received'(+Module, +Goal, -Head)
%  Head is Goal, called in Module, with its meta-arguments qualified.
'$as_received'(Module, Goal, Head) :-
    (   '$meta_head'(Module, Goal, Declaration)
    ->  Goal =.. [Name|Arguments],
        Declaration =.. [_|Modes],
        maplist(qualified_argument(Module), Modes, Arguments, Qualified),
        Head =.. [Name|Qualified]
    ;   Head = Goal
    ).

qualified_argument(Module, Mode, Argument, Qualified) :-
    (   ( integer(Mode) ; memberchk(Mode, [:, ^, //]) )
    ->  strip_module(Module:Argument, Inner, Plain),
        Qualified = Inner:Plain
    ;   Qualified = Argument
    ).

%! '$call_transparent'(+Module, +Goal, +Context)
%  Runs the clauses of Goal in Module, with Context as the context module of their goals.
'$call_transparent'(Module, Goal, Context) :-
    prolog_current_choice(Choice),
    '$own_clause'(Module, Goal, Body),
    (   Body = Writer:Plain,
        '$has_foreign_body'(Module, Goal)
    ->  solve(Plain, Writer, Context, Choice)
    ;   solve(Body, Module, Context, Choice)
    ).

%! '$call_body'(+Module, +Body, +Context)
%  Calls Body in Module, with Context as the context module of its goals.
'$call_body'(Module, Body, Context) :- opaque(Body, Module, Context).

solve(!, _, _, Choice) :-
    !,
    prolog_cut_to(Choice).
solve((First, Second), Module, Context, Choice) :-
    !,
    solve(First, Module, Context, Choice),
    solve(Second, Module, Context, Choice).
solve((If -> Then ; Else), Module, Context, Choice) :-
    !,
    (   opaque(If, Module, Context)
    ->  solve(Then, Module, Context, Choice)
    ;   solve(Else, Module, Context, Choice)
    ).
solve((If *-> Then ; Else), Module, Context, Choice) :-
    !,
    (   opaque(If, Module, Context)
    *-> solve(Then, Module, Context, Choice)
    ;   solve(Else, Module, Context, Choice)
    ).
solve((Either ; Or), Module, Context, Choice) :-
    !,
    (   solve(Either, Module, Context, Choice)
    ;   solve(Or, Module, Context, Choice)
    ).
solve((If -> Then), Module, Context, Choice) :-
    !,
    solve((If -> Then ; fail), Module, Context, Choice).
solve((If *-> Then), Module, Context, Choice) :-
    !,
    solve((If *-> Then ; fail), Module, Context, Choice).
solve(\+ Goal, Module, Context, _) :-
    !,
    \+ opaque(Goal, Module, Context).
solve(Inner:Goal, _, _, Choice) :-
    callable(Goal),
    !,
    solve(Goal, Inner, Inner, Choice).
solve(Goal, Module, Context, _) :-
    @(Module:Goal, Context).

opaque(Goal, Module, Context) :-
    prolog_current_choice(Choice),
    solve(Goal, Module, Context, Choice).
