% Constraints in engines that are cloned and saved, in messages, and shared among threads.
% stress: 2000
:- use_module(library(clpfd)).

queens(N, Qs) :- length(Qs, N), Qs ins 1..N, safe(Qs).

safe([]).
safe([Q|Qs]) :- foldl(apart(Q), Qs, 1, _), safe(Qs).

apart(Q, R, Distance, Next) :- Q #\= R, abs(Q - R) #\= Distance, Next is Distance + 1.

answers(Engine, Answers) :-
    (   engine_next(Engine, First) -> Answers = [First|Rest], answers(Engine, Rest) ; Answers = [] ).

saved(Engine, Twin) :-
    tmp_file(engine, File),
    save_engine(Engine, File),
    restore_engine(File, Twin),
    delete_file(File).

:- begin_tests(travelling_constraints).

test(search_goes_on_in_a_twin, [forall(member(Way, [clone_engine, saved])), Found == Rest]) :-
    findall(Qs, ( queens(6, Qs), labeling([ff], Qs) ), [_|Rest]),
    engine_create(Qs, ( queens(6, Qs), labeling([ff], Qs) ), Engine),
    engine_next(Engine, _),
    call(Way, Engine, Twin),
    answers(Engine, Rest),
    answers(Twin, Found).

test(message, Count == 4) :-
    queens(6, Qs),
    message_queue_create(Queue),
    thread_send_message(Queue, Qs),
    thread_get_message(Queue, Copy),
    aggregate_all(count, label(Copy), Count).

test(threads_keep_the_order, [forall(member(Options, [[], [ff], [down, bisect], [enum, max]])), Shared == Alone]) :-
    queens(7, Qs),
    findall(Qs, labeling(Options, Qs), Alone),
    findall(Qs, labeling([threads(3)|Options], Qs), Shared).

test(threads_share_a_bound, Shared == Alone) :-
    queens(7, Qs), Qs = [A, B, C|_],
    findall(Qs, limit(5, labeling([max(A * B - C)], Qs)), Alone),
    findall(Qs, limit(5, labeling([max(A * B - C), threads(2)], Qs)), Shared).

test(threads_leave_other_variables_constrained, Ranges == [1-(2..3), 2-(3..3)]) :-
    [X, Y] ins 1..3, X #< Y,
    findall(X-Domain, ( labeling([threads(2)], [X]), fd_dom(Y, Domain) ), Ranges).

test(threads_end_at_a_cut, After == Before) :-
    findall(Thread, thread_property(Thread, status(_)), Before),
    length(Xs, 20), Xs ins 0..9,
    once(labeling([threads(2)], Xs)),
    findall(Thread, thread_property(Thread, status(_)), After).

test(threads_pass_errors_on, throws(oops)) :-
    X in 1..5, freeze(X, ( X == 3 -> throw(oops) ; true )),
    forall(labeling([threads(2)], [X]), true).

test(threads_without_answers, fail) :- queens(3, Qs), Qs = [Q|_], labeling([threads(2), min(Q)], Qs).

:- end_tests(travelling_constraints).
