% Eight threads pass engines, hubs, big integers and fresh atoms round a ring, while they assert,
% retract, stop each other's hubs and collect. Every message must arrive once and in order, and
% after each round the same engines, symbols and memory must be left.
%
% For minutes instead of a moment:  binwam -g 'soak(300)' -t halt tests/threads/soak.pl
% prints: level
% stress: 5000

:- dynamic scratch/2.

main :- soak(0).

soak(Seconds) :-
    round(0),
    usage(Level),
    get_time(Start),
    once(( between(1, inf, Round),
           round(Round),
           check_level(Level),
           get_time(Now),
           Round >= 2,
           Now - Start >= Seconds
         )),
    writeln(level).

usage(usage(Threads, Engines, Symbols, Bytes)) :-
    symgc,
    maplist(statistics, [threads, engines, symbols, heapused], [Threads, Engines, Symbols, Bytes]).

check_level(usage(Threads, Engines, Symbols, Bytes)) :-
    usage(Now),
    Now = usage(ThreadsNow, EnginesNow, SymbolsNow, BytesNow),
    (   ThreadsNow-EnginesNow == Threads-Engines,
        SymbolsNow =< Symbols + 100,
        BytesNow =< Bytes + 4_000_000
    ->  true
    ;   throw(grew(usage(Threads, Engines, Symbols, Bytes), Now))
    ).

round(Round) :-
    length(Hubs, 8),
    maplist(hub, Hubs),
    Hubs = [First|Rest],
    append(Rest, [First], Nexts),
    findall((Id :- worker(Round, Id, In, Out)), (nth0(Id, Hubs, In), nth0(Id, Nexts, Out)), Tasks),
    multi_all(Tasks, Done),
    (   msort(Done, [0, 1, 2, 3, 4, 5, 6, 7]),
        \+ ask_any(Hubs, _, _, [timeout(0)]),
        \+ scratch(_, _)
    ->  true
    ;   throw(round_failed(Round, Done))
    ).

worker(Round, Id, In, Out) :-
    Sender is (Id + 7) mod 8,
    forall(between(1, 30, N),
           ( parcel(Round, Id, N, Parcel),
             tell_interactor(Out, Parcel),
             ask_interactor(In, Received),
             check(Round, Sender, N, Received),
             disturb(Id, N)
           )).

contents(Round, Id, N, Name, Big) :-
    atomic_list_concat([parcel, Round, Id, N], '_', Name),
    Big is (Round * 8 + Id + 1) << (100 + N).

% The hub holds one term, and every fifth has a thread that waits to tell it more.
parcel(Round, Id, N, parcel(Name, Big, Engine, Hub)) :-
    contents(Round, Id, N, Name, Big),
    new_engine(X, member(X, [Name, Big, unasked]), Engine),
    get(Engine, the(Name)),
    assertz(scratch(Name, Engine)),
    hub(Hub),
    tell_interactor(Hub, Name-Big),
    (   N mod 5 =:= 0
    ->  new_logic_thread(Hub, Fresh, (between(1, inf, I), atom_concat(Name, I, Fresh)))
    ;   true
    ).

check(Round, Sender, N, parcel(Name, Big, Engine, Hub)) :-
    contents(Round, Sender, N, Name, Big),
    get(Engine, the(Big)),
    retract(scratch(Name, Engine)),
    ask_interactor(Hub, Name-Big),
    stop_interactor(Hub),
    join_hub(Hub).

disturb(Id, N) :-
    Turn is (N + 3 * Id) mod 24,
    (   Turn =:= 0
    ->  symgc
    ;   Turn mod 4 =:= 1
    ->  garbage_collect
    ;   true
    ).
