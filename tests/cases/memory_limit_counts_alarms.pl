% Pending alarms count against the memory limit (so should queued signals, thread_at_exit/1 goals and flags).
% options: --memory-limit=100m
% stress: never
% prints: refused
% peak MB: 200
main :- numlist(1, 1000, L),
    catch((forall(between(1, 30000, _), alarm(1000, is_list(L), _)), R = accepted),
          error(resource_error(memory), _), R = refused),
    writeln(R).
