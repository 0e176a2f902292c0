/*  The constraint that two terms are different.

    A waiting constraint is Variables-Values: the bindings that would make the terms equal. It
    holds as long as one of them is not made.
*/

:- module(dif, [dif/2]).

:- use_module(library(suspensions)).

%! dif(?X, ?Y)
%  X and Y are different terms: any unification that makes them identical fails.
%
%      ?- dif(X, a), member(X, [a,b]).
%      X = b.
dif(X, Y) :-
    X \== Y,
    (   atomic(X), nonvar(Y) -> true
    ;   var(X), atomic(Y) -> suspend([X], dif, [X]-[Y])
    ;   var(X), var(Y) -> suspend([X,Y], dif, [X]-[Y])
    ;   unifiable(X, Y, Bindings)
    ->  sides(Bindings, [], Variables, [], Values, Aliases),
        term_variables(Variables-Aliases, Watched),
        suspend(Watched, dif, Variables-Values)
    ;   true
    ).

% Aliases are the values that are variables: such a binding can be made from either side.
sides([], Xs, Xs, Ys, Ys, []).
sides([X=Y|Bindings], Xs0, Xs, Ys0, Ys, Aliases) :-
    (   var(Y) -> Aliases = [Y|More] ; Aliases = More ),
    sides(Bindings, [X|Xs0], Xs, [Y|Ys0], Ys, More).

attr_unify_hook(Suspensions, _) :- resume(Suspensions, dif).

reconsider([X|Xs]-[Y|Ys]) :- ( Xs == [] -> dif(X, Y) ; dif([X|Xs], [Y|Ys]) ).

attribute_goals(X) --> { waiting_constraints(X, dif, Constraints) }, goals(Constraints).

goals([]) --> [].
goals([Xs-Ys|Constraints]) -->
    (   { Xs = [X], Ys = [Y] } -> [dif(X, Y)]
    ;   { Left =.. [f|Xs], Right =.. [f|Ys] }, [dif(Left, Right)]
    ),
    goals(Constraints).
