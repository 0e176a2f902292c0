//! The standard order of terms: variables, numbers, strings, handles, atoms, structures.

use std::cmp::Ordering;
use std::ops::ControlFlow;

use super::RawHeap;
use super::unify::{Resolved, SMALL_TERM};
use crate::number::Number;
use crate::{Address, Cell, Kind, Symbols};

type NumberOrder = fn(&Number, &Number) -> Ordering;

#[derive(PartialEq, Eq, PartialOrd, Ord)]
enum Rank {
    Variable,
    Number,
    String,
    Handle,
    Atom,
    Compound,
}

#[inline]
fn rank(content: Cell) -> Rank {
    if content.is_atom() {
        Rank::Atom
    } else if content.is_reference() || content == Cell::ATTRIBUTED {
        Rank::Variable
    } else if content.is_head() {
        Rank::Compound
    } else if content.is(Kind::String) {
        Rank::String
    } else if content.is(Kind::Handle) {
        Rank::Handle
    } else {
        Rank::Number
    }
}

impl RawHeap {
    /// `==/2`
    #[inline]
    pub fn identical(&mut self, left: Cell, right: Cell) -> bool {
        let (a, b) = (self.resolve(left), self.resolve(right));
        a.0 == b.0 || a.1 == b.1 && self.identical_structures(a.0, b.0)
    }

    #[inline(never)]
    fn identical_structures(&mut self, left: Cell, right: Cell) -> bool {
        match self.first_difference(left.address(), right.address(), &mut { SMALL_TERM }) {
            Some(difference) => difference.is_none(),
            None => self.walk_pair(left, right, |_, _, _| ControlFlow::Break(())).is_continue(),
        }
    }

    /// Where two things with the same head first differ, found by recursion. Nothing if that enters
    /// more than `budget` structures.
    #[inline(always)]
    fn first_difference(
        &self,
        mut left: Address,
        mut right: Address,
        budget: &mut usize,
    ) -> Option<Option<(Cell, Cell)>> {
        let head = self.at(left);
        let mut remaining = head.is_functor().then(|| head.functor_arity())?;
        while remaining > 0 {
            (left, right, remaining) = (left + 1, right + 1, remaining - 1);
            let (a, b) =
                (self.resolve(Cell::reference(left)), self.resolve(Cell::reference(right)));
            if a.0 == b.0 {
                continue;
            } else if a.1 != b.1 || !a.1.is_functor() {
                return Some(Some((a.0, b.0)));
            }
            *budget = budget.checked_sub(1)?;
            if remaining == 0 {
                (left, right, remaining) = (a.0.address(), b.0.address(), a.1.functor_arity());
            } else if let found @ Some(_) =
                self.inner_difference(a.0.address(), b.0.address(), budget)?
            {
                return Some(found);
            }
        }
        Some(None)
    }

    #[inline(never)]
    fn inner_difference(
        &self,
        left: Address,
        right: Address,
        budget: &mut usize,
    ) -> Option<Option<(Cell, Cell)>> {
        self.first_difference(left, right, budget)
    }

    /// `compare/3`
    #[inline(always)]
    pub fn compare(&mut self, symbols: &Symbols, left: Cell, right: Cell) -> Ordering {
        match (left.as_small(), right.as_small()) {
            (Some(a), Some(b)) => a.cmp(&b),
            _ if left == right => Ordering::Equal,
            _ if left.is_atom() && right.is_atom() => symbols.order_of_texts(left, right),
            _ => self.compare_terms(symbols, left, right, Number::standard_order),
        }
    }

    /// `compare/3` as the standard has it, with every float before every integer.
    pub fn compare_strictly(&mut self, symbols: &Symbols, left: Cell, right: Cell) -> Ordering {
        self.compare_terms(symbols, left, right, Number::iso_order)
    }

    #[inline(never)]
    fn compare_terms(
        &mut self,
        symbols: &Symbols,
        left: Cell,
        right: Cell,
        numbers: NumberOrder,
    ) -> Ordering {
        let (mut a, mut b) = (self.resolve(left), self.resolve(right));
        if a.0 == b.0 {
            return Ordering::Equal;
        } else if a.1 == b.1 {
            match self.first_difference(a.0.address(), b.0.address(), &mut { SMALL_TERM }) {
                Some(Some(pair)) => (a, b) = (self.resolve(pair.0), self.resolve(pair.1)),
                Some(None) => return Ordering::Equal,
                None => return self.compare_large(symbols, left, right, numbers),
            }
        }
        self.order_of_different(symbols, a, b, numbers)
    }

    #[inline(never)]
    fn compare_large(
        &mut self,
        symbols: &Symbols,
        left: Cell,
        right: Cell,
        numbers: NumberOrder,
    ) -> Ordering {
        self.walk_pair(left, right, |heap, a, b| {
            ControlFlow::Break(heap.order_of_different(symbols, a, b, numbers))
        })
        .break_value()
        .unwrap_or(Ordering::Equal)
    }

    #[inline(always)]
    fn order_of_different(
        &mut self,
        symbols: &Symbols,
        a: Resolved,
        b: Resolved,
        numbers: NumberOrder,
    ) -> Ordering {
        if let (Some(a), Some(b)) = (a.0.as_small(), b.0.as_small()) {
            return a.cmp(&b);
        }
        rank(a.1).cmp(&rank(b.1)).then_with(|| match rank(a.1) {
            Rank::Variable => {
                self.order_seen = true;
                a.0.address().cmp(&b.0.address())
            }
            Rank::Number => match (symbols.number(a.0), symbols.number(b.0)) {
                (Some(a), Some(b)) => numbers(&a, &b),
                _ => Ordering::Equal,
            },
            Rank::Handle => symbols.identity(a.0).cmp(&symbols.identity(b.0)),
            Rank::Atom | Rank::String => symbols.order_of_texts(a.0, b.0),
            Rank::Compound => (a.1.arity().cmp(&b.1.arity()))
                .then_with(|| symbols.order_of_texts(a.1.name(), b.1.name()))
                .then_with(|| a.1.bits().cmp(&b.1.bits())),
        })
    }
}
