% What large programs do before they start.

:- dynamic said/1.

load(Name, Text) :- load(Name, Text, []).
load(Name, Text, Options) :-
    setup_call_cleanup(open_string(Text, Stream),
                       load_files(user:Name, [stream(Stream)|Options]),
                       close(Stream)).

message_hook(Message, Kind, _) :- memberchk(Kind, [warning, error]), assertz(said(Message)).

prolog_load_file(Module:virtual(Fact), _) :- assertz(Module:Fact).

term_expansion(begin_of_file, begun(Name)) :-
    prolog_load_context(source, Name), Name == marked.
term_expansion(stop_here, end_of_file).
term_expansion(placed(Fact), '$source_location'('/made/from.txt', 7):Fact).

goal_expansion(helped(X), helper(X)) :- compile_aux_clauses([helper(1)]).

:- begin_tests(first_page).

test(dialect, all(Dialect == [binwam, swi])) :- current_prolog_flag(dialect, Dialect).
test(version) :- current_prolog_flag(version, Version), Version >= 90000.
test(version_data, Major == 9) :- current_prolog_flag(version_data, swi(Major, _, _, _)).
test(begin_of_file, all(Name == [marked])) :- load(marked, "x."), begun(Name).
test(source_location, File:Line == '/made/from.txt':7) :-
    load(placing, "placed(far)."),
    predicate_property(far, file(File)),
    predicate_property(far, line_count(Line)),
    source_file(far, placing).
test(auxiliary_clauses_scatter_nothing, all(X == [0, 1, 2])) :-
    load(helping, "together(0). together(X) :- helped(X). together(2)."),
    \+ said(_),
    together(X).
test(flags_end_with_the_file, Value == true) :-
    load(quiet, ":- set_prolog_flag(generate_debug_info, false)."),
    current_prolog_flag(generate_debug_info, Value).
test(saved_states) :-
    load(state, ":- initialization(throw(called), restore_state)."),
    \+ said(_).
test(load_hook) :- consult(virtual(made_up)), made_up.
test(redefine_module, all(X == [second])) :-
    load(one, ":- module(twice, []). which(first)."),
    load(two, ":- module(twice, []). which(second).", [redefine_module(true)]),
    twice:which(X).
test(source_module, Module == elsewhere) :-
    load(moving, ":- '$set_source_module'(elsewhere). moved."),
    predicate_property(elsewhere:moved, implementation_module(Module)).
test(name_of_a_loaded_library, Found == [1, 2]-own) :-
    pairs_keys([0-a], _),
    use_module(user:library(pairs)),
    load(mine, ":- module(pairs, []). pairs_keys(_, own)."),
    \+ said(_),
    pairs_keys([1-a, 2-b], Keys),
    pairs:pairs_keys(_, Own),
    Found = Keys-Own.
test(expanded_to_the_end) :-
    load(ending, "early. stop_here. late."),
    early,
    \+ current_predicate(late/0).
test(comments, Noted == "% Why."-explained) :-
    setup_call_cleanup(assertz((prolog:comment_hook([_-Text], _, Term) :- nb_setval(noted, Text-Term)), Hook),
                       load(commented, "% Why.\nexplained."),
                       erase(Hook)),
    nb_getval(noted, Noted).
test(sandboxed_is_not_ignored, error(permission_error(load, sandboxed_source, unsafe))) :-
    load(unsafe, "x.", [sandboxed(true)]).

:- end_tests(first_page).
