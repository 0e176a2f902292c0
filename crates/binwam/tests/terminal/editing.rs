//! Typing queries and reading answers.

use std::fs::{self, File};
use std::time::SystemTime;

use crate::session::{CTRL_C, CTRL_D, LEFT, Session, UP};

#[test]
fn a_line_can_be_edited_and_cancelled() {
    let mut session = Session::with("");
    session.ask(&format!("X is 67.{LEFT}{LEFT}*"), "X = 42.\n");
    session.enter("X = f(").expect("|    ").press(CTRL_C).expect("?- ");
    session.ask("Y = 1.", "Y = 1.\n");
    assert_eq!(session.press(CTRL_D).end().code(), Some(0));
    assert!(session.is_cooked());
}

#[test]
fn a_query_of_several_lines_is_one_entry_of_a_history_that_lasts() {
    let mut session = Session::with("");
    session.enter("X is 6 *").expect("|    ").ask("7.", "X = 42.");
    session.ask(UP, "X = 42.");
    assert_eq!(session.enter("halt.").end().code(), Some(0));
    let mut later = Session::start(&session.folder, &[], &[]);
    later.expect("?- ").ask(&UP.repeat(2), "X = 42.");
}

#[test]
fn lines_that_are_typed_ahead_are_all_run() {
    let mut session = Session::with("");
    session.press("A is 1+1. B is 2+2.\rC is 3+3.\rD is 4+4.\r");
    session.expect("A = 2.").expect("B = 4.").expect("C = 6.").expect("D = 8.");
}

#[test]
fn tab_completes_predicates_and_files() {
    let mut session = Session::with("my_own_predicate(found).");
    session.ask("my_own_p\t(X).", "X = found.");
    session.ask("list_to_ord\t([b, a], X).", "X = [a, b].");
    session.ask("exists_file('progr\t').", "true.");
    session.press("atom_c\t\t").expect("atom_chars").expect("atom_codes");
}

#[test]
fn keys_choose_among_answers() {
    let mut session = Session::with("");
    session.enter("member(X, [a, b, c]).").expect("X = a ").answer(";").expect(";\nX = b ");
    session.answer(" ").expect(";\nX = c.\n\n").expect("?- ");
    session.enter("between(1, 3, X), X < 2.").expect("X = 1 ").answer(";").expect(";\nfalse.");
    session.expect("?- ").enter("numlist(1, 12, L) ; true.").expect("8, 9|...] ");
    session.answer("w").expect("9, 10, 11, 12] ").answer("?").expect("the next answer");
    session.expect("12] ").answer("\r").expect(".\n").expect("?- ");
}

#[test]
fn clauses_can_be_typed_and_files_reloaded() {
    let mut session = Session::with("version(1).");
    session.enter("[user].").expect("|: ").enter("double(X, Y) :-").expect("|    ");
    session.enter("Y is 2 * X.").expect("|: ").press(CTRL_D).expect("true.").expect("?- ");
    session.ask("double(4, Y).", "Y = 8.");
    let program = session.folder.join("program.pl");
    fs::write(&program, "version(2).").unwrap();
    File::options()
        .write(true)
        .open(program)
        .unwrap()
        .set_modified(SystemTime::UNIX_EPOCH)
        .unwrap();
    session.ask("make, version(V).", "V = 2.").ask("time(version(_)).", " inferences, ");
}

#[test]
fn a_goal_reads_the_terminal() {
    let mut session = Session::with("");
    session.enter("read(X).").expect("|: ").ask("f(a).", "X = f(a).");
}

#[test]
fn a_message_starts_on_a_line_of_its_own() {
    Session::with("")
        .ask("write(partial), nothing.", "partial\nERROR: Unknown procedure: nothing/0");
}

#[test]
fn colour_obeys_no_color() {
    let is_coloured = |environment| {
        let mut session = Session::with_environment("", environment);
        session.ask("fail.", "false.").ask("nothing.", "ERROR: ");
        String::from_utf8_lossy(&session.raw).contains("\x1b[0m")
    };
    assert!(is_coloured(&[]) && is_coloured(&[("NO_COLOR", "")]));
    assert!(!is_coloured(&[("NO_COLOR", "1")]));
}

#[test]
fn the_strict_standard_has_the_same_toplevel() {
    let mut session = Session::start(&crate::scratch(""), &["--iso"], &[]);
    session.expect("?- ").ask("X = \"a\".", "X = [97].").ask("lenght(_, _).", "mean length/2?");
    session.ask("a b.", "Likely cause").ask("help(atom).", "built in").enter("trace, atom(a).");
    session.expect("Call: (1) atom(a) ? ").answer("n").expect("true.");
}

#[test]
fn a_dumb_terminal_gets_prompts_and_no_control_sequences() {
    let mut session = Session::with_environment("", &[("TERM", "dumb")]);
    session.enter("X is 6 *").expect("|    ").ask("7.", "X = 42.");
    session.enter("f(").expect("|    ").press(CTRL_C).expect("?- ").ask("Y is 1.", "Y = 1.");
    assert_eq!(session.press(CTRL_D).end().code(), Some(0));
    assert!(!session.raw.contains(&0x1b));
}

#[test]
fn a_thread_that_halts_during_editing_leaves_the_terminal_usable() {
    let mut session = Session::with("watch :- repeat, sleep(0.01), exists_file(stop), halt(7).");
    session.ask("thread_create(watch).", "true.").answer("half a line");
    fs::write(session.folder.join("stop"), "").unwrap();
    assert_eq!(session.end().code(), Some(7));
    assert!(session.is_cooked());
}
