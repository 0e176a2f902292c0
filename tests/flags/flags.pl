:- begin_tests(flags).

test(every_flag_has_a_value) :- findall(F, current_prolog_flag(F, _), Fs), length(Fs, N), N >= 55, is_set(Fs).
test(read_only, error(permission_error(modify, flag, bounded))) :- set_prolog_flag(bounded, true).
test(bad_value, error(domain_error(flag_value, unknown+maybe))) :- set_prolog_flag(unknown, maybe).
test(bad_type, error(type_error(bool, 3))) :- set_prolog_flag(gc, 3).
test(not_an_atom, error(type_error(atom, 1))) :- current_prolog_flag(1, _).
test(absent, fail) :- current_prolog_flag(no_such_flag, _).
test(unknown, [cleanup(set_prolog_flag(unknown, error)), fail]) :- set_prolog_flag(unknown, fail), call(no_such_predicate).
test(arithmetic, [cleanup(set_prolog_flag(prefer_rationals, false)), X == 1r2]) :-
    set_prolog_flag(prefer_rationals, true), call(X is 1 / 2).
test(created, V == f(x)) :-
    create_prolog_flag(mine, f(x), []), create_prolog_flag(mine, other, [keep(true)]),
    garbage_collect_atoms, current_prolog_flag(mine, V).
test(typed, error(type_error(integer, a))) :- create_prolog_flag(count, 1, []), set_prolog_flag(count, a).

:- end_tests(flags).
