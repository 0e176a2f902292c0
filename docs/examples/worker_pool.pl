% A pool of workers: three threads take jobs from one hub, and tell their answers to another.
% prints: Of the numbers up to 30, 27 takes the most Collatz steps: 111

steps(1, Steps, Steps) :- !.
steps(N, SoFar, Steps) :-
    (   N mod 2 =:= 0
    ->  Next is N // 2
    ;   Next is 3 * N + 1
    ),
    More is SoFar + 1,
    steps(Next, More, Steps).

worker(Jobs, Steps-N) :-
    element_of(Jobs, N),
    steps(N, 0, Steps).

main :-
    hub(Jobs, [capacity(30)]),
    hub(Results),
    forall(between(1, 3, _), new_logic_thread(Results, Result, worker(Jobs, Result))),
    forall(between(1, 30, N), tell_interactor(Jobs, N)),
    % Once the hub is stopped and empty, each worker's element_of/2 ends.
    stop_interactor(Jobs),
    % Each worker ends with `no`, so the answers come in three runs.
    best_of(Steps-N, @>, (between(1, 3, _), element_of(Results, Steps-N))),
    format('Of the numbers up to 30, ~d takes the most Collatz steps: ~d~n', [N, Steps]).
