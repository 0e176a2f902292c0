//! Seeing what a program does: backtraces, the debugger's hook, the profiler, and where engines wait.
//!
//! All of it reads the continuation, which is the chain of pending goals. Last calls leave no frame,
//! so a clause that has reached its last goal is not in it.

mod backtrace;
mod profile;
mod summary;

use binwam_compiler::{Callee, Code, Instruction};
use binwam_term::{Cell, Cells, atoms};

pub(crate) use backtrace::Backtrace;
pub use backtrace::Pending;
pub use profile::Profile;
pub use summary::EngineSummary;

use crate::carrier::Carrier;
use crate::{Call, Clause, Origin, Outcome, Predicate, Program, Property};

/// A clause of a predicate.
#[derive(Clone, Copy, PartialEq, Debug)]
pub struct Place {
    predicate: Callee,
    /// Empty if the clause was not read from a file, or is not known.
    pub origin: Origin,
}

impl Place {
    pub(crate) fn of(predicate: &Predicate) -> Place {
        Place { predicate: predicate.to_callee(), origin: Origin::default() }
    }

    /// Nothing for an instruction that is not compiled from a clause.
    ///
    /// # Safety
    /// The instruction must be alive.
    pub(crate) unsafe fn at(at: *const Instruction) -> Option<Place> {
        // SAFETY: the caller's promise.
        let code = unsafe { Code::containing(at) }?;
        let clause = Clause::all_of(code).nth(code.clause_at(at.addr()))?;
        Some(Place { predicate: code.owner, origin: clause.origin() })
    }

    /// Where a frame of a live continuation goes on.
    fn of_frame(head: Cell) -> Option<Place> {
        // SAFETY: the code of a live continuation is alive.
        unsafe { Place::at(std::ptr::with_exposed_provenance(head.code())) }
    }

    /// Those of a live continuation, the innermost first.
    pub(crate) fn all_in(heap: &Cells, continuation: Cell) -> impl Iterator<Item = Place> {
        frame_heads(heap, continuation).filter_map(Place::of_frame)
    }

    /// The program is the proof that the predicate still exists.
    pub fn predicate<'p>(&self, _program: &'p Program) -> &'p Predicate {
        Predicate::from_callee(self.predicate)
    }
}

/// The heads of a continuation's frames, the innermost first.
fn frame_heads(heap: &Cells, continuation: Cell) -> impl Iterator<Item = Cell> {
    heap.frames(continuation).map(|(_, head)| head)
}

/// Which of a thread's calls go to `system:'$debug_call'(Module:Goal)` while
/// [`Settings::debugging`](crate::Settings::debugging) is set.
#[derive(Clone, Copy, Default, PartialEq, Eq, Debug)]
pub enum Watch {
    #[default]
    Nothing,
    SpyPoints,
    /// Those of the program's own predicates, and those that it makes itself.
    Everything,
}

#[derive(Default)]
pub(crate) struct Debugger {
    pub backtrace: Backtrace,
    /// What was running when the latest signal was taken.
    pub interrupted: Option<Place>,
    pub watch: Watch,
    /// Whether the next call passes unwatched.
    lets_one_pass: bool,
    /// Whether the program wrote the next call itself, as `Module:Goal`.
    is_next_qualified: bool,
    sampler: Option<profile::Sampler>,
}

impl Carrier {
    /// The clause that is running, or the predicate whose Rust code has just run.
    ///
    /// # Safety
    /// `at` must be the instruction that is running, or null after Rust code.
    #[cold]
    pub(crate) unsafe fn running(&self, at: *const Instruction) -> Option<Place> {
        // SAFETY: the caller's promise; and predicates last as long as the program.
        unsafe { if at.is_null() { self.served.as_ref().map(Place::of) } else { Place::at(at) } }
    }

    /// Whether a module is the program's, and no library's.
    fn is_own(&self, module: Cell) -> bool {
        self.runtime.program.ancestry(module).any(|own| own == atoms::USER)
    }

    /// Tells the debugger that the next call is of this goal, as it was given in `module`.
    #[inline]
    pub fn note_caller(&mut self, (module, goal): (Cell, Cell)) {
        if self.settings.debugging {
            self.task.debugger.is_next_qualified = self.is_qualified_by_program(module, goal);
        }
    }

    #[cold]
    fn is_qualified_by_program(&self, module: Cell, goal: Cell) -> bool {
        let Some([outer, _]) = self.task.engine.heap.matching(goal, atoms::COLON) else {
            return false;
        };
        self.is_own(module) || self.is_own(outer)
    }

    #[cold]
    pub fn is_watched(&mut self, predicate: &Predicate, target: &Predicate) -> bool {
        let is_qualified = std::mem::take(&mut self.task.debugger.is_next_qualified);
        let is_visible =
            || is_qualified || self.is_own(target.module()) || self.is_own(predicate.module());
        let watched = match self.task.debugger.watch {
            Watch::Nothing => false,
            Watch::SpyPoints => target.has(Property::Spied) && is_visible(),
            Watch::Everything => is_visible(),
        };
        !std::mem::take(&mut self.task.debugger.lets_one_pass) && watched
    }
}

impl Call<'_> {
    /// The compiled clauses of the running engine that wait for this built-in, the innermost first.
    pub fn pending_places(&self) -> Vec<Place> {
        Place::all_in(&self.carrier.task.engine.heap, self.carrier.register(0)).collect()
    }

    pub fn watch(&self) -> Watch {
        self.carrier.task.debugger.watch
    }

    /// Watching anything sets [`Settings::debugging`](crate::Settings::debugging).
    pub fn set_watch(&mut self, watch: Watch) {
        self.carrier.task.debugger.watch = watch;
        if watch != Watch::Nothing && !self.settings().debugging {
            self.runtime.change_settings(|settings| settings.debugging = true);
            self.carrier.take_settings();
        }
    }

    /// Goes on with a goal that is no control construct, without showing it to the debugger.
    pub fn solve_unwatched(&mut self, goal: Cell) -> Outcome {
        let outcome = self.solve(goal);
        self.carrier.task.debugger.lets_one_pass =
            outcome.is_ok() && self.enters_code() && self.settings().debugging;
        outcome
    }

    #[cold]
    pub(crate) fn call_debugger(&mut self, predicate: &Predicate) -> Outcome {
        let goal = self.carrier.goal_in_registers(predicate);
        let goal = self.structure(atoms::COLON, &[predicate.module(), goal]);
        let goal = self.term("$debug_call", &[goal]);
        self.solve_in(atoms::SYSTEM, goal)
    }
}
