//! Rounding a float result in a chosen direction, for `roundtoward/2`.
//!
//! The four operations, `float/1`, `sqrt/1`, `pi` and `e` give the nearest float on the wanted side
//! of the true value. Other functions that round move one float outward, which is sure to bound it.

use std::cmp::Ordering;

use super::{Binary, Nullary, Number, Rational, Unary};

#[derive(Clone, Copy, PartialEq, Eq, Debug)]
pub enum Rounding {
    Nearest,
    Up,
    Down,
    TowardZero,
}

impl Rounding {
    pub fn from_name(name: &str) -> Option<Rounding> {
        Some(match name {
            "to_nearest" => Rounding::Nearest,
            "to_positive" => Rounding::Up,
            "to_negative" => Rounding::Down,
            "to_zero" => Rounding::TowardZero,
            _ => return None,
        })
    }

    /// Corrects what a constant gives when rounded to nearest.
    pub fn constant(self, function: Nullary, nearest: Number) -> Number {
        match function {
            Nullary::Pi | Nullary::E => self.step(nearest, Some(Ordering::Greater)),
            _ => nearest,
        }
    }

    /// Corrects what a function of one operand gives when rounded to nearest.
    pub fn unary(self, function: Unary, x: &Number, nearest: Number) -> Number {
        use Unary::*;
        match function {
            Negate | Plus | Abs | Sign | FloatIntegerPart | FloatFractionalPart => nearest,
            Float => self.exact(x.to_rational(), nearest),
            Sqrt => {
                let sides = x.to_rational().zip(nearest.to_rational());
                self.step(nearest, sides.map(|(x, root)| x.cmp(&(&root * &root))))
            }
            _ => self.step(nearest, None),
        }
    }

    /// Corrects what a function of two operands gives when rounded to nearest.
    pub fn binary(self, function: Binary, x: &Number, y: &Number, nearest: Number) -> Number {
        let operation: fn(Rational, Rational) -> Rational = match function {
            Binary::Add => |x, y| x + y,
            Binary::Subtract => |x, y| x - y,
            Binary::Multiply => |x, y| x * y,
            Binary::Divide if !y.is_zero() => |x, y| x / y,
            Binary::Power | Binary::IntPower | Binary::Log | Binary::Atan2 => {
                return self.step(nearest, None);
            }
            _ => return nearest,
        };
        self.exact(x.to_rational().zip(y.to_rational()).map(|(x, y)| operation(x, y)), nearest)
    }

    fn exact(self, value: Option<Rational>, nearest: Number) -> Number {
        let Some(value) = value.filter(|value| nearest.is_float() && !value.is_zero()) else {
            return nearest;
        };
        // Converting the operands may have rounded as well, so the true value is rounded afresh.
        let nearest = Number::Float(value.to_f64().value());
        let side = nearest.to_rational().map(|rounded| value.cmp(&rounded));
        self.step(nearest, side)
    }

    /// `side` is where the true value lies in relation to `nearest`, if that is known.
    fn step(self, nearest: Number, side: Option<Ordering>) -> Number {
        let Number::Float(float) = nearest else { return nearest };
        let (wanted, neighbour) = match self {
            Rounding::Up => (Ordering::Greater, float.next_up()),
            Rounding::Down => (Ordering::Less, float.next_down()),
            Rounding::TowardZero if float > 0.0 => (Ordering::Less, float.next_down()),
            Rounding::TowardZero if float < 0.0 => (Ordering::Greater, float.next_up()),
            _ => return nearest,
        };
        let moves = float.is_finite() && side.is_none_or(|side| side == wanted);
        Number::Float(if moves { neighbour } else { float })
    }
}
