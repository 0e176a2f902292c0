left:side(left).
left:only_left.
right:side(right).
right:only_right.

:- begin_tests(parents).

test(order, all(Parent == [left, user, right])) :-
    add_import_module(child, left, start),
    add_import_module(child, right, end),
    add_import_module(child, left, end),
    import_module(child, Parent).
test(all_are_searched, Side == left) :- child:only_left, child:only_right, child:side(Side).
test(delete, Side == right) :- delete_import_module(child, left), child:side(Side).
test(not_a_parent, fail) :- delete_import_module(child, left).
test(cycle, error(permission_error(add_import, module, child))) :-
    add_import_module(right, child, start).

:- end_tests(parents).
