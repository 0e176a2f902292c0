//! Numbers outside the heap, and the functions that `is/2` evaluates.
//!
//! Invariant: a [`Number`] is normalized. `Big` never fits an `i64` and `Rational` is never
//! integral, so each exact value has one representation. The `From` conversions see to it.

mod display;
mod hash;
mod order;

use std::sync::Arc;

pub use dashu_int::IBig;

/// A fraction in lowest terms.
pub type Rational = dashu_ratio::RBig;

/// An operand or result of arithmetic. Cloning never copies digits.
#[derive(Clone, Debug)]
pub enum Number {
    Int(i64),
    Float(f64),
    Big(Arc<IBig>),
    Rational(Arc<Rational>),
}

impl Number {
    /// The memory that this number owns, which is none for an `Int` or a `Float`.
    pub fn bytes(&self) -> usize {
        const COUNTS: usize = 2 * size_of::<usize>();
        match self {
            Self::Int(_) | Self::Float(_) => 0,
            Self::Big(big) => COUNTS + size_of::<IBig>() + size_of_val(big.as_sign_words().1),
            Self::Rational(ratio) => {
                let numerator = size_of_val(ratio.numerator().as_sign_words().1);
                let denominator = size_of_val(ratio.denominator().as_words());
                COUNTS + size_of::<Rational>() + numerator + denominator
            }
        }
    }

    /// Whether this is an integer of any size.
    pub fn is_integer(&self) -> bool {
        matches!(self, Self::Int(_) | Self::Big(_))
    }

    /// Whether this is below zero, which `-0.0` and NaN are not.
    pub fn is_negative(&self) -> bool {
        match self {
            Self::Int(int) => *int < 0,
            Self::Float(float) => *float < 0.0,
            Self::Big(big) => **big < IBig::ZERO,
            Self::Rational(ratio) => *ratio.numerator() < IBig::ZERO,
        }
    }

    /// The nearest float, which is infinite if the value is beyond the range of floats.
    pub fn to_f64(&self) -> f64 {
        match self {
            Self::Int(int) => *int as f64,
            Self::Float(float) => *float,
            Self::Big(big) => big.to_f64().value(),
            Self::Rational(ratio) => ratio.to_f64().value(),
        }
    }

    /// The exact value, unless this is infinite or NaN.
    pub fn to_rational(&self) -> Option<Rational> {
        match self {
            Self::Int(int) => Some(Rational::from(*int)),
            Self::Float(float) => Rational::try_from(*float).ok(),
            Self::Big(big) => Some(Rational::from(IBig::clone(big))),
            Self::Rational(ratio) => Some(Rational::clone(ratio)),
        }
    }
}

impl From<i64> for Number {
    fn from(int: i64) -> Self {
        Self::Int(int)
    }
}

impl From<f64> for Number {
    fn from(float: f64) -> Self {
        Self::Float(float)
    }
}

impl From<IBig> for Number {
    fn from(big: IBig) -> Self {
        i64::try_from(&big).map_or_else(|_| Self::Big(Arc::new(big)), Self::Int)
    }
}

impl From<Rational> for Number {
    fn from(ratio: Rational) -> Self {
        if ratio.is_int() { ratio.into_parts().0.into() } else { Self::Rational(Arc::new(ratio)) }
    }
}
