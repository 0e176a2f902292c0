//! The common functions, on cells that are small integers or immediate floats.
//!
//! Invariant: each gives what the general function would, or nothing. It gives nothing for any other
//! operand, for any other result, and where the general function raises an error.

use super::{Binary, Flags, Unary};
use crate::Cell;

impl Cell {
    #[inline(always)]
    pub fn are_small(left: Cell, right: Cell) -> bool {
        (left.bits().wrapping_sub(1) | right.bits().wrapping_sub(1)) & 3 == 0
    }

    /// An immediate number as a float, if it converts exactly.
    #[inline(always)]
    pub fn as_exact_float(self) -> Option<f64> {
        as_float(self).filter(|value| !self.is_small() || value.abs() < 9e15)
    }
}

#[inline(always)]
fn as_float(cell: Cell) -> Option<f64> {
    cell.as_immediate_float().or_else(|| cell.as_small().map(|value| value as f64))
}

fn gcd(mut x: i64, mut y: i64) -> i64 {
    while y != 0 {
        (x, y) = (y, x % y);
    }
    x.abs()
}

impl Binary {
    /// Those that no flag bears on, for two small integers. It works on the tagged cells where it
    /// can: an overflow of 64 bits is then one of 62.
    #[inline(always)]
    pub fn on_integers(self, left: Cell, right: Cell) -> Option<Cell> {
        let (a, b) = (left.bits() as i64, right.bits() as i64);
        let (x, y) = (a >> 2, b >> 2);
        let tagged = match self {
            Binary::Add => a.checked_add(b - 1)?,
            Binary::Subtract => a.checked_sub(b - 1)?,
            Binary::Multiply => x.checked_mul(b - 1)? + 1,
            Binary::IntDivide | Binary::Mod | Binary::Rem if y > 0 => {
                // A 32-bit division is several times as fast on many processors.
                let (quotient, remainder) = match u32::try_from(x | y) {
                    Ok(_) => (i64::from(x as u32 / y as u32), i64::from(x as u32 % y as u32)),
                    Err(_) => (x / y, x % y),
                };
                return Some(Cell::small(match self {
                    Binary::IntDivide => quotient,
                    Binary::Mod if remainder < 0 => remainder + y,
                    _ => remainder,
                }));
            }
            Binary::Min => a.min(b),
            Binary::Max => a.max(b),
            Binary::BitAnd => a & b,
            Binary::BitOr => a | b,
            Binary::Xor => a ^ b | 1,
            Binary::ShiftRight if (0..64).contains(&y) => return Some(Cell::small(x >> y)),
            Binary::ShiftLeft if (0..62).contains(&y) => (a - 1).checked_mul(1 << y)? + 1,
            _ => return None,
        };
        Some(Cell::of_bits(tagged as u64))
    }

    /// The four operations, for operands that are not both small integers.
    #[inline(always)]
    pub fn on_floats(self, left: Cell, right: Cell) -> Option<Cell> {
        let (x, y) = (as_float(left)?, as_float(right)?);
        Cell::try_float(match self {
            Binary::Add => x + y,
            Binary::Subtract => x - y,
            Binary::Multiply => x * y,
            Binary::Divide => x / y,
            _ => return None,
        })
    }

    #[inline]
    pub fn on_cells(self, left: Cell, right: Cell, flags: &Flags) -> Option<Cell> {
        if let (Some(x), Some(y)) = (left.as_small(), right.as_small()) {
            return match self {
                Binary::Divide if y != 0 && !flags.prefer_rationals => match x % y {
                    0 if !flags.iso => Cell::try_small(x / y),
                    _ => Cell::try_float(x as f64 / y as f64),
                },
                Binary::FloorDivide if y > 0 => Some(Cell::small(x.div_euclid(y))),
                Binary::Gcd => Cell::try_small(gcd(x, y)),
                Binary::Power if flags.iso => None,
                Binary::Power | Binary::IntPower => {
                    Cell::try_small(x.checked_pow(y.try_into().ok()?)?)
                }
                _ => self.on_integers(left, right),
            };
        }
        match self {
            Binary::Min | Binary::Max => {
                let (x, y) = (left.as_exact_float()?, right.as_exact_float()?);
                (x != y).then_some(if (x < y) == (self == Binary::Min) { left } else { right })
            }
            Binary::Power | Binary::IntPower => {
                let exponent = as_float(right).filter(|&exponent| exponent != 0.0)?;
                Cell::try_float(left.as_immediate_float()?.powf(exponent))
            }
            _ => self.on_floats(left, right),
        }
    }
}

impl Unary {
    #[inline]
    pub fn on_cell(self, operand: Cell, flags: &Flags) -> Option<Cell> {
        let x = as_float(operand)?;
        let whole = |rounded: f64| Cell::try_small(rounded as i64);
        Cell::try_float(match (self, operand.as_small()) {
            (Unary::Negate, Some(x)) => return Cell::try_small(-x),
            (Unary::Abs, Some(x)) => return Cell::try_small(x.abs()),
            (Unary::Sign, Some(x)) => return Some(Cell::small(x.signum())),
            (Unary::BitNot, Some(x)) => return Some(Cell::small(!x)),
            (Unary::Msb, Some(x @ 1..)) => return Some(Cell::small(x.ilog2().into())),
            (Unary::Popcount, Some(x @ 0..)) => return Some(Cell::small(x.count_ones().into())),
            (Unary::Plus, _) | (Unary::Integer, Some(_)) => return Some(operand),
            (Unary::Round | Unary::Truncate | Unary::Floor | Unary::Ceiling, Some(_)) => {
                return (!flags.iso).then_some(operand);
            }
            (Unary::Round, _) if flags.iso => return None,
            (Unary::Round | Unary::Integer, _) => return whole(x.round()),
            (Unary::Truncate, _) => return whole(x),
            (Unary::Floor, _) => return whole(x.floor()),
            (Unary::Ceiling, _) => return whole(x.ceil()),
            (Unary::Negate, _) => -x,
            (Unary::Abs, _) => x.abs(),
            (Unary::Float, _) => x,
            (Unary::Sqrt, _) => x.sqrt(),
            (Unary::Exp, _) => x.exp(),
            (Unary::Log, _) => x.ln(),
            (Unary::Sin, _) => x.sin(),
            (Unary::Cos, _) => x.cos(),
            (Unary::Atan, _) => x.atan(),
            _ => return None,
        })
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::Symbols;
    use crate::number::{ArithError, Context, Number};

    fn operands() -> Vec<Cell> {
        let integers = [0, 1, 2, 3, 6, 7, 61, 62, 64, 1 << 31, (1 << 53) + 1, Cell::MAX_INTEGER];
        let floats = [0.0, 0.5, 1.0, 1.5, 2.0, 2.5, 1e-70, 9007199254740992.0, 3e18, 1e19, 1e70];
        let integers = integers.into_iter().flat_map(|x| [x, -x]).chain([Cell::MIN_INTEGER]);
        let floats = floats.into_iter().flat_map(|x| [x, -x]).filter_map(Cell::try_float);
        integers.map(Cell::small).chain(floats).collect()
    }

    #[test]
    fn they_agree_with_the_general_functions() {
        let (symbols, mut compared) = (Symbols::new(), 0);
        let number = |cell| symbols.number(cell).unwrap();
        let cell =
            |result: Result<Number, ArithError>| result.ok().map(|own| symbols.number_cell(own));
        for (iso, prefer_rationals) in [(false, false), (false, true), (true, false), (true, true)]
        {
            let flags = Flags { iso, prefer_rationals, ..Flags::default() };
            let context = &mut Context { flags, ..Context::new() };
            for x in operands() {
                for function in Unary::VARIANTS {
                    if let quick @ Some(_) = function.on_cell(x, &flags) {
                        let general = cell(function.apply(&number(x), context));
                        assert_eq!(quick, general, "{function:?} {x:?} {flags:?}");
                        compared += 1;
                    }
                }
                for (function, y) in Binary::VARIANTS
                    .iter()
                    .flat_map(|function| operands().into_iter().map(move |y| (function, y)))
                {
                    if let quick @ Some(_) = function.on_cells(x, y, &flags) {
                        let general = cell(function.apply(&number(x), &number(y), context));
                        assert_eq!(quick, general, "{function:?} {x:?} {y:?} {flags:?}");
                        compared += 1;
                    }
                }
            }
        }
        assert!(compared > 50_000, "{compared}");
    }
}
