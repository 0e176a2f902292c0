% The smaller libraries, and the less common exports of others.

:- use_module(library(exceptions)).
:- use_module(library(http/dcg_basics), [integer//1]).
:- use_module(library(record)).
:- use_module(library(macros)).

#define(limit, 100).
#define(computed(Expression), Value, Value is Expression).

limits(#limit, #computed(2 * #limit)).

:- record point(x, y).
:- table doubled/2.
doubled(X, Y) :- flag(doublings, N, N + 1), Y is 2 * X.

:- lazy_list_iterator(letters(Stream), Letter, get_char(Stream, Letter), Letter == end_of_file).

reading(Text, Goal) :-
    current_input(Old),
    setup_call_cleanup(( open_string(Text, In), set_input(In) ), Goal, set_input(Old)).

in_new_folder(Goal) :-
    tmp_file(shell, Folder),
    setup_call_cleanup(( make_directory(Folder), pushd(Folder) ), Goal, ( popd, delete_directory_and_contents(Folder) )).

touch(File) :- open(File, write, Stream), close(Stream).

:- begin_tests(utilities).

test(macros, X-Y == 100-200) :- limits(X, Y).
test(unknown_macro, error(existence_error(macro, absent))) :- Use =.. [#, absent], expand_macros(user, f(Use), _, _, _).
test(caught_by_kind, X == caught) :- catch(open('/absent/file', read, _), [type_error, file_error], _, X = caught).
test(passed_by_kind, error(evaluation_error(_))) :- catch(_ is 1 / 0, \+ evaluation_error, _, true).
test(former_name, N == 12) :- phrase(integer(N), `12`).
test(base32, [forall(member(Plain-Text, [''-'', f-'MY======', fo-'MZXQ====', foob-'MZXW6YQ=', fooba-'MZXW6YTB'])),
              Encoded-Back == Text-Plain]) :-
    base32(Plain, Encoded), base32(Back, Text).
test(bad_base32, error(syntax_error(_))) :- base32(_, 'M1======').
test(captured, Text == "abc") :-
    with_output_to(string(Text), ( write(a), write(user_error, b), write(user_output, c) ), [capture([user_output, user_error])]).
test(open_string, Term == a) :- open_any(string("a."), read, In, Close, []), read(In, Term), close_any(Close), \+ is_stream(In).
test(stream_stays_open) :- open_string("", In), open_any(In, read, _, Close, []), close_any(Close), close(In).
test(tokens, Tokens == ['It', '\'', s, -350.0, a, '_', b1, 3, '.', 1, e, é]) :- tokenize_atom('It\'s -3.5e2 a_b1 3. 1e é', Tokens).
test(stems, Stems == [caress, poni, agre, happi, relat, gener, sky, hop, file, electr, control, bled, 12, cafe]) :-
    atom_to_stem_list('caresses ponies agreed, happy relational generalization Sky hopping filing electrical controll bled 12 Café', Stems).
test(similarity, Rounded == [4227, -10000, 7265, 8967]) :-
    maplist([A-B-Options, N]>>( isub(A, B, S, Options), N is round(S * 10000) ),
            ['E56.Language'-languange-[normalize(true)], joe-hoe-[], store-spore-[zero_to_one(true)], hello_world-world_hello-[]], Rounded).
test(styles, Names == [hello_world_abc, helloWorldAbc, 'Hello_World_Abc']) :-
    maplist([Style, Name]>>restyle_identifier(Style, 'helloWorld_ABC', Name), [one_two, oneTwo, 'One_Two'], Names).
test(version) :- require_prolog_version("9.0.0", [threads, library(lists)]).
test(later_version, error(prolog_version("10.1", _))) :- require_prolog_version("10.1", []).
test(missing_feature, error(prolog_feature(library(absent)))) :- require_prolog_version("9", [library(absent)]).
test(tables, Answers-Runs == [doubled(1, 2)]-2) :-
    doubled(1, _), findall(A, get_returns_for_call(doubled(1, _), A), Answers), \+ get_returns_for_call(doubled(2, _), _),
    abolish_table_pred(user:doubled/2), doubled(1, _), flag(doublings, Runs, Runs).
test(packs, Version-Title == '1.2.0'-'Says hello') :-
    attach_packs('support/packs'), once(pack_property(greeting, version(Version))), once(pack_property(_, title(Title))).
test(shell, Text == "b.txt   inner/\nc.txt\n") :-
    in_new_folder(( touch('a.txt'), touch('c.txt'), touch('d.txt'), make_directory(inner),
                    mv('a.txt', 'b.txt'), mv('c.*', inner), rm('d.txt'),
                    with_output_to(string(Text), ( ls, ls(inner) )) )).
test(one_file_is_removed, error(domain_error(name_of_one_file, *))) :- in_new_folder(( touch(a), touch(b), rm(*) )).
test(can_open) :- can_open_file('utilities.pl', read), \+ can_open_file(support, read).
test(bytes, Term == f("a")) :- fast_write_to_string(f("a"), Bytes, []), string_codes(String, Bytes), fast_term_serialized(Term, String).
test(url_path, URL == 'http://a/b/c') :- assertz(user:url_path(site, 'http://a/b')), expand_url_path(site(c), URL).
test(words, X == [hi, ',', a_b, 3, '.']-0'.) :- reading("Hi,\nA_b 3.5", readln(Words, Last, ".", _, lowercase)), X = Words-Last.
test(last_line, X == ['A', -, 1.5]-end_of_file) :- reading("A-1.5", readln(Words, Last)), X = Words-Last.
test(lazy_lines, Lines == [a, b, c]) :-
    open_string("a\nb\nc", In), lazy_list(lazy_read_lines(In, [chunk(2), as(atom)]), Lines), Lines = [_, _, _].
test(lazy_terms, N == 2) :- open_string("a. b.", In), lazy_list(lazy_read_terms(In, []), Terms), lazy_list_length(Terms, N).
test(own_iterator, A-B == a-b) :- open_string("ab", In), lazy_list(letters(In, 5), [A, B]).
test(record_predicates) :- once(current_record_predicate(point, user:point_x/2)).
test(expand_phrase, Goal == f(1, L, [])) :- expand_phrase(phrase(f(1), L), Goal).
test(codes_with_stream, Codes == `ab`) :- with_output_to_chars(write(Stream, a), Stream, Codes, `b`).
test(locale_sort, Sorted == [a, b, b]) :- locale_sort([b, a, b], Sorted).
test(debug_options, [Rest == [other(1)], cleanup(nodebug(a(_)))]) :-
    cli_parse_debug_options([debug('a(_)'), other(1)], Rest), debugging(a(1)).
test(link_is_plain_text, Text == "a.pl:3 here") :-
    with_output_to(string(Text), ( current_output(S), ansi_hyperlink(S, 'a.pl':3), ansi_hyperlink(S, 'http://a', ' here') )).
test(no_terminal_no_colour, fail) :- ansi_get_color(background, _).
test(colours, Sequence == '38;2;255;0;170;48;5;9') :- '$ansi_codes'([fg('#f0a'), bg8(h(red))], Sequence).
test(timed_failure, Result-Keys == false-[cpu, inferences, wall]) :- call_time(fail, Time, Result), dict_keys(Time, Keys).
test(statistics) :- statistics(All), get_dict(stacks, All, Stacks), get_dict(total, Stacks, Total), get_dict(usage, Total, Bytes), Bytes > 0.
test(thread_statistics, Id == main) :- thread_statistics(main, Statistics), get_dict(id, Statistics, Id).

test(alarm_waits_to_be_installed, States == [inactive, scheduled, inactive, done]) :-
    message_queue_create(Queue),
    alarm(600, thread_send_message(Queue, rang), Alarm, [install(false)]), current_alarm(_, _, Alarm, A),
    install_alarm(Alarm), current_alarm(_, _, Alarm, B),
    uninstall_alarm(Alarm), current_alarm(_, _, Alarm, C),
    install_alarm(Alarm, 0), thread_get_message(Queue, rang), current_alarm(_, _, Alarm, D),
    remove_alarm(Alarm), \+ current_alarm(_, _, Alarm, _),
    States = [A, B, C, D].
test(alarm_in_the_past, throws(rang)) :- alarm_at(0, throw(rang), _, [remove(true)]), sleep(60).

test(pool_is_full, [error(resource_error(threads_in_pool(small))), cleanup(( thread_send_message(first, go), thread_join(first) ))]) :-
    thread_pool_create(small, 1, []),
    thread_create_in_pool(small, thread_get_message(go), _, [alias(first)]),
    thread_pool_property(small, members([first])),
    thread_create_in_pool(small, true, _, [wait(false)]).
test(pool_takes_turns, Free == 1) :-
    findall(Thread, ( between(1, 3, _), thread_create_in_pool(small, true, Thread, []) ), Threads),
    maplist(thread_join, Threads),
    thread_pool_property(small, free(Free)),
    thread_pool_destroy(small).

:- end_tests(utilities).
