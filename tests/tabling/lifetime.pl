% Abolishing, reloading, exceptions, engines and threads: no partial table ever looks complete.

:- table count/2, outer/1, inner/1, pausing/1, wiping/1, escaping/1, ping/2, pong/2.
:- table mine/1 as private, ours/1, plain/1, named/1, changing/1, big/1.
:- dynamic trouble/0, step/2.

count(_, 0).
count(Top, N) :- count(Top, M), M < Top, N is M + 1, ( N == 3, trouble -> throw(trouble) ; true ).

outer(0).
outer(X) :- catch(inner(X), stop, X = caught).
outer(X) :- outer(0), X = last.
inner(X) :- outer(X).
inner(_) :- throw(stop).

pausing(0).
pausing(N) :- pausing(M), M < 4, N is M + 1, ( N == 2, trouble -> return(paused) ; true ).

wiping(0).
wiping(N) :- wiping(M), abolish_all_tables, M < 3, N is M + 1.

escaping(1).
escaping(_) :- b_getval(way_out, Choice), Choice \== none, prolog_cut_to(Choice), fail.
escaping(2).

ping(N, X) :- pong(N, X).
ping(N, N).
pong(N, X) :- M is (N + 1) mod 40, ping(M, X).

mine(Thread) :- thread_self(Thread).
ours(Thread) :- thread_self(Thread).
plain(1).
plain(1).

named(start).
named(Name) :-
    atom_concat(kept_, 1, Suffix),
    named(Old),
    garbage_collect_atoms,
    atom_length(Old, Length), Length < 15,
    atom_concat(Old, Suffix, Name).

changing(0).
changing(N) :- step(_, N).
changing(_) :- retractall(step(_, _)), garbage_collect_atoms, fail.

big(N) :- between(1, 5000, N).

in_thread(Goal) :- thread_create(Goal, Thread), thread_join(Thread).
table_bytes(Bytes) :- garbage_collect_atoms, statistics(table_space_used, Bytes).

load(Text) :-
    setup_call_cleanup(open_string(Text, In), load_files(user:reloaded, [stream(In)]), close(In)).

read_while_abolished(Count) :-
    aggregate_all(count, ( big(N), ( N == 2 -> abolish_all_tables, garbage_collect_atoms ; true ) ), Count).

:- begin_tests(lifetime).

test(exception, all(N == [0, 1, 2, 3, 4])) :-
    setup_call_cleanup(assertz(user:trouble), catch(count(4, _), trouble, true), retractall(user:trouble)),
    \+ current_table(count(4, _), _),
    count(4, N).
test(exception_within_a_component, set(X == [0, caught, last])) :- outer(X).
test(suspended_engine, Own-Rest == [0, 1, 2, 3, 4]-the(0)) :-
    assertz(user:trouble),
    new_engine(N, pausing(N), Engine),
    get(Engine, the(paused)),
    retractall(user:trouble),
    \+ current_table(pausing(_), _),
    garbage_collect_atoms,
    findall(M, pausing(M), Own),
    get(Engine, Rest).
test(dropped_engine, [forall(member(How, [stop, forget])), Found == [0, 1, 2, 3, 4]]) :-
    abolish_all_tables,
    assertz(user:trouble),
    \+ \+ ( new_engine(N, pausing(N), Engine), get(Engine, _), ( How == stop -> stop(Engine) ; true ) ),
    retractall(user:trouble),
    garbage_collect_atoms,
    findall(M, pausing(M), Found).
test(cut_past_the_generator, all(X == [1, 2])) :-
    \+ ( prolog_current_choice(Choice), b_setval(way_out, Choice), escaping(_) ),
    b_setval(way_out, none),
    escaping(X).
test(abolished_while_filled, all(N == [0, 1, 2, 3])) :- wiping(N), \+ current_table(wiping(_), _).
test(abolished_while_read, Count == 5000) :- read_while_abolished(Count).
test(memory_returns, true(( Full - Before >= 40000, After - Before < 8192 ))) :-
    abolish_all_tables,
    table_bytes(Before),
    forall(big(_), true),
    table_bytes(Full),
    abolish_all_tables,
    table_bytes(After).
test(some_subgoals, set(Top == [2])) :-
    abolish_all_tables,
    forall(member(Goal, [count(1, _), count(1, 1), count(2, _)]), Goal),
    abolish_table_subgoals(count(1, _)),
    current_table(user:Variant, _),
    Variant = count(Top, _).
test(untable, Once-Twice == [1]-[1, 1]) :-
    findall(X, plain(X), Once),
    untable(user:plain/1),
    findall(X, plain(X), Twice).
test(reload, Old-New == [1]-[2]) :-
    load(":- table r/1. r(X) :- r(X). r(1)."),
    findall(X, user:r(X), Old),
    load(":- table r/1. r(X) :- r(X). r(2)."),
    findall(X, user:r(X), New).
test(private_and_shared) :-
    mine(Me), ours(Me),
    in_thread(( mine(Other), Other \== Me, ours(Me) )).
test(threads_want_the_same_tables, Statuses == [true, true, true]) :-
    findall(Thread,
            ( member(Start, [0, 13, 26]),
              thread_create(forall(between(1, 5, _),
                                   ( aggregate_all(count, ping(Start, _), 40), abolish_all_tables )),
                            Thread)
            ),
            Threads),
    maplist(thread_join, Threads, Statuses).
test(symbols_of_consumers, all(Length == [5, 11, 17])) :-
    named(Name), garbage_collect_atoms, atom_length(Name, Length).
test(code_of_consumers, set(N == [0, 1, 2, 3])) :-
    assertz((user:step(M, K) :- changing(M), M < 3, K is M + 1)),
    changing(N).

:- end_tests(lifetime).
