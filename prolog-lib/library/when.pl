/*  Goals that wait for a condition.

    A waiting constraint is when(Condition, Open, Goal), where Open is the part of Condition that
    does not hold yet. A ground/1 test in Open keeps only the terms still to be looked at, so
    waiting for a term that is bound bit by bit takes linear time.
*/

:- module(when, [when/2]).

:- use_module(library(suspensions)).

:- meta_predicate when(+, 0).

%! when(+Condition, :Goal)
%  Calls Goal as soon as Condition holds: nonvar(X), ground(X), ?=(X, Y), or several of these
%  joined by `,` and `;`.
when(Condition, Goal) :-
    test(Condition, [], Open),
    reconsider(when(Condition, Open, Goal)).

test(Condition, Above, Test) :-
    (   var(Condition) -> instantiation_error(Condition)
    ;   Condition = nonvar(_) -> Test = Condition
    ;   Condition = ground(X) -> Test = all_ground([X])
    ;   Condition = ?=(_, _) -> Test = Condition
    ;   member(Outer, Above), same_term(Outer, Condition) -> type_error(expression, Condition)
    ;   junction(Condition, A, B, Test, TestA, TestB)
    ->  test(A, [Condition|Above], TestA),
        test(B, [Condition|Above], TestB)
    ;   domain_error(when_condition, Condition)
    ).

junction((A, B), A, B, (C, D), C, D).
junction((A ; B), A, B, (C ; D), C, D).

reconsider(when(Condition, Open0, Goal)) :-
    open_part(Open0, Open, Triggers, []),
    (   Open == true -> call(Goal)
    ;   term_variables(Triggers, Watched),
        suspend(Watched, when, when(Condition, Open, Goal))
    ).

% open_part(+Test, -Open)//: describes variables of which one must be unified before Open holds.
open_part(nonvar(X), Open) --> ( { nonvar(X) } -> { Open = true } ; { Open = nonvar(X) }, [X] ).
open_part(all_ground(Terms), Open) -->
    (   { from_first_variable(Terms, [X|Rest]) } -> { Open = all_ground([X|Rest]) }, [X]
    ;   { Open = true }
    ).
open_part(?=(X, Y), Open) -->
    (   { unifiable(X, Y, Bindings), Bindings \== [] } -> { Open = ?=(X, Y) }, [Bindings]
    ;   { Open = true }
    ).
open_part((A, B), Open) -->
    open_part(A, OpenA),
    (   { OpenA == true } -> open_part(B, Open) ; { Open = (OpenA, B) } ).
open_part((A ; B), Open) -->
    { open_part(A, OpenA, TriggersA, []), open_part(B, OpenB, TriggersB, []) },
    (   { OpenA == true ; OpenB == true } -> { Open = true }
    ;   { Open = (OpenA ; OpenB) }, [TriggersA, TriggersB]
    ).

from_first_variable([Term|Terms], Rest) :-
    (   var(Term) -> Rest = [Term|Terms]
    ;   term_variables(Term, Variables),
        append(Variables, Terms, More),
        from_first_variable(More, Rest)
    ).

attr_unify_hook(Suspensions, _) :- resume(Suspensions, when).

attribute_goals(X) --> { waiting_constraints(X, when, Constraints) }, goals(Constraints).

goals([]) --> [].
goals([when(Condition, _, Goal)|Constraints]) --> [when(Condition, Goal)], goals(Constraints).
