% Calls of workers: two on the queue `jobs`, and one that accepts engines on `trusting`.

trusting(Options) :- queue([queue(trusting), engines(true)], Options).

% An engine that has given 1 and 2 already.
started(Limit, Engine) :-
    new_engine(N, upto(Limit, N), Engine),
    get(Engine, the(1)),
    get(Engine, the(2)).

:- begin_tests(remote_call).

test(binds, X == 144) :- call_worker(square(12, X), []).
test(first_solution_only, all(X == [1])) :- call_worker(upto(inf, X), []).
test(fails, fail) :- call_worker(square(2, 5), []).
test(sharing, X == Y) :- call_worker(same(X, Y), []).
test(cyclic, X == Y) :- X = f(X), call_worker(same(X, Y), []).
test(module_of_the_list, X == c) :- call_worker(elsewhere:last([a, c], X), []).
test(error, error(type_error(evaluable, a/0))) :- call_worker(square(a, _), []).
test(any_ball, throws(my(ball))) :- call_worker(raise(my(ball)), []).
test(ball_with_handle, true(atom(Name))) :- catch(call_worker(raise(stream), []), holding(Name), true).
test(overflow, error(resource_error(_))) :- call_worker(bottomless(100000), []).
test(result_with_handle, error(permission_error(save, handle, _))) :- call_worker(stream(_), []).
test(job_with_handle, error(permission_error(save, handle, _))) :-
    current_output(Stream),
    call_worker(same(Stream, _), []).
test(large_result, error(resource_error(max_payload))) :- call_worker(long_text(2000000, _), []).
test(large_job, error(resource_error(max_payload))) :-
    long_text(2000000, Text),
    call_worker(same(Text, _), []).
test(unbound_goal, error(instantiation_error)) :- call_worker(_, []).
test(other_lease, error(permission_error(open, remote_queue, jobs))) :- call_worker(square(1, _), [lease(3)]).
test(no_url, error(existence_error(option, url))) :- remote_call(jobs, true, []).

:- end_tests(remote_call).

:- begin_tests(callable).

test(only_listed, [ forall(member(Goal, [unlisted, square(1), halt, call(square(1, _)),
                                         (square(1, _), unlisted), \+ square(1, 2),
                                         findall(X, upto(2, X), _), system:halt(1)])),
                    error(permission_error(call, remote_procedure, _))
                  ]) :-
    call_worker(Goal, []).
test(frozen_goal, error(permission_error(accept, remote_code, attributed_variable))) :-
    freeze(X, halt(3)),
    call_worker(square(2, X), []).
test(constrained_result, error(permission_error(send, remote_code, attributed_variable))) :-
    call_worker(constrained(_), []).
test(engine, error(permission_error(accept, remote_code, engine))) :-
    started(3, Engine),
    queue([], Options),
    multi_all([Engine], _, Options).
test(alias_is_no_engine, error(permission_error(call, remote_procedure, get/2))) :-
    call_worker(get(main, _), [queue(trusting)]).

:- end_tests(callable).

:- begin_tests(engines).

test(suspended, Lists-Next == [[3, 4, 5], [3], [9]]-the(3)) :-
    started(5, First),
    started(3, Second),
    trusting(Options),
    multi_findall([First, Second, (S :- square(3, S))], Lists, Options),
    get(First, Next).
test(one_answer, Answer == the(3)) :-
    started(inf, Engine),
    call_worker(get(Engine, Answer), [queue(trusting)]).
test(there_and_back, Answer == the(3)) :-
    started(5, Engine),
    call_worker(same(Engine, Copy), [queue(trusting), engines(true)]),
    Copy \== Engine,
    get(Copy, Answer).
test(constraint, fail) :- call_worker(constrained(X), [queue(trusting), engines(true)]), X = a.
test(caller_must_accept, error(permission_error(accept, remote_code, _))) :-
    call_worker(constrained(_), [queue(trusting)]).
test(other_program, error(permission_error(restore, procedure, _:started/2))) :-
    new_engine(E, started(3, E), Engine),
    trusting(Options),
    multi_all([Engine], _, Options).

:- end_tests(engines).

:- begin_tests(map_reduce).

test(all, Sorted == [1, 1, 2, 2, 3, first, last]) :-
    queue([], Options),
    multi_all([(X :- upto(3, X)), (X :- upto(0, X)), (X :- upto(2, X)), (X :- returning(X))], All, Options),
    msort(All, Sorted).
test(in_order, Lists == Expected) :-
    squares(50, Tasks),
    findall([N-S], (between(1, 50, N), S is N * N), Expected),
    queue([window(7)], Options),
    multi_findall(Tasks, Lists, Options).
test(fold, Sum == 338350) :-
    findall((S :- square(N, S)), between(1, 100, N), Tasks),
    queue([], Options),
    multi_fold(plus, Tasks, Sum, Options).
test(fold_of_nothing, fail) :- queue([], Options), multi_fold(plus, [(X :- upto(0, X))], _, Options).
test(exception, throws(oops)) :-
    squares(20, Tasks),
    queue([], Options),
    multi_all([(_ :- raise(oops))|Tasks], _, Options).
test(not_a_task, error(type_error(task, foo))) :- queue([], Options), multi_all([foo], _, Options).
test(callers_at_once, Lists == [[1], [4], [9], [16]]) :-
    findall((S :- call_worker(square(N, S), [])), between(1, 4, N), Tasks),
    multi_findall(Tasks, Lists).

:- end_tests(map_reduce).
