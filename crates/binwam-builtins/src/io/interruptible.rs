//! Work that waits for the operating system, from a built-in that must still take signals.
//!
//! When a signal or a budget interrupts the work, its state goes behind a handle and the thread goes
//! to a safepoint. Unless an exception comes of that, the work goes on from where it was.

use binwam_machine::{Call, Flow, Outcome, Step};
use binwam_term::{Cell, Object};
use parking_lot::Mutex;

use super::stream::{Fault, Waiter};

/// When a wait takes signals.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Signals {
    UnlessHeld,
    /// For opening and closing, which are what setup and cleanup goals mostly do. To those, an
    /// exception from a signal is like any other that opening and closing may raise.
    Always,
}

/// What ends a wait of the running thread.
pub fn waiter(call: &Call, signals: Signals) -> Waiter {
    let takes_signals = signals == Signals::Always || !call.holds_signals();
    Waiter::new(takes_signals.then(|| call.waker().clone()), call.budget().cloned())
}

type Rest = Box<dyn FnOnce(&mut Call) -> Outcome + Send>;

struct Suspended(Mutex<Option<Rest>>);

impl Object for Suspended {
    fn type_name(&self) -> &'static str {
        "suspended_wait"
    }

    /// One that was abandoned may hold a descriptor, and so weighs as much as a stream.
    fn bytes(&self) -> usize {
        32 << 10
    }
}

/// Its cells are the built-in's arguments, and a [`Suspended`].
static RESUME: Step = Step::new(|call| {
    let suspended = call.symbols.object::<Suspended>(call.arg(call.arity() - 1));
    let rest = suspended.and_then(|suspended| suspended.0.lock().take());
    rest.map_or(Ok(Flow::FAIL), |rest| rest(call))
});

type Work<S, T> = fn(&mut S, &mut Waiter) -> Result<T, Fault>;
type Then<S, T> = fn(&mut Call, S, Result<T, Fault>) -> Outcome;

struct Job<S, T> {
    arity: usize,
    signals: Signals,
    state: S,
    work: Work<S, T>,
    then: Then<S, T>,
}

/// Runs `work` with the thread parked, and again after each [`Fault::Interrupted`]. `then` finds the
/// built-in's arguments in their places, but must not go by [`Call::arity`].
pub fn interruptibly<S: Send + 'static, T: Send + 'static>(
    call: &mut Call,
    signals: Signals,
    state: S,
    work: Work<S, T>,
    then: Then<S, T>,
) -> Outcome {
    Job { arity: call.arity(), signals, state, work, then }.run(call)
}

impl<S: Send + 'static, T: Send + 'static> Job<S, T> {
    fn run(mut self, call: &mut Call) -> Outcome {
        let mut waiter = waiter(call, self.signals);
        let work = move || ((self.work)(&mut self.state, &mut waiter), self);
        call.blocking(work, |call, (result, job)| match result {
            Err(Fault::Interrupted) => {
                suspend(call, job.arity, job.signals, Box::new(|call| job.run(call)))
            }
            result => (job.then)(call, job.state, result),
        })
    }
}

#[cold]
fn suspend(call: &mut Call, arity: usize, signals: Signals, rest: Rest) -> Outcome {
    let mut cells: Vec<Cell> = (0..arity).map(|position| call.arg(position)).collect();
    cells.push(call.symbols.new_handle(std::sync::Arc::new(Suspended(Mutex::new(Some(rest))))));
    call.push_continuation(&RESUME, &cells);
    if signals == Signals::Always && call.holds_signals() {
        return call.admit_signal();
    }
    Ok(Flow::SUCCEED)
}
