% '[|]'/2 is another name for '.'/2.

made(Name, Arity, Term) :- functor(New, Name, Arity), Term = New.

:- begin_tests(list_name).

test(read, X == [a, b]) :- X = '[|]'(a, '[|]'(b, [])).
test(univ, X == [a|b]) :- X =.. ['[|]', a, b].
test(functor, forall(between(1, 3, _))) :- made('[|]', 2, X), X =@= [_|_].
test(called_functor, X =@= [_|_]) :- call(functor, X, '[|]', 2).
test(kin, [A, B, C] =@= [[a|b], [_|_], [_|_]]) :-
    compound_name_arguments(A, '[|]', [a, b]),
    compound_name_arity(B, '[|]', 2),
    functor(C, '[|]', 2, compound).
test(a_list_answers_to_it, H-T == a-[]) :-
    functor([a], '[|]', 2),
    compound_name_arity([a], '[|]', 2),
    compound_name_arguments([a], '[|]', _),
    [a] =.. ['[|]', H, T].
test(its_own_name, Name-Other == '.'-'.') :- functor([a], Name, _), [a] =.. [Other|_].
test(other_arities, Name == '[|]') :- made('[|]', 3, X), functor(X, Name, 3).
test(other_terms, fail) :- functor('.'(a, b, c), '[|]', _) ; functor(f(a, b), '[|]', 2).

:- end_tests(list_name).
