//! Engines, hubs and threads.

use binwam_machine::Runtime;

pub fn install(_runtime: &Runtime) {}
