% A halt does not wait long for a reader that the program has given up on, and reports the loss.
% stderr: its reader has stopped reading
% exit: 1

main :-
    tmp_file(pipe, Path),
    atom_concat('mkfifo ', Path, Command),
    shell(Command),
    thread_create(open(Path, read, _, [alias(idle)])),
    open(Path, write, Out, [alias(full)]),
    catch(call_with_time_limit(0.5, tab(Out, 200000)), time_limit_exceeded, true).
