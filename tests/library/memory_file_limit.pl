% A memory file counts against the memory limit, and those that are dropped make room for more.
% options: --memory-limit=16m
% stress: never
% peak MB: 80
% prints: memory
% prints: done

fill(File, Megabytes) :-
    format(atom(Line), "~`xt~65536|", []),
    Lines is Megabytes * 16,
    setup_call_cleanup(open_memory_file(File, write, Out), forall(between(1, Lines, _), format(Out, "~a", [Line])), close(Out)).

main :-
    catch(( new_memory_file(Large), fill(Large, 400) ), error(resource_error(What), _), writeln(What)),
    forall(between(1, 30, _), ( new_memory_file(File), fill(File, 1) )),
    writeln(done).
