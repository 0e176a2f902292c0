% Streams beyond the standard: lines, positions, redirection, pipes, failures and collection.

:- include(support/files).

abandon(File) :- open(File, write, Stream), write(Stream, kept).

:- begin_tests(streams).

test(lines, [A, B, C] == ["a", `b`, end_of_file]) :-
    open_string("a\r\nb", S),
    read_line_to_string(S, A), read_line_to_codes(S, B), read_line_to_string(S, C).
test(fields, [A, B, End] == ["a", "b c", -1]) :-
    open_string(" a , b c ", S),
    read_string(S, ",", " ", 0',, A), read_string(S, ",", " ", End, B).
test(peek, [A, B] == ["ab", "abc"]) :-
    open_string(abc, S), peek_string(S, 2, A), read_string(S, 5, B).
test(counts, [forall(member(Texts-Expected, [['é\n\t']-[2, 8, 3, 4], [abc, 'é\n\t', de]-[2, 10, 8, 9]])),
              Counts == Expected]) :-
    open_null_stream(S), maplist(write(S), Texts),
    findall(N, ( member(P, [line_count, line_position, character_count, byte_count]), call(P, S, N) ), Counts).
test(seek_and_update, Text == "aXc") :-
    saved(abcd, [], File), open(File, update, S),
    seek(S, 1, bof, 1), write(S, 'X'), seek(S, -1, eof, 3), set_end_of_stream(S), close(S),
    read_file_to_string(File, Text, []).
test(nested_sinks, [Outer, Inner] == [ac, [b|Tail]]) :-
    with_output_to(atom(Outer), ( write(a), with_output_to(chars(Inner, Tail), write(b)), write(c) )).
test(output_restored, Before == After) :-
    current_output(Before),
    catch(with_output_to(atom(_), throw(out)), out, true),
    current_output(After).
test(edinburgh, [Term, Source] == [a, user]) :-
    tmp_file(told, File), tell(File), write('a.'), told,
    see(File), read(Term), seen, seeing(Source).
test(pipe, Line == "seen") :-
    setenv('BINWAM_PIPE_TEST', seen),
    open(pipe('echo $BINWAM_PIPE_TEST'), read, S), read_line_to_string(S, Line), close(S).
test(full_disk, [condition(access_file('/dev/full', exist)), error(io_error(write, _))]) :-
    open('/dev/full', write, S), write(S, a), close(S).
test(forced_close, [condition(access_file('/dev/full', exist)), fail]) :-
    open('/dev/full', write, S), write(S, a), close(S, [force(true)]), is_stream(S).
test(reclaimed_stream_is_flushed, Text == "kept") :-
    tmp_file(abandoned, File), \+ \+ abandon(File),
    garbage_collect_atoms,
    read_file_to_string(File, Text, []).
test(blocked_reader_is_parked, Answer == the("late")) :-
    tmp_file(gate, Gate),
    format(atom(Command), 'until [ -e ~w ]; do sleep 0.01; done; echo late', [Gate]),
    open(pipe(Command), read, S), hub(Hub),
    new_logic_thread(Hub, Line, read_line_to_string(S, Line)),
    sleep(0.02), garbage_collect_atoms,
    open(Gate, write, Out), close(Out),
    ask_interactor(Hub, Answer), close(S).
test(thread_inherits_output, Text == inside) :-
    with_output_to(atom(Text), ( thread_create(write(inside), Thread, []), thread_join(Thread, _) )).
test(syntax_error_place, throws(error(syntax_error(operator_expected), stream(_, 2, 3, 6)))) :-
    open_string("a.\n b c.", S), read(S, _), read(S, _).
test(positions, Place == term_position(0, 10, 6, 7, [term_position(0, 5, 0, 1, [parentheses_term_position(2, 5, 3-4)]), 8-10])) :-
    term_string(_, "- (é) + -1", [subterm_positions(Place)]).
test(comments, Texts == ["% a\n% b", "/* c */", "% d"]) :-
    term_string(_, "% a\n% b\n /* c */ f( % d\n '%')", [comments(Comments)]),
    pairs_values(Comments, Texts).
test(cycles, Again == Term) :-
    Term = f(Term), term_string(Term, Text, [cycles(true)]), term_string(Again, Text, [cycles(true)]).

:- end_tests(streams).

:- begin_tests(files).

test(names, [Directory, Base, Extension] == ['/a', 'b.c', c]) :-
    file_directory_name('/a/b.c/', Directory), file_base_name('/a/b.c/', Base),
    file_name_extension(b, Extension, Base).
test(absolute, Path == '/a/c.pl') :-
    absolute_file_name('b/../c', Path, [relative_to('/a'), extensions([pl])]).
test(final_slash, Path == '/b/') :- absolute_file_name('/a/../b/', Path).
test(relative, Path == '../c/d') :-
    relative_file_name('/a/c/d', '/a/b/x', Path).
test(tree, [Names, Bytes] == [[one, two], [0xEF, 0xBB, 0xBF, 13]]) :-
    tmp_file(tree, Root), directory_file_path(Root, 'a/b', Deep), make_directory_path(Deep),
    saved('\r', [bom(true)], File),
    forall(member(Name, [two, one, other]), ( directory_file_path(Deep, Name, To), copy_file(File, To) )),
    atom_concat(Root, '/*/b/{one,t?o}', Pattern), expand_file_name(Pattern, [First|More]),
    maplist(file_base_name, [First|More], Names), bytes_of(First, Bytes),
    delete_directory_and_contents(Root), \+ exists_directory(Root).
test(missing, error(existence_error(file, missing))) :- delete_file(missing).
test(shell, Status == 3) :- shell('exit 3', Status).
test(date, Date == date(1970, 1, 1, 23, 0, 0.5, 3600, -, -)) :- stamp_date_time(86400.5, Date, 3600).
test(date_carries, Stamp == 984013200.0) :- date_time_stamp(date(2000, 14, 35, 25, 0, 0, 0, -, -), Stamp).
test(format_time, Text == '2000-01-02T03:04:05.500+01:00 Sun') :-
    format_time(atom(Text), '%FT%T.%3f%:z %a', date(2000, 1, 2, 3, 4, 5.5, -3600, -, -)).
test(far_future, error(representation_error(time))) :- stamp_date_time(1e300, _, local).
test(relative_to_itself, R == '.') :- relative_file_name('/a/b', '/a/b/c', R).
test(seek_to_the_end, At == 3) :- open_string("abc", S), seek(S, 3, bof, At).
test(seek_outside, [ forall(member(Offset-From, [4-bof, 1-eof, -1-current, 9223372036854775807-bof])),
                     error(domain_error(position, Offset))
                   ]) :-
    open_string("abc", S), seek(S, Offset, From, _).
test(wildcards, forall(member(Pattern-Text, [ 'a**b'-axb, 'a\\*b'-'a*b', 'a\\{b,c}'-'a{b,c}', '{a\\,b,c}'-'a,b',
                                              '[\\]]'-']', 'a\\'-'a\\', 'a/**/b'-'a/b', '[*]*'-'*x' ]))) :-
    wildcard_match(Pattern, Text).
test(escaped_wildcard, fail) :- wildcard_match('a\\*b', axb).

:- end_tests(files).
