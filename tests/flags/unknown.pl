% Each module has the flag unknown for itself, or else takes its parent's.

:- include('../support/outcome.inc').

:- begin_tests(unknown, [cleanup(set_prolog_flag(user:unknown, error))]).

test(stays_in_its_module) :-
    set_prolog_flag(lenient:unknown, fail),
    has_outcome(lenient:missing, fail),
    has_outcome(user:missing, error(existence_error(procedure, _))),
    current_prolog_flag(unknown, error).
test(is_inherited_but_not_by_libraries) :-
    set_prolog_flag(strict:unknown, error),
    set_prolog_flag(user:unknown, fail),
    has_outcome(fresh:missing, fail),
    current_prolog_flag(fresh:unknown, fail),
    has_outcome(strict:missing, error(existence_error(procedure, _))),
    has_outcome(( last([a], _), lists:missing ), error(existence_error(procedure, _))).
test(a_directive_sets_that_of_its_file) :-
    set_prolog_flag(user:unknown, error),
    open_string(":- module(loaded, []). :- set_prolog_flag(unknown, fail). p :- missing.", In),
    load_files(loaded, [stream(In)]),
    has_outcome(loaded:p, fail),
    current_prolog_flag(user:unknown, error).

:- end_tests(unknown).
