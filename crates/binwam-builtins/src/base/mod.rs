//! What every layer needs: text and option arguments, flags, syntax, the host and its sandbox.

pub mod buffer;
pub mod flags;
pub mod global_names;
pub mod host;
mod memory;
pub mod names;
pub mod notation;
pub mod operators;
pub mod options;
pub mod paths;
pub mod statistics;
pub mod syntax;
pub mod text;
pub mod writing;

use binwam_machine::Runtime;

pub fn install(runtime: &Runtime) {
    statistics::start_clock(runtime);
    for builtins in [
        flags::BUILTINS,
        memory::BUILTINS,
        notation::BUILTINS,
        operators::BUILTINS,
        statistics::BUILTINS,
    ] {
        runtime.program.register(builtins);
    }
}
