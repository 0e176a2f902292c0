% Passes numbered terms through a remote hub, from one or more tellers to one asker.

:- ensure_loaded(search).

messages(URL, Tellers, Count, Options) :-
    hub(Hub, [url(URL), name(bench)|Options]),
    Each is Count // Tellers,
    findall((0 :- tell_all(Hub, Each)), between(1, Tellers, _), Tasks),
    measure(multi_fold(plus, [(Sum :- ask_all(Hub, Count, Sum))|Tasks], Total), Count),
    Total =:= Tellers * Each * (Each + 1) // 2,
    delete_hub(Hub).

tell_all(Hub, Count) :- forall(between(1, Count, N), tell_interactor(Hub, message(N, "some text"))).

ask_all(Hub, Count, Sum) :-
    aggregate_all(sum(N), (between(1, Count, _), ask_interactor(Hub, message(N, _))), Sum).
