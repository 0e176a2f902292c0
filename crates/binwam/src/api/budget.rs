//! Limits on work, and cancellation. The machine keeps them.

use std::fmt;
use std::sync::Arc;
use std::time::Duration;

/// How much a [`Budget`] allows. It starts with no limit at all.
///
/// ```
/// use std::time::Duration;
///
/// let limits = binwam::Limits::new().time(Duration::from_secs(60)).memory(64 << 20);
/// let runtime = binwam::Runtime::new().within(&binwam::Budget::new(limits));
/// assert!(runtime.query("length(_, 1000)").once()?.is_some());
/// # Ok::<(), binwam::Error>(())
/// ```
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[must_use]
pub struct Limits(binwam_machine::Limits);

impl Limits {
    /// No limits.
    ///
    /// ```
    /// assert_eq!(binwam::Limits::new(), binwam::Limits::default());
    /// ```
    pub fn new() -> Limits {
        Limits::default()
    }

    /// Limits the calls of predicates. Work that passes the limit never gives an answer, and is
    /// ended within about a millisecond.
    ///
    /// ```
    /// use binwam::{Budget, ErrorKind, Limits, Runtime};
    ///
    /// let runtime = Runtime::new().within(&Budget::new(Limits::new().inferences(10_000)));
    /// let error = runtime.query("repeat, fail").once().unwrap_err();
    /// assert_eq!(error.kind(), ErrorKind::OutOfInferences);
    /// ```
    pub fn inferences(mut self, count: u64) -> Limits {
        self.0.inferences = Some(count);
        self
    }

    /// Limits the time by the clock during which any thread runs or waits for the work. The time
    /// between two answers does not count.
    ///
    /// ```
    /// use binwam::{Budget, ErrorKind, Limits, Runtime};
    ///
    /// let limits = Limits::new().time(std::time::Duration::from_millis(10));
    /// let error = Runtime::new().within(&Budget::new(limits)).query("sleep(1000)").once();
    /// assert_eq!(error.unwrap_err().kind(), ErrorKind::OutOfTime);
    /// ```
    pub fn time(mut self, time: Duration) -> Limits {
        self.0.time = Some(time);
        self
    }

    /// Limits the bytes in the work's engines and threads, plus what the runtime's atoms, clauses,
    /// tables and messages grow by while it runs. Garbage does not count.
    ///
    /// ```
    /// use binwam::{Budget, ErrorKind, Limits, Runtime};
    ///
    /// let runtime = Runtime::new().within(&Budget::new(Limits::new().memory(1 << 20)));
    /// let error = runtime.query("length(_, 10_000_000)").once().unwrap_err();
    /// assert_eq!(error.kind(), ErrorKind::OutOfMemory);
    /// ```
    pub fn memory(mut self, bytes: usize) -> Limits {
        self.0.memory = Some(bytes);
        self
    }
}

/// An allowance that work is charged to, and a way to cancel it from any thread.
///
/// [`Runtime::within`](crate::Runtime::within) puts queries and loads under one. It covers the
/// engines, threads and spaces that they make, also after the query has ended. Prolog cannot catch
/// an overrun; cleanup handlers get 20,000 further calls or half a second.
///
/// Clones are the same budget, and one that has run out stays so: make one for each query, or for
/// each batch, of one runtime. The default has no limits, and serves for cancelling.
///
/// ```
/// use binwam::{Budget, Limits, Runtime};
///
/// let runtime = Runtime::new();
/// let budget = Budget::new(Limits::new().inferences(100_000));
/// assert!(runtime.within(&budget).query("repeat, catch(fail, _, true)").once().is_err());
/// assert!(runtime.query("true").once()?.is_some());
/// # Ok::<(), binwam::Error>(())
/// ```
#[derive(Clone, Default)]
pub struct Budget(pub(crate) Arc<binwam_machine::Budget>);

impl Budget {
    /// A budget of which nothing has been used.
    ///
    /// ```
    /// let budget = binwam::Budget::new(binwam::Limits::new().inferences(100));
    /// assert_eq!(budget.inferences(), 0);
    /// ```
    pub fn new(limits: Limits) -> Budget {
        Budget(binwam_machine::Budget::new(limits.0))
    }

    /// Ends all its work, busy or waiting, now and to come. It does not wait for that.
    ///
    /// ```
    /// use binwam::{Budget, ErrorKind, Runtime};
    ///
    /// let budget = Budget::default();
    /// let runtime = Runtime::new().within(&budget);
    /// let worker = std::thread::spawn(move || runtime.query("repeat, fail").once());
    /// budget.cancel();
    /// assert_eq!(worker.join().unwrap().unwrap_err().kind(), ErrorKind::Cancelled);
    /// ```
    pub fn cancel(&self) {
        self.0.cancel();
    }

    /// Whether it has run out or been cancelled.
    ///
    /// ```
    /// let budget = binwam::Budget::default();
    /// assert!(!budget.is_spent());
    /// budget.cancel();
    /// assert!(budget.is_spent());
    /// ```
    pub fn is_spent(&self) -> bool {
        self.0.overrun().is_some()
    }

    /// The inferences charged so far; exact while none of its work is running.
    ///
    /// ```
    /// let budget = binwam::Budget::default();
    /// binwam::Runtime::new().within(&budget).query("between(1, 1000, _), fail").once()?;
    /// assert!(budget.inferences() >= 1000);
    /// # Ok::<(), binwam::Error>(())
    /// ```
    pub fn inferences(&self) -> u64 {
        self.0.inferences()
    }
}

impl fmt::Debug for Budget {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        let mut fields = out.debug_struct("Budget");
        fields.field("limits", &self.0.limits()).field("inferences", &self.inferences());
        fields.field("is_spent", &self.is_spent()).finish()
    }
}
