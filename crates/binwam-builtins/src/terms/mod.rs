//! Terms, text, numbers, sorting, collections and the database.

mod atoms;
mod attributes;
pub mod buffer;
mod characters;
mod collections;
mod concat;
mod database;
mod flags;
mod globals;
mod hash;
mod inspect;
mod lists;
mod numbers;
mod records;
mod repeats;
mod ruler;
mod solutions;
mod sort;
mod substring;
pub mod text;
mod variables;

use binwam_machine::{Portable, Runtime};

pub use globals::{global_names, global_number};
pub use hash::variant_sha1;

/// The steps that can be in a saved engine.
pub static STEPS: [&[Portable]; 6] = [
    &characters::STEPS,
    &concat::STEPS,
    &numbers::STEPS,
    &lists::STEPS,
    &solutions::STEPS,
    &substring::STEPS,
];

pub fn install(runtime: &Runtime) {
    for builtins in [
        atoms::BUILTINS,
        attributes::BUILTINS,
        characters::BUILTINS,
        collections::BUILTINS,
        concat::BUILTINS,
        database::BUILTINS,
        flags::BUILTINS,
        globals::BUILTINS,
        hash::BUILTINS,
        inspect::BUILTINS,
        lists::BUILTINS,
        numbers::BUILTINS,
        records::BUILTINS,
        repeats::BUILTINS,
        solutions::BUILTINS,
        sort::BUILTINS,
        substring::BUILTINS,
        variables::BUILTINS,
    ] {
        runtime.program.register(builtins);
    }
}
