//! Why a function has no value. Each case maps to one Prolog error term.

use super::Number;

/// The formal part of an arithmetic error.
#[derive(Clone, Debug)]
pub enum ArithError {
    /// `type_error(Type, Culprit)`.
    Type(&'static str, Number),
    /// `domain_error(Domain, Culprit)`.
    Domain(&'static str, Number),
    /// `evaluation_error(What)`.
    Evaluation(&'static str),
    /// A resource error: the result would not fit in [`Context::max_bytes`](super::Context).
    TooLarge,
    /// No error yet: computing it would take long, and the context is not patient; see [`Work`](super::Work).
    TooSlow,
}

impl ArithError {
    pub(super) const UNDEFINED: Self = Self::Evaluation("undefined");
    pub(super) const ZERO_DIVISOR: Self = Self::Evaluation("zero_divisor");
    pub(super) const FLOAT_OVERFLOW: Self = Self::Evaluation("float_overflow");
}
