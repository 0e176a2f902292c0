//! Blocking and collecting from a built-in.
//!
//! While a thread is parked the collectors may move every cell and symbol. So the blocking work
//! must be `Send` and `'static`, which a cell or a borrowed text is not, and what comes after it is
//! a plain function that reads the arguments afresh. Return these methods' results at once.

use std::time::Instant;

use binwam_compiler::Instruction;
use binwam_term::{Cell, atoms};

use crate::{Call, Collection, Flow, Outcome, Step};

/// Runs a built-in again. Its cells are the built-in's instruction and its arguments.
static REPEAT: Step = Step::new(|call| {
    let (origin, arity) = (call.arg(0).to_count(), call.arity() - 1);
    call.core.registers().copy_within(2..arity + 2, 1);
    Ok(Flow(origin))
});

impl Call<'_> {
    /// Runs `work`, which may block, with this thread counted as stopped; then goes on with `then`.
    /// `work` must release every lock that it takes, or hand it to `then`.
    #[inline]
    pub fn blocking<T: Send>(
        &mut self,
        work: impl FnOnce() -> T + Send + 'static,
        then: fn(&mut Call, T) -> Outcome,
    ) -> Outcome {
        let result = self.core.parked(work);
        then(self, result)
    }

    /// Sleeps until [`Worker::wake`](crate::Worker::wake), a signal or the deadline. Then runs any
    /// signals, and `step` with these cells. It may also wake for no reason.
    pub fn wait(
        &mut self,
        deadline: Option<Instant>,
        step: &'static Step,
        cells: &[Cell],
    ) -> Outcome {
        self.push_continuation(step, cells);
        self.sleep(deadline)
    }

    /// As [`Call::wait`], but runs this built-in again from its start. Not for use in a step.
    pub fn wait_and_repeat(&mut self, deadline: Option<Instant>) -> Outcome {
        self.push_repeat();
        self.sleep(deadline)
    }

    pub(crate) fn push_repeat(&mut self) {
        // SAFETY: the origin is running.
        let origin = unsafe { self.origin.as_ref() };
        assert!(
            matches!(origin, Some(Instruction::Service { .. })),
            "only a predicate can be repeated"
        );
        let mut cells = smallvec::SmallVec::<[Cell; 8]>::new();
        cells.push(Cell::count(self.origin.expose_provenance()));
        cells.extend((0..self.arity()).map(|position| self.arg(position)));
        self.push_continuation(&REPEAT, &cells);
    }

    fn sleep(&mut self, deadline: Option<Instant>) -> Outcome {
        let worker = self.core.worker.clone();
        self.core.live = 0;
        if !self.core.is_over_budget() {
            self.core.parked(|| worker.sleep(deadline));
        }
        Ok(Flow::SUCCEED)
    }

    /// Collects now, and succeeds.
    pub fn collect(&mut self, kind: Collection) -> Outcome {
        self.core.live = 0;
        match kind {
            Collection::Symbols => {
                // Freeing dead clauses unpins their symbols, which only a further round can take.
                let mut doomed = Vec::new();
                while self.core.collect_symbols(&mut doomed) {}
                self.core.mind_limits();
                let goal = self.core.stopping_goal(doomed);
                if goal != atoms::TRUE {
                    return self.solve(goal);
                }
            }
            _ => {
                self.core.collect_heap(kind);
                self.core.mind_limits();
            }
        }
        Ok(Flow::SUCCEED)
    }

    pub fn holds_signals(&self) -> bool {
        self.core.signals_blocked > 0
    }

    /// Runs the oldest pending signal, even while signals are held back, and succeeds.
    pub fn admit_signal(&mut self) -> Outcome {
        let goal = self.core.take_signal();
        self.solve_in(atoms::SYSTEM, goal)
    }

    /// Holds signals back, or with `false` undoes one such call.
    pub fn block_signals(&mut self, block: bool) {
        let depth = &mut self.core.signals_blocked;
        *depth = if block { *depth + 1 } else { depth.saturating_sub(1) };
        self.core.recall_signals();
    }
}
