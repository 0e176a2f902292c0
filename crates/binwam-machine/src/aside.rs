//! Operations that have no safepoint and may take minutes. A signal or an overrun abandons them.
//!
//! One on huge numbers cannot look for those. So it runs on a thread of its own while the machine's
//! thread waits without parking, and if it is abandoned it runs on unheeded.

use std::sync::{Arc, Weak};
use std::time::Duration;

use binwam_term::number::{ArithError, Context};
use binwam_term::{Cell, atoms};
use crossbeam_channel::RecvTimeoutError;
use parking_lot::Mutex;

use crate::carrier::Carrier;
use crate::goto::Goto;
use crate::task::Task;
use crate::{Call, Error};

/// The resource that an operation lacked if it was abandoned.
pub(crate) const TIME: &str = "time";

/// How often a waiting thread looks for a reason to stop.
const GLANCE: Duration = Duration::from_millis(5);
/// While so many abandoned operations still hold processors and memory, a new one waits to start.
const MOST_ABANDONED: usize = 4;

/// Each lives for as long as an abandoned operation runs.
static ABANDONED: Mutex<Vec<Weak<()>>> = Mutex::new(Vec::new());

fn is_crowded() -> bool {
    let mut abandoned = ABANDONED.lock();
    abandoned.retain(|running| running.strong_count() > 0);
    abandoned.len() >= MOST_ABANDONED
}

impl Task {
    fn check_interruption(&self) -> Result<(), Error> {
        let is_wanted =
            self.is_over_budget() || self.signals_blocked == 0 && self.waker.has_signal();
        if is_wanted { Err(Error::Resource(TIME)) } else { Ok(()) }
    }

    /// Gives what `work` gives, unless the wait for it is interrupted.
    #[cold]
    fn aside<T: Send + 'static>(
        &self,
        work: impl FnOnce() -> T + Send + 'static,
    ) -> Result<T, Error> {
        while is_crowded() {
            self.check_interruption()?;
            std::thread::sleep(GLANCE);
        }
        let ((sender, receiver), running) = (crossbeam_channel::bounded(1), Arc::new(()));
        let watch = Arc::downgrade(&running);
        let thread = std::thread::Builder::new().name("arithmetic".into()).spawn(move || {
            let _ = sender.send((work(), Context::thread_time()));
            drop(running);
        });
        thread.map_err(|_| Error::Resource("threads"))?;
        loop {
            match receiver.recv_timeout(GLANCE) {
                Ok((result, time)) => {
                    Context::borrow_time(time);
                    return Ok(result);
                }
                Err(RecvTimeoutError::Disconnected) => return Err(Error::Resource("memory")),
                Err(RecvTimeoutError::Timeout) => self
                    .check_interruption()
                    .inspect_err(|_| ABANDONED.lock().push(watch.clone()))?,
            }
        }
    }

    /// Does an operation that has answered [`ArithError::TooSlow`].
    #[cold]
    pub fn calculate_aside<T: Send + 'static>(
        &self,
        work: impl FnOnce(&mut Context) -> Result<T, ArithError> + Send + 'static,
    ) -> Result<Result<T, ArithError>, Error> {
        let mut context = self.arithmetic.clone();
        context.is_patient = true;
        self.aside(move || work(&mut context))
    }
}

impl Carrier {
    /// Throws the error of an abandoned operation, unless what interrupted it throws first.
    pub fn throw_after_safepoint(&mut self, ball: Cell) -> Goto {
        // This ends any guard that the operation was in.
        self.task.engine.cut_to(self.task.engine.level());
        let goal = Call::new(self, atoms::SYSTEM).term("throw", &[ball]);
        self.push_goal(atoms::SYSTEM, goal);
        self.ask_attention();
        Goto::SUCCEED
    }
}

impl Call<'_> {
    /// For a long operation to ask now and then. It must give up with the error.
    pub fn check_interruption(&self) -> Result<(), Error> {
        self.carrier.task.check_interruption()
    }

    /// Does a long operation that needs no cells, in a way that can be interrupted.
    pub fn aside<T: Send + 'static>(
        &self,
        work: impl FnOnce() -> T + Send + 'static,
    ) -> Result<T, Error> {
        self.carrier.task.aside(work)
    }

    /// Does an operation on numbers: on the spot, or aside if it says that it is too slow for that.
    #[inline]
    pub fn calculate<T: Send + 'static>(
        &mut self,
        work: impl Fn(&mut Context) -> Result<T, ArithError> + Send + 'static,
    ) -> Result<T, Error> {
        let result = match work(&mut self.carrier.task.arithmetic) {
            Err(ArithError::TooSlow) => self.carrier.task.calculate_aside(work)?,
            result => result,
        };
        result.map_err(|error| Error::from_arithmetic(error, self.symbols))
    }
}
