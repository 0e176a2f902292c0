//! No rule gets out of its budget.

use std::time::Duration;

use binwam::{Budget, ErrorKind, Hub, Limits, Runtime, Term};

use crate::{PATIENCE, first};

const RULES: &str = "
    spin :- spin.
    stubborn :- '$catch_all'(spin, _, stubborn).
    tidy :- call_cleanup(spin, tidy).
    nest :- new_engine(_, '$catch_all'(stubborn, _, nest), E), get(E, _).
    joined(Goal) :- thread_create(Goal, T), thread_join(T, _), joined(Goal).
    in_space(Goal) :- hub(H), new_logic_thread(H, _, Goal, 1, no), get(H, _), sleep(1000).
    relay :- thread_create(relay, _, [detached(true)]).
    grow(L) :- grow([x|L]), L \\== y.
    large(L) :- numlist(1, 2000, L).
    text(T) :- format(atom(T), '~*c', [20000, 0'x]).
    each(N, Goal) :- between(1, inf, N), Goal, fail.
    sinks(T) :- with_output_to(atom(_), (forall(between(1, 20, _), write(T)), sinks(T))).
    :- table count/1.
    count(0).
    count(N) :- count(M), N is M + 1.";

fn sandbox() -> Runtime {
    let runtime = Runtime::builder().sandbox(true).memory_limit(1 << 30).build();
    runtime.consult_text("rules", RULES).unwrap();
    runtime
        .define_backtracking("zeros", |_, []| Ok(std::iter::repeat_with(|| Ok([0.into()]))))
        .unwrap();
    let inner = |runtime: &Runtime, [goal]: [Term; 1]| {
        Ok(runtime.query("Goal").bind("Goal", goal).once().is_ok().then_some([]))
    };
    runtime.define("inner", inner).unwrap();
    runtime
}

/// Checks that each query overruns, and that no thread of its own is left.
#[track_caller]
fn overrun(limits: Limits, kind: ErrorKind, queries: &[&str]) {
    for query in queries {
        let runtime = sandbox();
        let result = runtime.within(&Budget::new(limits)).query(query).once();
        assert_eq!(
            result.as_ref().err().map(|error| error.kind()),
            Some(kind),
            "{query}: {result:?}"
        );
        await_threads(&runtime);
    }
}

#[track_caller]
fn await_threads(runtime: &Runtime) {
    let query = "thread_self(_Me), repeat, sleep(0.001),
                 \\+ (thread_property(_T, status(running)), _T \\== _Me)";
    assert_eq!(first(&runtime.within(&Budget::new(Limits::new().time(PATIENCE))), query), "true");
}

const BUSY: &[&str] = &[
    "spin",
    "repeat, fail",
    "between(1, inf, _), fail",
    "catch(spin, _, true)",
    "'$catch_all'(spin, _, true)",
    "stubborn",
    "tidy",
    "call_cleanup(member(_, [a, b]), stubborn)",
    "sig_atomic(stubborn)",
    "setup_call_cleanup(stubborn, true, true)",
    "nest",
    "joined(stubborn)",
    "joined((thread_at_exit(stubborn), spin))",
    "in_space(stubborn)",
    "relay, sleep(1000)",
    "call_with_inference_limit(stubborn, 1_000_000_000_000, _)",
    "call_with_time_limit(1000, stubborn)",
    "freeze(X, stubborn), X = 1",
    "assertz((portray(_) :- stubborn)), print(a)",
    "zeros(1)",
    "inner(stubborn) ; true",
    "count(-1) ; count(_), fail",
];

#[test]
fn inferences_cannot_be_escaped() {
    overrun(Limits::new().inferences(2000), ErrorKind::OutOfInferences, BUSY);
}

#[test]
fn time_cannot_be_escaped() {
    let limits = Limits::new().time(Duration::from_millis(20));
    overrun(limits, ErrorKind::OutOfTime, BUSY);
    let waiting = [
        "sleep(inf)",
        "'$catch_all'(sleep(inf), _, sleep(inf))",
        "call_cleanup(sleep(inf), sleep(inf))",
        "sig_atomic(sleep(inf))",
        "hub(H), get(H, _)",
        "hub(H), repeat, tell_interactor(H, a), fail",
        "thread_get_message(_)",
        "mutex_lock(m), joined(mutex_lock(m))",
        "engine_self(E), joined(get(E, _))",
        "in_space(sleep(inf))",
    ];
    overrun(limits, ErrorKind::OutOfTime, &waiting);
}

#[test]
#[cfg(unix)]
fn time_ends_a_wait_for_the_operating_system() {
    let (runtime, limits) = (Runtime::new(), Limits::new().time(Duration::from_millis(200)));
    let setup = "tmp_file(lone, _Lone), tmp_file(full, _Full), assertz(pipe(_Lone)),
                 format(atom(_Make), 'mkfifo ~w ~w', [_Lone, _Full]), shell(_Make),
                 thread_create(open(_Full, read, _, [alias(idle)])),
                 open(_Full, write, _, [alias(stuck)])";
    assert_eq!(first(&runtime, setup), "true");
    for query in [
        "shell('exec sleep 1000')",
        "sig_atomic(shell('exec sleep 1000'))",
        "pipe(P), open(P, read, _)",
        "pipe(P), sig_atomic(open(P, write, _))",
        "pipe(P), sig_atomic(consult(P))",
        "sig_atomic(tab(stuck, 500000))",
        "flush_output(stuck)",
    ] {
        let result = runtime.within(&Budget::new(limits)).query(query).once();
        assert_eq!(result.err().map(|error| error.kind()), Some(ErrorKind::OutOfTime), "{query}");
    }
    assert_eq!(first(&runtime, "close(stuck, [force(true)])"), "true");
}

#[test]
fn memory_cannot_be_escaped() {
    // The other limit only keeps a failure from taking the machine's memory.
    let limits = Limits::new().memory(4 << 20).inferences(20_000_000);
    let queries = [
        "grow([])",
        "repeat, catch(grow([]), _, fail)",
        "set_prolog_flag(gc, false), set_prolog_flag(symbol_gc, false), grow([])",
        "catch(length(_, 10_000_000), _, true)",
        "catch(functor(_, f, 10_000_000), _, true)",
        "catch(format(atom(_), '~*c', [100_000_000, 0'x]), _, true)",
        "findall(N, between(1, inf, N), _)",
        "each(N, assertz(fact(N)))",
        "large(L), each(_, recordz(key, L))",
        "large(L), each(N, (atom_concat(f, N, F), create_prolog_flag(F, L, [])))",
        "large(L), each(N, (atom_concat(g, N, G), nb_setval(G, L)))",
        "text(T), each(N, (atom_concat(T, N, A), assertz(fact(A))))",
        "each(N, (atom_concat(p, N, P), dynamic(P/0)))",
        "large(L), message_queue_create(Q), each(_, thread_send_message(Q, L))",
        "large(L), hash_map_new(M), each(N, hash_map_put(M, N, L))",
        "large(L), each(_, (new_engine(L, true, E), protect_engine(E)))",
        "large(L), thread_self(T), sig_atomic(each(_, thread_signal(T, nonvar(L))))",
        "each(_, thread_create(sleep(inf), _, [detached(true)]))",
        "joined(grow([]))",
        "in_space(grow([]))",
        "in_space(each(N, assertz(fact(N))))",
        "text(T), sinks(T)",
        "length(L, 60), foldl([_, A, f(A, A)]>>true, L, a, T), assertz((head(T) => true))",
        "count(_), fail",
    ];
    overrun(limits, ErrorKind::OutOfMemory, &queries);
    let limited = sandbox().within(&Budget::new(limits));
    let braces = format!("wildcard_match('{}', x)", "{a,b}".repeat(60));
    for query in ["_ is 7 ** 100_000_000", &braces] {
        assert_eq!(crate::raised(&limited, query), "resource_error(memory)");
    }
}

#[test]
fn garbage_and_idle_time_cost_nothing() {
    let runtime = sandbox().within(&Budget::new(Limits::new().memory(4 << 20)));
    let work = "text(_T), forall(between(1, 2000, _N),
        ( large(_L), atom_concat(_T, _N, _), assertz(fact(_L)), retract(fact(_)),
          recorda(k, _L, _R), erase(_R), new_engine(_L, true, _) ))";
    assert_eq!(first(&runtime, work), "true");

    let limit = Duration::from_secs(2);
    let runtime = Runtime::new().within(&Budget::new(Limits::new().time(limit)));
    let mut answers = runtime.query("repeat").answers().unwrap();
    answers.next().unwrap().unwrap();
    std::thread::sleep(limit);
    answers.next().unwrap().unwrap();
}

#[test]
fn a_budget_covers_all_answers_and_threads_left_behind() {
    let runtime = sandbox();
    let limited = runtime.within(&Budget::new(Limits::new().inferences(1000)));
    let answers: Vec<_> = limited.query("repeat").answers().unwrap().take(5000).collect();
    assert!((50..1000).contains(&answers.len()) && answers.last().unwrap().is_err());

    let (budget, hub) = (Budget::default(), Hub::new());
    let limited = runtime.within(&budget);
    limited.query("new_logic_thread(H, _, stubborn)").bind("H", &hub).once().unwrap();
    budget.cancel();
    while let Some(term) = hub.ask_timeout(PATIENCE).unwrap() {
        assert_eq!(term.as_str(), Some("no"));
    }
    await_threads(&runtime);
}

#[test]
fn cancelling_runs_cleanup_handlers_and_frees_mutexes() {
    let (runtime, hub) = (sandbox(), Hub::new());
    for wait in ["spin", "sleep(inf)", "member(_, [a, b])"] {
        let budget = Budget::default();
        let text =
            format!("mutex_lock(m), call_cleanup((to_engine(H, in), {wait}), to_engine(H, out))");
        let mut answers = runtime.within(&budget).query(&text).bind("H", &hub).answers().unwrap();
        let gate = Hub::new();
        std::thread::scope(|scope| {
            let gate = &gate;
            let asker = scope.spawn(move || {
                let result = answers.next().unwrap();
                gate.ask().unwrap();
                result.and_then(|_| answers.next().unwrap())
            });
            assert_eq!(hub.ask_timeout(PATIENCE).unwrap(), Some("in".into()));
            budget.cancel();
            gate.stop();
            assert_eq!(hub.ask_timeout(PATIENCE).unwrap(), Some("out".into()));
            assert_eq!(asker.join().unwrap().unwrap_err().kind(), ErrorKind::Cancelled);
        });
        assert_eq!(first(&runtime, "mutex_trylock(m)"), "true");
    }
}

#[test]
fn abandoned_engines_and_messages_get_no_free_time() {
    let runtime = sandbox();
    let limited = || runtime.within(&Budget::new(Limits::new().inferences(100_000)));
    first(&limited(), "new_engine(_, call_cleanup(repeat, stubborn), _E), get(_E, _)");
    assert_eq!(first(&limited(), "garbage_collect_atoms"), "true");
    let query = "assertz((prolog:message(_, _, _) :- stubborn)), throw(ball)";
    assert_eq!(limited().query(query).once().unwrap_err().term().as_str(), Some("ball"));
}
