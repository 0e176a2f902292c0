% Edinburgh input and output, and other ways to use streams that need no Rust.

:- module('$streams', [
    see/1, seen/0, seeing/1, tell/1, append/1, told/0, telling/1,
    current_stream/3, copy_stream_data/2, copy_stream_data/3, set_prolog_IO/3, '$is_terminal'/1
]).

% opened(Direction, File, Stream): see/1 or tell/1 has opened Stream.
% earlier(Direction, Stream): to go back to, latest first.
:- thread_local opened/3, earlier/2.

%! see(+Source)
%  Makes a stream or a file the current input. A file that see/1 has open is read on from where it was.
see(Source) :-
    switch(input, read, Source).

%! tell(+Sink)
%  Makes a stream or a file the current output. A file that tell/1 has open is written on.
tell(Sink) :-
    switch(output, write, Sink).

%! append(+File)
%  As tell/1, but keeps what File holds.
append(File) :-
    switch(output, append, File).

%! seen
%  Closes the current input, and goes back to the one before see/1.
seen :-
    leave(input).

%! told
%  Closes the current output, and goes back to the one before tell/1.
told :-
    leave(output).

%! seeing(?Source)
%  Source is the current input, or `user` if that is user_input.
seeing(Source) :-
    named(input, Source).

%! telling(?Sink)
%  Sink is the current output, or `user` if that is user_output.
telling(Sink) :-
    named(output, Sink).

current(input, Stream) :- current_input(Stream).
current(output, Stream) :- current_output(Stream).

make_current(input, Stream) :- set_input(Stream).
make_current(output, Stream) :- set_output(Stream).

standard(input, user_input).
standard(output, user_output).

switch(Direction, Mode, Name) :-
    (   Name == user
    ->  standard(Direction, Stream)
    ;   is_stream(Name)
    ->  Stream = Name
    ;   nonvar(Name),
        opened(Direction, Name, Stream),
        is_stream(Stream)
    ->  true
    ;   open(Name, Mode, Stream),
        current(Direction, Old),
        asserta(earlier(Direction, Old)),
        asserta(opened(Direction, Name, Stream))
    ),
    make_current(Direction, Stream).

leave(Direction) :-
    current(Direction, Stream),
    (   retract(opened(Direction, _, Stream)),
        once(retract(earlier(Direction, Old))),
        is_stream(Old)
    ->  make_current(Direction, Old)
    ;   true
    ),
    close(Stream).

named(Direction, Name) :-
    current(Direction, Stream),
    standard(Direction, Alias),
    (   stream_property(Stream, alias(Alias))
    ->  Name = user
    ;   Name = Stream
    ).

%! current_stream(?File, ?Mode, ?Stream)
%  Stream is open on File, or on a descriptor's number, or else on `[]`, to `read` or `write`.
current_stream(File, Mode, Stream) :-
    stream_property(Stream, mode(Opened)),
    (   stream_property(Stream, file_name(Name))
    ->  File = Name
    ;   stream_property(Stream, file_no(Number))
    ->  File = Number
    ;   File = []
    ),
    (   Opened == read
    ->  Mode = read
    ;   Mode = write
    ).

%! copy_stream_data(+From, +To)
%  Writes to To all that is left in From.
copy_stream_data(From, To) :-
    (   at_end_of_stream(From)
    ->  true
    ;   read_string(From, 32768, Block),
        write(To, Block),
        copy_stream_data(From, To)
    ).

%! copy_stream_data(+From, +To, +Length)
%  Writes to To the next Length characters of From.
copy_stream_data(From, To, Length) :-
    must_be(nonneg, Length),
    read_string(From, Length, Text),
    write(To, Text).

%! set_prolog_IO(+Input, +Output, +Error)
%  Makes these this thread's standard and current streams.
set_prolog_IO(Input, Output, Error) :-
    set_stream(Input, alias(user_input)),
    set_stream(Output, alias(user_output)),
    set_stream(Error, alias(user_error)),
    set_input(Input),
    set_output(Output).

%! '$is_terminal'(+Stream)
%  Stream is a terminal. Unlike stream_property/2, this takes an alias also under the flag iso.
'$is_terminal'(Name) :-
    (   atom(Name),
        current_prolog_flag(iso, true)
    ->  once(stream_property(Stream, alias(Name)))
    ;   Stream = Name
    ),
    stream_property(Stream, tty(true)).
