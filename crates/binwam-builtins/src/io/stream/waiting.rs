//! Waiting for a device in a way that a signal or an exhausted budget can end.
//!
//! Invariant: an operation that gives [`Fault::Interrupted`] or [`Fault::TimedOut`] has lost nothing.
//! What a read had taken stays in the buffer, and so does what a flush has not delivered.

use std::sync::Arc;
use std::time::{Duration, Instant};

use binwam_machine::{Budget, Waker};
use parking_lot::{Mutex, MutexGuard};

use super::Fault;

/// How long a thread waits for a device before it looks for signals.
pub const GLANCE: Duration = Duration::from_millis(25);

/// What ends the waits of one operation. Nothing ends those of the default.
#[derive(Default)]
pub struct Waiter {
    /// The thread whose signals do.
    worker: Option<Arc<Waker>>,
    budget: Option<Arc<Budget>>,
    /// For all the waits together, and for any one.
    longest: Option<Duration>,
    longest_stall: Option<Duration>,
    since: Option<Instant>,
    /// The stream's own limit on any one wait, whose passing is an error.
    timeout: Option<Duration>,
}

impl Waiter {
    pub fn new(worker: Option<Arc<Waker>>, budget: Option<Arc<Budget>>) -> Waiter {
        Waiter { worker, budget, ..Waiter::default() }
    }

    /// For work after a goal has ended, when its budget's clock has stopped.
    pub fn after_goal(budget: Option<&Arc<Budget>>) -> Waiter {
        let longest = budget.and_then(|budget| budget.limits().time);
        Waiter { longest, ..Waiter::new(None, budget.cloned()) }
    }

    pub fn at_most(longest: Duration) -> Waiter {
        Waiter { longest: Some(longest), ..Waiter::default() }
    }

    /// Gives up once a device has taken nothing for so long.
    pub fn unless_stalled(longest_stall: Duration) -> Waiter {
        Waiter { longest_stall: Some(longest_stall), ..Waiter::default() }
    }

    /// For a further operation, which gets a glance of its own.
    pub fn anew(self) -> Waiter {
        Waiter { since: None, ..self }
    }

    /// Does `work` under a stream's `timeout`.
    pub fn within<T>(
        &mut self,
        timeout: Option<Duration>,
        work: impl FnOnce(&mut Waiter) -> T,
    ) -> T {
        let outer = std::mem::replace(&mut self.timeout, timeout);
        let result = work(self);
        self.timeout = outer;
        result
    }

    fn is_wanted_elsewhere(&self) -> bool {
        self.worker.as_ref().is_some_and(|worker| worker.has_signal())
            || self.budget.as_ref().is_some_and(|budget| budget.overrun().is_some())
    }

    /// Calls `attempt`, which waits for up to a [`GLANCE`], until it gives something. Each operation
    /// gets a whole glance of the device, so frequent signals cannot starve it.
    pub fn until<T>(&mut self, mut attempt: impl FnMut() -> Option<T>) -> Result<T, Fault> {
        let start = Instant::now();
        let (since, mut now) = (*self.since.get_or_insert(start), start);
        loop {
            if self.longest.is_some_and(|longest| now - since >= longest)
                || self.longest_stall.is_some_and(|longest| now - start >= longest)
                || now - since >= GLANCE && self.is_wanted_elsewhere()
            {
                return Err(Fault::Interrupted);
            }
            if let Some(result) = attempt() {
                return Ok(result);
            }
            now = Instant::now();
            if self.timeout.is_some_and(|timeout| now - start >= timeout) {
                return Err(Fault::TimedOut);
            }
        }
    }

    /// Takes a free lock even when no time is left to wait.
    pub fn lock<'m, T>(&mut self, mutex: &'m Mutex<T>) -> Result<MutexGuard<'m, T>, Fault> {
        mutex.try_lock().map_or_else(|| self.until(|| mutex.try_lock_for(GLANCE)), Ok)
    }

    /// As [`Waiter::until`], for an attempt that does not wait. It gives up only just after one.
    pub fn retry<T>(&mut self, mut attempt: impl FnMut() -> Option<T>) -> Result<T, Fault> {
        if let Some(result) = attempt() {
            return Ok(result);
        }
        let start = Instant::now();
        self.until(|| {
            // The pause adds little to the wait.
            std::thread::sleep((start.elapsed() / 32).clamp(Duration::from_micros(50), GLANCE));
            attempt()
        })
    }
}
