//! The ways to compare numbers: by value, in the standard order of terms, and for identity.
//!
//! Beside a float, an exact number is rounded to a float first. One beyond the range of floats
//! lies between the largest float and infinity.

use std::cmp::Ordering;

use super::{IBig, Number};

impl Number {
    /// Compares by value, as `=:=` and `<` do. `None` if either is NaN.
    #[inline]
    pub fn compare(&self, other: &Self) -> Option<Ordering> {
        match (self, other) {
            (Self::Int(left), Self::Int(right)) => Some(left.cmp(right)),
            (Self::Float(left), Self::Float(right)) => left.partial_cmp(right),
            _ => self.compare_mixed(other),
        }
    }

    fn compare_mixed(&self, other: &Self) -> Option<Ordering> {
        match (self, other) {
            (_, Self::Float(float)) => self.compare_with_float(*float),
            (Self::Float(float), _) => other.compare_with_float(*float).map(Ordering::reverse),
            (Self::Big(left), Self::Big(right)) => Some(left.cmp(right)),
            (Self::Big(big), Self::Int(_)) => Some(IBig::cmp(big, &IBig::ZERO)),
            (Self::Int(_), Self::Big(big)) => Some(IBig::ZERO.cmp(big)),
            (Self::Rational(left), Self::Rational(right)) => Some(left.cmp(right)),
            _ => self.unreduced().partial_cmp(&other.unreduced()),
        }
    }

    fn compare_with_float(&self, float: f64) -> Option<Ordering> {
        if float.is_infinite() {
            0.0.partial_cmp(&float)
        } else {
            self.to_f64().partial_cmp(&float)
        }
    }

    /// The total order of `compare/3`: by value, with NaN first, `-0.0` before `0.0`, and a float
    /// before an exact number of the same value, among which decimals come last, the shorter first.
    /// `Equal` exactly when [`Self::identical`].
    pub fn standard_order(&self, other: &Self) -> Ordering {
        match (self, other) {
            (Self::Float(left), Self::Float(right)) => {
                right.is_nan().cmp(&left.is_nan()).then(left.total_cmp(right))
            }
            (Self::Float(_), _) => {
                self.compare(other).map_or(Ordering::Less, |order| order.then(Ordering::Less))
            }
            (_, Self::Float(_)) => other.standard_order(self).reverse(),
            _ => {
                let scale = |number: &Self| {
                    if let Self::Decimal(decimal) = number { Some(decimal.scale) } else { None }
                };
                self.compare(other).unwrap_or(Ordering::Equal).then(scale(self).cmp(&scale(other)))
            }
        }
    }

    /// The total order of `compare/3` in strict ISO mode: every float before every exact number.
    pub fn iso_order(&self, other: &Self) -> Ordering {
        other.is_float().cmp(&self.is_float()).then_with(|| self.standard_order(other))
    }

    /// Whether both have the same type and the same bits, as `==` asks.
    pub fn identical(&self, other: &Self) -> bool {
        match (self, other) {
            (Self::Int(left), Self::Int(right)) => left == right,
            (Self::Float(left), Self::Float(right)) => left.to_bits() == right.to_bits(),
            (Self::Big(left), Self::Big(right)) => left == right,
            (Self::Rational(left), Self::Rational(right)) => left == right,
            (Self::Decimal(left), Self::Decimal(right)) => left == right,
            _ => false,
        }
    }
}
