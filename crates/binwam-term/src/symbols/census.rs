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
    /// The indices of all handles.
    handles: Vec<u32>,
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
        let mut states = vec![State::Dead; self.slots.end() as usize];
        let (mut handles, mut untraced) = (Vec::new(), Vec::new());
        self.slots.each(|index, content, pins| {
            let is_handle = matches!(content, Content::Handle(_));
            if is_handle {
                handles.push(index);
            }
            if pins > 0 || (index as usize) < atoms::TEXTS.len() {
                states[index as usize] = State::Pinned;
                untraced.extend(is_handle.then_some(index));
            }
        });
        Census { symbols: self, states, handles, untraced, cells_scanned: 0 }
    }

    /// Takes every object out of the table, which breaks the cycles that run through it.
    ///
    /// # Safety
    /// No handle may be in use, now or later.
    pub unsafe fn take_objects(&self) -> Vec<Arc<dyn Object>> {
        let mut objects = Vec::new();
        let take = |_, content: &mut Content| {
            if matches!(content, Content::Handle(_)) {
                free(content, &mut objects);
            }
        };
        // SAFETY: the caller vouches that nobody uses these slots.
        unsafe { self.slots.each_mut(take) };
        objects
    }
}

/// Frees a slot. An object is not dropped yet, but added to `objects`.
#[inline(always)]
fn free(content: &mut Content, objects: &mut Vec<Arc<dyn Object>>) {
    if matches!(content, Content::Atom(text) if !text.is_heap_allocated()) {
        // It owns nothing, and is too common to be worth a call that finds that out.
        std::mem::forget(std::mem::replace(content, Content::Free));
    } else if let Content::Handle(object) = std::mem::replace(content, Content::Free) {
        objects.push(object);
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
        self.symbols.any_object(Cell::of_symbol(Kind::Handle, self.untraced.pop()?))
    }

    /// The handles that nothing has marked so far.
    pub fn unmarked_handles(&self) -> impl Iterator<Item = Cell> {
        self.handles
            .iter()
            .filter(|&&index| self.states[index as usize] == State::Dead)
            .filter_map(|&index| self.symbols.handle_at(index))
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
        let sweep = |index: u32, content: &mut Content| {
            if self.states[index as usize] != State::Dead {
                survivors += 1;
                bytes += content.bytes();
                objects += usize::from(matches!(content, Content::Handle(_)));
            } else if !matches!(content, Content::Free) {
                free(content, &mut dead_objects);
                died += 1;
            }
        };
        // SAFETY: the world is stopped.
        unsafe { slots.each_mut(sweep) };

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

        symbols.pools.with_all(|pools, interned| {
            if died > 0 || relocation.moves_any() {
                let moved = |index| {
                    (self.states[index as usize] != State::Dead).then(|| relocation.target(index))
                };
                let young = least_budget / ENTRY_BYTES;
                interned
                    .rebuild(moved, |before, kept| (before + before / 2).min(2 * (kept + young)));
            }
            pools.into_iter().for_each(|pool| *pool = Default::default());
        });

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
