% Every way to end a line ends a row, and is data between quotes, from any source and to any sink.

with_bytes(Text, File) :-
    tmp_file(rows, File),
    setup_call_cleanup(open(File, write, Out, [type(binary)]), format(Out, '~s', [Text]), close(Out)).

rows(file, Text, Options, Rows) :-
    with_bytes(Text, File),
    csv_read_file(File, Rows, Options).
rows(one_by_one, Text, Options, Rows) :-
    with_bytes(Text, File),
    findall(Row, csv_read_file_row(File, Row, Options), Rows).
rows(stream(Newline), Text, Options, Rows) :-
    with_bytes(Text, File),
    setup_call_cleanup(open(File, read, In, [newline(Newline), eof_action(error)]),
                       csv_read_stream(In, Rows, Options),
                       close(In)).
rows(codes, Text, Options, Rows) :-
    string_codes(Text, Codes),
    phrase(csv(Rows, Options), Codes).

source(Source) :- member(Source, [file, one_by_one, stream(detect), stream(dos), stream(posix), codes]).

sample("a,b\nc,d\re,f\r\ng,h", [], [row(a, b), row(c, d), row(e, f), row(g, h)]).
sample("\"1\r\n2\",\"3\r4\"\r\"5\n6\",\"\r\r\n\"\r", [], [row('1\r\n2', '3\r4'), row('5\n6', '\r\r\n')]).
sample("#a\n#b\r\r\n\nx,y\r", [skip_header(#)], [row(x, y)]).
sample("#only", [skip_header(#)], []).
sample("a ,\"b\" \r\n c,d \r", [strip(true)], [row(a, b), row(c, d)]).

:- begin_tests(csv_line_ends).

test(reading, [forall((source(Source), sample(Text, Options, Expected))), Rows == Expected]) :-
    once(rows(Source, Text, Options, Rows)).

test(writing, [forall(member(Newline, [posix, dos])), Text == "\"a\nb\",\"c\r\nd\"\r\ne,f\r\n"]) :-
    tmp_file(rows, File),
    csv_write_file(File, [row('a\nb', 'c\r\nd'), row(e, f)], [newline(Newline)]),
    read_file_to_string(File, Text, [encoding(octet)]).

test(an_error_names_its_line, throws(error(domain_error(row_arity(2), 1), file(_, 4, 0, 12)))) :-
    rows(file, "a,b\r\n\"c\rd\",e\rf\n", [], _).

:- end_tests(csv_line_ends).
