//! The table's part of a symbol collection: marking, then compaction.
//!
//! ```text
//! before  | a | . | P | . | b | . | P | c |      P is pinned, . is dead
//! after   | a | c | P | b | . | . | P |
//! ```
//!
//! A symbol only moves into a slot that none moves out of, so rewriting a cell twice is harmless.

use std::sync::Arc;
use std::sync::atomic::Ordering::Relaxed;

use super::{Content, ENTRY_BYTES, LEAST_BUDGET, Object, Symbols};
use crate::{Cell, Kind, atoms};

#[derive(Clone, Copy, PartialEq, Eq)]
enum State {
    Dead,
    Live,
    Pinned,
}

/// The marks of a collection in progress.
pub struct Census<'s> {
    symbols: &'s Symbols,
    states: Vec<State>,
    /// Marked handles whose objects have yet to be traced.
    untraced: Vec<u32>,
    cells_scanned: usize,
}

/// Where the symbols that moved have gone.
pub struct Relocation {
    first: u32,
    targets: Vec<u32>,
}

impl Symbols {
    /// Starts a collection with the pinned symbols marked.
    ///
    /// # Safety
    /// Until the census is compacted or dropped, no other thread may use the table (`unpin` aside)
    /// or hold anything borrowed from it; nor may the caller hold such a borrow.
    pub unsafe fn census(&self) -> Census<'_> {
        let mut untraced = Vec::new();
        let states = (0..self.slots.end()).map(|index| {
            if index as usize >= atoms::TEXTS.len() && self.slots.pins(index).load(Relaxed) == 0 {
                return State::Dead;
            }
            if matches!(self.slots.content(index), Content::Handle(_)) {
                untraced.push(index);
            }
            State::Pinned
        });
        Census { states: states.collect(), symbols: self, untraced, cells_scanned: 0 }
    }

    /// Takes every object out of the table, which breaks the cycles that run through it.
    ///
    /// # Safety
    /// No handle may be in use, now or later.
    pub unsafe fn take_objects(&self) -> Vec<Arc<dyn Object>> {
        let handles = (0..self.slots.end())
            .filter(|&index| matches!(self.slots.content(index), Content::Handle(_)));
        // SAFETY: the caller vouches that nobody uses these slots.
        let contents = handles.map(|index| unsafe { self.slots.fill(index, Content::Free) });
        contents
            .filter_map(
                |content| if let Content::Handle(object) = content { Some(object) } else { None },
            )
            .collect()
    }
}

impl<'s> Census<'s> {
    pub fn mark(&mut self, cells: &[Cell]) {
        self.cells_scanned += cells.len();
        for cell in cells.iter().filter(|cell| cell.names_symbol()) {
            let state = &mut self.states[cell.index() as usize];
            if *state == State::Dead {
                *state = State::Live;
                if cell.is(Kind::Handle) {
                    self.untraced.push(cell.index());
                }
            }
        }
    }

    /// A marked object that has not been given out before.
    pub fn next_object(&mut self) -> Option<&'s Arc<dyn Object>> {
        self.symbols.any_object(Cell::symbol(Kind::Handle, self.untraced.pop()?))
    }

    /// The handles that nothing has marked so far.
    pub fn unmarked_handles(&self) -> impl Iterator<Item = Cell> {
        (0..self.states.len() as u32)
            .filter(|&index| self.states[index as usize] == State::Dead)
            .filter_map(|index| self.symbols.handle_at(index))
    }

    /// Frees the dead symbols and moves live ones down into the holes. Gives the moves, which must
    /// be applied to every marked cell, and the dead objects, to be dropped when that is safe.
    ///
    /// `room` is how many bytes the table may come to hold.
    pub fn compact(mut self, room: usize, threads: usize) -> (Relocation, Vec<Arc<dyn Object>>) {
        let (symbols, slots) = (self.symbols, &self.symbols.slots);
        let least_budget = LEAST_BUDGET * threads;
        let mut dead_objects = Vec::new();
        let (mut survivors, mut bytes, mut died, mut objects) = (0, 0, 0, 0);
        for (index, state) in (0..).zip(&self.states) {
            if *state != State::Dead {
                survivors += 1;
                bytes += slots.content(index).bytes();
                objects += usize::from(matches!(slots.content(index), Content::Handle(_)));
                continue;
            }
            // SAFETY: the world is stopped.
            match unsafe { slots.fill(index, Content::Free) } {
                Content::Free => continue,
                Content::Handle(object) => dead_objects.push(object),
                _ => {}
            }
            died += 1;
        }

        let first = survivors as u32;
        let mut targets: Vec<u32> = (first..slots.end()).collect();
        let mut holes = (0..first).filter(|&index| self.states[index as usize] == State::Dead);
        for (index, target) in (first..slots.end()).zip(&mut targets).rev() {
            if self.states[index as usize] == State::Live
                && let Some(hole) = holes.next()
            {
                // SAFETY: the world is stopped.
                unsafe { slots.fill(hole, slots.fill(index, Content::Free)) };
                *target = hole;
            }
        }
        let relocation = Relocation { first, targets };

        if died > 0 || relocation.moves_any() {
            let moved = |index| {
                (self.states[index as usize] != State::Dead).then(|| relocation.target(index))
            };
            for mut shard in symbols.shards.iter().map(|shard| shard.0.lock()) {
                if 2 * survivors < self.states.len() {
                    shard.refill(least_budget / ENTRY_BYTES / super::SHARDS, moved);
                } else {
                    shard.sweep(moved);
                }
            }
        }
        symbols.pools.iter().for_each(|pool| *pool.0.lock() = Default::default());

        while self.states.len() > survivors && self.states.last() != Some(&State::Pinned) {
            self.states.pop();
        }
        let end = self.states.len() as u32;
        let holes =
            (0..end).rev().filter(|&index| matches!(slots.content(index), Content::Free)).collect();
        // The next collection waits until as much has been added as this one had to look at, which
        // keeps the total cost linear even when everything survives. One that has freed next to
        // nothing waits longer, unless many survivors are objects: it also shrinks the heaps of engines.
        let was_futile =
            symbols.bytes().saturating_sub(bytes) < bytes / 16 && objects < survivors / 64;
        let patience = if was_futile { 3 } else { 1 };
        let budget = least_budget.max(
            (patience * (bytes + end as usize * 8 + self.cells_scanned * 8))
                .min(room.saturating_sub(bytes)),
        );
        // SAFETY: above `end` no symbol is pinned, and the live ones have moved.
        unsafe { slots.shrink(end, end.saturating_add((budget / ENTRY_BYTES) as u32), holes) };
        symbols.collections.fetch_add(1, Relaxed);
        symbols.survivors.store(survivors, Relaxed);
        symbols.surviving_bytes.store(bytes, Relaxed);
        symbols.growth.0.store(0, Relaxed);
        symbols.budget.store(budget, Relaxed);
        symbols.asked.store(false, Relaxed);
        (relocation, dead_objects)
    }
}

impl Relocation {
    #[inline]
    fn target(&self, index: u32) -> u32 {
        *self.targets.get(index.wrapping_sub(self.first) as usize).unwrap_or(&index)
    }

    pub fn moves_any(&self) -> bool {
        (self.first..).zip(&self.targets).any(|(index, &target)| index != target)
    }

    pub fn rewrite(&self, cells: &mut [Cell]) {
        for cell in
            cells.iter_mut().filter(|cell| cell.names_symbol() && cell.index() >= self.first)
        {
            *cell = cell.with_index(self.target(cell.index()));
        }
    }
}
