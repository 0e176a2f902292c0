% The behaviour of hubs and logic threads, one situation at a time.

:- dynamic event/1.

asks(Hub, Count, Terms) :- findall(Term, (between(1, Count, _), ask_interactor(Hub, Term)), Terms).

spin :- spin.

:- begin_tests(hubs).

test(terms_arrive_as_told, T =@= f(X, X, "s", 1.0e300)) :-
    hub(H), tell_interactor(H, f(X, X, "s", 1.0e300)), ask_interactor(H, T).
test(one_slot, fail) :-
    hub(H), tell_interactor(H, a), tell_interactor(H, b, [timeout(0.01)]).
test(capacity, Ts == [a, b]) :-
    hub(H, [capacity(2)]), tell_interactor(H, a), tell_interactor(H, b),
    \+ tell_interactor(H, c, [timeout(0)]), asks(H, 2, Ts).
test(bad_capacity, error(type_error(positive_integer, 0))) :- hub(_, [capacity(0)]).
test(ask_times_out, fail) :- hub(H), ask_interactor(H, _, [timeout(0.01)]).
test(stop_keeps_what_was_told, Ts == [a, no, no]) :-
    hub(H), tell_interactor(H, a), stop_interactor(H), \+ tell_interactor(H, b), asks(H, 3, Ts).
test(stop_wakes_askers, Ts == [the(no), no]) :-
    hub(H), hub(Done), new_logic_thread(Done, X, ask_interactor(H, X)),
    sleep(0.01), stop_interactor(H), asks(Done, 2, Ts).
test(stop_fails_tellers, T == no) :-
    hub(H), hub(Done), tell_interactor(H, full), new_logic_thread(Done, _, tell_interactor(H, more)),
    sleep(0.01), stop_interactor(H), ask_interactor(Done, T).
test(message_survives_symbol_collection, Text == "moved_1") :-
    hub(H), forall(between(1, 500, N), atom_concat(dead_, N, _)),
    \+ \+ ( atom_concat(moved_, 1, A), tell_interactor(H, A) ),
    symgc, ask_interactor(H, Atom), atom_string(Atom, Text).
test(several_hubs, Hub-T == B-the(x)) :-
    hub(A), hub(B), new_logic_thread(B, x, sleep(0.01)), ask_any([A, B], Hub, T), stop(B).
test(several_hubs_take_turns, Ts == [a, a, b, b]) :-
    hub(A, [capacity(4)]), hub(B, [capacity(4)]),
    forall(between(1, 4, _), (tell_interactor(A, a), tell_interactor(B, b))),
    findall(T, (between(1, 4, _), ask_any([A, B], _, T)), Found), msort(Found, Ts).
test(several_hubs_time_out, fail) :- hub(A), hub(B), ask_any([A, B], _, _, [timeout(0.01)]).

:- end_tests(hubs).

:- begin_tests(logic_threads).

test(answers_and_returns, Ts == [the(r), the(1), the(2), no]) :-
    hub(H), new_logic_thread(H, X, (return(r), member(X, [1, 2]))), asks(H, 4, Ts).
test(element_of, all(Y == [1, 2])) :-
    hub(H), new_logic_thread(H, X, member(X, [1, 2])), element_of(H, Y).
test(exception_comes_before_no, Ball-T == oops-no) :-
    hub(H), new_logic_thread(H, _, throw(oops)),
    catch(ask_interactor(H, _), Ball, true), ask_interactor(H, T).
test(bad_goal_is_refused_at_once, error(type_error(callable, 3))) :-
    hub(H), new_logic_thread(H, _, 3).
test(stop_ends_any_thread,
     [forall(member(Goal, [spin, (repeat, fail), sleep(1000), (hub(Own), ask_interactor(Own, _)),
                           (repeat, catch(spin, _, fail)), repeat]))]) :-
    hub(H), hub(Started),
    new_logic_thread(H, _, call_cleanup((tell_interactor(Started, yes), Goal), assertz(event(cleaned)))),
    ask_interactor(Started, yes), stop_interactor(H), join_hub(H),
    retract(event(cleaned)).
test(stopped_hub_stops_a_new_thread) :-
    hub(H), stop(H), new_logic_thread(H, _, spin), join_hub(H).
test(many_tellers, Sum == 20200) :-
    hub(H), forall(between(1, 4, _), new_logic_thread(H, N, between(1, 100, N))),
    aggregate_all(sum(N), (between(1, 4, _), element_of(H, N)), Sum).
test(code_is_shared, T == the(done)) :-
    hub(H), new_logic_thread(H, done, assertz(event(shared))), ask_interactor(H, T),
    retract(event(shared)).

:- end_tests(logic_threads).
