//! A multi-engine Prolog system on the BinWAM.

#![forbid(unsafe_code)]

mod memory;
mod options;
mod program;

#[doc(hidden)]
pub use program::run_command_line;
