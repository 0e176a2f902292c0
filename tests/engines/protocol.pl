% The behaviour of engines, one situation at a time.

:- dynamic event/1.

answers(Engine, Count, Answers) :-
    findall(Answer, (between(1, Count, _), get(Engine, Answer)), Answers).

events(Events) :- findall(Event, retract(event(Event)), Events).

guarded(X) :- setup_call_cleanup(true, member(X, [1, 2]), assertz(event(cleaned))).

total(Sum0) :- from_engine(N), Sum is Sum0 + N, return(Sum), total(Sum).

chain(0, bottom) :- !.
chain(N, X) :- M is N - 1, new_engine(Y, chain(M, Y), Engine), get(Engine, the(X)).

live_engines(Count) :- symgc, statistics(engines, Count).

:- begin_tests(asking).

test(answers_then_no_for_ever, As == [the(a), the(b), no, no]) :-
    new_engine(X, member(X, [a, b]), E), answers(E, 4, As).
test(returns_come_between_answers, As == [the(early), the(1), the(early), the(2), no]) :-
    new_engine(X, (member(X, [1, 2]), return(early)), E), answers(E, 5, As).
test(return_inside_findall_and_catch, As == [the(1), the(2), the([1, 2]), no]) :-
    new_engine(L, findall(X, catch((member(X, [1, 2]), return(X)), _, true), L), E),
    answers(E, 4, As).
test(no_after_stop, As == [no, no]) :-
    new_engine(X, member(X, [a, b]), E), stop(E), stop(E), answers(E, 2, As).
test(goal_is_copied) :-
    new_engine(X, X = 1, E), get(E, the(1)), var(X).
test(backtracking_does_not_rewind, A == the(2)) :-
    new_engine(X, member(X, [1, 2]), E), ( get(E, _), fail ; get(E, A) ).
test(exception_reaches_asker_and_finishes, Ball-A == oops-no) :-
    new_engine(_, throw(oops), E), catch(get(E, _), Ball, true), get(E, A).
test(element_of, Xs == [1, 2, 3]) :-
    new_engine(X, between(1, 3, X), E), findall(Y, element_of(E, Y), Xs).
test(element_of_gives_variables, true(var(Y))) :-
    new_engine(_, true, E), once(element_of(E, Y)).
test(long_chain, X == bottom) :- chain(300, X).
test(unbound_goal, error(instantiation_error)) :- new_engine(_, _, _).
test(not_an_interactor, error(type_error(interactor, 3))) :- get(3, _).
test(unbound_interactor, error(instantiation_error)) :- get(_, _).
test(return_outside, error(permission_error(return, outside_engine, a))) :- return(a).
test(own_stack_limit, error(resource_error(_))) :-
    new_engine(L, numlist(1, 100000, L), E, [stack_limit(50000)]), get(E, _).

:- end_tests(asking).

:- begin_tests(stopping).

test(stop_runs_cleanup_once, Events == [cleaned]) :-
    new_engine(X, guarded(X), E), get(E, _), stop(E), stop(E), events(Events).
test(load_runs_cleanup, Events-As == [cleaned]-[the(z), no]) :-
    new_engine(X, guarded(X), E), get(E, _), load_engine(E, Y, Y = z),
    events(Events), answers(E, 2, As).
test(load_revives, A == the(z)) :-
    new_engine(_, fail, E), get(E, no), load_engine(E, Y, Y = z), get(E, A).
test(running_below, [forall(member(Action, [get(S, _), stop(S), load_engine(S, _, true)])),
                     error(permission_error(_, engine, _))]) :-
    new_engine(_, (engine_self(S), new_engine(_, Action, Inner), get(Inner, _)), E), get(E, _).
test(unreachable_is_reclaimed_with_cleanup, Events == [cleaned]) :-
    \+ \+ ( new_engine(X, guarded(X), E), get(E, _) ), symgc, events(Events).
test(protection, [Kept, Freed] == [1, 0]) :-
    live_engines(Before),
    \+ \+ ( new_engine(_, true, E), protect_engine(E) ),
    live_engines(During),
    forall(current_engine(Any), unprotect_engine(Any)),
    live_engines(After),
    Kept is During - Before, Freed is After - Before.

:- end_tests(stopping).

:- begin_tests(posting).

test(state, As == [the(1), the(3), the(6)]) :-
    new_engine(_, total(0), E), findall(A, (member(N, [1, 2, 3]), ask_engine(E, N, A)), As).
test(tell_then_ask, A == the(f(1))) :-
    new_engine(X, from_engine(X), E), tell_interactor(E, f(1)), ask_interactor(E, A).
test(nothing_posted, error(existence_error(term, delivery, E))) :-
    new_engine(X, from_engine(X), E), get(E, _).
test(posted_twice, error(permission_error(post_to, engine, E))) :-
    new_engine(X, from_engine(X), E), to_engine(E, a), to_engine(E, b).
test(post_to_finished, fail) :-
    new_engine(_, true, E), stop(E), to_engine(E, a).
test(threads_take_turns, A == the(200)) :-
    new_engine(_, total(0), E),
    findall((_ :- forall(between(1, 50, _), ask_engine(E, 1, _))), between(1, 4, _), Tasks),
    multi_all(Tasks, _),
    ask_engine(E, 0, A).

:- end_tests(posting).

:- begin_tests(swi_engines).

test(yield, Xs == [a, b]) :-
    engine_create(b, engine_yield(a), E), engine_next(E, A), engine_next(E, B), Xs = [A, B].
test(alias, Self == worker) :-
    engine_create(X, engine_self(X), worker), engine_next(worker, Self),
    engine_destroy(worker), \+ is_engine(worker).
test(destroyed, error(existence_error(engine, E))) :-
    engine_create(_, true, E), engine_destroy(E), engine_next(E, _).
test(reified, As == [the(1), throw(oops), no]) :-
    engine_create(X, (X = 1 ; throw(oops)), E),
    findall(A, (between(1, 3, _), engine_next_reified(E, A)), As).
test(current_engine_enumerates) :-
    engine_create(_, true, E), once((current_engine(Any), Any == E)), engine_destroy(E).
test(foreach_is_a_conjunction, L == [1, 2]) :-
    length(L, 2), foreach(between(1, 2, I), nth1(I, L, I)).

:- end_tests(swi_engines).
