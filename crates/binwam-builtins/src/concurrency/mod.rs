//! Engines, hubs, threads and host objects, and the counters of all of them.
//!
//! No lock here is held across a park, so the symbol collector can always take the locks of the
//! objects that it traces. A built-in that has to wait enlists its thread with what it waits for,
//! sleeps in the machine, and looks again when it is woken.

mod alarms;
mod collections;
mod engines;
mod hubs;
mod link;
mod mailbox;
mod memory;
mod mutexes;
mod names;
mod options;
mod portable;
mod queues;
pub mod remote;
mod spaces;
mod spawn;
mod statistics;
mod threads;
mod untaken;
mod waiting;

use binwam_machine::Runtime;

pub use engines::target as engine_named;
pub use link::{Heard, HubLink, Told};
pub use portable::{PortableTerm, Symbol};
pub use threads::unlock_own_mutexes;
pub use untaken::print_untaken;

pub fn install(runtime: &Runtime) {
    statistics::start_clock(runtime);
    for builtins in [
        alarms::BUILTINS,
        collections::BUILTINS,
        engines::BUILTINS,
        hubs::BUILTINS,
        memory::BUILTINS,
        mutexes::BUILTINS,
        queues::BUILTINS,
        remote::BUILTINS,
        spaces::BUILTINS,
        spawn::BUILTINS,
        statistics::BUILTINS,
        threads::BUILTINS,
        waiting::BUILTINS,
    ] {
        runtime.program.register(builtins);
    }
}
