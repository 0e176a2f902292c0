% library(modules).

inherited(yes).

loaded(Module, Text) :-
    setup_call_cleanup(open_string(Text, In), load_files(Module:text, [stream(In)]), close(In)).

crowded(Module) :-
    loaded(Module, ":- op(700, xfx, ===>). :- set_prolog_flag(double_quotes, atom). :- set_module(base(system)).
                    :- use_module(library(dialect/hprolog)). :- meta_predicate twice(0). twice(G) :- G, G.
                    :- table path/1. path(1). :- thread_local mine/1. :- assertz(mine(1)). :- path(_).
                    :- wrap_predicate(twice(_), stop, _, fail).").

left(operator) :- current_op(_, _, scratch:(===>)).
left(flag) :- scratch:text(a).
left(parent) :- \+ import_module(scratch, user).
left(import) :- catch(scratch:take(0, [], _), error(existence_error(_, _), _), fail).
left(meta) :- predicate_property(scratch:twice(_), meta_predicate(_)).
left(table) :- scratch:path(1).
left(wrapper) :- \+ scratch:twice(true).
left(local) :- scratch:mine(_).

:- begin_tests(temporary).

test(solutions, all(X == [1, 2])) :- in_temporary_module(M, loaded(M, "p(1). p(2)."), call(p(X))).
test(inherits, X == yes) :- in_temporary_module(_, true, call(inherited(X))).
test(nested) :-
    in_temporary_module(A, true, in_temporary_module(B, true, findall(M, current_temporary_module(M), All))),
    A \== B, All == [A, B].
test(gone_after_an_exception, fail) :-
    catch(in_temporary_module(scratch, assertz(p(1)), throw(out)), out, true),
    ( current_module(scratch) ; current_temporary_module(_) ; current_predicate(scratch:p/1) ).
test(gone_after_a_cut, fail) :- once(in_temporary_module(scratch, true, repeat)), current_module(scratch).
test(setup_fails, fail) :- in_temporary_module(scratch, fail, true) ; current_module(scratch).
test(name_in_use, error(permission_error(create, temporary_module, lists))) :-
    append([], [], _), in_temporary_module(lists, true, true).
test(user, error(permission_error(create, temporary_module, user))) :- in_temporary_module(user, true, true).
test(nothing_is_left_for_the_next, Left == []) :-
    in_temporary_module(scratch, crowded(scratch), true),
    \+ source_file(text),
    in_temporary_module(scratch, loaded(scratch, ":- thread_local mine/1. path(2). twice(_). text(\"a\")."),
                        findall(What, left(What), Left)).
test(names_are_used_again, A == B) :- in_temporary_module(A, assertz(p(1)), true), in_temporary_module(B, true, true).

:- end_tests(temporary).
