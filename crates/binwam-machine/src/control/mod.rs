//! Control that is not compiled: goals given as terms, exceptions, cleanup handlers, and the
//! suspension of a clause between two instructions.

mod body;
mod cleanup;
mod exceptions;
mod solve;
mod suspend;

use crate::Builtin;

pub(crate) const BUILTINS: [&[&[Builtin]]; 4] =
    [crate::call::primitives::BUILTINS, solve::BUILTINS, exceptions::BUILTINS, cleanup::BUILTINS];
