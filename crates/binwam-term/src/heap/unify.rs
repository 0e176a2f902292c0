//! Unification, and the walk over two terms in step that comparison shares with it.
//!
//! The walk ends on cyclic terms: now and then it makes one structure of a pair refer to the
//! other, until it is done. Each such link leaves one distinct structure fewer.

use std::ops::ControlFlow;

use super::stack::{Stack, room};
use super::{Overwritten, RawHeap, TrailEntry};
use crate::{Address, Cell};

/// Pairs of structures entered between two links.
const LINK_PERIOD: usize = 64;

/// The most structures that are unified by recursion.
pub(super) const SMALL_TERM: usize = 24;

/// A dereferenced term with what it refers to, as [`crate::Cells::resolve`] gives them.
pub(super) type Resolved = (Cell, Cell);

impl RawHeap {
    /// Walks two terms from left to right, calling `differ` on each pair of subterms that are
    /// neither identical nor structures with the same functor.
    #[inline(always)]
    pub(super) fn walk_pair<B>(
        &mut self,
        mut left: Cell,
        mut right: Cell,
        mut differ: impl FnMut(&mut RawHeap, Resolved, Resolved) -> ControlFlow<B>,
    ) -> ControlFlow<B> {
        let mut pending_room = room();
        let mut pending = Stack::new(&mut pending_room);
        let mut links_room = room();
        let mut links = Overwritten::new(&mut links_room);
        let mut entered = 0usize;
        let (mut next_left, mut next_right, mut remaining) =
            (Address::default(), Address::default(), 0);
        let outcome = loop {
            let (a, b) = (self.resolve(left), self.resolve(right));
            if a.0 == b.0 {
            } else if a.1 == b.1 && a.1 != Cell::ATTRIBUTED {
                if remaining > 0 {
                    pending.push((next_left, next_right, remaining));
                }
                (next_left, next_right, remaining) =
                    (a.0.address() + 1, b.0.address() + 1, a.1.arity());
                entered += 1;
                if entered.is_multiple_of(LINK_PERIOD) {
                    self.overwrite(&mut links, a.0.address(), b.0);
                }
            } else if let ControlFlow::Break(result) = differ(self, a, b) {
                break ControlFlow::Break(result);
            }
            if remaining == 0 {
                let Some(outer) = pending.pop() else { break ControlFlow::Continue(()) };
                (next_left, next_right, remaining) = outer;
            }
            (left, right) = (Cell::reference(next_left), Cell::reference(next_right));
            (next_left, next_right, remaining) = (next_left + 1, next_right + 1, remaining - 1);
        };
        self.restore(&mut links);
        outcome
    }

    /// Binds whichever of two different terms is a variable: a plain one for choice, and the newer
    /// of two alike.
    #[inline(always)]
    fn bind_either(&mut self, a: Resolved, b: Resolved) -> bool {
        let is_plain = |term: Resolved| term.1.is_reference();
        if is_plain(a) && !(is_plain(b) && b.0.bits() > a.0.bits()) {
            self.bind(a.0, b.0);
        } else if is_plain(b) {
            self.bind(b.0, a.0);
        } else {
            return (a.1 == Cell::ATTRIBUTED || b.1 == Cell::ATTRIBUTED)
                && self.bind_either_attributed(a, b);
        }
        true
    }

    #[inline(always)]
    fn bind(&mut self, variable: Cell, value: Cell) {
        // SAFETY: the variable has just been read from there.
        unsafe { *self.cells.base().byte_add(variable.address().bytes()) = value };
        if variable.address() < self.boundary {
            self.trail.push(TrailEntry { address: variable.address(), old: variable });
        }
    }

    #[cold]
    fn bind_either_attributed(&mut self, a: Resolved, b: Resolved) -> bool {
        let (older, newer) = if a.0.bits() < b.0.bits() { (a, b) } else { (b, a) };
        if newer.1 == Cell::ATTRIBUTED {
            self.bind_attributed(newer.0.address(), older.0);
        } else {
            self.bind_attributed(older.0.address(), newer.0);
        }
        true
    }

    /// Unifies two terms. After a failure some bindings may remain, for backtracking to undo.
    #[inline(always)]
    pub fn unify(&mut self, left: Cell, right: Cell) -> bool {
        let (a, b) = (self.resolve(left), self.resolve(right));
        if a.0 == b.0 {
            true
        } else if a.1 == b.1 {
            self.unify_structures(a.0, b.0)
        } else {
            self.bind_either(a, b)
        }
    }

    /// [`RawHeap::unify`] out of line, with a short way for the usual end of a built-in: a result that
    /// goes to a fresh variable.
    #[inline(never)]
    pub fn unify_apart(&mut self, left: Cell, right: Cell) -> bool {
        let (left, content) = self.resolve(left);
        if content.is_reference() && left.address() >= self.boundary {
            let (right, content) = self.resolve(right);
            if !content.is_reference() {
                self.bind(left, right);
                return true;
            }
        }
        self.unify_any(left, right)
    }

    #[inline(never)]
    fn unify_any(&mut self, left: Cell, right: Cell) -> bool {
        self.unify(left, right)
    }

    #[inline(never)]
    fn unify_structures(&mut self, left: Cell, right: Cell) -> bool {
        self.unify_small(left.address(), right.address(), &mut { SMALL_TERM })
            .unwrap_or_else(|| self.unify_large(left, right))
    }

    /// Unifies two things with the same head by recursion, unless that enters more than `budget`
    /// structures. The bindings that it has made by then do no harm to a fresh start.
    #[inline(always)]
    fn unify_small(
        &mut self,
        mut left: Address,
        mut right: Address,
        budget: &mut usize,
    ) -> Option<bool> {
        let head = self.at(left);
        let mut remaining = head.is_functor().then(|| head.functor_arity())?;
        while remaining > 0 {
            (left, right, remaining) = (left + 1, right + 1, remaining - 1);
            let (a, b) =
                (self.resolve(Cell::reference(left)), self.resolve(Cell::reference(right)));
            let unified = if a.0 == b.0 {
                true
            } else if a.1 == b.1 {
                *budget = budget.checked_sub(1)?;
                self.unify_inner(a.0.address(), b.0.address(), budget)?
            } else {
                self.bind_either(a, b)
            };
            if !unified {
                return Some(false);
            }
        }
        Some(true)
    }

    #[inline(never)]
    fn unify_inner(&mut self, left: Address, right: Address, budget: &mut usize) -> Option<bool> {
        self.unify_small(left, right, budget)
    }

    #[inline(never)]
    fn unify_large(&mut self, left: Cell, right: Cell) -> bool {
        self.walk_pair(left, right, |heap, a, b| {
            if heap.bind_either(a, b) { ControlFlow::Continue(()) } else { ControlFlow::Break(()) }
        })
        .is_continue()
    }

    /// Unifies two terms unless that would make a new cycle.
    pub fn unify_with_occurs_check(&mut self, left: Cell, right: Cell) -> bool {
        if !self.follow(left).is_reference() || !self.follow(right).is_reference() {
            return self.unify_any(left, right);
        }
        let boundary = std::mem::replace(&mut self.boundary, Address::BEYOND);
        let trail_top = self.trail.len();
        let unified = self.unify(left, right);
        self.boundary = boundary;
        unified && !self.binding_made_cycle(trail_top, left)
    }

    /// Whether a binding trailed since `trail_top` lies on a cycle of `term`.
    fn binding_made_cycle(&mut self, trail_top: usize, term: Cell) -> bool {
        /// Beyond so many structures that were bound to, one walk over the whole term costs less.
        const FEW: usize = 4;
        let is_structure =
            |entry: &&TrailEntry| self.resolve(Cell::reference(entry.address)).1.is_functor();
        match self.trail[trail_top..].iter().filter(is_structure).count() {
            0 => return false,
            count if count > FEW && !self.is_cyclic(term) => return false,
            _ => {}
        }
        (trail_top..self.trail.len()).any(|position| {
            let variable = self.trail[position].address;
            let value = self.at(variable);
            self.set(variable, Cell::reference(variable));
            let occurs = self.occurs(Cell::reference(variable), value);
            self.set(variable, value);
            occurs
        })
    }

    /// Whether two terms would unify, hooks aside. Leaves no binding.
    pub fn can_unify(&mut self, left: Cell, right: Cell) -> bool {
        self.tentatively(|heap| heap.unify(left, right))
    }
}
