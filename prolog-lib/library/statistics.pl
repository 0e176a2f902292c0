% Reports of time and memory.

:- module(statistics, [statistics/0, time/1, call_time/2]).

:- meta_predicate time(0), call_time(0, -).

%!  statistics
%   Prints the time used, what is alive, and the work of each collector on user_error.

statistics :-
    statistics(process_cputime, Time),
    statistics(inferences, Inferences),
    format(user_error, '% ~3f seconds of CPU time, ~D inferences in this thread~n',
           [Time, Inferences]),
    maplist(statistics, [symbols, engines, threads, predicates, clauses], Counts),
    format(user_error, '% ~D symbols, ~D engines, ~D threads, ~D predicates, ~D clauses~n', Counts),
    maplist(statistics, [globalused, trailused, localused], Areas),
    format(user_error, '% this engine: ~D bytes of heap, ~D of trail, ~D of choice points~n', Areas),
    maplist(statistics, [engine_space, symbol_space, program_space], Spaces),
    format(user_error, '% in all: ~D bytes of engines, ~D of symbols, ~D of program~n', Spaces),
    forall(collector(Name, Key), print_collector(Name, Key)).

collector(minor, minor_collections).
collector(major, major_collections).
collector(symbol, symbol_collections).

print_collector(Name, Key) :-
    statistics(Key, [Count, Time, Longest, Freed]),
    format(user_error, '% ~D ~w collections in ~3f seconds (longest ~4f) freed ~D bytes~n',
           [Count, Name, Time, Longest, Freed]).

%!  time(:Goal)
%   Calls Goal, and prints the inferences and time that each solution, or its end, took.

time(Goal) :-
    Idle = since(none),
    solution(true, Idle, time(_, _, Counted), _),
    arg(1, Idle, time(_, _, First)),
    Overhead is Counted - First,
    now(Start),
    Since = since(Start),
    (   setup_call_catcher_cleanup(true, solution(Goal, Since, End, IsLast), exception(_),
                                   report(Since, Overhead)),
        report(Since, End, Overhead),
        (   IsLast == true
        ->  !
        ;   true
        ;   restart(Since),
            fail
        )
    ;   report(Since, Overhead),
        fail
    ).

solution(Goal, Since, End, IsLast) :-
    restart(Since),
    prolog_current_choice(Before),
    call(Goal),
    prolog_current_choice(After),
    now(End),
    (   Before == After
    ->  IsLast = true
    ;   IsLast = false
    ).

restart(Since) :-
    now(Start),
    nb_setarg(1, Since, Start).

%!  call_time(:Goal, -Time)
%   Calls Goal; Time is time(Wall, Cpu, Inferences), all counted from its start.

call_time(Goal, Time) :-
    now(Start),
    call(Goal),
    now(End),
    spent(Start, End, Time).

now(time(Wall, Cpu, Inferences)) :-
    get_time(Wall),
    statistics(cputime, Cpu),
    statistics(inferences, Inferences).

spent(time(Wall0, Cpu0, Inferences0), time(Wall1, Cpu1, Inferences1), time(Wall, Cpu, Inferences)) :-
    Wall is Wall1 - Wall0,
    Cpu is Cpu1 - Cpu0,
    Inferences is Inferences1 - Inferences0.

report(Since, Overhead) :-
    now(End),
    report(Since, End, Overhead).

%   Overhead is the inferences that the measuring itself takes.
report(since(Start), End, Overhead) :-
    spent(Start, End, time(Wall, Cpu, Counted)),
    Inferences is max(0, Counted - Overhead),
    Share is round(100 * Cpu / max(Wall, max(Cpu, 1.0e-9))),
    Lips is round(Inferences / max(Cpu, 1.0e-9)),
    format(user_error, '% ~D inferences, ~3f CPU in ~3f seconds (~d% CPU, ~D Lips)~n',
           [Inferences, Cpu, Wall, Share, Lips]).
