% A signal ends every wait for the operating system, and what was written is not lost.

new_pipe(Path) :-
    tmp_file(pipe, Path),
    format(atom(Command), "mkfifo '~w'", [Path]),
    shell(Command).

%  Lets a process that waits to read this named pipe go on.
release(Gate) :- open(Gate, write, Stream), close(Stream).

%  A command that reads nothing until Gate is released, and then copies its input to File.
gated(pipe(Command), Gate, File) :-
    new_pipe(Gate),
    tmp_file(copy, File),
    format(atom(Command), "cat '~w'; cat > '~w'", [Gate, File]).

long_text(Text) :- numlist(1, 30000, Numbers), atomic_list_concat(Numbers, ' ', Atom), atom_string(Atom, Text).

%  Fills the pipe of a command that is not reading. A limit may ring before the flush has begun.
stall(Out, Text) :-
    set_stream(Out, buffer_size(1000000)),
    write(Out, Text),
    forall(between(1, 3, _), times_out(flush_output(Out))).

stalled(Out, Gate, File, Text) :-
    gated(Sink, Gate, File),
    open(Sink, write, Out),
    long_text(Text),
    stall(Out, Text).

%  In reads from a command that writes nothing, and ends when Gate is released.
silent(In, Gate) :-
    new_pipe(Gate),
    format(atom(Command), "cat '~w'", [Gate]),
    open(pipe(Command), read, In).

times_out(Goal) :- catch(( call_with_time_limit(0.1, Goal), fail ), time_limit_exceeded, true).

%  Goal must be waiting when the signal comes, which calls Remedy.
despite_a_signal(Goal, Remedy) :- alarm(0.1, Remedy, _), Goal.

later(Format, Arguments) :- format(atom(Command), Format, Arguments), thread_create(shell(Command)).

eventually(Goal) :- call_with_time_limit(120, ( repeat, ( Goal -> ! ; sleep(0.01), fail ) )).

holds(File, Text) :- exists_file(File), read_file_to_string(File, Text, []).

opens(Path, open(Path, read, _)).
opens(Path, open(Path, write, _)).
opens(Path, open(Path, append, _)).
opens(Path, see(Path)).
opens(Path, consult(Path)).
opens(Path, restore_engine(Path, _)).
opens(Path, ( new_engine(_, true, Engine), save_engine(Engine, Path) )).
opens(Path, setup_call_cleanup(open(Path, read, Stream), true, close(Stream))).
opens(Path, copy_file('interrupted_waits.pl', Path)).

writes(Out, tab(Out, 2000000)).
writes(Out, flush_output(Out)).
writes(Out, seek(Out, 0, bof, _)).
writes(Out, ( set_stream(Out, buffer(false)), put_char(Out, a) )).
writes(Out, ( set_stream(Out, buffer(false)), set_stream(Out, type(binary)), put_byte(Out, 0) )).

:- begin_tests(interrupted_waits).

test(opening_a_named_pipe, forall(opens(Path, Goal))) :-
    new_pipe(Path),
    times_out(Goal).
test(opening_goes_on, Line == "one") :-
    new_pipe(Path),
    despite_a_signal(open(Path, read, In), later("echo one > '~w'", [Path])),
    read_line_to_string(In, Line),
    close(In).
test(consulting_goes_on, Found == [1, 2]) :-
    new_pipe(Path),
    new_pipe(Gate),
    later("{ echo 'piped(1).'; cat '~w'; echo 'piped(2).'; } > '~w'", [Gate, Path]),
    despite_a_signal(consult(user:Path), thread_create(release(Gate))),
    findall(N, user:piped(N), Found).
test(an_engine_through_a_pipe, Answer == the(20000)) :-
    new_pipe(Path),
    numlist(1, 20000, List),
    new_engine(Last, last(List, Last), Engine),
    thread_create(save_engine(Engine, Path), Saver),
    restore_engine(Path, Copy),
    thread_join(Saver),
    get(Copy, Answer).
test(locking) :-
    tmp_file(locked, File),
    open(File, write, Holder, [lock(write)]),
    times_out(open(File, read, _, [lock(read)])),
    despite_a_signal(open(File, append, Next, [lock(write)]), close(Holder)),
    close(Next).
test(each_way_of_writing, forall(writes(Out, Goal))) :-
    stalled(Out, Gate, _, _),
    times_out(Goal),
    close(Out, [force(true)]),
    release(Gate).
test(nothing_is_lost) :-
    stalled(Out, Gate, File, Text),
    release(Gate),
    close(Out),
    holds(File, Text).
test(nothing_is_written_twice) :-
    gated(Sink, Gate, File),
    open(Sink, write, Out),
    long_text(Text),
    despite_a_signal(write(Out, Text), release(Gate)),
    close(Out),
    holds(File, Text).
test(closing_goes_on_in_the_background) :-
    stalled(Out, Gate, File, Text),
    eventually(( times_out(close(Out)), \+ is_stream(Out) )),
    release(Gate),
    eventually(holds(File, Text)).
test(a_cleanup_handler_does_not_wait_again) :-
    gated(Sink, Gate, File),
    long_text(Text),
    setup_call_cleanup(open(Sink, write, Out), stall(Out, Text), ( flush_output(Out), close(Out) )),
    release(Gate),
    eventually(holds(File, Text)).
test(a_command_that_is_closed_in_a_cleanup_handler, forall(member(In^Goal, [_^true, In^get_char(In, _)]))) :-
    silent(In, Gate),
    times_out(call_cleanup(Goal, close(In))),
    release(Gate).
test(behind_another_writer, Status == exception(enough)) :-
    gated(Sink, Gate, _),
    open(Sink, write, Out),
    thread_create(tab(Out, 1000000), Writer),
    eventually(times_out(line_count(Out, _))),
    times_out(write(Out, a)),
    thread_signal(Writer, throw(enough)),
    thread_join(Writer, Status),
    release(Gate),
    close(Out).
test(a_signal_ends_a_read, Status == exception(enough)) :-
    silent(In, Gate),
    thread_create(read(In, _), Reader),
    eventually(times_out(line_count(In, _))),
    thread_signal(Reader, throw(enough)),
    thread_join(Reader, Status),
    release(Gate),
    close(In).
test(an_abandoned_command_is_ended, Rest == "") :-
    new_pipe(Path),
    format(atom(Command), "exec sleep 1000 > '~w'", [Path]),
    thread_create(shell(Command), Runner),
    open(Path, read, In),
    thread_signal(Runner, throw(enough)),
    thread_join(Runner, exception(enough)),
    call_with_time_limit(120, read_string(In, _, Rest)),
    close(In).
test(a_command_goes_on, Status == 3) :-
    new_pipe(Gate),
    format(atom(Command), "cat '~w'; exit 3", [Gate]),
    despite_a_signal(shell(Command, Status), release(Gate)).

:- end_tests(interrupted_waits).
