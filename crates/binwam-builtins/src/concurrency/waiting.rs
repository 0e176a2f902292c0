//! Deadlines, short spins and sleeping.

use std::sync::OnceLock;
use std::time::{Duration, Instant, SystemTime};

use binwam_machine::{Call, Error, Flow, Outcome, Step, builtins};
use binwam_term::Cell;

use super::options::Options;

/// When a wait ends: microseconds since [`origin`], so that it fits in a cell.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub struct Deadline(usize);

fn origin() -> Instant {
    static ORIGIN: OnceLock<Instant> = OnceLock::new();
    *ORIGIN.get_or_init(Instant::now)
}

impl Deadline {
    /// More than a thousand years on.
    pub const NEVER: Deadline = Deadline(1 << 55);
    const PAST: Deadline = Deadline(0);

    pub fn after(seconds: f64) -> Deadline {
        if seconds.is_nan() || seconds <= 0.0 {
            return Deadline::PAST;
        }
        let microseconds = ((origin().elapsed().as_secs_f64() + seconds) * 1e6).ceil();
        Deadline(microseconds as usize).min(Deadline::NEVER)
    }

    /// The earlier of `timeout(Seconds)` and `deadline(TimeStamp)`.
    pub fn from_options(call: &Call, position: usize) -> Result<Deadline, Error> {
        let options = Options::at(call, position)?;
        let mut deadline = Deadline::NEVER;
        if let Some(timeout) = options.get("timeout") {
            deadline = Deadline::after(seconds(call, timeout)?);
        }
        if let Some(stamp) = options.get("deadline") {
            let now = SystemTime::UNIX_EPOCH.elapsed().unwrap_or_default().as_secs_f64();
            deadline = deadline.min(Deadline::after(seconds(call, stamp)? - now));
        }
        Ok(deadline)
    }

    pub fn to_cell(self) -> Cell {
        Cell::count(self.0)
    }

    pub fn at(call: &Call, position: usize) -> Result<Deadline, Error> {
        Ok(Deadline(call.count(position)?).min(Deadline::NEVER))
    }

    pub fn instant(self) -> Option<Instant> {
        (self != Deadline::NEVER).then(|| origin() + Duration::from_micros(self.0 as u64))
    }

    pub fn has_passed(self) -> bool {
        self == Deadline::PAST || self.instant().is_some_and(|end| Instant::now() >= end)
    }
}

pub fn seconds(call: &Call, term: Cell) -> Result<f64, Error> {
    match call.symbols.number(term) {
        Some(number) => Ok(number.to_f64()),
        None if matches!(call.atom_text_of(term), Ok("inf" | "infinite")) => Ok(f64::INFINITY),
        None => Err(call.expected("float", term)),
    }
}

/// One thread's record of whether spinning pays.
///
/// A partner that runs on another core, or that a yield lets run on this one, answers far sooner
/// than a sleeping thread can be woken. One that is busy does not, and on a loaded machine a yield
/// gives away a whole time slice. So time spent in vain is paid for with waits that go without.
#[derive(Default)]
pub struct Spinner {
    waits_to_skip: u32,
    /// Long spins since the last run of short ones, and short ones since the last long one.
    failures: u32,
    successes: u32,
}

impl Spinner {
    const BEFORE_YIELDING: Duration = Duration::from_micros(4);
    /// More than it takes to wake a thread, so that two sleepers can get back to spinning.
    const PATIENCE: Duration = Duration::from_micros(100);
    /// A single long spin is usually the partner collecting, and skips nothing.
    const FAILURES_FOR_FULL_PRICE: u32 = 4;
    const SUCCESSES_TO_FORGIVE: u32 = 200;
    const MOST_SKIPPED: u128 = 4096;

    /// Spins for a short time, or until `is_ready` holds.
    pub fn until(&mut self, is_ready: impl Fn() -> bool) {
        if self.waits_to_skip > 0 {
            self.waits_to_skip -= 1;
            return;
        }
        let becomes_ready = || {
            (0..32).any(|_| {
                is_ready() || {
                    std::hint::spin_loop();
                    false
                }
            })
        };
        let (mut start, mut spent) = (None, Duration::ZERO);
        while spent <= Spinner::PATIENCE {
            if becomes_ready() {
                self.successes = self.successes.saturating_add(1);
                if self.successes == Spinner::SUCCESSES_TO_FORGIVE {
                    (self.successes, self.failures) = (0, 0);
                }
                return;
            }
            if spent > Spinner::BEFORE_YIELDING {
                std::thread::yield_now();
            }
            spent = start.get_or_insert_with(Instant::now).elapsed();
        }
        let price = spent.as_micros().min(Spinner::MOST_SKIPPED) as u32;
        self.waits_to_skip = price * self.failures / Spinner::FAILURES_FOR_FULL_PRICE;
        self.failures = Spinner::FAILURES_FOR_FULL_PRICE.min(self.failures + 1);
        self.successes = 0;
    }
}

/// Its cell is the deadline.
static SLEEP: Step = Step::new(|call| sleep_until(call, Deadline::at(call, 0)?));

fn sleep_until(call: &mut Call, deadline: Deadline) -> Outcome {
    if deadline.has_passed() {
        return Ok(Flow::SUCCEED);
    }
    call.wait(deadline.instant(), &SLEEP, &[deadline.to_cell()])
}

builtins! {
    /// sleep(+Seconds): suspends the thread for that long. Signals are handled meanwhile.
    "sleep"/1 => fn sleep(call) {
        sleep_until(call, Deadline::after(seconds(call, call.arg(0))?))
    }
}
