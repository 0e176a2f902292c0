//! The built-in predicates, one file a topic. All of it is safe Rust over [`binwam_machine::Call`].
//!
//! The folders are layers. From the bottom up they are `base`, `terms`, `database`, `tabling`,
//! `binary`, `io`, `loader` and `concurrency`.
//!
//! Invariant: a layer uses only those below it, and none uses this file, `host.rs` or `packs.rs`,
//! which put them together. Where a lower layer needs something done by a higher one it has a hook,
//! which the higher one sets in its `install`. `tests/layers.rs` checks this.

#![forbid(unsafe_code)]

mod base;
pub mod binary;
mod concurrency;
mod database;
pub mod host;
mod io;
mod loader;
pub mod packs;
mod tabling;
mod terms;

use binwam_machine::Runtime;

pub use base::flags::set as set_flag;
pub use base::host::sandbox::{check_sandbox, is_sandboxed};
pub use base::syntax::quoted;
pub use concurrency::remote;
pub use database::manual::predicate_names;
pub use io::console::{Console, Edited, set_console};
pub use io::{BROKEN_PIPE_STATUS, print_error, termination};

/// Defines every built-in in a new runtime.
pub fn install(runtime: &Runtime) {
    base::install(runtime);
    terms::install(runtime);
    database::install(runtime);
    tabling::install(runtime);
    io::install(runtime);
    loader::install(runtime);
    concurrency::install(runtime, |space, parent| {
        host::inherit(space, parent);
        install(space);
        packs::inherit(space, parent);
    });
}

/// What must happen before the process exits. `false` means that output has been lost.
pub fn shut_down(runtime: &Runtime) -> bool {
    let intact = io::shut_down(runtime);
    concurrency::print_untaken(runtime);
    remote::shut_down(runtime);
    intact
}
