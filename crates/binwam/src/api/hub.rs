//! Hubs between the host's threads and Prolog's.

use std::fmt;
use std::num::NonZeroUsize;
use std::time::Duration;

use binwam_builtins::host::{Heard, HubLink, Told};

use crate::term::export::from_portable;
use crate::term::import::to_portable;
use crate::{Error, ErrorKind, Result, Term};

/// Where threads hand terms to each other, Rust's and Prolog's alike.
///
/// Clones are the same hub. It belongs to no runtime: give it to any as a parameter, where it is a
/// hub like those of `hub/1`. It carries any term but one with an engine, a stream or another
/// handle of a single runtime.
///
/// ```
/// let (runtime, hub) = (binwam::Runtime::new(), binwam::Hub::new());
/// runtime.query("new_logic_thread(Hub, X, member(X, [a, b]))").bind("Hub", &hub).once()?;
/// for expected in ["the(a)", "the(b)", "no"] {
///     assert_eq!(hub.ask()?.unwrap().to_string(), expected);
/// }
/// # Ok::<(), binwam::Error>(())
/// ```
#[derive(Clone)]
pub struct Hub(pub(crate) HubLink);

fn timed_out() -> Error {
    Error::new(ErrorKind::TimedOut, "timeout".into(), Some("the wait on a hub timed out".into()))
}

impl Hub {
    /// A hub that holds one term.
    ///
    /// ```
    /// let hub = binwam::Hub::new();
    /// hub.tell("first")?;
    /// assert!(hub.tell_timeout("second", std::time::Duration::ZERO).is_err());
    /// # Ok::<(), binwam::Error>(())
    /// ```
    pub fn new() -> Hub {
        Hub::with_capacity(NonZeroUsize::MIN)
    }

    /// A hub that holds so many terms.
    ///
    /// ```
    /// let hub = binwam::Hub::with_capacity(std::num::NonZeroUsize::MAX);
    /// (1..=100).try_for_each(|number| hub.tell(number))?;
    /// assert_eq!(hub.ask()?, Some(1.into()));
    /// # Ok::<(), binwam::Error>(())
    /// ```
    pub fn with_capacity(capacity: NonZeroUsize) -> Hub {
        Hub(HubLink::new(capacity.get()))
    }

    /// Adds a term, waiting while the hub is full.
    ///
    /// # Errors
    /// [`ErrorKind::Stopped`], or [`ErrorKind::Conversion`] for a handle that it cannot carry.
    ///
    /// ```
    /// let (runtime, hub) = (binwam::Runtime::new(), binwam::Hub::new());
    /// hub.tell(42)?;
    /// assert!(runtime.query("ask_interactor(Hub, 42)").bind("Hub", hub).once()?.is_some());
    /// # Ok::<(), binwam::Error>(())
    /// ```
    pub fn tell(&self, term: impl Into<Term>) -> Result<()> {
        self.tell_timeout(term, Duration::MAX)
    }

    /// As [`Hub::tell`], waiting for at most so long.
    ///
    /// # Errors
    /// Also [`ErrorKind::TimedOut`].
    ///
    /// ```
    /// let (hub, moment) = (binwam::Hub::new(), std::time::Duration::from_millis(1));
    /// assert!(hub.tell_timeout(1, moment).is_ok());
    /// assert_eq!(hub.tell_timeout(2, moment).unwrap_err().kind(), binwam::ErrorKind::TimedOut);
    /// ```
    pub fn tell_timeout(&self, term: impl Into<Term>, timeout: Duration) -> Result<()> {
        match self.0.tell(&to_portable(&term.into())?, timeout.as_secs_f64()) {
            Told::Done => Ok(()),
            Told::Stopped => Err(Error::stopped("hub")),
            Told::TimedOut => Err(timed_out()),
        }
    }

    /// Takes the oldest term, waiting while there is none. Gives `None` once the hub is stopped and
    /// empty.
    ///
    /// # Errors
    /// The exception of a logic thread, in the place of its next answer.
    ///
    /// ```
    /// let (runtime, hub) = (binwam::Runtime::new(), binwam::Hub::new());
    /// runtime.query("new_logic_thread(Hub, _, throw(oops))").bind("Hub", &hub).once()?;
    /// assert_eq!(hub.ask().unwrap_err().term().as_str(), Some("oops"));
    /// # Ok::<(), binwam::Error>(())
    /// ```
    pub fn ask(&self) -> Result<Option<Term>> {
        self.ask_timeout(Duration::MAX)
    }

    /// As [`Hub::ask`], waiting for at most so long.
    ///
    /// # Errors
    /// Also [`ErrorKind::TimedOut`].
    ///
    /// ```
    /// let error = binwam::Hub::new().ask_timeout(std::time::Duration::ZERO).unwrap_err();
    /// assert_eq!(error.kind(), binwam::ErrorKind::TimedOut);
    /// ```
    pub fn ask_timeout(&self, timeout: Duration) -> Result<Option<Term>> {
        match self.0.ask(timeout.as_secs_f64()) {
            Heard::Term(term) => Ok(Some(from_portable(term))),
            Heard::Ball(ball) => Err(Error::throw(from_portable(ball))),
            Heard::Stopped => Ok(None),
            Heard::TimedOut => Err(timed_out()),
        }
    }

    /// Refuses further terms, wakes all who wait, and stops the logic threads that were started on
    /// the hub. What it holds can still be taken. A logic thread that halts or overruns its budget
    /// does this too.
    ///
    /// ```
    /// let hub = binwam::Hub::new();
    /// hub.tell(1)?;
    /// hub.stop();
    /// assert_eq!((hub.ask()?, hub.ask()?), (Some(1.into()), None));
    /// # Ok::<(), binwam::Error>(())
    /// ```
    pub fn stop(&self) {
        self.0.stop();
    }
}

impl Default for Hub {
    fn default() -> Hub {
        Hub::new()
    }
}

impl fmt::Debug for Hub {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        write!(out, "<hub>({:#x})", self.0.identity())
    }
}
