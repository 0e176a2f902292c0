% The symbol collector: what it reclaims, and that what it moves stays the same in every root.

:- begin_tests(symbol_collector).

litter(Count) :- forall(between(1, Count, N), atom_concat(litter_, N, _)).

% A term of fresh symbols of every kind, made while the slots below them are taken.
fresh(Tag, t(Atom, String, Big, Float, Ratio, Structure)) :-
    findall(A, (between(1, 3000, N), atom_concat(filler_, N, A)), Fillers),
    atom_concat(fresh_, Tag, Atom), atom_string(Atom, String), atom_length(Tag, Length),
    Big is 7 ** (90 + Length), Float is 1.0e200 * Length, Ratio is Length rdiv 1001,
    atom_concat(functor_, Tag, Name), Structure =.. [Name, x],
    length(Fillers, _).

index_of(t(Atom, _, _, _, _, _), Index) :- '$symbol_index'(Atom, Index).

% Neither the text nor the index of the term is itself a symbol.
describe(Term, Codes-Index) :- format(codes(Codes), "~q", [Term]), index_of(Term, Index).

moved_intact(Codes-Before, Term) :-
    litter(3000), describe(Term, Again-After),
    assertion(Again == Codes), assertion(After \== Before).

% held(Root, Description, Term): makes a term that only Root holds during a collection.
held(register, Was, Term) :- fresh(register, Term), describe(Term, Was), symgc.
held(choice_point, Was, Term) :-
    fresh(choice_point, Made), describe(Made, Was), ( symgc, fail ; Term = Made ).
held(trail, Was, Term) :-
    fresh(trail, Made), describe(Made, Was), Made = t(Atom, _, _, _, _, _), index_of(Made, _),
    ( setarg(1, Made, other), Atom \== [], symgc, Made \== [], fail ; Term = Made ).
held(bag, Was, Term) :-
    findall(W-T, (fresh(bag, T), describe(T, W) ; symgc, fail), [Was-Term]).
held(global, Was, Term) :-
    \+ \+ (fresh(global, T), describe(T, W), nb_setval(held, W-T)), symgc, nb_getval(held, Was-Term).
held(engine, Was, Term) :-
    new_engine(T, (fresh(engine, T), describe(T, W), return(W)), E), get(E, the(Was)), symgc, get(E, the(Term)).
held(asker, Was, Term) :-
    fresh(asker, Term), describe(Term, Was), new_engine(x, symgc, E), get(E, the(x)).
held(posted, Was, Term) :-
    new_engine(T, from_engine(T), E),
    findall(W, (fresh(posted, T), describe(T, W), to_engine(E, T)), [Was]), symgc, get(E, the(Term)).
held(hub, Was, Term) :-
    hub(H), findall(W, (fresh(hub, T), describe(T, W), tell_interactor(H, T)), [Was]), symgc, ask_interactor(H, Term).
held(thread, Was, Term) :-
    hub(Out), hub(Go),
    new_logic_thread(Out, T, (fresh(thread, T), describe(T, W), return(W), ask_interactor(Go, _))),
    ask_interactor(Out, the(Was)), symgc, tell_interactor(Go, go), ask_interactor(Out, the(Term)), ask_interactor(Out, no).

test(moves, [forall(member(Root, [register, choice_point, trail, bag, global, engine, asker, posted, hub, thread])),
             setup((symgc, symgc_off)), cleanup(symgc_on)]) :-
    once(held(Root, Was, Term)), moved_intact(Was, Term).

:- dynamic(stored/1).

test(a_clause_pins_its_symbols_until_it_is_freed) :-
    findall(W, (fresh(dynamic_clause_of_a_length_of_its_own, T), describe(T, W), assertz(stored(T))), [Was]), symgc,
    \+ \+ (stored(Term), describe(Term, Was)),
    statistics(atoms, With), retractall(stored(_)), symgc, statistics(atoms, Without),
    assertion(Without =< With - 6).

live_engines(Count) :- symgc, statistics(engines, Count).

hold :- from_engine(Other), return(ready), stop(Other).

abandon(alone) :- new_engine(X, member(X, [1, 2]), E), get(E, _).
abandon(selfish) :- new_engine(_, hold, E), to_engine(E, E), get(E, _).
abandon(pair) :-
    new_engine(_, hold, A), new_engine(_, hold, B), to_engine(A, B), to_engine(B, A), get(A, _), get(B, _).
abandon(in_hub) :- hub(H), new_engine(_, hold, E), to_engine(E, H), get(E, _), tell_interactor(H, E).

test(unreachable_engines_go, [forall(member(How, [alone, selfish, pair, in_hub])), true(After == Before)]) :-
    live_engines(Before), forall(between(1, 20, _), abandon(How)), live_engines(After).

test(a_reclaimed_engine_runs_its_handlers, Ran == yes) :-
    flag(reclaimed, _, no),
    \+ \+ ( new_engine(_, setup_call_cleanup(true, return(in), flag(reclaimed, _, yes)), E), get(E, the(in)) ),
    symgc, flag(reclaimed, Ran, Ran).

test(a_protected_engine_stays, Growth == 1) :-
    live_engines(Before), \+ \+ (new_engine(_, true, E), protect_engine(E)), live_engines(After), Growth is After - Before.

test(an_engine_that_is_no_longer_protected_goes, After == Before) :-
    live_engines(Before), \+ \+ (new_engine(_, true, E), protect_engine(E), unprotect_engine(E)), live_engines(After).

test(an_unreachable_stream_is_flushed_and_closed, Line == "kept") :-
    tmp_file(reclaimed, File), \+ \+ (open(File, write, Out), write(Out, kept)), symgc,
    setup_call_cleanup(open(File, read, In), read_line_to_string(In, Line), close(In)), delete_file(File).

blocked(Hub) :- ask_interactor(Hub, _).
blocked(_) :- sleep(1000).
blocked(_) :- repeat, fail.

test(no_thread_holds_a_collection_up) :-
    hub(Out), hub(Never),
    forall(clause(blocked(Never), Body), (new_logic_thread(Out, _, (return(started), Body)), ask_interactor(Out, _))),
    forall(between(1, 20, _), symgc),
    stop_interactor(Out).

:- dynamic(version/1).

test(a_clause_that_retracts_itself_runs_to_its_end, Result == finished-fresh_own) :-
    atom_concat(fresh_, own, Atom),
    assertz((version(R) :- retractall(version(_)), symgc, litter(3000), symgc, R = finished-Atom)),
    version(Result).

:- end_tests(symbol_collector).
