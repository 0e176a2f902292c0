:- dynamic seen/2, kept/1.

piece(1).
:- include(support/part).
piece(3).

:- if(fail).
branch(1). this is not Prolog.
:- if(true). branch(2). :- else. branch(3). :- endif.
:- elif(true).
branch(4).
:- elif(true).
branch(5).
:- else.
branch(6).
:- endif.

user:file_search_path(helpers, support).

%  Loads Text from the file with this key, into the module `scratch`.
load(Key, Text) :-
    setup_call_cleanup(open_string(Text, In), load_files(scratch:Key, [stream(In)]), close(In)).

:- begin_tests(files).

test(include, all(X == [1, 2, 3])) :- piece(X).
test(included_context, Names == ['part.pl', 'files.pl']) :-
    seen(File, Source), maplist(file_base_name, [File, Source], Names).
test(conditional, all(X == [4])) :- branch(X).
test(encoding, Codes == [0xC3, 0xA9]) :- ensure_loaded(helpers(encoded)), accent(A), atom_codes(A, Codes).
test(missing, error(existence_error(source_sink, nowhere))) :- consult(nowhere).
test(missing_library, error(existence_error(source_sink, library(nowhere)))) :- use_module(library(nowhere)).
test(cyclic_list, error(representation_error(acyclic_term))) :- Files = [a|Files], consult(Files).
test(if_exists) :- load_files(nowhere, [if(exists)]).
test(reload, Xs == [3]) :-
    load(a, "p(1). p(2). gone."), findall(X, scratch:p(X), [1, 2]),
    load(a, "p(3)."), findall(X, scratch:p(X), Xs), \+ current_predicate(scratch:gone/0).
test(multifile, Xs == [2, 3]) :-
    load(b, ":- multifile m/1. m(1)."), load(c, ":- multifile m/1. m(2)."),
    load(b, ":- multifile m/1. m(3)."), findall(X, scratch:m(X), Xs).
test(asserted_clauses_stay, Xs == [asserted, 2]) :-
    load(d, ":- dynamic d/1. d(1)."), assertz(scratch:d(asserted)),
    load(d, ":- dynamic d/1. d(2)."), findall(X, scratch:d(X), Xs).
test(unload, fail) :- load(e, "u."), unload_file(e), current_predicate(scratch:u/0).
test(initialization_order, Text == "123") :-
    with_output_to(string(Text),
                   load(f, ":- initialization(write(3)). :- initialization(write(1), now). :- write(2).")).
test(end_of_file, fail) :- load(g, "end_of_file. late."), current_predicate(scratch:late/0).
test(flags_per_module, Own-Other == [0'a]-"a") :-
    load(h, ":- module(quotes, [text/1]). :- set_prolog_flag(double_quotes, codes). text(\"a\")."),
    load(i, "other(\"a\")."), scratch:text(Own), scratch:other(Other).
test(many_clauses, Count == 9000) :-
    with_output_to(string(Text), forall(between(1, 9000, N), format('n(~d, a~d).~n', [N, N]))),
    load(j, Text), scratch:n(8999, a8999), predicate_property(scratch:n(_, _), number_of_clauses(Count)).
test(optimise_ends_with_its_file, Value == false) :-
    load(k, ":- set_prolog_flag(optimise, true)."), current_prolog_flag(optimise, Value).

:- end_tests(files).
% stress: 500
