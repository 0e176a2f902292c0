//! A multi-engine Prolog system on the BinWAM.

#![forbid(unsafe_code)]

mod assembly;
mod memory;
mod options;
mod program;
#[cfg(unix)]
mod terminal;
mod timeline;

#[doc(hidden)]
pub use program::run_command_line;
