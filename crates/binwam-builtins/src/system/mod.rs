//! Loading, modules, flags and operators.

use binwam_machine::Runtime;

pub fn install(_runtime: &Runtime) {}
