//! Terms, text, numbers, sorting and collections.

mod atoms;
pub(crate) mod attributes;
mod characters;
mod collections;
mod concat;
mod dicts;
mod hash;
mod inspect;
mod lists;
mod numbers;
mod repeats;
mod ruler;
mod solutions;
mod sort;
mod substring;
mod tries;
mod variables;

use binwam_machine::{Portable, Runtime};

pub use hash::variant_sha1;
pub use inspect::most_general;
pub use sort::sort_set;

/// The steps that can be in a saved engine.
pub static STEPS: [&[Portable]; 8] = [
    &atoms::STEPS,
    &characters::STEPS,
    &concat::STEPS,
    &dicts::STEPS,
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
        dicts::BUILTINS,
        hash::BUILTINS,
        inspect::BUILTINS,
        lists::BUILTINS,
        numbers::BUILTINS,
        repeats::BUILTINS,
        solutions::BUILTINS,
        sort::BUILTINS,
        substring::BUILTINS,
        tries::BUILTINS,
        variables::BUILTINS,
    ] {
        runtime.program.register(builtins);
    }
}
