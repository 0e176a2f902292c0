//! Control that is not compiled: goals given as terms, exceptions, cleanup handlers, and the
//! suspension of a clause between two instructions.

mod body;
mod cleanup;
mod delimited;
mod exceptions;
mod solve;
mod suspend;

pub use delimited::{Continuation, Obstacle};

use crate::Builtin;

pub(crate) const BUILTINS: [&[&[Builtin]]; 5] = [
    crate::call::primitives::BUILTINS,
    solve::BUILTINS,
    exceptions::BUILTINS,
    cleanup::BUILTINS,
    delimited::BUILTINS,
];
