//! The built-in predicates, one file a topic. All of it is safe Rust over [`binwam_machine::Call`].

#![forbid(unsafe_code)]

mod concurrency;
mod io;
mod system;
mod terms;

use binwam_machine::Runtime;

/// Defines every built-in in a new runtime.
pub fn install(runtime: &Runtime) {
    terms::install(runtime);
    io::install(runtime);
    concurrency::install(runtime);
    system::install(runtime);
}
