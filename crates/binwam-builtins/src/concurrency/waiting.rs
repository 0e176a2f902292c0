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
/// gives away a whole time slice. So time spent in vain is paid for with a longer time without.
#[derive(Default)]
pub struct Spinner {
    abstains_until: Option<Instant>,
    /// Long spins since the last run of short ones, and short ones since the last long one.
    failures: u32,
    successes: u32,
    /// Whether the last wait ended only after a yield. It is put to the test now and then.
    shares_core: bool,
}

impl Spinner {
    const BEFORE_YIELDING: Duration = Duration::from_micros(4);
    /// More than it takes to wake a thread, so that two sleepers can get back to spinning.
    const PATIENCE: Duration = Duration::from_micros(100);
    /// The price doubles with each failure up to so many. The first, which is usually the partner
    /// collecting, is free.
    const MOST_FAILURES: u32 = 5;
    const SUCCESSES_TO_FORGIVE: u32 = 200;
    const HIGHEST_PRICE: Duration = Duration::from_millis(100);

    /// Spins for a short time, or until `is_ready` holds.
    pub fn until(&mut self, is_ready: impl Fn() -> bool) {
        let (start, mut spent) = (Instant::now(), Duration::ZERO);
        if self.abstains_until.is_some_and(|end| start < end) {
            return;
        }
        while spent <= Spinner::PATIENCE {
            let yields = self.shares_core || spent > Spinner::BEFORE_YIELDING;
            if yields {
                std::thread::yield_now();
            } else {
                (0..16).take_while(|_| !is_ready()).for_each(|_| std::hint::spin_loop());
            }
            spent = start.elapsed();
            if is_ready() && spent <= Spinner::PATIENCE {
                self.successes = self.successes.wrapping_add(1);
                let forgives = self.successes.is_multiple_of(Spinner::SUCCESSES_TO_FORGIVE);
                self.shares_core = yields && !forgives;
                if forgives {
                    self.failures = 0;
                }
                return;
            }
        }
        let price = Spinner::HIGHEST_PRICE.min(spent * ((1 << self.failures) - 1));
        self.abstains_until = Some(start + spent + price);
        self.failures = Spinner::MOST_FAILURES.min(self.failures + 1);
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
