//! Cells for tables, which all threads share and which pin their own symbols.

use crate::Cell;

/// A cell that is `Send`. It can only be made from a cell, but is no root: whoever keeps one beyond a
/// built-in must pin its symbol.
#[derive(Clone, Copy, PartialEq, Eq, Hash, Debug)]
#[repr(transparent)]
pub struct Token(u64);

impl Token {
    #[inline(always)]
    pub const fn of(cell: Cell) -> Token {
        Token(cell.bits())
    }

    #[inline(always)]
    pub const fn cell(self) -> Cell {
        Cell::of_bits(self.0)
    }

    #[inline(always)]
    pub const fn bits(self) -> u64 {
        self.0
    }
}
