/*  Opening whatever a program is given. Clauses for
    iostream:open_hook(Source, Mode, Stream, Close, Options0, Options) add kinds of source.
*/

:- module(iostream, [close_any/1, open_any/5]).

:- multifile open_hook/6.
:- dynamic open_hook/6.

%! open_any(+Source, +Mode, -Stream, -Close, +Options)
%  Source is a stream, stream(Stream), string(Text), file(Name), a `file://` URL or a file's name.
%  The goal Close undoes what was done, so it leaves open a stream that was. Options are open/4's.
open_any(Source, Mode, Stream, Close, Options) :-
    must_be(nonvar, Source),
    (   ( Source = stream(Given) -> true ; is_stream(Source), Given = Source )
    ->  Stream = Given,
        (   option(encoding(Encoding), Options)
        ->  stream_property(Stream, encoding(Old)),
            set_stream(Stream, encoding(Encoding)),
            Close = set_stream(Stream, encoding(Old))
        ;   Close = true
        )
    ;   Source = string(Text)
    ->  must_be(oneof([read]), Mode),
        open_string(Text, Stream),
        Close = close(Stream)
    ;   open_hook(Source, Mode, Stream, Close, Options, Later)
    ->  ( option(encoding(Encoding), Later) -> set_stream(Stream, encoding(Encoding)) ; true )
    ;   file_of(Source, Name),
        ( atomic(Name) -> File = Name ; absolute_file_name(Name, File, [access(Mode)]) ),
        open(File, Mode, Stream, Options),
        Close = close(Stream)
    ).

file_of(Source, Name) :-
    (   Source = file(Name) -> true
    ;   atomic(Source), atom_concat('file://', Escaped, Source) -> url_iri(Escaped, Name)
    ;   Name = Source
    ).

%! close_any(+Close)
%  Calls the goal that open_any/5 gave.
close_any(Close) :- once(Close).
