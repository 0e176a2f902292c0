% A signal ends a read that is blocked, and what the read had taken is not lost.

%  Both ends of a named pipe.
with_pipe(In, Out, Goal) :-
    tmp_file(pipe, Path),
    format(atom(Command), "mkfifo '~w'", [Path]),
    shell(Command),
    thread_self(Self),
    thread_create(( open(Path, write, Stream), thread_send_message(Self, opened(Stream)) ), Opener),
    open(Path, read, In),
    thread_get_message(opened(Out)),
    thread_join(Opener),
    call_cleanup(Goal, ( close(Out), close(In) )).

send(Out, Text) :- write(Out, Text), flush_output(Out).

times_out(Goal) :- catch(( call_with_time_limit(0.05, Goal), fail ), time_limit_exceeded, true).

:- begin_tests(interrupted_reads).

test(each_kind, forall(member(In^Goal, [ In^get_char(In, _), In^peek_code(In, _), In^read(In, _),
                                         In^read_string(In, _, _), In^skip(In, 0'x),
                                         In^at_end_of_stream(In), In^read_pending_codes(In, _, _) ]))) :-
    with_pipe(In, _, times_out(Goal)).
test(nothing_is_lost, Term-Line == f(one, two)-2) :-
    with_pipe(In, Out, ( send(Out, "\uFEFFf(one,\n"), times_out(read(In, _)),
                         send(Out, "two). "), read(In, Term), line_count(In, Line) )).
test(goes_on_after_a_signal, Line == "one two") :-
    with_pipe(In, Out, ( send(Out, "one "), alarm(0.05, send(Out, "two\n"), _, [remove(true)]),
                         read_line_to_string(In, Line) )).
test(behind_another_reader, Status == true) :-
    with_pipe(In, Out, ( thread_create(get_char(In, x), Reader), times_out(peek_char(In, _)),
                         send(Out, "x"), thread_join(Reader, Status) )).

:- end_tests(interrupted_reads).
