//! Streams, reading and writing, files and the operating system.

use binwam_machine::Runtime;

pub fn install(_runtime: &Runtime) {}
