//! The solver under `library(clpfd)`: constraints over the integers.
//!
//! | Module | Holds |
//! |---|---|
//! | `int`, `domain` | Integers and sets of them, as Rust values |
//! | `store` | Variables and propagators as heap structures, and the queue that runs them |
//! | `propagators` | One file for each kind of constraint |
//! | `posting` | From expressions and formulas to propagators, and back to goals |
//! | `labeling` | Search, on the machine's own choice points |
//!
//! Invariant: between two calls the solver's whole state is ordinary terms on the engine's heap,
//! reached from attributes. So backtracking, the collectors, copying, cloning and saving need not
//! know of it. The layouts of those terms are therefore part of the format of saved engines.

#![forbid(unsafe_code)]

mod builtins;
mod domain;
mod int;
mod labeling;
mod posting;
mod propagators;
mod store;

use binwam_builtins::packs::{self, Pack};
use binwam_machine::{Portable, Runtime};

static PACK: Pack = &[builtins::BUILTINS, labeling::BUILTINS];

static STEPS: [Portable; 3] = [
    Portable::Named(&store::PROPAGATE, "fd_propagate", "tn"),
    Portable::Named(&labeling::DESCEND, "fd_descend", "tnnnttt"),
    Portable::Named(&labeling::OTHERWISE, "fd_otherwise", "tnnnttt"),
];

pub fn install(runtime: &Runtime) {
    packs::add(runtime, PACK);
    packs::add_steps(runtime, &STEPS);
}
