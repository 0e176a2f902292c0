% Where an uncaught error came from: in a directive, an initialization goal, threads and a -g goal.
% stderr: Unknown procedure: missing/0
% stderr:   in in_directive/0 at
% stderr:   in in_initialization/0 at
% stderr: Warning:   in in_thread/0 at
% stderr: nobody took: Unknown procedure: missing/0
% stderr:   in in_logic_thread/0 at
% stderr: backtraces.pl:21, 3 calls deep
% stderr: ERROR:   in the engine <engine>
% stderr: ERROR:   in main/0 at
% exit: 2

in_directive :- missing, done.
in_initialization :- missing, done.
in_thread :- missing, done.
in_logic_thread :- missing, done.

done.

down(0) :- !, missing.
down(N) :- M is N - 1, down(M), done.

:- in_directive.
:- initialization(in_initialization).

main :-
    thread_self(Main),
    thread_create(in_thread, _, [detached(true), at_exit(thread_send_message(Main, ended))]),
    thread_get_message(ended),
    hub(Hub, [capacity(2)]),
    new_logic_thread(Hub, _, in_logic_thread),
    join_hub(Hub),
    new_engine(_, time(down(3)), Engine),
    get(Engine, _),
    done.
