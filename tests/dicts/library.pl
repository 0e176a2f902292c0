% library(dicts).

:- begin_tests(library_dicts).

test(size_and_keys, Size-Keys == 2-[a, b]) :- dict_size(t{b:1, a:2}, Size), dict_keys(t{b:1, a:2}, Keys).
test(same_tag, Tag == t) :- dicts_same_tag([_{}, t{a:1}], Tag).
test(other_keys, fail) :- dicts_same_keys([t{a:1}, t{b:1}], _).
test(filled, Rows == [r{x:1, y:null}, s{x:null, y:2}]) :-
    dicts_to_same_keys([r{x:1}, s{y:2}], dict_fill(null), Rows).
test(not_filled, error(existence_error(key, y, r{x:1}))) :-
    dicts_to_same_keys([r{x:1}, r{y:2}], dict_no_fill, _).
test(join, Rows == [r{x:1, y:2, z:3}, r{x:2}]) :- dicts_join(x, [r{x:2}, r{x:1, y:2}, r{x:1, z:3}], Rows).
test(join_disagrees, fail) :- dicts_join(x, [r{x:1, y:2}, r{x:1, y:3}], _).
test(join_two, Rows == [r{x:1, y:4, z:2}, r{x:2, y:1}, r{x:3}]) :-
    dicts_join(x, [r{x:2, y:1}, r{x:1, y:4}], [r{x:3}, r{x:1, z:2}], Rows).
test(slice, Rows == [t{a:1}, t{}]) :- dicts_slice([z, a], [t{a:1, b:2}, t{b:1}], Rows).
test(compounds, Rows-Dicts == [row(1, n), t(2, 3)]-[row{a:1, b:n}, t{a:2, b:3}]) :-
    dicts_to_compounds([_{a:1}, t{a:2, b:3}], [a, b], dict_fill(n), Rows),
    dicts_to_compounds(Dicts, [a, b], dict_fill(n), Rows).

:- end_tests(library_dicts).
