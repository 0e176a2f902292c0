% Threads with code and symbols of their own.
% stress: 500

:- use_module(library(lists), [sum_list/2]).
:- op(700, xfx, likes).
:- dynamic fact/1.
:- meta_predicate twice(0).

fact(original).
twice(Goal) :- Goal, Goal.

:- table least(_, min), greatest(lattice(larger/3)), own/1 as private.
least(a, N) :- member(N, [3, 1, 2]).
greatest(N) :- member(N, [1, 3, 2]).
larger(A, B, C) :- C is max(A, B).
own(1).

answers(X, Goal, Clone, Source, Answers) :-
    hub(Hub),
    new_logic_thread(Hub, X, Goal, Clone, Source),
    findall(Answer, element_of(Hub, Answer), Answers).

:- begin_tests(spaces).

test(clone_has_the_program, As == [original-6]) :-
    answers(F-S, (twice(fact(F)), sum_list([1, 2, 3], S)), 1, no, As).
test(clone_has_operators_and_flags, As == [(a likes b)-7]) :-
    create_prolog_flag(lucky, 7, []),
    answers(T-N, (term_to_atom(T, 'a likes b'), current_prolog_flag(lucky, N)), 1, no, As).
test(clone_changes_only_its_copy, As-Own == [original, added]-[original]) :-
    answers(F, (assertz(fact(added)), fact(F)), 1, no, As), findall(F, fact(F), Own).
test(clone_collects_alone, [condition(current_prolog_flag(gc_stress, 0)), After == Before]) :-
    symgc, statistics(symbol_collections, [Before|_]),
    answers(_, (symgc, symgc), 1, no, [_]),
    statistics(symbol_collections, [After|_]).
test(terms_are_interned_anew, As =@= [Term]) :-
    Big is 7 ** 40, Term = f(X, X, atom, "string", Big, 1r3, 1.0e300, 1.50d, [g(_)]),
    answers(Term, symgc, 1, no, As).
test(source_is_a_fresh_space, As == [hello]) :-
    answers(G, (greeting(G), \+ current_predicate(fact/1)), 0, 'support/agent.pl', As),
    \+ current_predicate(greeting/1).
test(hubs_work_across, As == [2, 4]) :-
    hub(Requests, [capacity(2)]), tell_interactor(Requests, 1), tell_interactor(Requests, 2),
    stop(Requests),
    answers(D, double_each(Requests, D), 1, 'support/agent', As).
test(hub_keeps_its_identity, As == [Inner-told]) :-
    hub(Outer), hub(Inner), tell_interactor(Inner, told), tell_interactor(Outer, Inner),
    answers(H-T, (ask_interactor(Outer, H), ask_interactor(H, T)), 1, no, As).
test(engines_stay_at_home, error(permission_error(export, handle, E))) :-
    new_engine(_, true, E), answers(_, get(E, _), 1, no, _).
test(engines_cannot_be_sent_back, error(permission_error(export, handle, _))) :-
    answers(E, new_engine(_, true, E), 1, no, _).
test(refused_hub_still_works, T == E) :-
    new_engine(_, true, E), hub(H), tell_interactor(H, E),
    catch(answers(_, is_hub(H), 1, no, _), error(permission_error(_, _, _), _), true),
    symgc, ask_interactor(H, T).
test(exception, throws(oops(1))) :- answers(_, throw(oops(1)), 1, no, _).
test(missing_source, error(existence_error(source_sink, nowhere))) :- answers(_, true, 0, nowhere, _).
test(stop) :-
    hub(H), new_logic_thread(H, up, (return(up), repeat, fail), 1, no),
    ask_interactor(H, the(up)), stop(H), join_hub(H).
test(clone_has_table_modes, As == [1-3]) :- answers(L-G, (least(a, L), greatest(G)), 1, no, As).
test(clone_has_private_tables, As == [gone]) :-
    answers(gone, (own(_), current_table(own(_), _), abolish_private_tables, \+ current_table(own(_), _)), 1, no, As).
test(clone_has_meta_declarations, As == [twice(0)]) :-
    answers(H, predicate_property(user:twice(_), meta_predicate(H)), 1, no, As).

:- end_tests(spaces).
