//! Blocking and collecting from a built-in.
//!
//! While a carrier is parked the collectors may move every cell and symbol. So a built-in only asks
//! for such an *errand*, by returning what these methods give. The work must be `Send` and `'static`,
//! which a cell or a borrowed text is not, and what comes after it is a plain function that reads the
//! arguments afresh.

use std::sync::atomic::Ordering::Relaxed;
use std::time::Instant;

use binwam_compiler::Instruction;
use binwam_term::{Cell, atoms};

use crate::carrier::Carrier;
use crate::goto::Goto;
use crate::{Call, Collection, Flow, Outcome, Predicate, Step};

pub(crate) enum Errand {
    Sleep(Option<Instant>),
    Collect(Collection),
    /// The safepoint before a call whose arguments are in the registers.
    Call(*const Predicate),
    /// Parks, and goes on with the built-in.
    Work(Box<dyn FnOnce(&mut Call) -> Outcome>),
}

/// Runs a built-in again. Its cells are the built-in's instruction and its arguments.
static REPEAT: Step = Step::new(|call| {
    let (origin, arity) = (call.arg(0).to_count(), call.arity() - 1);
    call.go(|carrier| {
        carrier.registers().copy_within(2..arity + 2, 1);
        Goto(origin)
    })
});

impl Carrier {
    /// Gives the goal that stops the engines that have been found dead.
    pub fn collect_now(&mut self, kind: Collection) -> Cell {
        self.live = 0;
        let mut doomed = Vec::new();
        if kind == Collection::Symbols {
            // Freeing dead clauses unpins their symbols, which only a further round can take.
            while self.collect_symbols(&mut doomed) {}
        } else {
            self.collect_heap(kind);
        }
        self.mind_limits();
        self.stopping_goal(doomed)
    }
}

impl Call<'_> {
    fn ask_for(&mut self, errand: Errand) -> Outcome {
        self.take_registers();
        self.carrier.errand = Some(errand);
        Ok(Flow::ERRAND)
    }

    /// Calls a predicate whose arguments are in the registers. Like any call, this is a safepoint: goals
    /// that only call each other must not escape limits and signals.
    #[inline(always)]
    pub(crate) fn execute(&mut self, predicate: &Predicate) -> Outcome {
        if self.top().bytes() < self.carrier.registers.limit.load(Relaxed) {
            return self.go(|_| Goto::at(predicate.entry()));
        }
        std::hint::cold_path();
        (self.goto, self.arity) = (Goto::at(predicate.service()), 0);
        self.ask_for(Errand::Call(predicate))
    }

    /// After the built-in has returned, so that nothing that it borrowed is left.
    #[inline(never)]
    pub(super) fn run_errands(&mut self, culprit: Option<Cell>) -> Goto {
        loop {
            let errand = self.carrier.errand.take().filter(|errand| match errand {
                // SAFETY: predicates last as long as the program.
                Errand::Call(callee) => self.goto == Goto::at(unsafe { &**callee }.service()),
                _ => self.goto == Goto::UNDECIDED,
            });
            let outcome =
                match errand.expect("an errand is the last thing that a built-in asks for") {
                    Errand::Sleep(deadline) => self.sleep(deadline),
                    Errand::Collect(kind) => match self.carrier.collect_now(kind) {
                        atoms::TRUE => Ok(Flow::SUCCEED),
                        goal => self.solve(goal),
                    },
                    Errand::Work(work) => work(self),
                    Errand::Call(callee) => {
                        // SAFETY: as above.
                        return self.carrier.safepoint(std::ptr::null(), Some(unsafe { &*callee }));
                    }
                };
            match outcome {
                Ok(Flow::ERRAND) => {}
                Ok(Flow::GOTO) => return self.decided(),
                Ok(decided) => return Goto(decided.0),
                Err(error) => return self.carrier.raise(error, culprit),
            }
        }
    }

    /// Has `work`, which may block, run with this thread counted as stopped; then goes on with `then`.
    /// `work` must release every lock that it takes, or hand it to `then`.
    #[inline]
    pub fn blocking<T: Send + 'static>(
        &mut self,
        work: impl FnOnce() -> T + Send + 'static,
        then: fn(&mut Call, T) -> Outcome,
    ) -> Outcome {
        self.ask_for(Errand::Work(Box::new(move |call| {
            let result = call.carrier.parked(work);
            then(call, result)
        })))
    }

    /// Sleeps until [`Waker::wake`](crate::Waker::wake), a signal or the deadline. Then runs any
    /// signals, and `step` with these cells. It may also wake for no reason.
    pub fn wait(
        &mut self,
        deadline: Option<Instant>,
        step: &'static Step,
        cells: &[Cell],
    ) -> Outcome {
        self.push_continuation(step, cells);
        self.ask_for(Errand::Sleep(deadline))
    }

    /// As [`Call::wait`], but runs this built-in again from its start. Not for use in a step.
    pub fn wait_and_repeat(&mut self, deadline: Option<Instant>) -> Outcome {
        self.push_repeat();
        self.ask_for(Errand::Sleep(deadline))
    }

    pub(crate) fn push_repeat(&mut self) {
        self.take_registers();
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
        let waker = self.waker().clone();
        self.carrier.live = 0;
        if !self.carrier.task.is_over_budget() {
            self.carrier.parked(|| waker.sleep(deadline));
        }
        Ok(Flow::SUCCEED)
    }

    /// Has a collection made, and succeeds.
    pub fn collect(&mut self, kind: Collection) -> Outcome {
        self.ask_for(Errand::Collect(kind))
    }

    pub fn holds_signals(&self) -> bool {
        self.carrier.task.signals_blocked > 0
    }

    /// Runs the oldest pending signal, even while signals are held back, and succeeds.
    pub fn admit_signal(&mut self) -> Outcome {
        // SAFETY: Rust code is running.
        self.carrier.task.debugger.interrupted = unsafe { self.carrier.running(std::ptr::null()) };
        let goal = self.carrier.task.take_signal();
        self.solve_in(atoms::SYSTEM, goal)
    }

    /// Holds signals back, or with `false` undoes one such call.
    pub fn block_signals(&mut self, block: bool) {
        let depth = &mut self.carrier.task.signals_blocked;
        *depth = if block { *depth + 1 } else { depth.saturating_sub(1) };
        self.carrier.task.recall_signals();
    }
}
