% A sandbox loads from the folder that the host has named, and from nowhere beside it.
% options: --sandbox --swi-library=support/swi
% prints: a===>b
% prints: permission_error(access,sandboxed,files)

:- use_module(library(arrows)).

main :-
    rule(Rule), writeq(Rule), nl,
    catch(use_module(library('../lazy')), error(Error, _), true), writeq(Error), nl.
