% A stream's timeout ends a wait for its device, and loses nothing.

:- begin_tests(timeouts).

% The command goes on once the file exists.
gated(Before, After, Gate, pipe(Command)) :-
    tmp_file(gate, Gate),
    format(atom(Command), "~w; until [ -e '~w' ]; do sleep 0.01; done; ~w", [Before, Gate, After]).

lift(Gate, Stream) :-
    set_stream(Stream, timeout(infinite)),
    open(Gate, write, Out),
    close(Out).

test(reading, Action-Line == read-"before after") :-
    gated("printf 'before '", "echo after", Gate, Source),
    open(Source, read, In),
    peek_char(In, _),
    set_stream(In, timeout(0.01)),
    stream_property(In, timeout(0.01)),
    catch(read_line_to_string(In, _), error(timeout_error(Action, In), _), true),
    lift(Gate, In),
    read_line_to_string(In, Line),
    close(In).

test(writing, Action-Size == write-300000) :-
    tmp_file(copy, Copy),
    format(atom(Reader), "cat >'~w'", [Copy]),
    gated(true, Reader, Gate, Sink),
    open(Sink, write, Out),
    set_stream(Out, timeout(0.01)),
    catch(tab(Out, 300000), error(timeout_error(Action, Out), _), true),
    lift(Gate, Out),
    close(Out),
    size_file(Copy, Size).

test(ignored_errors, condition(access_file('/dev/full', exist))) :-
    open('/dev/full', write, Out),
    set_stream(Out, write_errors(ignore)),
    write(Out, lost),
    close(Out).

:- end_tests(timeouts).
