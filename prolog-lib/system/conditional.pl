/*  Conditional compilation. `load.pl` keeps the open branches, and skips what they leave out.
*/

:- module('$conditional', ['$conditional'/2]).

%! '$conditional'(+Directive, +Source)
%  Obeys if/1, elif/1, else or endif in the file Source.
'$conditional'(if(Condition), Source) :-
    (   '$load':skipping(Source)
    ->  State = done
    ;   test(Condition, State)
    ),
    asserta('$load':branch(Source, State)).
'$conditional'(elif(Condition), Source) :- next_branch(elif, Condition, Source).
'$conditional'(else, Source) :- next_branch(else, true, Source).
'$conditional'(endif, Source) :-
    (   retract('$load':branch(Source, _))
    ->  true
    ;   print_message(error, conditional(unopened(endif)))
    ).

next_branch(Directive, Condition, Source) :-
    (   retract('$load':branch(Source, Old))
    ->  (   Old == waiting
        ->  test(Condition, State)
        ;   State = done
        ),
        asserta('$load':branch(Source, State))
    ;   print_message(error, conditional(unopened(Directive)))
    ).

test(Condition, State) :-
    '$current_source_module'(Module),
    (   '$load':guarded(( expand_goal(Condition, Goal), Module:Goal ))
    ->  State = taken
    ;   State = waiting
    ).
