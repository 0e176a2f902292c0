//! Copying bottom-up, one segment at a time.
//!
//! First the whole trail is undone, which leaves the heap as the oldest choice point will see it.
//! What each choice point reaches is copied, and then the trail above it is redone: that supplies
//! exactly the references from older segments to the next. So a cell lands in the oldest segment
//! that reaches it, which may be newer than the one it was made in. A trail entry for a cell that
//! no older choice point has reached is not needed.
//!
//! Cells are copied in blocks: a marked cell with the inner cells that follow it. Once copied, a
//! cell is unmarked and holds its new address.

use binwam_term::{Address, Area, Cell, TrailEntry};

use super::mark::DROPPED;
use super::{Workspace, prefetch};
use crate::engine::Engine;

/// How many cells ahead of the scan references are prefetched.
const LOOKAHEAD: usize = 32;

struct Copier<'c> {
    workspace: &'c mut Workspace,
    from: &'c mut [Cell],
    to: Area<Cell>,
    /// References in the cells of `to` from here on are still old addresses.
    scanned: usize,
}

impl Workspace {
    /// Tells whether there was the memory to do it; if not, nothing has changed.
    pub(super) fn copy(&mut self, engine: &mut Engine, registers: &mut [Cell]) -> bool {
        let mut to = Area::new();
        if !to.try_set_capacity(self.marked.count()) {
            return false;
        }
        let mut from = std::mem::take(&mut engine.heap.cells);
        for entry in engine.heap.trail.iter_mut().rev().filter(|entry| entry.address != DROPPED) {
            std::mem::swap(&mut entry.old, &mut from[entry.address.index()]);
        }
        let choices = std::mem::take(&mut self.choices);
        let mut copier = Copier { workspace: self, from: &mut from, to, scanned: 0 };
        copier.copy_root(&mut engine.globals);
        // Global variables outlive all backtracking, the first choice point's included.
        engine.frozen = Address::of_index(copier.to.len());
        let mut redone = 0;
        for &level in choices.iter().rev() {
            let end = engine.choice(level).trail_top / size_of::<TrailEntry>();
            copier.redo(&mut engine.heap.trail[redone..end]);
            engine.saved_cells(level).iter_mut().for_each(|root| copier.copy_root(root));
            (engine.choice(level).heap_top, redone) = (Address::of_index(copier.to.len()), end);
        }
        copier.redo(&mut engine.heap.trail[redone..]);
        registers.iter_mut().chain(&mut engine.saved).for_each(|root| copier.copy_root(root));
        // Going back to the old space keeps its pages, which the engine is about to fill again.
        let to = copier.to;
        from.truncate(to.len());
        from.copy_from_slice(&to);
        engine.heap.cells = from;
        self.choices = choices;
        self.compact_trail(engine);
        true
    }
}

impl Copier<'_> {
    /// Redoes one segment of the trail, whose entries hold the newer values for now.
    fn redo(&mut self, entries: &mut [TrailEntry]) {
        // These come first, so that the cells are up to date when the others lead to them.
        for entry in entries.iter_mut().filter(|entry| entry.address != DROPPED) {
            if self.workspace.marked.get(entry.address.index()) {
                self.from[entry.address.index()] = entry.old;
                entry.address = DROPPED;
            }
        }
        for entry in entries.iter_mut().filter(|entry| entry.address != DROPPED) {
            entry.address = self.from[entry.address.index()].address();
            self.copy_root(&mut entry.old);
            std::mem::swap(&mut entry.old, &mut self.to[entry.address.index()]);
        }
    }

    fn copy_root(&mut self, root: &mut Cell) {
        if !root.is_reference() {
            return;
        }
        *root = self.forwarded(root.address());
        while self.scanned < self.to.len() {
            if let Some(&ahead) = self.to.get(self.scanned + LOOKAHEAD) {
                prefetch(self.from, ahead);
            }
            let cell = self.to[self.scanned];
            if cell.is_reference() {
                self.to[self.scanned] = self.forwarded(cell.address());
            }
            self.scanned += 1;
        }
    }

    #[inline(always)]
    fn forwarded(&mut self, address: Address) -> Cell {
        if self.workspace.marked.get(address.index()) {
            self.copy_block(address.index());
        }
        self.from[address.index()]
    }

    /// Copies the block that a cell lies in. If its last cell refers to a structure that is a
    /// block of its own, that overlaps it, and so on.
    #[inline(always)]
    fn copy_block(&mut self, mut index: usize) {
        let Workspace { marked, inner, trailed, .. } = &mut *self.workspace;
        while inner.get(index) {
            index -= 1;
        }
        loop {
            let cell = std::mem::replace(
                &mut self.from[index],
                Cell::reference(Address::of_index(self.to.len())),
            );
            marked.clear(index);
            if inner.get(index + 1) {
                self.to.push(cell);
                index += 1;
            } else if cell.is_reference()
                && let target = cell.address().index()
                && inner.get(index)
                && marked.get(target)
                && self.from[target].is_functor()
                && !inner.get(target)
                && !trailed.get(index)
            {
                index = target;
            } else {
                return self.to.push(cell);
            }
        }
    }
}
