% Where the system has no room for machine code, the emulator runs, with no error. Under a limit on
% the address space, running out of memory is still an ordinary exception.
% stress: never
% prints: 50005000
% prints: memory

main :-
    child('ulimit -f 0', sum),
    child('ulimit -v 400000', overflow).

% The pipe keeps the limit on file sizes from applying to the output.
child(Limit, Goal) :-
    current_prolog_flag(executable, Binwam),
    source_file(main, File),
    format(atom(Command), "(~w; '~w' --native=always -q -g ~w -t halt '~w') 2>&1 | cat", [Limit, Binwam, Goal, File]),
    shell(Command, 0).

sum :- numlist(1, 10000, Numbers), sum_list(Numbers, Sum), writeln(Sum).

overflow :- catch(deeper(0, _), error(resource_error(What), _), writeln(What)).

deeper(N, Depth) :- M is N + 1, deeper(M, Inner), Depth is Inner + 1.
