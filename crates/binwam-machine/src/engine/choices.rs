//! The choice stack.
//!
//! ```text
//! ... | slot 1 | slot 0 | X0 | previous level | trail top | heap top | alternative |
//!                                                                       its level ^
//! ```
//!
//! The last four words are multiples of 8, so a scan for symbols takes them for references.
//! Invariant: the stack always has its first choice point, whose alternative ends the engine.

use binwam_compiler::Instruction;
use binwam_term::{Address, Cell};

use super::{Backtracking, Engine};

/// A height of the choice stack, in bytes: the end of a choice point.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Default, Debug)]
#[repr(transparent)]
pub(crate) struct Level(pub usize);

impl Level {
    /// The level of an engine's first choice point.
    pub const BASE: Level = Level(FRAME_BYTES);

    #[inline(always)]
    pub fn to_cell(self) -> Cell {
        Cell::count(self.0)
    }

    #[inline(always)]
    pub fn from_cell(cell: Cell) -> Level {
        Level(cell.to_count())
    }
}

/// The fixed part of a choice point.
#[derive(Clone, Copy)]
#[repr(C)]
pub(crate) struct Choice {
    pub continuation: Cell,
    pub previous: Level,
    pub trail_top: usize,
    pub heap_top: Address,
    pub alternative: *const Instruction,
}

pub(crate) const FRAME_BYTES: usize = size_of::<Choice>();

impl Engine {
    #[inline(always)]
    pub fn level(&self) -> Level {
        Level(self.choices.used_bytes())
    }

    /// The choice point that ends at a level.
    #[inline(always)]
    pub fn choice(&mut self, level: Level) -> &mut Choice {
        assert!(Level::BASE <= level && level <= self.level());
        // SAFETY: those words are in use, and any bits make a `Choice`.
        unsafe { &mut *self.choices.base().byte_add(level.0 - FRAME_BYTES).cast() }
    }

    /// A choice point's slots, the last first, followed by its X0.
    #[inline(always)]
    pub fn saved_cells(&mut self, level: Level) -> &mut [Cell] {
        let start = self.choice(level).previous.0 / 8;
        &mut self.choices[start..=(level.0 - FRAME_BYTES) / 8]
    }

    #[inline(always)]
    pub fn push_choice(
        &mut self,
        alternative: *const Instruction,
        continuation: Cell,
        slots: &[Cell],
    ) {
        let (top, previous) = (self.heap.top(), self.level());
        let trail_top = self.heap.trail.used_bytes();
        self.choices.reserve(slots.len() + FRAME_BYTES / 8);
        // SAFETY: there is room for the slots and the fixed part. Volatile writes keep the short
        // loop from being vectorized.
        unsafe {
            let fixed = self.choices.base().byte_add(previous.0).add(slots.len());
            for (position, &slot) in slots.iter().enumerate() {
                fixed.sub(position + 1).write_volatile(slot);
            }

            let choice = Choice { continuation, previous, trail_top, heap_top: top, alternative };
            fixed.cast::<Choice>().write(choice);
            self.choices.set_used_bytes(previous.0 + size_of_val(slots) + FRAME_BYTES);
        }
        self.heap.boundary = top;
    }

    /// Removes the choice points above a level that a choice point has. Cleanup handlers among
    /// them are the caller's business.
    #[inline(always)]
    pub fn cut_to(&mut self, level: Level) {
        self.choices.truncate(level.0 / 8);
        self.heap.boundary = self.choice(level).heap_top.max(self.line);
    }

    /// The highest real level at or below one that may be stale or made up.
    pub fn real_level(&mut self, wanted: Level) -> Level {
        let mut level = self.level();
        while level > wanted.max(Level::BASE) {
            level = self.choice(level).previous;
        }
        level
    }

    /// Puts heap and trail back as they were when the newest choice point was made.
    pub fn restore(&mut self) -> Choice {
        let choice = *self.choice(self.level());
        self.heap.undo_to(choice.trail_top);
        let top = self.lower_top(choice.heap_top, || {});
        self.heap.cells.truncate(top.index());
        choice
    }

    /// The heap top after backtracking to `top`. Brings the line and the boundary down with it.
    /// `alert` has the next safepoint stop.
    #[inline(always)]
    pub fn lower_top(&mut self, mut top: Address, alert: impl FnOnce()) -> Address {
        if top < self.line {
            std::hint::cold_path();
            top = top.max(self.frozen);
            self.line = top;
            if self.backtracking != Backtracking::Unwatched {
                self.backtracking = Backtracking::Noticed;
                alert();
            }
        }
        self.heap.boundary = top;
        top
    }
}
