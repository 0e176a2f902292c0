% Comma-separated values, as RFC 4180 describes them. A row is a term such as row(a, 1, 'b c').
%
% Options for reading, with their defaults:
%   separator(0',)        a tab for a file named *.tsv; X for one whose first line is `sep=X`
%   ignore_quotes(false)  whether double quotes are ordinary characters
%   strip(false)          whether blanks around a field are dropped
%   convert(true)         whether a field that spells a number becomes one
%   case(preserve)        or `up` or `down`
%   functor(row), arity(_)
%   match_arity(true)     whether a row with another number of fields is an error; blank lines
%                         among rows of several fields are then skipped
%   skip_header(Prefix)   skips the first lines that start with Prefix, and empty lines after them
% For writing there is separator/1. The predicates on files also take the options of open/4.
%
% A row ends at CR LF, LF or CR. Between quotes these are data, and are read and written as they
% are, whatever the stream's newline option.
%
% No separator is guessed. If none is given and a file's first line has semicolons, tabs or bars but
% not the default one, a warning says so.

:- module(csv, [
    csv//1, csv//2, csv_read_file/2, csv_read_file/3, csv_read_stream/3,
    csv_read_file_row/3, csv_read_row/3, csv_options/2,
    csv_write_file/2, csv_write_file/3, csv_write_stream/3
]).

:- multifile prolog:error_message//1.

prolog:error_message(domain_error(row_arity(Expected), Found)) -->
    [ 'The number of fields in this row is ~w and not ~w (the option match_arity(false) allows that, \c
       and skip_header/1 skips leading comments)'-[Found, Expected] ].

%! csv_options(-Compiled, +Options)
%  Compiled is the form of Options that csv_read_row/3 takes.
csv_options(csv(syntax(Separator, Quote, Strip), Convert, Case, Functor, Arity, Match), Options) :-
    option(separator(Separator), Options, 0',),
    must_be(integer, Separator),
    (   option(ignore_quotes(true), Options)
    ->  Quote = none
    ;   Quote = 0'"
    ),
    option(strip(Strip), Options, false),
    option(convert(Convert), Options, true),
    option(case(Case), Options, preserve),
    must_be(oneof([preserve, up, down]), Case),
    option(functor(Functor), Options, row),
    option(arity(Arity), Options, _),
    option(match_arity(Match), Options, true).

%! csv_read_file(+File, -Rows)
%! csv_read_file(+File, -Rows, +Options)
%  Rows are the rows of File.
csv_read_file(File, Rows) :-
    csv_read_file(File, Rows, []).

csv_read_file(File, Rows, Options) :-
    with_file(File, read, Options, Stream, All, csv_read_stream(Stream, Rows, All)).

%! csv_read_stream(+Stream, -Rows, +Options)
%  Rows are the rows left in Stream.
csv_read_stream(Stream, Rows, Options) :-
    csv_options(Compiled, Options),
    skip_header(Stream, Options),
    stream_rows(Stream, Compiled, Read),
    Rows = Read.

stream_rows(Stream, Compiled, Rows) :-
    csv_read_row(Stream, Row, Compiled),
    (   Row == end_of_file
    ->  Rows = []
    ;   Rows = [Row|More],
        stream_rows(Stream, Compiled, More)
    ).

%! csv_read_file_row(+File, -Row, +Options)
%  Row is each row of File in turn, of any arity. The option line(Number) counts them from 1.
csv_read_file_row(File, Row, Options) :-
    with_file(File, read, Options, Stream, All, each_row(Stream, Row, All)).

each_row(Stream, Row, Options) :-
    csv_options(Compiled, Options),
    skip_header(Stream, Options),
    between(1, inf, Number),
    csv_read_row(Stream, Read, Compiled),
    (   Read == end_of_file
    ->  !,
        fail
    ;   ignore(option(line(Line), Options)),
        Line = Number,
        Row = Read
    ).

%! csv_read_row(+Stream, -Row, +Compiled)
%  Row is the next row of Stream, or `end_of_file`.
csv_read_row(Stream, Row, Compiled) :-
    line_count(Stream, Line),
    character_count(Stream, Offset),
    '$read_verbatim_line'(Stream, Codes),
    (   Codes == []
    ->  Row = end_of_file
    ;   filler(Compiled, Codes, [])
    ->  csv_read_row(Stream, Row, Compiled)
    ;   row(Read, Compiled, line(Stream, Line, Offset), Codes, _),
        Row = Read
    ).

% A blank line, where a row must have several fields.
filler(csv(syntax(Separator, _, _), _, _, _, Arity, true)) -->
    { integer(Arity), Arity > 1 },
    blanks(true, Separator),
    ( line_end -> [] ; \+ [_] ).

with_file(File, Mode, Options, Stream, All, Goal) :-
    is_dict(Options),
    !,
    '$option_list'(Options, List),
    with_file(File, Mode, List, Stream, All, Goal).
with_file(File, Mode, Options, Stream, All, Goal) :-
    include(open_option, Options, Settings),
    setup_call_cleanup(open(File, Mode, Stream, Settings),
                       ( with_separator(File, Stream, Options, All), Goal ),
                       close(Stream)).

with_separator(File, Stream, Options, All) :-
    (   option(separator(_), Options)
    ->  All = Options
    ;   All = [separator(Separator)|Options],
        first_line(Stream, Line),
        (   string_concat("sep=", Declared, Line),
            string_codes(Declared, [Separator])
        ->  '$read_verbatim_line'(Stream, _)
        ;   file_name_extension(_, Extension, File),
            ( downcase_atom(Extension, tsv) -> Separator = 0'\t ; Separator = 0', ),
            ( option(skip_header(_), Options) -> true ; check_separator(File, Line, Separator) )
        )
    ).

% Empty for anything but a plain file that is being read, since looking ahead might wait.
first_line(Stream, Line) :-
    (   stream_property(Stream, input),
        stream_property(Stream, reposition(true))
    ->  peek_string(Stream, 4096, Start),
        split_string(Start, "\r\n", "", [Line|_])
    ;   Line = ""
    ).

check_separator(File, Line, Separator) :-
    string_codes(Line, Codes),
    outside_quotes(Codes, Bare),
    (   \+ memberchk(Separator, Bare),
        member(Other-Name, [0';-semicolons, 0'\t-tabs, 0'|-bars, 0',-commas]),
        memberchk(Other, Bare)
    ->  print_message(warning,
                      format("~w: line 1 has ~w and is read as one field; if they separate fields, give the option separator(~d)",
                             [File, Name, Other]))
    ;   true
    ).

outside_quotes([], []).
outside_quotes([Code|Codes], Bare) :-
    (   Code \== 0'"
    ->  Bare = [Code|More],
        outside_quotes(Codes, More)
    ;   append(_, [0'"|After], Codes)
    ->  outside_quotes(After, Bare)
    ;   Bare = []
    ).

open_option(encoding(_)).
open_option(bom(_)).
open_option(newline(_)).

skip_header(Stream, Options) :-
    (   option(skip_header(Prefix), Options)
    ->  text_to_string(Prefix, Text),
        skip_lines(Stream, Text),
        skip_empty_lines(Stream)
    ;   true
    ).

skip_empty_lines(Stream) :-
    (   peek_code(Stream, Code),
        line_end([Code], [])
    ->  '$read_verbatim_line'(Stream, _),
        skip_empty_lines(Stream)
    ;   true
    ).

skip_lines(Stream, Prefix) :-
    string_length(Prefix, Length),
    (   Length > 0,
        peek_string(Stream, Length, Next),
        atom_string(Prefix, Next)
    ->  '$read_verbatim_line'(Stream, _),
        skip_lines(Stream, Prefix)
    ;   true
    ).

%! csv(?Rows)//
%! csv(?Rows, +Options)//
%  The codes spell Rows. They are generated if Rows is ground, and parsed otherwise.
csv(Rows) -->
    csv(Rows, []).

csv(Rows, Options, Codes, Rest) :-
    (   ground(Rows)
    ->  with_output_to(codes(Codes, Rest), csv_write_stream(current_output, Rows, Options))
    ;   csv_options(Compiled, Options),
        (   option(skip_header(Prefix), Options)
        ->  atom_codes(Prefix, Start),
            header(Start, Codes, Body)
        ;   Body = Codes
        ),
        rows(Read, Compiled, Body, Rest),
        Rows = Read
    ).

header(Start, Codes, Body) :-
    (   Start \== [],
        append(Start, _, Codes)
    ->  unquoted(_, none, Codes, End),
        ( line_end(End, Next) -> true ; Next = End ),
        header(Start, Next, Body)
    ;   empty_lines(Codes, Body)
    ).

empty_lines --> line_end, !, empty_lines.
empty_lines --> [].

rows(Rows, Compiled) -->
    (   \+ [_]
    ->  { Rows = [] }
    ;   filler(Compiled)
    ->  rows(Rows, Compiled)
    ;   row(Row, Compiled, codes),
        { Rows = [Row|More] },
        rows(More, Compiled)
    ).

% Source is `codes` if the list is all the text, and line(Stream, Number, Offset) if it is one line of it.
row(Row, csv(Syntax, Convert, Case, Functor, Arity, Match), Source) -->
    fields(Fields, Syntax, Source),
    { values(Fields, Convert, Case, Values),
      length(Values, Count),
      (   ( Match == false ; Count = Arity )
      ->  Row =.. [Functor|Values]
      ;   complain(domain_error(row_arity(Arity), Count), Source)
      )
    }.

complain(Formal, codes) :-
    throw(error(Formal, _)).
complain(Formal, line(Stream, Line, Offset)) :-
    (   stream_property(Stream, file_name(Name))
    ->  throw(error(Formal, file(Name, Line, 0, Offset)))
    ;   throw(error(Formal, stream(Stream, Line, 0, Offset)))
    ).

fields([Field|Fields], Syntax, Source) -->
    field(Field, Syntax, Source),
    (   { Syntax = syntax(Separator, _, _) },
        [Separator]
    ->  fields(Fields, Syntax, Source)
    ;   ( line_end ; \+ [_] )
    ->  { Fields = [] }
    ;   { complain(syntax_error(text_after_closing_quote), Source) }
    ).

line_end --> [0'\r, 0'\n], !.
line_end --> [0'\n], !.
line_end --> [0'\r].

field(Codes, syntax(Separator, Quote, Strip), Source) -->
    blanks(Strip, Separator),
    (   [Quote]
    ->  quoted(Codes, Source),
        blanks(Strip, Separator)
    ;   unquoted(Whole, Separator),
        { trimmed(Strip, Whole, Codes) }
    ).

blanks(Strip, Separator) -->
    (   { Strip == true },
        [Code],
        { Code \== Separator, blank(Code) }
    ->  blanks(Strip, Separator)
    ;   []
    ).

blank(0'\s).
blank(0'\t).

trimmed(Strip, Whole, Codes) :-
    (   Strip == true
    ->  reverse(Whole, Backwards),
        blanks(true, none, Backwards, Rest),
        reverse(Rest, Codes)
    ;   Codes = Whole
    ).

unquoted(Codes, Separator, Text, Rest) :-
    (   Text = [Code|After],
        Code \== Separator,
        Code \== 0'\n,
        Code \== 0'\r
    ->  Codes = [Code|More],
        unquoted(More, Separator, After, Rest)
    ;   Codes = [],
        Rest = Text
    ).

quoted(Codes, Source, Text, Rest) :-
    (   Text = [Code|After]
    ->  (   Code \== 0'"
        ->  Codes = [Code|More],
            quoted(More, Source, After, Rest)
        ;   After = [0'"|Beyond]
        ->  Codes = [0'"|More],
            quoted(More, Source, Beyond, Rest)
        ;   Codes = [],
            Rest = After
        )
    ;   Source = line(Stream, _, _),
        '$read_verbatim_line'(Stream, Next),
        Next \== []
    ->  quoted(Codes, Source, Next, Rest)
    ;   complain(syntax_error(end_of_file_in_quoted('"')), Source)
    ).

values([], _, _, []).
values([Codes|Fields], Convert, Case, [Value|Values]) :-
    (   Convert == true
    ->  name(Plain, Codes)
    ;   atom_codes(Plain, Codes)
    ),
    (   ( Case == preserve ; number(Plain) )
    ->  Value = Plain
    ;   Case == up
    ->  upcase_atom(Plain, Value)
    ;   downcase_atom(Plain, Value)
    ),
    values(Fields, Convert, Case, Values).

%! csv_write_file(+File, +Rows)
%! csv_write_file(+File, +Rows, +Options)
%  Makes Rows the content of File.
csv_write_file(File, Rows) :-
    csv_write_file(File, Rows, []).

csv_write_file(File, Rows, Options) :-
    with_file(File, write, Options, Stream, All, csv_write_stream(Stream, Rows, All)).

%! csv_write_stream(+Stream, +Rows, +Options)
%  Writes Rows, each ended by CR LF, with quotes around the fields that need them.
csv_write_stream(Stream, Rows, Options) :-
    must_be(list, Rows),
    option(separator(Code), Options, 0',),
    char_code(Separator, Code),
    forall(member(Row, Rows),
           (   Row =.. [_|Values],
               maplist(spelled(Separator), Values, Fields),
               atomics_to_string(Fields, Separator, Line),
               string_concat(Line, '\r\n', Ended),
               '$write_verbatim'(Stream, Ended)
           )).

spelled(Separator, Value, Field) :-
    must_be(atomic, Value),
    (   member(Special, [Separator, '"', '\n', '\r']),
        sub_atom(Value, _, _, _, Special)
    ->  atomic_list_concat(Parts, '"', Value),
        atomic_list_concat(Parts, '""', Doubled),
        atomic_list_concat(['"', Doubled, '"'], Field)
    ;   Field = Value
    ).
