:- begin_tests(operators).

test(per_module) :- op(200, xfy, one:likes), current_op(200, xfy, one:likes), \+ current_op(_, _, two:likes).
test(inherited) :- op(200, xf, user:bang), current_op(200, xf, two:bang).
test(hidden) :- op(0, yfx, one:mod), \+ current_op(_, _, one:mod), current_op(400, yfx, two:mod).
test(all_or_none) :- catch(op(200, xfx, [fresh, ',']), error(_, _), true), \+ current_op(_, _, fresh).
test(priority, error(domain_error(operator_priority, 1201))) :- op(1201, xfx, a).
test(specifier, error(domain_error(operator_specifier, yfy))) :- op(1, yfy, a).
test(comma, error(permission_error(modify, operator, ','))) :- op(1000, xfy, ',').
test(bar, error(permission_error(create, operator, '|'))) :- op(200, xfy, '|').
test(unbound, error(instantiation_error)) :- op(200, xfy, [a|_]).
test(conversion, To == y) :- char_conversion('¥', y), current_char_conversion('¥', To).

:- end_tests(operators).
