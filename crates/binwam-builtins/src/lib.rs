//! The built-in predicates, one file a topic. All of it is safe Rust over [`binwam_machine::Call`].

#![forbid(unsafe_code)]

pub mod binary;
mod concurrency;
pub mod host;
mod io;
mod options;
mod system;
mod tabling;
mod terms;

use binwam_machine::Runtime;

pub use concurrency::remote;
pub use host::sandbox::{check_sandbox, is_sandboxed};
pub use io::console::{Console, Edited, set_console};
pub use io::{BROKEN_PIPE_STATUS, print_error};
pub use system::flags::set as set_flag;
pub use system::manual::predicate_names;
pub use system::syntax::quoted;

/// Defines every built-in in a new runtime.
pub fn install(runtime: &Runtime) {
    terms::install(runtime);
    io::install(runtime);
    concurrency::install(runtime);
    tabling::install(runtime);
    system::install(runtime);
}

/// What must happen before the process exits. `false` means that output has been lost.
pub fn shut_down(runtime: &Runtime) -> bool {
    let intact = io::shut_down(runtime);
    concurrency::print_untaken(runtime);
    remote::shut_down(runtime);
    intact
}
