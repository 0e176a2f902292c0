//! Goals that run on backtracking.
//!
//! The global variable `$undo` lists each `Number-Goal` that has yet to run, the newest first, and
//! backtracking leaves it alone. `$undo_mark` is `mark(Number)` for the newest that backtracking has not
//! passed. So the goals with greater numbers are due.
//!
//! Invariant: the generation line lies above every mark, so the machine notices when one is passed.
//! Setting `$undo` raises the line, and a mark is a structure so that no collection empties its segment.

use binwam_machine::{Call, Error, Flow, builtins};
use binwam_term::{Attributes, Cell, atoms};

use crate::base::global_names::global_number;

/// A global variable's number and its value, which is at first `[]`.
fn variable(call: &mut Call, name: &str) -> (usize, Cell) {
    let number = global_number(call, call.atom(name));
    (number, call.global(number).unwrap_or(atoms::NIL))
}

/// The number and the goal of a list's first element, and the rest.
fn newest(call: &Call, list: Cell) -> Option<(i64, Cell, Cell)> {
    let [first, rest] = call.matching(list, atoms::DOT)?;
    let [number, goal] = call.matching(first, atoms::MINUS)?;
    Some((number.as_small()?, goal, rest))
}

builtins! {
    /// undo(:Goal): calls a copy of Goal, as ignore/1 does, as soon as backtracking or an exception has passed this call. It leaves no choice point, and a cut does not remove it.
    "undo"/1 => fn undo(call) {
        let (module, goal) = call.strip_module(call.module(), call.arg(0));
        call.functor_of(goal)?;
        if variable(call, "$undoing").1 == atoms::TRUE {
            return Err(Error::Permission("call", "undo", goal));
        }
        let ((waiting, older), (marked, _)) = (variable(call, "$undo"), variable(call, "$undo_mark"));
        let number = Cell::count(newest(call, older).map_or(1, |(last, ..)| last as usize + 1));
        let mark = call.term("mark", &[number]);
        call.set_global(marked, mark, true);
        let parts = [module, call.duplicate(goal, Attributes::Keep)];
        let parts = [number, call.structure(atoms::COLON, &parts)];
        let parts = [call.structure(atoms::MINUS, &parts), older];
        let all = call.structure(atoms::DOT, &parts);
        call.set_global(waiting, all, false);
        call.watch_backtracking();
        Ok(Flow::SUCCEED)
    }

    /// '$backtracked': runs the goals of undo/1 that backtracking has passed.
    "$backtracked"/0 => fn backtracked(call) {
        let ((waiting, mut left), (_, mark)) = (variable(call, "$undo"), variable(call, "$undo_mark"));
        let reached = call.matching(mark, call.atom("mark")).and_then(|[number]| number.as_small());
        let mut due = Vec::new();
        while let Some((_, goal, rest)) = newest(call, left).filter(|first| Some(first.0) > reached) {
            due.push(goal);
            left = rest;
        }
        if left != atoms::NIL {
            call.watch_backtracking();
        }
        if due.is_empty() {
            return Ok(Flow::SUCCEED);
        }
        call.set_global(waiting, left, false);
        let due = call.list_of(&due);
        let goal = call.term("$run_undo", &[due]);
        call.solve_in(atoms::SYSTEM, goal)
    }
}
