//! Goals that are promised to succeed exactly once: predicates under `det/1`, and what follows `$/0`.
//!
//! A choice point notices failure, and a continuation frame notices success. A promise whose goal is
//! the last call of another takes that one's place, so a loop of them runs in constant space.

use binwam_term::{Cell, atoms};

use super::exceptions::DISCARDED;
use crate::engine::Level;
use crate::{Call, Flow, Outcome, Portable, Predicate, Step};

/// Its cells are the predicate's module, name and arity, and the kind of promise.
static FAILED: Step = Step::new(|call| complain(call, call.arguments(), atoms::FAIL));

/// Its cell is the level of its `FAILED`.
static SUCCEEDED: Step = Step::new(|call| {
    let (level, engine) = (Level::from_cell(call.arg(0)), &mut call.carrier.task.engine);
    // A continuation that was captured may go on when the choice point has long gone.
    if engine.real_level(level) != level || !engine.has_choice(level, &FAILED) {
        return Ok(Flow::SUCCEED);
    }
    let mut newest = engine.level();
    while engine.has_choice(newest, &DISCARDED) {
        newest = engine.choice(newest).previous;
    }
    if newest == level {
        let below = engine.choice(level).previous;
        engine.cut_to(below);
        return Ok(Flow::SUCCEED);
    }
    let &mut [kind, arity, name, module, _] = engine.saved_cells(level) else {
        unreachable!("a promise has four slots")
    };
    engine.choice(level).alternative = DISCARDED.alternative();
    complain(call, [module, name, arity, kind], call.atom("nondet"))
});

pub(super) static STEPS: [Portable; 2] =
    [Portable::Named(&FAILED, "det_failed", "aana"), Portable::Named(&SUCCEEDED, "det_exit", "n")];

fn complain(call: &mut Call, [module, name, arity, kind]: [Cell; 4], found: Cell) -> Outcome {
    let indicator = call.structure(atoms::SLASH, &[name, arity]);
    let goal = call.term("$determinism_error", &[module, indicator, found, kind]);
    call.solve_in(atoms::SYSTEM, goal)
}

impl Call<'_> {
    /// Watches over the goal that the built-in goes on to.
    fn promise(&mut self, culprit: [Cell; 4]) {
        let (rest, engine) = (self.carrier.register(0), &mut self.carrier.task.engine);
        let (level, innermost) = (engine.level(), engine.heap.frames(rest).next());
        if let Some((frame, head)) = innermost
            && head == SUCCEEDED.head(1)
            && engine.heap.at(frame + 1) == level.to_cell()
            && engine.has_choice(level, &FAILED)
        {
            let (below, next) = (engine.choice(level).previous, engine.heap.next_frame(rest));
            engine.cut_to(below);
            self.carrier.registers()[0] = next;
        }
        self.push_choice(&FAILED, &culprit);
        self.push_continuation(&SUCCEEDED, &[self.carrier.task.engine.level().to_cell()]);
    }

    /// Watches over a call of a predicate that is declared `det`.
    pub(crate) fn promise_determinism(&mut self, predicate: &Predicate) {
        let (name, arity) = (predicate.functor().name(), Cell::count(predicate.arity()));
        self.promise([predicate.module(), name, arity, self.atom("property")]);
    }
}

crate::builtins! {
    /// '$guarded'(:Goal, +Name, +Arity, +Kind): calls what follows `$/0` in a clause of Name/Arity.
    "$guarded"/4 => fn guarded(call) {
        let (name, arity, kind) = (call.atom_arg(1)?, call.count(2)?, call.atom_arg(3)?);
        call.promise([call.module(), name, Cell::count(arity.min(Cell::MAX_ARITY)), kind]);
        call.solve(call.arg(0))
    }

    /// $: in a clause of a file, cuts and promises that the rest of the clause succeeds exactly once.
    "$"/0 => fn guard(_) {
        Ok(Flow::SUCCEED)
    }
}
