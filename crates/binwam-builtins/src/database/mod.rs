//! Clauses, predicates and their declarations, records and global variables.

mod clauses;
mod context;
mod debugging;
pub mod declarations;
mod events;
mod flags;
mod frames;
mod functors;
mod globals;
pub mod interfaces;
pub mod libraries;
pub mod manual;
pub mod predicates;
mod protected;
mod records;
pub mod single_sided;
pub mod sources;
mod undo;

use binwam_machine::Runtime;

pub fn install(runtime: &Runtime) {
    for builtins in [
        clauses::BUILTINS,
        context::BUILTINS,
        debugging::BUILTINS,
        declarations::BUILTINS,
        events::BUILTINS,
        flags::BUILTINS,
        frames::BUILTINS,
        functors::BUILTINS,
        globals::BUILTINS,
        manual::BUILTINS,
        predicates::BUILTINS,
        records::BUILTINS,
        single_sided::BUILTINS,
        undo::BUILTINS,
    ] {
        runtime.program.register(builtins);
    }
    protected::install(runtime);
}
