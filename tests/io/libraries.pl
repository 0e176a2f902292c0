% csv, pio, the grammar libraries and library(main).

:- use_module(library(dcg/basics)).
:- use_module(library(dcg/high_order)).
:- include(support/files).

typed:opt_type(n, count, nonneg).
typed:opt_type(v, verbose, boolean).
typed:opt_type(dry_run, dry_run, boolean).

:- begin_tests(libraries).

test(csv_round_trip, Again == Rows) :-
    Rows = [row('a,b', 'say "x"', 1.5), row('', 'two\nlines', -3)],
    phrase(csv(Rows), Codes), phrase(csv(Again), Codes).
test(csv_options, Rows == [r('A', '1')]) :-
    phrase(csv(Rows, [separator(0';), strip(true), convert(false), case(up), functor(r), skip_header(#)]),
           `# title\n\n a ; "1" `).
test(csv_blank_lines, [Read, Parsed] == [Rows, Rows]) :-
    Rows = [row(a, b), row(c, d)], Text = `a,b\n\n \nc,d\n\n `,
    open_string(Text, Stream), csv_read_stream(Stream, Read, []), phrase(csv(Parsed), Text).
test(csv_ragged, throws(error(domain_error(row_arity(2), 1), file(_, 2, _, _)))) :-
    saved('a,b\nc\n', [], File), csv_read_file(File, _).
test(csv_open_quote, error(syntax_error(end_of_file_in_quoted(_)))) :-
    phrase(csv(_), `a,"b\n`).
test(numbers, Numbers == [1, -2.5, 300.0]) :-
    phrase(sequence(`[`, number, (`,`, blanks), `]`, Numbers), `[+1, -2.5,3e2]`).
test(generates, Codes == `1,2`) :-
    phrase(foreach(between(1, 2, N), integer(N), `,`), Codes).
test(lazy_backtracking, Word == `cd`) :-
    saved('ab cd', [], File),
    phrase_from_file((`ab x` ; `ab `, nonblanks(Word)), File, [buffer_size(1)]), !.
test(lazy_error, throws(error(syntax_error(here), file(_, 2, 1, 3)))) :-
    saved('a\nbc', [], File), phrase_from_file((`a\nb`, syntax_error(here)), File).
test(terms, Terms == [a, b("c")]) :-
    saved('a. b("c").', [], File), read_file_to_terms(File, Terms, []).
test(plain_options, Files-Options == ['-ab', f, '--g']-[max_size(3), color(false)]) :-
    argv_options(['-ab', '--max-size=3', f, '--no-color', --, '--g'], Files, Options).
test(typed_options, Options == [verbose(true), count(3), dry_run(true)]) :-
    argv_options(typed:['-vn', '3', '--dry-run'], [], Options).
test(bad_option, error(type_error(nonneg, x))) :-
    argv_options(typed:['-nx'], _, _, [on_error(error)]).

:- end_tests(libraries).
