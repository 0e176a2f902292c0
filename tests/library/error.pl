% library(error) and library(option).

:- multifile error:has_type/2.
error:has_type(even, X) :- integer(X), X mod 2 =:= 0.

:- begin_tests(error).

accepted(atom, a).
accepted(between(1, inf), 7).
accepted(between(0.0, 1.0), 1).
accepted(boolean, false).
accepted(chars, [a]).
accepted(even, 2).
accepted(list(list(even)), [[],[2]]).
accepted(list_or_partial_list, [a|_]).
accepted(oneof([a,b]), b).
accepted(text, "a").

refused(integer, _, instantiation_error).
refused(_, 1, instantiation_error).
refused(ground, f(_), instantiation_error).
refused(list, [a|_], instantiation_error).
refused(list, [a|b], type_error(list, [a|b])).
refused(list(integer), [1,a], type_error(integer, a)).
refused(codes, [-1], type_error(code, -1)).
refused(positive_integer, 0, type_error(positive_integer, 0)).
refused(between(1, 3), 4, type_error(between(1, 3), 4)).
refused(even, 1, type_error(even, 1)).
refused(var, a, uninstantiation_error(a)).
refused(colour, red, existence_error(type, colour)).

test(accepts, forall(accepted(Type, X))) :- must_be(Type, X), is_of_type(Type, X).
test(refuses, [forall(refused(Type, X, Error)), error(Error)]) :- must_be(Type, X).
test(cyclic_list, error(type_error(list, _))) :- L = [a|L], must_be(list, L).
test(is_of_type_fails, fail) :- is_of_type(even, 1).
test(own_type_is_listed) :- once(current_type(even, 4, Test)), call(Test).
test(raising, [ forall(member(Error, [domain_error(a, b), existence_error(a, b), syntax_error(a),
                                      permission_error(a, b, c), resource_error(a)])),
                error(Error)
              ]) :-
    call(Error).

:- end_tests(error).

:- begin_tests(option).

test(first_counts, X == 1) :- option(a(X), [b(0),a(1),a(2)]), \+ option(a(2), [a(1),a(2)]).
test(equation, X == 1) :- option(a(X), [a=1]).
test(default, X == 9) :- option(a(X), [b(1)], 9), \+ option(a(9), [a(1)], 9).
test(select, X-R == 1-[b(2)]) :- select_option(a(X), [b(2),a=1], R).
test(select_default, X-R == 9-[b(2)]) :- select_option(a(X), [b(2)], R, 9).
test(merge, M == [a(1),b(1),c(2)]) :- merge_options([b(1),a=1], [c=2,a(2)], M).
test(meta, O == [on(m:g),n(1)]) :- meta_options(==(on), m:[on(g),n(1)], O).
test(not_a_list, error(type_error(list, foo))) :- option(a(_), foo).

:- end_tests(option).
