% A program has these names and operators only if it asks for them.
% prints: existence_error(procedure,label/1)
% prints: no operator

main :-
    catch(label([]), error(Error, _), true),
    print(Error), nl,
    (   current_op(_, _, #=) -> true ; writeln('no operator') ).
