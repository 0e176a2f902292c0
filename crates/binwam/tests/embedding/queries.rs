//! Queries, their errors and their output.

use binwam::{Answer, Answers, Budget, Error, ErrorKind, Hub, Runtime, Term};

use crate::{Capture, first, formal, raised, with_rules};

#[test]
fn the_types_cross_threads() {
    fn shared<T: Send + Sync + 'static>() {}
    fn sent<T: Send + 'static>() {}
    shared::<(Runtime, Term, Answer, Error, Hub, Budget)>();
    sent::<Answers>();
}

#[test]
fn many_are_open_at_once_across_collections() {
    let runtime = Runtime::new();
    let query = runtime.query("between(1, inf, _N), atomic_list_concat([Key, _N], -, Atom)");
    let mut open: Vec<_> =
        (0..2000).map(|key| query.clone().bind("Key", key).answers().unwrap()).collect();
    for round in 1..=3 {
        let answers: Vec<_> = open.iter_mut().map(|it| it.next().unwrap().unwrap()).collect();
        first(&runtime, "garbage_collect_atoms");
        for (key, answer) in answers.iter().enumerate() {
            assert_eq!(answer.get::<&str>("Atom").unwrap(), format!("{key}-{round}"));
        }
    }
}

#[test]
fn threads_share_a_runtime_under_stress() {
    let runtime = with_rules(":- set_prolog_flag(gc_stress, 11).");
    runtime.define("wrap", |_, [term]| Ok(Some([Term::compound("w", [term])]))).unwrap();
    let work = |thread: i32| {
        for number in 0..100 {
            let word = format!("word_{thread}_{number}");
            let query = runtime.query("atom_concat(Word, '!', _A), wrap(_A-_V, W), _V = Word");
            let answer = query.bind("Word", &word).once().unwrap().unwrap();
            assert_eq!(answer.to_string(), format!("W = w('{word}!'-{word})"));
        }
    };
    std::thread::scope(|scope| (0..4).for_each(|thread| _ = scope.spawn(move || work(thread))));
}

#[test]
fn stopping_runs_cleanup_handlers() {
    let runtime = with_rules("pick(X) :- call_cleanup(member(X, [a, b]), flag(done, N, N + 1)).");
    let mut answers = runtime.query("pick(_)").answers().unwrap();
    answers.next();
    assert_eq!(first(&runtime, "flag(done, N, N)"), "N = 0");
    drop(answers);
    assert_eq!(first(&runtime, "pick(X)"), "X = a");
    assert_eq!(first(&runtime, "flag(done, N, N)"), "N = 2");
}

#[test]
fn an_exception_ends_only_its_query() {
    let runtime = Runtime::new();
    let mut answers = runtime.query("member(X, [1, a, 2]), Y is X").answers().unwrap();
    assert_eq!(answers.next().unwrap().unwrap().to_string(), "X = 1, Y = 1");
    let error = answers.next().unwrap().unwrap_err();
    assert_eq!(formal(&error), "type_error(evaluable,a/0)");
    assert!(error.to_string().contains("a/0"), "{error}");
    assert!(answers.next().is_none());
    assert_eq!(answers.post(1).unwrap_err().kind(), ErrorKind::Stopped);
    assert_eq!(first(&runtime, "X = 1."), "X = 1");
}

#[test]
fn bad_queries_are_errors() {
    let runtime = Runtime::new();
    for text in ["", "foo(", "a. b.", "'open", "X = \0"] {
        assert_eq!(runtime.query(text).answers().unwrap_err().kind(), ErrorKind::Syntax, "{text}");
    }
    assert_eq!(raised(&runtime, "42"), "type_error(callable,42)");
    assert_eq!(raised(&runtime, "Goal"), "instantiation_error");
    let error = runtime.query("X = 1").bind("Y", 1).once().unwrap_err();
    assert_eq!(error.kind(), ErrorKind::UnknownVariable);
}

#[test]
fn remembered_text_follows_operators_and_flags() {
    let runtime = Runtime::new();
    assert_eq!(first(&runtime, "_X = 1 - 2 - 3, _X =.. L"), "L = [-,1-2,3]");
    first(&runtime, "op(500, xfy, -)");
    assert_eq!(first(&runtime, "_X = 1 - 2 - 3, _X =.. L"), "L = [-,1,2-3]");
    assert_eq!(first(&runtime, "X = \"a\""), "X = \"a\"");
    first(&runtime, "set_prolog_flag(double_quotes, codes)");
    assert_eq!(first(&runtime, "X = \"a\""), "X = [97]");
}

#[test]
fn posting_and_yielding_make_a_dialogue() {
    let runtime = with_rules("sum(S) :- engine_fetch(N), T is S + N, engine_yield(T), sum(T).");
    let mut sums = runtime.query("sum(0)").answers().unwrap();
    for (number, sum) in [(1, 1), (2, 3), (3, 6)] {
        sums.post(number).unwrap();
        assert!(sums.post(0).is_err());
        assert_eq!(sums.next().unwrap().unwrap().yielded(), Some(&sum.into()));
    }
}

#[test]
fn a_query_is_one_thread_and_leaves_nothing_to_the_next() {
    let output = Capture::default();
    let runtime = Runtime::builder().output(output.clone()).build();
    runtime.consult_text("rules", ":- thread_local own/1.").unwrap();
    let query = "assertz(own(1)), mutex_lock(lock), member(_, [a, b]), own(X)";
    let mut answers = runtime.query(query).answers().unwrap();
    answers.next();
    assert_eq!(first(&runtime, "own(_) ; mutex_trylock(lock)"), "false");
    let later = std::thread::spawn(move || answers.next()).join().unwrap();
    assert_eq!(later.unwrap().unwrap().to_string(), "X = 1");
    first(&runtime, "open_null_stream(_S), set_output(_S), nb_setval(key, 1)");
    first(&runtime, "thread_self(_T), '$set_alarm'(0.001, throw(late), _)");
    let query = "sleep(0.01), mutex_trylock(lock), \\+ nb_current(key, _), write(seen)";
    assert_eq!((first(&runtime, query), output.take()), ("true".into(), "seen".into()));
}

#[test]
fn halting_ends_only_the_query_or_the_thread() {
    let runtime = Runtime::new();
    let kind = |query| runtime.query(query).once().unwrap_err().kind();
    assert_eq!(kind("catch(halt, _, true)"), ErrorKind::Halted(0));
    assert_eq!(kind("new_engine(_, halt(4), E), get(E, _)"), ErrorKind::Halted(4));
    let query = "thread_create(halt(5), _T), thread_join(_T, Status)";
    assert_eq!(first(&runtime, query), "Status = exited(halt(5))");
    assert_eq!(
        first(&runtime, "hub(_H), new_logic_thread(_H, _, halt, 1, no), get(_H, A)"),
        "A = no"
    );
    assert_eq!(
        runtime.consult_text("rules", ":- halt(6).").unwrap_err().kind(),
        ErrorKind::Halted(6)
    );
    assert_eq!(first(&runtime, "true"), "true");
}

#[test]
fn output_of_threads_spaces_and_messages_is_captured() {
    let (output, errors) = (Capture::default(), Capture::default());
    let runtime = Runtime::builder().output(output.clone()).error_output(errors.clone()).build();
    first(&runtime, "thread_create(writeln('α'), _T), thread_join(_T, _)");
    first(&runtime, "hub(_H), new_logic_thread(_H, _, write(b), 1, no), get(_H, _), write(c)");
    first(&runtime, "print_message(warning, format(careful, []))");
    assert_eq!((output.take(), errors.take()), ("α\nbc".into(), "Warning: careful\n".into()));
}

#[test]
fn large_clauses_compile_on_an_ordinary_stack() {
    let runtime = Runtime::new();
    let query = "numlist(1, 1300, _L), foldl([_X, _A, f(_A, _X)]>>true, _L, a, _T),
                 compile_aux_clauses([deep(_T)]), deep(_T)";
    assert_eq!(first(&runtime, query), "true");
}
