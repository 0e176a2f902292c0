% A continuation that is cut into parts behaves as one.
% stress: 2000

announce([], 0).
announce([X|Xs], Length) :- shift(X), announce(Xs, Rest), Length is Rest + 1.

drain(Goal, Balls) :-
    reset(Goal, Ball, Rest),
    ( Rest == 0 -> Balls = [] ; Balls = [Ball|Later], drain(Rest, Later) ).

descend(0, Goal) :- !, call(Goal).
descend(N, Goal) :- M is N - 1, descend(M, Goal), true(N).

true(_).

committed(X) :- descend(600, (shift(a), member(X, [1, 2]), shift(b))), !.

:- begin_tests(deep_continuations).

test(every_frame_runs, Balls-Length == List-1000) :-
    numlist(1, 1000, List),
    drain(announce(List, Length), Balls).
test(catch_far_out, Balls-Caught == [a, b]-x) :-
    drain(descend(300, catch(descend(600, (shift(a), shift(b), throw(x))), Caught, true)), Balls).
test(reset_far_out, Inner == inner) :-
    Body = descend(600, (shift(outer), shift(inner))),
    reset(descend(300, reset(Body, inner, _)), outer, Rest),
    reset(Rest, Other, End),
    End == 0, var(Other), Inner = inner.
test(cut_far_out, Xs == [1]) :-
    reset(descend(300, (descend(600, (shift(a), member(X, [1, 2]))), !)), a, Rest),
    findall(X, Rest, Xs).
test(cut_is_local_to_the_last_call, Xs == [1, 2]) :-
    findall(X, drain(committed(X), _), Xs).
test(runs_twice, Ys == [1, 2]) :-
    reset(descend(600, (shift(X), Y = X)), X, Rest),
    findall(Y, (member(X, [1, 2]), call(Rest)), Ys).

:- end_tests(deep_continuations).
