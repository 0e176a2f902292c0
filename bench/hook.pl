% Takes the place of the classic programs' hook file, the same on every system. The harness
% appends hook_rounds/1, the number of rounds, and hook_quiet_round/0, which does the program's
% work once without printing.
%
% The quiet rounds run here and not in the programs' own loop, which would pass over a round that
% fails without having done anything. The last round is the programs' own, and prints the result.

main :-
    hook_rounds(Rounds),
    \+ ( between(2, Rounds, _), \+ hook_quiet_round ),
    q.

get_count(1).

get_cpu_time(Time) :- statistics(runtime, [Time, _]).

