//! Taking back what a built-in has built, so that a long one does not fill the heap.

use std::ops::{Deref, DerefMut};

use binwam_term::{Address, Cell};

use crate::Call;
use crate::engine::Level;

/// A call whose further bindings and terms can be discarded. If it is only dropped, they stay.
pub struct Scratch<'c, 'm> {
    call: &'c mut Call<'m>,
    /// The trailing boundary from before. Meanwhile that is at the top.
    boundary: Address,
    trail_top: usize,
    holders: Holders,
}

/// What changes when the machine comes to hold a new term: X0, the level, the frozen line, the boundary.
type Holders = (Cell, Level, Address, Address);

impl<'m> Call<'m> {
    #[inline]
    pub fn scratch(&mut self) -> Scratch<'_, 'm> {
        let heap = self.heap();
        let (top, trail_top) = (heap.top(), heap.trail.used_bytes());
        let boundary = std::mem::replace(&mut heap.boundary, top);
        Scratch { holders: self.holders(), call: self, boundary, trail_top }
    }

    #[inline]
    fn holders(&self) -> Holders {
        let engine = &self.carrier.task.engine;
        (self.carrier.register(0), engine.level(), engine.frozen, engine.heap.boundary)
    }
}

impl Scratch<'_, '_> {
    #[inline]
    fn is_private(&self) -> bool {
        !self.call.goto.is_decided() && self.call.holders() == self.holders
    }

    /// Undoes the bindings and drops the terms, unless the machine has been given any of them.
    #[inline]
    pub fn discard(self) {
        if self.is_private() {
            let heap = self.call.heap();
            heap.undo_to(self.trail_top);
            heap.drop_undone_wakes();
            heap.cells.truncate(heap.boundary.index());
        }
    }
}

impl Drop for Scratch<'_, '_> {
    #[inline]
    fn drop(&mut self) {
        if self.is_private() {
            self.call.heap().boundary = self.boundary;
        }
    }
}

impl<'m> Deref for Scratch<'_, 'm> {
    type Target = Call<'m>;

    #[inline(always)]
    fn deref(&self) -> &Call<'m> {
        self.call
    }
}

impl<'m> DerefMut for Scratch<'_, 'm> {
    #[inline(always)]
    fn deref_mut(&mut self) -> &mut Call<'m> {
        self.call
    }
}
