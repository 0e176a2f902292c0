% The tests' worker. SCRATCH names a folder that it shares with its test.

:- remote_callable([square/2, upto/2, raise/1, same/2, long_text/2, stream/1, constrained/1]).
:- remote_callable((step/1, busy/1, nap/1, gated/1, die/0, bottomless/1, returning/1, lists:last/2)).
:- remote_worker_options([lease(2)]).

square(N, Square) :- Square is N * N.
upto(Limit, N) :- between(1, Limit, N).
raise(stream) :- !, current_output(Stream), throw(holding(Stream)).
raise(Ball) :- throw(Ball).
same(X, X).
long_text(Length, Text) :- format(string(Text), '~*c', [Length, 0'x]).
stream(Stream) :- current_output(Stream).
constrained(X) :- dif(X, a).
returning(last) :- return(first).
nap(Seconds) :- sleep(Seconds).
unlisted.

bottomless(Limit) :- new_engine(_, down(0), Engine, [stack_limit(Limit)]), get(Engine, _).
down(N) :- M is N + 1, down(M), M > N.

busy(Seconds) :- get_time(Start), repeat, get_time(Now), Now - Start > Seconds, !.

scratch(Name, Path) :- getenv('SCRATCH', Folder), atomic_list_concat([Folder, /, Name], Path).

note(Name, Text) :-
    scratch(Name, Path),
    setup_call_cleanup(open(Path, append, Out), write(Out, Text), close(Out)).

% The first worker to get job 300 says who it is, and holds the job until it is killed.
step(300) :-
    scratch(holder, Path),
    \+ exists_file(Path),
    !,
    current_prolog_flag(pid, Id),
    note(holder, Id),
    sleep(1000).
step(_) :- sleep(0.002).

% Says which worker has it, and lasts until the test makes the file `gate`.
gated(Id) :-
    current_prolog_flag(pid, Id),
    format(user_error, 'started~n', []),
    scratch(gate, Path),
    repeat,
    ( exists_file(Path) -> ! ; sleep(0.02), fail ).

die :- note(deaths, x), '$halt'(9).
