/*  A limit on the depth of calls.

    The machine keeps no depth, so the goal's clauses are interpreted. A limit is limit(Most, Reached),
    where Reached is the greatest depth since the last solution and outlives backtracking.
*/

:- module('$depth_limit', [call_with_depth_limit/3]).

:- meta_predicate call_with_depth_limit(0, +, -).

%! call_with_depth_limit(:Goal, +Limit, -Result)
%  Calls Goal, in which every call deeper than Limit fails. For each solution, Result is the greatest
%  depth reached since the one before. A last Result depth_limit_exceeded tells that a call failed so.
call_with_depth_limit(Qualified, Most, Result) :-
    must_be(nonneg, Most),
    strip_module(Qualified, Module, Goal),
    must_be(callable, Goal),
    (   connective(Goal) -> Depth = 2 ; Depth = 1 ),
    Limit = limit(Most, 1),
    prolog_current_choice(Before),
    (   prolog_current_choice(Start),
        limited(Limit, Depth, Module:Goal),
        prolog_current_choice(End),
        arg(2, Limit, Reached),
        nb_setarg(2, Limit, 1),
        (   Start == End -> prolog_cut_to(Before) ; true ),
        Result = Reached
    ;   arg(2, Limit, Reached),
        Reached > Most,
        Result = depth_limit_exceeded
    ).

connective((_, _)).
connective((_ ; _)).
connective((_ -> _)).
connective((_ *-> _)).
connective(\+ _).

% As call/1, for a goal at this depth.
limited(Limit, Depth, Module:Goal) :-
    prolog_current_choice(Choice),
    solve(Goal, Module, Limit, Depth, Choice).

solve(Goal, _, _, _, _) :- \+ callable(Goal), !, must_be(callable, Goal).
solve(!, _, _, _, Choice) :- !, prolog_cut_to(Choice).
solve(Module:Goal, _, Limit, Depth, Choice) :-
    !,
    must_be(atom, Module),
    solve(Goal, Module, Limit, Depth, Choice).
solve(true, _, _, _, _) :- !.
solve((A, B), Module, Limit, Depth, Choice) :-
    !,
    solve(A, Module, Limit, Depth, Choice),
    solve(B, Module, Limit, Depth, Choice).
solve(Goal, Module, Limit, Depth, Choice) :-
    connective(Goal),
    !,
    steps(Goal, solve_in(Module, Limit, Depth, Choice), Limit, Depth, Module, Control),
    call(Control).
solve(Goal, Module, _, _, _) :- is_inline(Goal), !, call(Module:Goal).
solve(Goal, Module, Limit, Depth, _) :-
    meant(Goal, Module, Meant),
    !,
    limited(Limit, Depth, Meant).
solve(Goal, Module, Limit, Depth, _) :-
    Limit = limit(Most, Reached),
    (   Depth > Reached -> nb_setarg(2, Limit, Depth) ; true ),
    Depth =< Most,
    Deeper is Depth + 1,
    (   is_interpreted(Module, Goal, Home)
    ->  '$as_received'(Module, Goal, Head),
        prolog_current_choice(Choice),
        '$clause'(Home:Head, Body),
        solve(Body, Home, Limit, Deeper, Choice)
    ;   '$native_meta_head'(Goal, Declaration)
    ->  Goal =.. [Name|Arguments],
        Declaration =.. [_|Modes],
        maplist(limited_argument(Limit, Deeper, Module), Modes, Arguments, Limited),
        Whole =.. [Name|Limited],
        call(Module:Whole)
    ;   call(Module:Goal)
    ).

solve_in(Module, Limit, Depth, Choice, Goal) :- solve(Goal, Module, Limit, Depth, Choice).

% A control construct whose parts are interpreted. A cut in a condition is local to it.
steps((A, B), Solve, _, _, _, (call(Solve, A), call(Solve, B))).
steps((A ; B), Solve, Limit, Depth, Module, (Left ; call(Solve, B))) :-
    (   nonvar(A), ( A = (_ -> _) ; A = (_ *-> _) )
    ->  steps(A, Solve, Limit, Depth, Module, Left)
    ;   Left = call(Solve, A)
    ).
steps((A -> B), Solve, Limit, Depth, Module, (limited(Limit, Depth, Module:A) -> call(Solve, B))).
steps((A *-> B), Solve, Limit, Depth, Module, (limited(Limit, Depth, Module:A) *-> call(Solve, B))).
steps(\+ A, _, Limit, Depth, Module, \+ limited(Limit, Depth, Module:A)).

% These are no calls, and have no depth.
is_inline(true).
is_inline(fail).
is_inline(_ = _).
is_inline(_ == _).
is_inline(_ \== _).
is_inline(var(_)).
is_inline(nonvar(_)).

% The goal that call/N or phrase/2,3 stands for.
meant(Goal, Module, Inner:Meant) :-
    compound(Goal),
    compound_name_arity(Goal, Name, _),
    ( Name == call -> true ; Name == phrase ),
    compound_name_arguments(Goal, Name, [First|Extra]),
    strip_module(Module:First, Inner, Closure),
    callable(Closure),
    (   Name == call
    ->  extend_goal(Closure, Extra, Meant)
    ;   Name == phrase,
        '$predicate_property'(Module, Goal, foreign),
        ( Extra = [List] -> Rest = [] ; Extra = [List, Rest] ),
        '$grammar_body'(Closure, List, Rest, Meant)
    ).

is_interpreted(Module, Goal, Home) :-
    once('$predicate_property'(Module, Goal, implementation_module(Home))),
    Home \== system,
    \+ '$predicate_property'(Module, Goal, tabled),
    (   '$predicate_property'(Module, Goal, transparent) -> '$meta_head'(Module, Goal, _) ; true ).

limited_argument(Limit, Depth, Module, Mode, Argument, Limited) :-
    (   Mode == ^, nonvar(Argument), Argument = Variables^Goal
    ->  Limited = Variables^Inner,
        limited_argument(Limit, Depth, Module, ^, Goal, Inner)
    ;   ( Mode == 0 ; Mode == ^ )
    ->  Limited = '$depth_limit':limited(Limit, Depth, Module:Argument)
    ;   Limited = Argument
    ).
