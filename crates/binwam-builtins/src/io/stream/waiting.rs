//! Waiting for input in a way that a signal or an exhausted budget can end.
//!
//! Invariant: an operation that gives [`Fault::Interrupted`] has consumed nothing. What it had taken
//! stays in the buffer from its [`Mark`] on, so the built-in can run again after the signal.

use std::sync::Arc;
use std::time::{Duration, Instant};

use binwam_machine::Worker;

use super::{Fault, Place};

/// How long a thread waits for a device before it looks for signals.
pub const GLANCE: Duration = Duration::from_millis(25);

/// Where an operation started.
#[derive(Clone, Copy)]
pub struct Mark {
    pub next: usize,
    pub place: Place,
}

/// A parked thread that waits for a stream.
pub struct Waiter {
    worker: Arc<Worker>,
    /// Each attempt gets a whole [`GLANCE`] of the device, so frequent signals cannot starve it.
    since: Option<Instant>,
}

impl Waiter {
    pub fn new(worker: Arc<Worker>) -> Waiter {
        Waiter { worker, since: None }
    }

    /// Calls `attempt`, which waits for up to a [`GLANCE`], until it gives something.
    pub fn until<T>(&mut self, mut attempt: impl FnMut() -> Option<T>) -> Result<T, Fault> {
        let since = *self.since.get_or_insert_with(Instant::now);
        while !(self.worker.is_interrupted() && since.elapsed() >= GLANCE) {
            if let Some(result) = attempt() {
                return Ok(result);
            }
        }
        Err(Fault::Interrupted)
    }
}
