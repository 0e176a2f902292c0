% ISO mode has no dicts, and no other name for lists.
% options: --iso
% prints: error
% prints: error
% prints: error
% prints: '[|]'(a,b)-'[|]'(a,b)-'[|]'(a,b)
main :-
    forall(member(Text, ['t{a:1}', 'X.a', '{|a||b|}']),
           catch(term_to_atom(_, Text), error(syntax_error(_), _), writeln(error))),
    X =.. ['[|]', a, b],
    functor(Y, '[|]', 2), arg(1, Y, a), arg(2, Y, b),
    writeq(X-Y-'[|]'(a, b)), nl.
