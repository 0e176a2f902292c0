% The libraries under dialect/.

:- use_module(support/for_sicstus).
:- use_module(library(lists)).
:- use_module(library(dialect/hprolog)).
:- use_module(library(dialect/sicstus/timeout)).
:- use_module(library(dialect/sicstus4/samsort)).
:- use_module(library(dialect/sicstus4/sets)).
:- use_module(library(dialect/sicstus4/lists), [transpose/2, sublist/5]).
:- use_module(library(dialect/sicstus4/system)).
:- use_module(library(dialect/yap)).
:- use_module(library(dialect/commons)).

:- begin_tests(dialects).

test(own_libraries, Ps == [[], [a], [a, b]]) :- prefixes(Ps).
test(ends_with_the_file) :- prefix([a], [a, b]).
test(blackboard_and_mutables, X == 3-old) :- counted(X).
test(block, Z == 3) :- sum(X, Y, Z), X = 1, var(Z), Y = 2.
test(block_not_needed, Z == 3) :- sum(1, 2, Z).
test(time_out, Results == [success, time_out]) :- time_out(true, 60000, A), time_out(sleep(60), 10, B), Results = [A, B].
test(stable_sort, Sorted == [1-b, 2-a, 2-c, 2-a]) :- samsort([K-_, L-_]>>(K < L), [2-a, 2-c, 1-b, 2-a], Sorted).
test(sets) :- seteq([a, b], [b, a]), set_order([a], [b, a], <), disjoint([a], [b]).
test(transpose, Columns == [[1, 3], [2, 4]]) :- transpose([[1, 2], [3, 4]], Columns).
test(ragged, fail) :- transpose([[1], [3, 4]], _).
test(stretches, all(Part == [[a, b], [b, c]])) :- sublist([a, b, c], Part, _, 2, _).
test(datime, Back == 86400) :- datime(86400, Parts), datime(Back, Parts).
test(identity, Rest-Common == [Y]-[X]) :- list_difference_eq([X, Y], [X], Rest), intersect_eq([X, Y], [X], Common).
test(split, Front-Back == [a]-[b]) :- split_at(1, [a, b], Front, Back), \+ take(3, [a, b], _).
test(sublists, all(Part == [[a, b], [b], [], [a]])) :- sublist(Part, [a, b]).
test(bounded, set(Part == [[], [a], [b]])) :- bounded_sublist(Part, [a, b], 1).
test(yap_flag, Value == true) :- yap_flag(a_flag_of_yap, on), yap_flag(a_flag_of_yap, Value).
test(commons) :- feature(implementation_defined(append/3)), \+ feature(implementation_defined(absent/0)).

:- end_tests(dialects).
