% Calling or asking about predicates that do not exist leaves nothing behind (it also escapes --memory-limit).
% prints: done
% stress: never
% peak MB: 60
main :- forall(between(1, 1000000, I),
               ( atom_concat(p, I, P), catch(P, error(existence_error(_, _), _), true) )),
    writeln(done).
