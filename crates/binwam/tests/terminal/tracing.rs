//! The tracer, with single keys. `tests/debugging` has its behaviour on piped input.

use crate::session::{CTRL_C, Session};

const PROGRAM: &str = "
top(X) :- middle(X), leaf(X).
middle(X) :- leaf(X).
leaf(1).
";

#[test]
fn keys_steer_the_tracer_and_the_prompt_shows_its_state() {
    let mut session = Session::with(PROGRAM);
    session.enter("trace.").expect("[trace] ?- ").enter("top(X).");
    session.expect("Call: (1) top(_").expect(" ? ").answer(" ").expect("creep\n");
    session.expect("Call: (2) middle(_").expect(" ? ").answer("s").expect("skip\n");
    session.expect("Exit: (2) middle(1) ? ").answer("r").expect("retry\n");
    session.expect("Call: (2) middle(_").expect(" ? ").answer("h").expect("abandon the query");
    session.expect(" ? ").answer("l").expect("leap\nX = 1.").expect("[debug] ?- ");
    session.ask("spy(leaf/1).", "Spy point on leaf/1").enter("top(X).");
    session.expect("* Call: (1) leaf(_").expect(" ? ").answer(CTRL_C).expect("aborted");
    session.expect("[debug] ?- ").enter("nodebug.").expect("true.\n\n?- ");
    session.ask("top(X).", "X = 1.");
}
