/*  Running the goals of undo/1.
*/

:- module('$undo', ['$run_undo'/1]).

%! '$run_undo'(+Goals)
%  Calls each of Goals as ignore/1 does. The first exception is raised after them all.
'$run_undo'(Goals) :-
    findall(Ball, ( b_setval('$undoing', true), member(Goal, Goals), raises(Goal, Ball) ), Balls),
    (   member(Ball, Balls),
        subsumes_term('$unwind'(_), Ball)
    ->  throw(Ball)
    ;   Balls = [First|_]
    ->  throw(First)
    ;   true
    ).

raises(Goal, Ball) :-
    '$catch_all'(ignore(Goal), Ball, true),
    nonvar(Ball).
