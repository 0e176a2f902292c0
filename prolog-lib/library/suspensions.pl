/*  What dif/2 and when/2 share: constraints that watch several variables and wake once.

    A suspension is suspension(Woken, Variables, Constraint). Each of its Variables lists it,
    newest first, in the attribute of the constraint's module. Waking binds Woken.

    Taking each woken suspension out of long lists at once would take quadratic time. So the
    attribute may be counted(Credit, List): Credit more of them may stay before List is swept. The
    first of a list always waits, so a variable that nothing waits on has no attribute left.
*/

:- module(suspensions, [resume/2, suspend/3, waiting_constraints/3]).
:- set_module(autoload(false)).

%! suspend(+Variables, +Module, +Constraint)
%  Makes Constraint wait until one of Variables is unified.
suspend(Variables, Module, Constraint) :-
    watch(Variables, Module, suspension(_, Variables, Constraint)).

watch([], _, _).
watch([X|Xs], Module, Suspension) :-
    (   get_attr(X, Module, Others)
    ->  (   Others = counted(Credit, List)
        ->  put_attr(X, Module, counted(Credit, [Suspension|List]))
        ;   put_attr(X, Module, [Suspension|Others])
        )
    ;   put_attr(X, Module, [Suspension])
    ),
    watch(Xs, Module, Suspension).

%! resume(+Attribute, +Module)
%  Calls Module:reconsider/1 on the constraint of each suspension that still waits, oldest first.
resume([], _).
resume(counted(_, Suspensions), Module) :- resume(Suspensions, Module).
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
    (   var(X), get_attr(X, Module, Attribute)
    ->  parts(Attribute, Credit0, Suspensions),
        (   Credit0 > 0 -> from_first_waiting(Suspensions, Rest), Credit is Credit0 - 1
        ;   all_waiting(Suspensions, Rest, 0, Credit)
        ),
        (   Rest == [] -> del_attr(X, Module) ; put_attr(X, Module, counted(Credit, Rest)) )
    ;   true
    ),
    unwatch(Xs, Module).

parts(counted(Credit, Suspensions), Credit, Suspensions).
parts([Newest|Older], 0, [Newest|Older]).

from_first_waiting(Suspensions, Rest) :-
    (   Suspensions = [suspension(Woken, _, _)|Older], nonvar(Woken)
    ->  from_first_waiting(Older, Rest)
    ;   Rest = Suspensions
    ).

all_waiting([], [], Count, Count).
all_waiting([Suspension|Older], Waiting, Count0, Count) :-
    Suspension = suspension(Woken, _, _),
    (   var(Woken)
    ->  Waiting = [Suspension|More], Count1 is Count0 + 1, all_waiting(Older, More, Count1, Count)
    ;   all_waiting(Older, Waiting, Count0, Count)
    ).

%! waiting_constraints(+X, +Module, -Constraints)
%  Constraints, oldest first, have X as their first variable; so each belongs to one variable.
waiting_constraints(X, Module, Constraints) :-
    get_attr(X, Module, Attribute),
    parts(Attribute, _, Suspensions),
    led_by(Suspensions, X, [], Constraints).

led_by([], _, Constraints, Constraints).
led_by([suspension(Woken, [First|_], Constraint)|Older], X, Newer, Constraints) :-
    (   var(Woken), First == X -> led_by(Older, X, [Constraint|Newer], Constraints)
    ;   led_by(Older, X, Newer, Constraints)
    ).
