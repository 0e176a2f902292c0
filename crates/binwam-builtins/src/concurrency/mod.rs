//! Engines, hubs, threads, queues and mutexes.
//!
//! No lock here is held across a park, so the symbol collector can always take the locks of the
//! objects that it traces. A built-in that has to wait enlists its thread with what it waits for,
//! sleeps in the machine, and looks again when it is woken.

mod alarms;
mod engines;
mod hubs;
mod link;
mod mailbox;
mod mutexes;
mod options;
mod portable;
mod properties;
mod queues;
pub mod remote;
mod signals;
mod spaces;
mod spawn;
pub mod threads;
mod untaken;
mod waiting;

use binwam_machine::Runtime;

pub use link::{Heard, HubLink, Told};
pub use portable::{PortableTerm, Symbol};
pub use threads::unlock_own_mutexes;
pub use untaken::print_untaken;

/// `furnish` gives a new space its host and built-ins, given the runtime that makes it.
pub fn install(runtime: &Runtime, furnish: fn(&Runtime, &Runtime)) {
    spaces::FURNISH.get_or_init(|| furnish);
    crate::base::statistics::COUNT_THREADS.get_or_init(|| threads::counts);
    for builtins in [
        alarms::BUILTINS,
        engines::BUILTINS,
        hubs::BUILTINS,
        mutexes::BUILTINS,
        queues::BUILTINS,
        remote::BUILTINS,
        signals::BUILTINS,
        spaces::BUILTINS,
        spawn::BUILTINS,
        threads::BUILTINS,
        waiting::BUILTINS,
    ] {
        runtime.program.register(builtins);
    }
}
