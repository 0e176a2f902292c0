% What surrounds a test cannot make the run fail; a unit that is begun again starts afresh; and with
% load(never) nothing in a unit is loaded.
% prints: pending
% prints: second
% prints: 3 passed, 0 failed, 4 skipped
% stderr: its setup failed
% stderr: its cleanup raised oops
% stderr: This unit replaces the tests of twice

pending :- writeln(pending), fail.

:- begin_tests(exercise).
test(done, [condition(true), timeout(60)]) :- true.
test(later, condition(pending)) :- fail.
test(no_condition, condition(atom_length(_, _))) :- fail.
test(no_setup, setup(fail)) :- fail.
test(no_cleanup, cleanup(throw(oops))) :- true.
:- end_tests(exercise).

:- begin_tests(unprepared, [setup(fail)]).
test(any) :- fail.
:- end_tests(unprepared).

:- begin_tests(twice).
test(a) :- writeln(first).
:- end_tests(twice).
:- begin_tests(twice).
test(a) :- writeln(second).
:- end_tests(twice).

:- load_test_files(_).
:- set_test_options([load(never)]).

:- begin_tests(unwanted).
:- writeln(loaded).
test(any) :- fail.
:- end_tests(unwanted).
