//! Symbols that stay alive and in place for good, and so may be kept anywhere.

use std::hash::{Hash, Hasher};
use std::sync::atomic::Ordering::Relaxed;

use super::{Symbols, is_collectable};
use crate::Cell;

/// Set in a symbol's count of pins, which then never comes down to 0.
const FOR_GOOD: u32 = 1 << 31;

/// An atomic cell or a functor that no collection frees or moves. Only the table makes one:
///
/// ```compile_fail,E0423
/// binwam_term::Pinned(3);
/// ```
///
/// A `hashbrown` map with such keys can be asked for a plain [`Cell`].
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Debug)]
#[repr(transparent)]
pub struct Pinned(u64);

impl Pinned {
    #[inline(always)]
    pub const fn cell(self) -> Cell {
        Cell::of_bits(self.0)
    }
}

impl Hash for Pinned {
    #[inline(always)]
    fn hash<H: Hasher>(&self, state: &mut H) {
        self.cell().hash(state);
    }
}

impl hashbrown::Equivalent<Pinned> for Cell {
    #[inline(always)]
    fn equivalent(&self, key: &Pinned) -> bool {
        *self == key.cell()
    }
}

impl Symbols {
    /// Pins an atomic cell or a functor for as long as the table lasts. Doing so again costs little.
    #[inline]
    pub fn pin_for_good(&self, cell: Cell) -> Pinned {
        assert!(!cell.is_reference() && (cell.is_functor() || !cell.is_head()));
        if is_collectable(cell)
            && let pins = self.slots.pins(cell.index())
            && pins.load(Relaxed) & FOR_GOOD == 0
        {
            pins.fetch_or(FOR_GOOD, Relaxed);
        }
        Pinned(cell.bits())
    }
}
