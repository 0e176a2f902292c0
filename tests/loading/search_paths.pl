% options: -p library=support/own -p mine=support/nowhere:support/own

:- begin_tests(search_paths).

test(name_of_a_built_in_file) :- use_module(library(output)), own_output.
test(several_folders) :- exists_source(mine(output)).
test(pack, Word == hello) :-
    \+ exists_source(library(greet)),
    attach_packs('support/packs'),
    use_module(library(greet)),
    greet(Word).
test(extension) :-
    \+ exists_source(support/own/older),
    assertz(user:prolog_file_type(pro, prolog)),
    consult(support/own/older),
    other_extension.
test(pattern) :- consult('support/own/by_*.pl'), by_variable.
test(programs) :- absolute_file_name(path(sh), _, [access(execute)]).
test(variables, Found == [no, yes]) :-
    setenv('OWN', 'support/own'),
    findall(Answer,
            ( member(Value, [false, true]),
              set_prolog_flag(file_name_variables, Value),
              ( exists_file('$OWN/older.pro') -> Answer = yes ; Answer = no )
            ),
            Found),
    load_files('${OWN}/by_variable', []),
    read_file_to_terms('$OWN/older.pro', [other_extension], []),
    absolute_file_name('$OWN/x', Path),
    absolute_file_name('support/own/x', Path).
test(unknown_variable, error(existence_error(variable, 'NOT_SET_ANYWHERE'))) :-
    open('$NOT_SET_ANYWHERE/x', read, _).
test(foreign, error(permission_error(load, foreign_library, foreign(x)))) :-
    use_foreign_library(foreign(x)).

:- end_tests(search_paths).
