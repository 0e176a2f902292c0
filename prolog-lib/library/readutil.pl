% Reading all of a stream or a file. read_line_to_string/2 and read_line_to_codes/2,3 are built in.

:- module(readutil, [
    read_stream_to_codes/2, read_stream_to_codes/3,
    read_file_to_codes/3, read_file_to_string/3, read_file_to_terms/3
]).

%! read_stream_to_codes(+Stream, -Codes)
%! read_stream_to_codes(+Stream, -Codes, ?Tail)
%  Codes is all that is left in Stream, followed by Tail.
read_stream_to_codes(Stream, Codes) :-
    read_stream_to_codes(Stream, Codes, []).

read_stream_to_codes(Stream, Codes, Tail) :-
    read_string(Stream, _, Text),
    format(codes(Codes, Tail), '~w', [Text]).

%! read_file_to_codes(+File, -Codes, +Options)
%  Codes is the content of File. Options are those of absolute_file_name/3 and open/4, and tail/1.
read_file_to_codes(File, Codes, Options) :-
    option(tail(Tail), Options, []),
    reading(File, Options, Stream, read_stream_to_codes(Stream, Codes, Tail)).

%! read_file_to_string(+File, -String, +Options)
%  String is the content of File. Options are those of absolute_file_name/3 and open/4.
read_file_to_string(File, String, Options) :-
    reading(File, Options, Stream, read_string(Stream, _, String)).

%! read_file_to_terms(+File, -Terms, +Options)
%  Terms are the clauses in File. Options are as for read_file_to_codes/3 and read_term/3.
read_file_to_terms(File, Terms, Options) :-
    is_dict(Options),
    !,
    '$option_list'(Options, List),
    read_file_to_terms(File, Terms, List).
read_file_to_terms(File, Terms, Options) :-
    option(tail(Tail), Options, []),
    include(among([module, double_quotes, back_quotes, var_prefix, syntax_errors]), Options, Syntax),
    reading(File, Options, Stream, terms(Stream, Syntax, Read, Tail)),
    Terms = Read.

terms(Stream, Options, Terms, Tail) :-
    read_term(Stream, Term, Options),
    (   Term == end_of_file
    ->  Terms = Tail
    ;   Terms = [Term|More],
        terms(Stream, Options, More, Tail)
    ).

reading(File, Options, Stream, Goal) :-
    is_dict(Options),
    !,
    '$option_list'(Options, List),
    reading(File, List, Stream, Goal).
reading(File, Options, Stream, Goal) :-
    absolute_file_name(File, Path, [access(read)|Options]),
    include(among([type, encoding, bom, newline, lock, wait]), Options, Settings),
    setup_call_cleanup(open(Path, read, Stream, Settings), Goal, close(Stream)).

among(Names, Option) :-
    ( Option = (Name = _) -> true ; functor(Option, Name, 1) ),
    memberchk(Name, Names).
