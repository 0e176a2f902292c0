% A limit on the inferences that a goal may make.

:- module('$limits', [call_with_inference_limit/3]).

:- meta_predicate call_with_inference_limit(0, +, -).

%!  call_with_inference_limit(:Goal, +Limit, -Result)
%   Calls Goal, allowing Limit inferences for each solution. Result is `!` for a last solution,
%   `true` for any other, and inference_limit_exceeded if Goal was stopped.

% An outer limit that has also been passed rings again as soon as it is put back.
call_with_inference_limit(Goal, Limit, Result) :-
    must_be(nonneg, Limit),
    '$inference_alarm'(Outer),
    catch(guarded(Goal, Limit, Outer, Outcome),
          inference_limit_exceeded,
          exceeded(Outer, Outcome)),
    Result = Outcome.

exceeded(Outer, inference_limit_exceeded) :-
    '$set_inference_alarm'(Outer).

guarded(Goal, Limit, Outer, Outcome) :-
    '$catch_all'(limited(Goal, Limit, Outer, Outcome), Ball, pass_on(Outer, Ball)).

pass_on(Outer, Ball) :-
    '$set_inference_alarm'(Outer),
    throw(Ball).

limited(Goal, Limit, Outer, Outcome) :-
    prolog_current_choice(Before),
    '$set_inference_alarm'(Outer, Limit),
    call(Goal),
    '$set_inference_alarm'(Outer),
    prolog_current_choice(After),
    (   Before == After
    ->  !,
        Outcome = !
    ;   Outcome = true
    ;   '$set_inference_alarm'(Outer, Limit),
        fail
    ).
limited(_, _, Outer, _) :-
    '$set_inference_alarm'(Outer),
    fail.
