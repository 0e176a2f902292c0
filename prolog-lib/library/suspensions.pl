/*  What dif/2 and when/2 share: constraints that watch several variables and wake once.

    A suspension is suspension(Woken, Variables, Constraint). Each of its Variables lists it,
    newest first, in the attribute of the constraint's module. Waking binds Woken and takes the
    suspension off all its variables, so a variable that nothing waits on has no attribute left.
*/

:- module(suspensions, [resume/2, suspend/3, waiting_constraints/3]).
:- set_module(autoload(false)).

%! suspend(+Variables, +Module, +Constraint)
%  Makes Constraint wait until one of Variables is unified.
suspend(Variables, Module, Constraint) :-
    watch(Variables, Module, suspension(_, Variables, Constraint)).

watch([], _, _).
watch([X|Xs], Module, Suspension) :-
    (   get_attr(X, Module, Others) -> put_attr(X, Module, [Suspension|Others])
    ;   put_attr(X, Module, [Suspension])
    ),
    watch(Xs, Module, Suspension).

%! resume(+Suspensions, +Module)
%  Calls Module:reconsider/1 on the constraint of each suspension that still waits, oldest first.
resume([], _).
resume([suspension(Woken, Variables, Constraint)|Older], Module) :-
    resume(Older, Module),
    (   var(Woken)
    ->  Woken = true,
        unwatch(Variables, Module),
        Module:reconsider(Constraint)
    ;   true
    ).

unwatch([], _).
unwatch([X|Xs], Module) :-
    (   var(X), get_attr(X, Module, Suspensions)
    ->  without_woken(Suspensions, Waiting),
        (   Waiting == [] -> del_attr(X, Module) ; put_attr(X, Module, Waiting) )
    ;   true
    ),
    unwatch(Xs, Module).

without_woken([], []).
without_woken([Suspension|Suspensions], Waiting) :-
    Suspension = suspension(Woken, _, _),
    (   var(Woken) -> Waiting = [Suspension|More], without_woken(Suspensions, More)
    ;   Waiting = Suspensions
    ).

%! waiting_constraints(+X, +Module, -Constraints)
%  Constraints, oldest first, have X as their first variable; so each belongs to one variable.
waiting_constraints(X, Module, Constraints) :-
    get_attr(X, Module, Suspensions),
    led_by(Suspensions, X, [], Constraints).

led_by([], _, Constraints, Constraints).
led_by([suspension(Woken, [First|_], Constraint)|Older], X, Newer, Constraints) :-
    (   var(Woken), First == X -> led_by(Older, X, [Constraint|Newer], Constraints)
    ;   led_by(Older, X, Newer, Constraints)
    ).
