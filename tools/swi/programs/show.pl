% Prints what a goal answers, with the constraints that remain, in a form that both systems share.

show(Goal) :-
    findall(Answer, answer(Goal, Answer), Answers),
    functor(Goal, Name, Arity),
    format("~q:~n", [Name/Arity]),
    forall(member(Answer, Answers), ( numbervars(Answer, 0, _), format("  ~q~n", [Answer]) )).

answer(Goal, Answer) :-
    catch(( call(Goal), copy_term(Goal, Copy, Constraints), Answer = Copy-Constraints ),
          error(Formal, _),
          copy_term_nat(raised(Formal), Answer)).
