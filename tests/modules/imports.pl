:- use_module(support/shapes).
:- listed:use_module(support/shapes, [side/1, area/2 as size]).
:- excepted:use_module(support/shapes, except([side/1, colour/1 as tint])).
:- outer:use_module(support/facade).
:- set_module(listed:base(system)), set_module(excepted:base(system)), set_module(outer:base(system)).

visible(Module, Name/Arity) :- functor(Head, Name, Arity), predicate_property(Module:Head, defined).

number_here(1).
number_here(2).

:- begin_tests(imports).

test(exported, Area == 9) :- area(square(3), Area).
test(private, error(existence_error(procedure, _))) :- squared(2, _).
test(qualified, Y == 4) :- shapes:squared(2, Y).
test(operator, Term == '===>'(a, b)) :- Term = (a ===> b).
test(operator_not_listed, fail) :- current_op(_, _, listed:(===>)).
test(nonterminal) :- phrase(word, [shape]).
test(list) :- visible(listed, side/1), \+ visible(listed, colour/1).
test(renamed, Area == 4) :- listed:size(square(2), Area), \+ visible(listed, area/2).
test(except, Tint == red) :-
    excepted:tint(Tint), visible(excepted, area/2),
    \+ visible(excepted, side/1), \+ visible(excepted, colour/1).
test(reexport, Side-Hue == 4-red) :- outer:side(Side), outer:hue(Hue), \+ visible(outer, area/2).
test(imported_from, Module == shapes) :- predicate_property(outer:side(_), imported_from(Module)).
test(exports, Sorted == [hue/1, side/1]) :- module_property(facade, exports(List)), msort(List, Sorted).
test(meta_argument, Text == "xx") :- with_output_to(string(Text), twice(write(x))).
test(meta_head, Head == twice(0)) :- predicate_property(twice(_), meta_predicate(Head)).
test(transparent, Module == excepted) :- excepted:where(Module).
test(transparent_cut, all(X == [1])) :- first_of(number_here, X).
test(transparent_next_clause, all(X == [none])) :- first_of([_]>>fail, X).
test(other_context, Module == elsewhere) :- @(where(Module), elsewhere).
test(strip, Module-Plain == b-c) :- strip_module(a:b:c, Module, Plain).
test(parents, all(Module == [shapes, user, system])) :- default_module(shapes, Module).
test(no_cycle_of_parents, error(permission_error(_, _, _))) :- set_module(user:base(shapes)).

:- end_tests(imports).
