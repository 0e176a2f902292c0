//! What a host or a built-in holds in order to run Prolog: a carrier with one task.

use std::ptr::NonNull;
use std::sync::Arc;

use binwam_term::{Cell, PinnedTerm, atoms};

use crate::carrier::Carrier;
use crate::{Budget, Call, Collection, Error, Overrun, Runtime, Waker, emulator};

/// How a goal that a thread was given ended.
pub enum Exit {
    Succeeded,
    Failed,
    Raised(PinnedTerm),
    /// By [`Call::halt`], with this status.
    Halted(i32),
    /// Its [`Budget`] ran out. Mutexes may still be held, so the machine is best dropped.
    Overran(Overrun),
}

/// What a thread needs to run Prolog. It counts as parked except within its own methods.
pub struct Machine(NonNull<Carrier>);

// SAFETY: a machine owns its engines, and is parked whenever it changes hands.
unsafe impl Send for Machine {}

impl Machine {
    pub fn new(runtime: &Arc<Runtime>) -> Machine {
        let carrier = Carrier::new(runtime);
        let registers = carrier.registers.clone();
        runtime.world.add_task(&carrier.task.waker);
        let carrier = NonNull::from(Box::leak(carrier));
        runtime.world.join(&registers, carrier.as_ptr());
        Machine(carrier)
    }

    /// What other threads use to signal or wake its task.
    pub fn waker(&self) -> &Arc<Waker> {
        // SAFETY: this field never changes, so reading it cannot race with a collection.
        unsafe { &(*self.0.as_ptr()).task.waker }
    }

    fn unparked<T>(&mut self, work: impl FnOnce(&mut Carrier) -> T) -> T {
        let carrier = self.0.as_ptr();
        // SAFETY: the two fields never change, and once unparked the carrier is this thread's alone.
        unsafe {
            let (runtime, registers) =
                (&*Arc::as_ptr(&(*carrier).runtime), &*Arc::as_ptr(&(*carrier).registers));
            runtime.world.unpark(registers);
            let result = work(&mut *carrier);
            runtime.world.park(registers, carrier);
            result
        }
    }

    /// Runs Rust code that needs a heap or symbols. What it builds is garbage afterwards, and
    /// neither a goal that it starts nor a wait that it asks for is carried out.
    pub fn with_call<T: Send>(&mut self, work: impl FnOnce(&mut Call) -> T) -> T {
        self.unparked(|carrier| work(&mut Call::new(carrier, atoms::USER)))
    }

    /// Collects now, between two goals. Engines that it finds dead keep their cleanup handlers for
    /// a later collection to run.
    pub fn collect(&mut self, kind: Collection) {
        self.unparked(|carrier| _ = carrier.collect_now(kind));
    }

    /// Runs the goal that `build` makes, in module `user`, until its first solution. Global
    /// variables last from one goal to the next.
    pub fn run(&mut self, build: impl FnOnce(&mut Call) -> Result<Cell, Error>) -> Exit {
        self.run_within(None, build)
    }

    /// As [`Machine::run`], with all the work charged to a budget.
    pub fn run_within(
        &mut self,
        budget: Option<&Arc<Budget>>,
        build: impl FnOnce(&mut Call) -> Result<Cell, Error>,
    ) -> Exit {
        self.unparked(|carrier| {
            if let Some(Err(overrun)) =
                budget.map(|budget| carrier.task.draw_on(budget, &carrier.runtime))
            {
                return Exit::Overran(overrun);
            }
            carrier.take_settings();
            carrier.start_root();
            let goto = carrier.service(atoms::USER, None, |call| {
                let goal = build(call)?;
                call.solve_once(goal)
            });
            emulator::run(carrier, goto);
            carrier.abandon_chain();
            let exit = carrier.task.exit.take().unwrap_or(Exit::Failed);
            carrier.task.settle_budget(&carrier.runtime).map_or(exit, Exit::Overran)
        })
    }
}

impl Drop for Machine {
    fn drop(&mut self) {
        // SAFETY: once unparked and out of the world, the carrier is nobody else's.
        let mut carrier = unsafe {
            let carrier = self.0.as_ptr();
            let world = Arc::clone(&(*carrier).runtime).world.clone();
            let registers = (*carrier).registers.clone();
            world.unpark(&registers);
            (*carrier).task.drop_local_predicates(&(*carrier).shared().program);
            world.remove_task(&(*carrier).task.waker);
            world.leave(&registers);
            Box::from_raw(carrier)
        };
        carrier.task.engine.release(&carrier.runtime.statistics);
    }
}
