% A table without end meets the memory limit, and gives its memory back.
% options: --memory-limit=3m
% stress: 20000
% prints: answers-true
% prints: subgoals-true

:- table answers/1, subgoals/1.

answers(0).
answers(N) :- answers(M), N is M + 1.
subgoals(N) :- M is N + 1, subgoals(M).

main :-
    forall(member(Goal, [answers(_), subgoals(0)]),
           (   catch(Goal, error(resource_error(_), _), true),
               statistics(table_space_used, Bytes),
               functor(Goal, Name, _),
               ( Bytes < 100000 -> Freed = true ; Freed = Bytes ),
               print(Name-Freed), nl
           )).
