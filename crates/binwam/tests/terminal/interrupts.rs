//! Ctrl-C.

use std::os::unix::process::ExitStatusExt;
use std::time::{Duration, Instant};

use crate::session::{CTRL_C, Session};
use crate::{PATIENCE, scratch};

const PROGRAM: &str = "
started :- writeln(started).
spin(N) :- ( N =:= 100000 -> started ; true ), M is N + 1, spin(M).
chain(0) :- !, spin(0).
chain(N) :- M is N - 1, new_engine(_, chain(M), E), get(E, _).
stubborn :- catch(spin(0), _, true), stubborn.
";

#[test]
fn any_goal_is_stopped_and_the_prompt_returns() {
    let mut session = Session::with(PROGRAM);
    for goal in [
        "spin(0)",
        "started, repeat, fail",
        "hub(H), started, ask_interactor(H, _)",
        "started, sleep(1000)",
        "chain(20000)",
        "stubborn",
        "started, thread_get_message(_)",
        "started, read(_)",
        "shell('mkfifo fifo'), thread_create(open(fifo, write, _, [alias(w)])), \
         open(fifo, read, S), started, read_line_to_string(S, _)",
        "shell('mkfifo unread'), started, open(unread, write, _)",
        "shell('mkfifo unwritten'), setup_call_cleanup((started, open(unwritten, read, S)), true, close(S))",
        "started, consult(unwritten)",
        "shell('trap \"\" INT; echo started; exec sleep 1000')",
        "open(fifo, write, S), started, tab(S, 1000000)",
    ] {
        session.enter(&format!("{goal}.")).expect("started\n").press(CTRL_C);
        session.expect("% Execution aborted").expect("?- ").ask("X is 1 + 1.", "X = 2.");
    }
}

#[test]
fn cleanup_handlers_run_and_the_place_is_shown() {
    let mut session = Session::with(&format!("{PROGRAM}outer :- spin(0), started."));
    session.enter("call_cleanup(outer, writeln(tidied)).").expect("started\n").press(CTRL_C);
    session.expect("tidied\n").expect("in outer/0 at ").expect("program.pl:7\n");
}

#[test]
fn half_a_term_for_the_goal_does_not_become_a_query() {
    let mut session = Session::with(PROGRAM);
    session.enter("read(_).").expect("|: ").enter("f(").expect("|: ").press(CTRL_C);
    session.expect("aborted").expect("?- ").ask("X is 1 + 1.", "X = 2.");
}

#[test]
fn insisting_ends_a_goal_that_holds_signals_back() {
    let mut session = Session::with(PROGRAM);
    session.enter("sig_atomic((started, sleep(1000))).").expect("started\n");
    let start = Instant::now();
    while !session.press(CTRL_C).shows_within("again ends binwam", Duration::from_millis(400)) {
        assert!(start.elapsed() < PATIENCE);
    }
    assert!(!session.shows_within("?- ", Duration::from_millis(1500)));
    assert_eq!(session.press(CTRL_C).end().signal(), Some(libc::SIGINT));
}

#[test]
fn without_a_toplevel_it_ends_the_process() {
    let goal = "writeln(started), repeat, fail";
    let mut session = Session::start(&scratch(""), &["-g", goal, "-t", "halt"], &[]);
    assert_eq!(session.expect("started\n").press(CTRL_C).end().signal(), Some(libc::SIGINT));
}

#[test]
fn without_a_toplevel_the_place_is_shown_first() {
    let folder = scratch("");
    std::fs::write(folder.join("program.pl"), format!("{PROGRAM}outer :- spin(0), started."))
        .unwrap();
    let mut session = Session::start(&folder, &["-g", "outer", "program.pl"], &[]);
    session.expect("started\n").press(CTRL_C).expect("% Interrupted\n").expect("in outer/0");
    assert_eq!(session.end().signal(), Some(libc::SIGINT));
}

#[test]
fn a_clause_is_named_though_it_has_reached_its_last_goal() {
    let mut session = Session::with(&format!("{PROGRAM}nap :- started, sleep(1000)."));
    session.enter("spin(0).").expect("started\n");
    std::thread::sleep(Duration::from_millis(100));
    session.press(CTRL_C).expect("in spin/1 at ").expect("program.pl:3\n").expect("?- ");
    session.enter("nap.").expect("started\n");
    std::thread::sleep(Duration::from_millis(100));
    session.press(CTRL_C).expect("in nap/0 at ").expect("program.pl:7\n");
}

#[test]
fn it_ends_a_halt_that_waits_for_a_reader() {
    let mut session = Session::with(PROGRAM);
    let query = "shell('mkfifo fifo'), thread_create(open(fifo, read, _, [alias(r)])), \
                 open(fifo, write, S, [alias(w)]), set_stream(S, buffer_size(1000000)), \
                 tab(S, 500000), format('~w ~w', [last, words]), halt.";
    session.enter(query).expect("last words");
    assert_eq!(session.press(CTRL_C).end().signal(), Some(libc::SIGINT));
}
