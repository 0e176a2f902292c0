//! Numbers outside the heap, and the functions that `is/2` evaluates.
//!
//! Invariant: a [`Number`] is normalized. `Big` never fits an `i64` and `Rational` is never
//! integral, so each exact value has one representation, decimals aside. The `From` conversions see to it.

mod basic;
mod context;
mod decimal;
mod directed;
mod display;
mod error;
mod evaluable;
mod float;
mod hash;
mod immediate;
mod integer;
mod order;
mod power;
mod rounding;
#[cfg(test)]
mod tests;
mod word;
mod work;

use std::borrow::Cow;
use std::sync::Arc;

use dashu_int::ops::BitTest;
use dashu_ratio::Relaxed;

pub use dashu_int::IBig;

pub use context::{Context, Flags, FloatMode};
pub use decimal::Decimal;
pub use directed::Rounding;
pub use error::ArithError;
pub use evaluable::{Binary, Nullary, Ternary, Unary};
pub use work::Work;

type Evaluated = Result<Number, ArithError>;

/// A fraction in lowest terms.
pub type Rational = dashu_ratio::RBig;

/// An operand or result of arithmetic. Cloning never copies digits.
#[derive(Clone, Debug)]
pub enum Number {
    Int(i64),
    Float(f64),
    Big(Arc<IBig>),
    Rational(Arc<Rational>),
    Decimal(Arc<Decimal>),
}

impl Number {
    /// The memory that this number owns, which is none for an `Int` or a `Float`.
    pub fn bytes(&self) -> usize {
        const COUNTS: usize = 2 * size_of::<usize>();
        match self {
            Self::Int(_) | Self::Float(_) => 0,
            Self::Big(big) => COUNTS + size_of::<IBig>() + size_of_val(big.as_sign_words().1),
            Self::Decimal(decimal) => {
                COUNTS + size_of::<Decimal>() + size_of_val(decimal.digits.as_sign_words().1)
            }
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
            Self::Decimal(decimal) => decimal.digits < IBig::ZERO,
        }
    }

    /// The nearest float, which is infinite if the value is beyond the range of floats.
    pub fn to_f64(&self) -> f64 {
        match self {
            Self::Int(int) => *int as f64,
            Self::Float(float) => *float,
            Self::Big(big) => big.to_f64().value(),
            Self::Rational(ratio) => ratio.to_f64().value(),
            Self::Decimal(decimal) => decimal.unreduced().to_f64().value(),
        }
    }

    /// The exact value, unless this is infinite or NaN.
    pub fn to_rational(&self) -> Option<Rational> {
        match self {
            Self::Int(int) => Some(Rational::from(*int)),
            Self::Float(float) => Rational::try_from(*float).ok(),
            Self::Big(big) => Some(Rational::from(IBig::clone(big))),
            Self::Rational(ratio) => Some(Rational::clone(ratio)),
            Self::Decimal(decimal) => Some(decimal.to_rational()),
        }
    }

    /// As [`Self::to_rational`], without the time that finding a decimal's lowest terms takes.
    fn unreduced(&self) -> Option<Relaxed> {
        match self {
            Self::Decimal(decimal) => Some(decimal.unreduced()),
            _ => self.to_rational().map(Rational::relax),
        }
    }

    fn is_float(&self) -> bool {
        matches!(self, Self::Float(_))
    }

    fn is_zero(&self) -> bool {
        match self {
            Self::Decimal(decimal) => decimal.digits.is_zero(),
            _ => matches!(self, Self::Int(0) | Self::Float(0.0)),
        }
    }

    /// About how many bits the digits of an exact number take.
    fn bits(&self) -> usize {
        match self {
            Self::Int(_) | Self::Float(_) => 64,
            Self::Big(big) => big.bit_len(),
            Self::Rational(ratio) => ratio.numerator().bit_len() + ratio.denominator().bit_len(),
            Self::Decimal(decimal) => decimal.bits(),
        }
    }

    /// This as the operand of a function on integers.
    fn integer(&self) -> Result<Cow<'_, IBig>, ArithError> {
        match self {
            Self::Int(int) => Ok(Cow::Owned(IBig::from(*int))),
            Self::Big(big) => Ok(Cow::Borrowed(big)),
            _ => Err(ArithError::Type("integer", self.clone())),
        }
    }

    /// This as the operand of a function on integers and fractions.
    fn rational(&self, context: &Context) -> Result<Cow<'_, Rational>, ArithError> {
        match self {
            Self::Int(_) | Self::Big(_) => Ok(Cow::Owned(self.integer()?.into_owned().into())),
            Self::Rational(ratio) => Ok(Cow::Borrowed(ratio)),
            Self::Decimal(decimal) => {
                context.afford(decimal.reducing())?;
                Ok(Cow::Owned(decimal.to_rational()))
            }
            Self::Float(_) => Err(ArithError::Type("rational", self.clone())),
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
