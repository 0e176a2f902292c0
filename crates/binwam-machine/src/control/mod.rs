//! Control that is not compiled: goals given as terms, exceptions, cleanup handlers, and the
//! suspension of a clause between two instructions.

mod body;
mod cleanup;
mod delimited;
mod determinism;
mod exceptions;
mod findall;
mod inspection;
mod shift;
mod shortcuts;
mod solve;
mod suspend;

pub(crate) use body::is_control;
pub use delimited::{Continuation, Obstacle};
pub use inspection::ChoicePoint;

use crate::{Builtin, Portable};

pub(crate) const BUILTINS: [&[&[Builtin]]; 9] = [
    crate::engine::BUILTINS,
    crate::image::BUILTINS,
    crate::call::primitives::BUILTINS,
    solve::BUILTINS,
    exceptions::BUILTINS,
    cleanup::BUILTINS,
    inspection::BUILTINS,
    shift::BUILTINS,
    determinism::BUILTINS,
];

pub(crate) static STEPS: [&[Portable]; 6] = [
    &crate::call::primitives::STEPS,
    &solve::STEPS,
    &exceptions::STEPS,
    &cleanup::STEPS,
    &shift::STEPS,
    &determinism::STEPS,
];
