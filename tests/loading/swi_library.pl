% A folder laid out as SWI-Prolog's is searched after binwam's own libraries.
% options: --swi-library=support/swi

:- set_prolog_flag(double_quotes, codes).
goal_expansion(marker, fail).

:- use_module(library(arrows)).
:- use_module(library(lists)).

:- begin_tests(swi_library).

test(operators_and_subfolders, Rule == (a ===> b)) :- rule(Rule).
test(package_folders) :- use_module(library(package)), package.
test(own_library_first, List == [a, b]) :- append([a], [b], List).
test(flags_of_user_stay_out) :- spelled(Text), string(Text).
test(hooks_of_user_stay_out) :- hooked.
test(class) :- module_property(arrows, class(library)).
test(foreign_code_does_not_exist, fail) :- exists_source(library(native)).
test(foreign_code_is_explained) :-
    catch(use_module(library(native)), error(existence_error(_, _), context(_, Advice)), true),
    once(sub_atom(Advice, _, _, _, 'C code')).
test(index, Answer == yes) :- indexed(Answer).
test(index_spares_own_libraries, error(existence_error(procedure, _))) :- only_in_theirs.
test(index_spares_foreign_code, error(existence_error(procedure, _))) :- native.
test(cloned_space, Answer == the(a ===> b)) :-
    hub(Hub),
    new_logic_thread(Hub, Rule, user:rule(Rule), 1, no),
    ask_interactor(Hub, Answer).
test(identity, all(Dialect == [swi, binwam])) :- current_prolog_flag(dialect, Dialect).
test(flag, Name == swi) :- current_prolog_flag(swi_library, Path), file_base_name(Path, Name).

:- end_tests(swi_library).
