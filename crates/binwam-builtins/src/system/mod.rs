//! Loading, modules, flags and operators.

#[allow(dead_code)]
pub mod flags;
#[allow(dead_code)]
pub mod syntax;

use binwam_machine::Runtime;

pub fn install(runtime: &Runtime) {
    runtime.program.register(flags::BUILTINS);
}
