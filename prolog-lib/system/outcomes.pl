/*  What the libraries share that run goals for others, and choose among their answers.
*/

:- module('$outcomes', [better/4, outcome/3]).
:- set_module(autoload(false)).

:- meta_predicate outcome(0, ?, -).

%! outcome(:Goal, ?Answer, -Outcome)
%  Calls Goal once. Outcome is the(Answer), `no` or thrown(Ball).
outcome(Goal, Answer, Outcome) :-
    (   catch(Goal, Ball, true)
    ->  (   var(Ball)
        ->  Outcome = the(Answer)
        ;   Outcome = thrown(Ball)
        )
    ;   Outcome = no
    ).

%! better(+Comparator, +SoFar, +Other, -Best)
%  Best is SoFar if Comparator(SoFar, Other) holds, or else Other. Comparator comes with its module.
better(Comparator, SoFar, Other, Best) :-
    (   call(Comparator, SoFar, Other)
    ->  Best = SoFar
    ;   Best = Other
    ).
