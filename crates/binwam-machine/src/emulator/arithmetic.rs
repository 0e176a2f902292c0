//! Arithmetic on small integers and immediate floats. Anything else, and any result that is not
//! one of those, takes the slow path.

use binwam_compiler::{In, Label, Out, Relation};
use binwam_term::Cell;
use binwam_term::number::{Binary, Unary};

use super::{Emulator, Next};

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
        if !Cell::are_small(left, right) {
            (left, right) = (self.resolve(left).0, self.resolve(right).0);
            if !Cell::are_small(left, right) {
                return self.result(target, function.on_floats(left, right));
            }
        }
        self.result(target, function.on_integers(left, right))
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
                return self.result(target, function.on_floats(left, right));
            }
        }
        self.result(target, function.on_integers(left, right))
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
        if !Cell::are_small(left, right) {
            (left, right) = (self.resolve(left).0, self.resolve(right).0);
            if !Cell::are_small(left, right) {
                return Some(outcome(left.as_exact_float()?, right.as_exact_float()?));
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
