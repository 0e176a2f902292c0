% library(predicate_options).

:- use_module(library(predicate_options)).

:- predicate_options(save/2, 2, [header(boolean), size(-integer), pass_to(open/4, 4), pass_to(save/2, 2)]).

save(_, _).
export_all(Options) :- option(depth(_), Options, 1), save(all, Options).
mistaken :- save(a, [header(3), colour(red), encoding(utf8), header(_)]).

:- dynamic warned/1.
user:message_hook(bad_option(_, _, error(Formal, _)), warning, _) :- assertz(warned(Formal)).

:- begin_tests(predicate_options).

test(own) :- current_predicate_option(save/2, 2, header(true)), \+ current_predicate_option(save/2, 2, header(3)).
test(passed_on) :- current_predicate_option(save/2, 2, type(text)).
test(position, all(N == [2])) :- current_option_arg(save/2, N).
test(unknown, error(existence_error(option, colour(red)))) :- check_predicate_option(save/2, 2, colour(red)).
test(output, error(uninstantiation_error(1))) :- check_predicate_option(save/2, 2, size(1)).
test(asserted, [First-Second == true-false, cleanup(retractall_predicate_options)]) :-
    assert_predicate_options(k/1, 1, [a(atom)], First), assert_predicate_options(k/1, 1, [a(atom)], Second).
test(derived, [Sorted == [depth(any), pass_to(user:save/2, 2)], cleanup(retractall_predicate_options)]) :-
    derive_predicate_options, derived_predicate_options(user:export_all/1, 1, Options), msort(Options, Sorted).
test(program, Found == [type_error(boolean, 3), existence_error(option, colour(red))]) :-
    check_predicate_options, findall(Formal, warned(Formal), Found).

:- end_tests(predicate_options).
