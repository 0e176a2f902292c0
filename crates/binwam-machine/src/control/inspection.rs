//! What a program can ask about its own choice points.
//!
//! Only an interpreted body knows the level at which its clause was entered, so the compiler leaves a
//! clause that calls `deterministic/1` to the interpreter.

use binwam_compiler::Environment;
use binwam_term::{Cell, atoms};

use super::exceptions::{CATCH, DISCARDED};
use super::solve::PART;
use crate::engine::{Engine, Level};
use crate::{Call, Outcome, Place, Step};

pub(super) const DETERMINISTIC: Cell = atoms::DETERMINISTIC.functor(1);

/// A choice point, as `prolog_choice_attribute/3` tells of it.
pub struct ChoicePoint {
    pub kind: &'static str,
    /// The level of the one before it.
    pub parent: usize,
    /// The clauses that go on after backtracking to it, the innermost first.
    pub places: Vec<Place>,
}

impl Engine {
    fn step_at(&mut self, level: Level) -> Option<&'static Step> {
        // SAFETY: the alternative of a choice point is alive, and no caller keeps the step.
        unsafe { Step::containing(self.choice(level).alternative) }
    }

    /// Whether a choice point goes on with further clauses for a call that is still running.
    fn has_other_clauses(&mut self, level: Level, continuation: Cell) -> bool {
        let after = self.choice(level).continuation;
        self.step_at(level).is_some_and(|step| step.has_cursor)
            && self.heap.frames(continuation).any(|(frame, _)| Cell::reference(frame) == after)
    }
}

impl Call<'_> {
    /// Does `deterministic/1` for a body whose cuts go to `cut`, unless the program has its own.
    #[cold]
    pub(super) fn tell_determinism(
        &mut self,
        module: Cell,
        goal: Cell,
        cut: Level,
    ) -> Option<Outcome> {
        self.runtime.may_expand(module, DETERMINISTIC).then(|| {
            let continuation = self.carrier.register(0);
            let engine = &mut self.carrier.task.engine;
            let mut level = engine.level();
            while level > cut.max(Level::BASE)
                && (engine.has_choice(level, &CATCH)
                    || engine.has_choice(level, &DISCARDED)
                    || engine.choice(level).previous == cut
                        && engine.has_other_clauses(level, continuation))
            {
                level = engine.choice(level).previous;
            }
            let answer = if level > cut { atoms::FALSE } else { atoms::TRUE };
            self.unify(self.term_at(goal.address() + 1), answer)
        })
    }

    /// The running engine's choice point at a level, if it has one there.
    pub fn choice_point(&mut self, level: usize) -> Option<ChoicePoint> {
        let engine = &mut self.carrier.task.engine;
        let level = Some(Level(level)).filter(|&level| engine.real_level(level) == level)?;
        let kind = match engine.step_at(level) {
            _ if level == Level::BASE => "top",
            Some(step) if std::ptr::eq(step, &CATCH) => "catch",
            Some(step) if std::ptr::eq(step, &DISCARDED) => "none",
            Some(step) if std::ptr::eq(step, &PART) => "jump",
            Some(step) if !step.has_cursor => "foreign",
            _ => "clause",
        };
        let choice = *engine.choice(level);
        // SAFETY: the alternative of a choice point is alive.
        let mut places = Vec::from_iter(unsafe { Place::at(choice.alternative) });
        places.extend(Place::all_in(&engine.heap, choice.continuation));
        Some(ChoicePoint { kind, parent: choice.previous.0, places })
    }
}

crate::builtins! {
    /// deterministic(-Boolean): whether the goals before it in its clause have left no choice point. Such a clause is interpreted.
    "deterministic"/1 => fn deterministic(call) {
        // It has been called on its own, so no goal is before it.
        call.unify_arg(0, atoms::TRUE)
    }
}
