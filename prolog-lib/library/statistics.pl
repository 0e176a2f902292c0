% Reports of time and memory.

:- module(statistics,
          [statistics/0, statistics/1, thread_statistics/2, time/1, call_time/2, call_time/3]).

:- meta_predicate time(0), call_time(0, -), call_time(0, -, -).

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

%!  statistics(-Statistics)
%   Statistics is a dict with the keys `time`, `data`, `stacks`, `gc` and `agc`, each of them a dict.

statistics(Statistics) :-
    thread_self(Me),
    thread_parts(Me, Time, Stacks),
    maplist(statistics, [symbols, predicates, clauses], [Symbols, Predicates, Clauses]),
    dict_pairs(Data, counts, [atoms-Symbols, predicates-Predicates, clauses-Clauses]),
    collections([minor_collections, major_collections], stack, Heaps),
    collections([symbol_collections], atom, Atoms),
    dict_pairs(Statistics, statistics, [time-Time, data-Data, stacks-Stacks, gc-Heaps, agc-Atoms]).

collections(Keys, Type, Dict) :-
    aggregate_all(totals(sum(Count), sum(Time), sum(Freed)),
                  ( member(Key, Keys), statistics(Key, [Count, Time, _, Freed]) ),
                  totals(Counts, Times, Bytes)),
    dict_pairs(Dict, gc, [type-Type, unit-byte, count-Counts, time-Times, gained-Bytes]).

%!  thread_statistics(?Thread, -Statistics)
%   Thread is running. Statistics is a dict with the keys `id`, `status`, `time` and `stacks`.

thread_statistics(Thread, Statistics) :-
    catch(( thread_property(Thread, status(running)), thread_parts(Thread, Time, Stacks) ),
          error(existence_error(thread, _), _),
          fail),
    dict_pairs(Statistics, thread, [id-Thread, status-running, time-Time, stacks-Stacks]).

thread_parts(Thread, Time, Stacks) :-
    maplist(thread_statistics(Thread), [cputime, inferences, epoch, globalused, localused, trailused],
            [Cpu, Inferences, Epoch, Global, Local, Trail]),
    dict_pairs(Time, time, [cpu-Cpu, inferences-Inferences, epoch-Epoch]),
    Total is Global + Local + Trail,
    maplist(stack, [global, local, trail, total], [Global, Local, Trail, Total], Pairs),
    dict_pairs(Stacks, stacks, Pairs).

stack(Name, Bytes, Name-Dict) :-
    dict_pairs(Dict, stack, [name-Name, usage-Bytes]).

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

%!  call_time(:Goal, -Time, -Result)
%   Calls Goal; Time is a dict with the keys `wall`, `cpu` and `inferences`. Result is `true` for
%   each solution, or `false` if there is none.

call_time(Goal, Time, Result) :-
    now(Start),
    ( call(Goal) *-> Result = true ; Result = false ),
    now(End),
    spent(Start, End, time(Wall, Cpu, Inferences)),
    dict_pairs(Time, time, [wall-Wall, cpu-Cpu, inferences-Inferences]).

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
