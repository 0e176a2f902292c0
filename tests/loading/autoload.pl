:- module(autoloading, []).

user:caller(_, from_user).

:- autoload(support/lazy, [caller/2, greeting//0, absent/0]).
:- autoload(support/lazier).
:- autoload(library(no_such_library), [never/0]).

hidden(own).

:- begin_tests(autoload).

test(waits, Loads == 0-0) :- flag(lazy_loads, A, A), flag(lazier_loads, B, B), Loads = A-B.
test(before_user_and_with_the_caller, Module == autoloading) :- autoloading:caller(x, Module).
test(grammar_rule) :- phrase(greeting, [hello]).
test(once, Loads == 1) :- flag(lazy_loads, Loads, Loads).
test(every_export, Answer == yes) :- lazier(Answer).
test(own_definition_wins, all(Whose == [own])) :- hidden(Whose).
test(not_in_the_file, error(existence_error(procedure, autoloading:absent/0))) :- absent.
test(no_file, error(existence_error(source_sink, library(no_such_library)))) :- never.

:- end_tests(autoload).
