% Dicts pass through engines, hubs, threads, the database, tables and the binary encoding.

sample(t{zebra:1, 'Apple':[x, "s"], 7:_{inner:1.5}}).

entry(Key-Value) :- Value = t{a:1, b:2, c:3}.Key.

:- table tabled/1.
tabled(Dict) :- sample(Dict).

:- dynamic kept/1.

through(engine, Dict, Copy) :- new_engine(Dict, true, Engine), get(Engine, the(Copy)).
through(hub, Dict, Copy) :- hub(Hub), tell_interactor(Hub, Dict), ask_interactor(Hub, Copy).
through(thread, Dict, Copy) :-
    thread_self(Me),
    thread_create(thread_send_message(Me, dict(Dict)), Thread),
    thread_get_message(dict(Copy)),
    thread_join(Thread).
through(database, Dict, Copy) :- assertz(kept(Dict)), retract(kept(Copy)).
through(table, _, Copy) :- tabled(Copy).
through(bytes, Dict, Copy) :- fast_term_serialized(Dict, Bytes), fast_term_serialized(Copy, Bytes).

:- begin_tests(travel).

test(copies, forall(member(Way, [engine, hub, thread, database, table, bytes]))) :-
    sample(Dict),
    once(through(Way, Dict, Copy)),
    Copy =@= Dict,
    Copy.7.inner =:= 1.5.

test(saved_among_the_keys, Answers == [the(b-2), the(c-3), no]) :-
    new_engine(Entry, entry(Entry), Engine),
    get(Engine, the(a-1)),
    tmp_file(engine, File),
    save_engine(Engine, File),
    restore_engine(File, Restored),
    delete_file(File),
    length(Answers, 3),
    maplist(get(Restored), Answers).

:- end_tests(travel).
