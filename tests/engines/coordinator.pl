% Cooperative Linda.
% stress: 2000

relay(N) :- coop_in(token(N, Sum0)), Sum is Sum0 + N, Next is N + 1, coop_out(token(Next, Sum)).

tuples_after(Goals, Tuples) :-
    new_coordinator(C),
    maplist(new_task(C), Goals),
    coordinate(C),
    coordinator_tuples(C, Tuples),
    stop_coordinator(C).

:- begin_tests(coordinator).

test(thousands_of_agents, Tuples == [token(3001, 4501500)]) :-
    findall(relay(N), (between(1, 3000, I), N is 3001 - I), Relays),
    append(Relays, [coop_out(token(1, 0))], Goals),
    tuples_after(Goals, Tuples).
test(readers_share_and_a_taker_ends_it, Tuples == [read(1), took(1)]) :-
    tuples_after([ (coop_rd(v(X)), coop_out(read(X))), (coop_in(v(Y)), coop_out(took(Y))),
                   (coop_rd(v(Z)), coop_out(late(Z))), coop_out(v(1)) ], Tuples).
test(yield_and_spawn, Tuples == [a, c, b, d]) :-
    tuples_after([ (coop_out(a), coop_yield, coop_out(b)), (coop_spawn(coop_out(d)), coop_out(c)) ],
                 Tuples).
test(all, Last == all([p(1), p(f(x))])) :-
    tuples_after([(coop_out(p(1)), coop_out(q), coop_out(p(f(x))), coop_all(p(_), L), coop_out(all(L)))],
                 Tuples),
    last(Tuples, Last).
test(others_go_on_after_an_exception, Ball-Tuples == oops-[fine]) :-
    new_coordinator(C), new_task(C, throw(oops)), new_task(C, coop_out(fine)),
    catch(coordinate(C), Ball, true), coordinate(C), coordinator_tuples(C, Tuples).
test(stopping_runs_cleanup, S == "cleaned") :-
    with_output_to(string(S), tuples_after([call_cleanup(coop_in(never), write(cleaned))], [])).

:- end_tests(coordinator).
