//! What the owner of the process needs in order to end it from outside without losing anything.
//!
//! Invariant: nothing here installs a signal handler or starts a thread, so an embedded runtime
//! leaves its host's process alone. `system/termination.pl` has the part that runs goals.

use std::collections::BTreeMap;
use std::sync::OnceLock;
use std::time::Instant;

use binwam_machine::{Call, Error, Flow, Runtime};
use binwam_term::{PinnedTerm, atoms};
use parking_lot::Mutex;

use super::stream::lingering;
pub use super::stream::lingering::set_bell;
use super::table::Table;
use crate::base::host::Host;

/// The most seconds for which an end is held back.
const LONGEST_HOLD: f64 = 3600.0;

static REQUESTED: OnceLock<Instant> = OnceLock::new();
/// How many holds there are of each length in seconds.
static HOLDS: Mutex<BTreeMap<u64, usize>> = Mutex::new(BTreeMap::new());

/// Takes note that the process is to end.
pub fn request() {
    REQUESTED.get_or_init(Instant::now);
}

pub fn is_requested() -> bool {
    REQUESTED.get().is_some()
}

/// Whether a goal that was running at the request still has the right to finish.
pub fn is_held() -> bool {
    let longest = HOLDS.lock().last_key_value().map_or(0, |(&seconds, _)| seconds);
    REQUESTED.get().is_some_and(|since| since.elapsed().as_secs() < longest)
}

/// The signal that has the main thread unwind, and then halt.
pub fn signal(call: &mut Call) -> PinnedTerm {
    let ball = call.structure(atoms::UNWIND, &[call.atom("terminated")]);
    let goal = call.term("throw", &[ball]);
    call.pin(goal)
}

/// Answers the bell of [`set_bell`]: passes on what the standard streams of the runtime and its
/// spaces hold, without waiting for a reader. Gives `false` if it must be called again.
pub fn flush_lingering(runtime: &Runtime) -> bool {
    let table = Table::of(runtime);
    let of_spaces = || table.aftermath.strays().into_iter().filter(|stream| stream.is_standard);
    lingering::flush(|| table.standard[1..].iter().cloned().chain(of_spaces()).collect())
}

/// Nothing in a host's process, which this runtime does not end.
fn hold_length(call: &Call) -> Result<Option<u64>, Error> {
    let seconds = call.number(0)?.to_f64().clamp(0.0, LONGEST_HOLD).ceil() as u64;
    Ok(Some(seconds).filter(|_| !Host::of(call.runtime).is_embedded()))
}

binwam_machine::builtins! {
    /// '$terminating': a signal has asked the process to end.
    "$terminating"/0 => fn terminating(_) {
        Ok(is_requested().into())
    }

    /// '$begin_hold'(+Seconds): a request to end waits for '$end_hold'/1, or for that long.
    "$begin_hold"/1 => fn begin_hold(call) {
        if let Some(seconds) = hold_length(call)? {
            *HOLDS.lock().entry(seconds).or_default() += 1;
        }
        Ok(Flow::SUCCEED)
    }

    /// '$end_hold'(+Seconds): undoes one '$begin_hold'(Seconds).
    "$end_hold"/1 => fn end_hold(call) {
        let length = hold_length(call)?;
        HOLDS.lock().retain(|&seconds, count| {
            *count -= usize::from(Some(seconds) == length);
            *count > 0
        });
        Ok(Flow::SUCCEED)
    }
}
