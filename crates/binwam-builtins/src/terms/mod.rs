//! Terms, text, numbers, sorting and the database.

mod atoms;
mod attributes;
mod characters;
mod concat;
mod database;
mod globals;
mod hash;
mod inspect;
mod integers;
mod lists;
mod records;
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
    &integers::STEPS,
    &lists::STEPS,
    &solutions::STEPS,
    &substring::STEPS,
];

pub fn install(runtime: &Runtime) {
    for builtins in [
        atoms::BUILTINS,
        attributes::BUILTINS,
        characters::BUILTINS,
        concat::BUILTINS,
        database::BUILTINS,
        globals::BUILTINS,
        hash::BUILTINS,
        inspect::BUILTINS,
        integers::BUILTINS,
        lists::BUILTINS,
        records::BUILTINS,
        solutions::BUILTINS,
        sort::BUILTINS,
        substring::BUILTINS,
        variables::BUILTINS,
    ] {
        runtime.program.register(builtins);
    }
}
