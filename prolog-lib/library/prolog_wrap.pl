/*  Putting goals around the calls of a predicate, without changing its clauses.

    The machine hands each call of a wrapped predicate to '$call_wrapped'/3.
*/

:- module(prolog_wrap,
          [ wrap_predicate/4, unwrap_predicate/2, current_predicate_wrapper/4, '$call_wrapped'/3,
            '$call_inside'/3
          ]).

:- meta_predicate
    wrap_predicate(:, +, -, 0), unwrap_predicate(:, ?), current_predicate_wrapper(:, ?, ?, ?).

%  layer(Head, Module, Depth, Name), the outermost first, which has the greatest Depth.
%  around(Depth, Head, Wrapped) :- Body
:- dynamic layer/4, around/3.

%! wrap_predicate(:Head, +Name, -Wrapped, :Body)
%  From now on a call of Head's predicate runs Body, in which Wrapped calls what it ran before. A
%  wrapper takes the place of one with its Name, or else goes around the others.
%
%      ?- wrap_predicate(fib(N, _), log, Wrapped, ( writeln(N), Wrapped )).
wrap_predicate(Qualified, Name, Wrapped, Body) :-
    must_be(atom, Name),
    must_be(var, Wrapped),
    home(Qualified, Module, Head),
    (   '$predicate_property'(Module, Head, built_in)
    ->  functor(Head, Functor, Arity),
        permission_error(modify, static_procedure, Functor/Arity)
    ;   true
    ),
    with_mutex(prolog_wrap, wrap(Module, Head, Name, Wrapped, Body)).

wrap(Module, Head, Name, Wrapped, Body) :-
    most_general_goal(Head, General),
    ( layer(General, Module, Depth, Name) -> true ; flag('$wrappers', Depth, Depth + 1) ),
    Wrapped = call('$call_inside'(Depth, Module-_, Head)),
    findall(Reference, clause(around(Depth, _, _), _, Reference), Replaced),
    assertz((around(Depth, Head, Wrapped) :- Body)),
    maplist(erase, Replaced),
    ( Replaced == [] -> asserta(layer(General, Module, Depth, Name)) ; true ),
    '$set_wrapped'(Module:Head, true).

home(Qualified, Home, Head) :-
    strip_module(Qualified, Module, Head),
    must_be(callable, Head),
    (   '$predicate_property'(Module, Head, implementation_module(Found))
    ->  Home = Found
    ;   Home = Module
    ).

%! unwrap_predicate(:Predicate, ?Name)
%  Removes the wrapper with this Name from Name/Arity, or from the predicate of a head. Fails if there
%  is none.
unwrap_predicate(Qualified, Name) :-
    strip_module(Qualified, _, Given),
    (   ( subsumes_term(_/_, Given) ; subsumes_term(_//_, Given) )
    ->  '$indicated'(Qualified, [Goal])
    ;   Goal = Qualified
    ),
    home(Goal, Module, Head),
    with_mutex(prolog_wrap,
               (   retract(layer(Head, Module, Depth, Name)),
                   retractall(around(Depth, _, _)),
                   ( layer(Head, Module, _, _) -> true ; '$set_wrapped'(Module:Head, false) )
               )).

%! current_predicate_wrapper(:Head, ?Name, ?Wrapped, ?Body)
%  wrap_predicate/4 was called with these. The outermost wrapper comes first.
current_predicate_wrapper(Qualified, Name, Wrapped, Body) :-
    strip_module(Qualified, Context, Given),
    ( var(Given) -> Module = Context, Head = Given ; home(Qualified, Module, Head) ),
    layer(Head, Module, Depth, Name),
    '$clause'(around(Depth, Head, Wrapped), Stored),
    strip_module(prolog_wrap:Stored, Inner, Plain),
    ( Inner == Context -> Body = Plain ; Body = Stored ).

%! '$call_wrapped'(+Module, +Goal, +Caller)
%  Runs the outermost wrapper of Goal.
'$call_wrapped'(Module, Goal, Caller) :-
    '$call_inside'(inf, Module-Caller, Goal).

%! '$call_inside'(+Depth, +Module-Caller, +Goal)
%  Runs the next wrapper inside the one at Depth, or else Goal's own clauses.
'$call_inside'(Outer, Module-Caller, Goal) :-
    (   layer(Goal, Module, Depth, _),
        Depth < Outer
    ->  around(Depth, Goal, call('$call_inside'(_, _-Caller, _)))
    ;   '$call_unwrapped'(Module, Goal, Caller)
    ).
