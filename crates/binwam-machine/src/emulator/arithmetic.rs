//! Arithmetic on small integers and immediate floats. Anything else, and any result that is not
//! one of those, takes the slow path.

use binwam_compiler::{In, Label, Out, Relation};
use binwam_term::Cell;
use binwam_term::number::{Binary, Unary};

use super::{Emulator, Next};

/// Works on the tagged cells where it can: an overflow of 64 bits is then one of 62.
#[inline(always)]
fn on_integers(function: Binary, left: Cell, right: Cell) -> Option<Cell> {
    let (a, b) = (left.bits() as i64, right.bits() as i64);
    let (x, y) = (a >> 2, b >> 2);
    let tagged = match function {
        Binary::Add => a.checked_add(b - 1)?,
        Binary::Subtract => a.checked_sub(b - 1)?,
        Binary::Multiply => x.checked_mul(b - 1)? + 1,
        Binary::IntDivide | Binary::Mod | Binary::Rem if y > 0 => {
            // A 32-bit division is several times as fast on many processors.
            let (quotient, remainder) = match u32::try_from(x | y) {
                Ok(_) => (i64::from(x as u32 / y as u32), i64::from(x as u32 % y as u32)),
                Err(_) => (x / y, x % y),
            };
            return Some(Cell::small(match function {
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
    Some(Cell::from_bits(tagged as u64))
}

#[inline(always)]
fn as_float(cell: Cell) -> Option<f64> {
    cell.as_immediate_float().or_else(|| cell.as_small().map(|value| value as f64))
}

/// At least one operand must be a float.
#[inline(always)]
fn on_floats(function: Binary, left: Cell, right: Cell) -> Option<Cell> {
    let (x, y) = (as_float(left)?, as_float(right)?);
    Cell::try_float(match function {
        Binary::Add => x + y,
        Binary::Subtract => x - y,
        Binary::Multiply => x * y,
        Binary::Divide => x / y,
        _ => return None,
    })
}

#[inline(always)]
fn are_small(left: Cell, right: Cell) -> bool {
    (left.bits().wrapping_sub(1) | right.bits().wrapping_sub(1)) & 3 == 0
}

/// The one relation among less, equal and greater that holds. No immediate float is NaN.
#[inline(always)]
fn outcome<T: PartialOrd>(left: T, right: T) -> Relation {
    let unless_less =
        std::hint::select_unpredictable(left > right, Relation::GREATER, Relation::EQUAL);
    std::hint::select_unpredictable(left < right, Relation::LESS, unless_less)
}

impl Emulator {
    #[inline(always)]
    fn result(&mut self, target: Out, result: Option<Cell>) -> Next {
        match result {
            Some(cell) => self.put(target, cell),
            None => self.slow(),
        }
    }

    #[inline(always)]
    pub(super) fn apply(
        &mut self,
        function: Binary,
        target: Out,
        left: In,
        mut right: Cell,
    ) -> Next {
        let mut left = self.get(left);
        if !are_small(left, right) {
            (left, right) = (self.resolve(left).0, self.resolve(right).0);
            if !are_small(left, right) {
                return self.result(target, on_floats(function, left, right));
            }
        }
        self.result(target, on_integers(function, left, right))
    }

    #[inline(always)]
    pub(super) fn apply_integer(
        &mut self,
        function: Binary,
        target: Out,
        left: In,
        right: Cell,
    ) -> Next {
        let mut left = self.get(left);
        if !left.is_small() {
            left = self.resolve(left).0;
            if !left.is_small() {
                return self.result(target, on_floats(function, left, right));
            }
        }
        self.result(target, on_integers(function, left, right))
    }

    #[inline(always)]
    pub(super) fn apply_unary(&mut self, function: Unary, target: Out, source: In) -> Next {
        let result = self.resolve(self.get(source)).0.as_small().and_then(|value| match function {
            Unary::Negate => Cell::try_small(-value),
            Unary::Abs => Cell::try_small(value.abs()),
            _ => None,
        });
        self.result(target, result)
    }

    #[inline(always)]
    pub(super) fn evaluate(&mut self, target: Out, source: In) -> Next {
        let term = self.resolve(self.get(source)).0;
        self.result(target, Some(term).filter(|term| term.is_number()))
    }

    #[inline(always)]
    fn order(&self, left: In, mut right: Cell) -> Option<Relation> {
        let mut left = self.get(left);
        if !are_small(left, right) {
            (left, right) = (self.resolve(left).0, self.resolve(right).0);
            if !are_small(left, right) {
                // An integer counts only where it converts exactly.
                let exact = |cell: Cell| {
                    as_float(cell).filter(|value| !cell.is_small() || value.abs() < 9e15)
                };
                return Some(outcome(exact(left)?, exact(right)?));
            }
        }
        Some(outcome(left.bits() as i64, right.bits() as i64))
    }

    #[inline(always)]
    pub(super) fn compare(
        &mut self,
        left: In,
        right: Cell,
        relation: Relation,
        fail: Label,
    ) -> Next {
        match self.order(left, right) {
            Some(outcome) => self.require(relation.0 & outcome.0 != 0, fail),
            None => self.slow(),
        }
    }

    #[inline(always)]
    pub(super) fn switch_compare(
        &mut self,
        left: In,
        right: Cell,
        relation: Relation,
        other: Label,
        unknown: Label,
    ) -> Next {
        match self.order(left, right) {
            Some(outcome) => self.require(relation.0 & outcome.0 != 0, other),
            None => self.fail(unknown),
        }
    }
}
