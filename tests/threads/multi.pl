% Goals side by side. Each test ends by checking that no thread is left.
% stress: 100

:- thread_local note/1.

spin :- spin.
alone :- statistics(threads, Count), assertion(Count == 1).
square(X, Y) :- Y is X * X.

:- begin_tests(multi).

test(all, Sorted == [1, 2, a]) :-
    multi_all([(X :- member(X, [1, 2])), (a :- true), (b :- fail)], As), msort(As, Sorted), alone.
test(none, As == []) :- multi_all([], As).
test(findall, Ls == [[1, 2], [], [z]]) :-
    multi_findall([(X :- sleep(0.01), member(X, [1, 2])), (_ :- fail), (z :- true)], Ls), alone.
test(fold, Sum == 5050) :-
    multi_fold(+, [(X :- between(1, 50, X)), (X :- between(51, 100, X))], Sum), alone.
test(first, A == quick) :- multi_first([(slow :- spin), (quick :- true)], A), alone.
test(first_of_nothing, fail) :- multi_first([(_ :- fail)], _).
test(first_few, As == [1, 2, 3]) :- multi_first(3, [(X :- between(1, inf, X)), (_ :- spin)], As), alone.
test(nested_losers, A == quick) :-
    multi_first([(X :- multi_first([(a :- spin), (b :- spin)], X)), (quick :- sleep(0.02))], A), alone.
test(best, B == 9) :- multi_best([(X :- member(X, [3, 9])), (5 :- true)], B), alone.
test(exception, Ball == oops) :-
    catch(multi_all([(_ :- spin), (_ :- throw(oops))], _), Ball, true), alone.
test(bad_task, error(type_error(task, true))) :- multi_all([true], _).
test(bg, A == the(1 = 1)) :- bg(_ = 1, Hub), ask_interactor(Hub, A), join_hub(Hub), alone.
test(timed_call, X == 1) :- timed_call(100, member(X, [1, 2])), \+ timed_call(0.01, spin), alone.
test(inner_server, X-Ball == kept-oops) :-
    new_inner_server(S), inner_server_call(S, assertz(user:note(kept))), \+ note(_),
    \+ inner_server_call(S, fail), catch(inner_server_call(S, throw(oops)), Ball, true),
    inner_server_call(S, note(X)), stop_inner_server(S), alone.
test(inner_server_with_many_clients) :-
    new_inner_server(S),
    concurrent_forall(between(1, 30, N), (inner_server_call(S, square(N, Y)), square(N, Y)), [threads(3)]),
    stop_inner_server(S), alone.
test(stopped_inner_server, error(existence_error(inner_server, _))) :-
    new_inner_server(S), stop_inner_server(S), inner_server_call(S, true).

:- end_tests(multi).

:- begin_tests(linda).

test(in_selects, X-Left == 2-[a(1), b(3)]) :-
    new_blackboard(B), maplist(linda_out(B), [a(1), b(2), b(3)]),
    linda_rd(B, b(X)), linda_in(B, b(X)), \+ linda_inp(B, c), linda_rdp(B, a(_)), linda_all(B, _, Left).
test(waiting, Ls == [[1], [1], [done]]) :-
    new_blackboard(B),
    multi_findall([ (X :- linda_rd(B, v(X))), (X :- linda_in(B, w(X))),
                    (done :- sleep(0.01), linda_out(B, v(1)), linda_out(B, w(1))) ], Ls).
test(common_board, Y == 9) :-
    bg((in(square(X)), square(X, S), out(result(S))), Hub), out(square(3)), in(result(Y)), join_hub(Hub).

:- end_tests(linda).

:- begin_tests(concurrent).

test(maplist, Ys == Expected) :-
    numlist(1, 50, Xs), concurrent_maplist(square, Xs, Ys), maplist(square, Xs, Expected), alone.
test(maplist_of_nothing, Ys == []) :- concurrent_maplist(square, [], Ys).
test(maplist_fails, fail) :- concurrent_maplist(integer, [1, a, 3]).
test(failure_stops_the_rest) :- \+ concurrent(2, [spin, fail], []), alone.
test(forall) :- \+ concurrent_forall(between(1, inf, N), N < 20), alone.
test(first_solution, X == 1) :-
    first_solution(X, [spin, fail, throw(oops), X = 1], [on_fail(continue), on_error(continue)]), alone.
test(call_in_thread, Self == T) :-
    thread_create(thread_get_message(_), T), call_in_thread(T, thread_self(Self)),
    thread_send_message(T, done), thread_join(T).

:- end_tests(concurrent).
