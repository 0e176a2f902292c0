% An exception that stays in its hub is printed, at the latest on halting.
% stderr: nobody took: left_behind
% prints: done

main :-
    hub(Hub, [capacity(2)]),
    new_logic_thread(Hub, _, throw(left_behind)),
    join_hub(Hub),
    writeln(done).
