//! Cells, the symbol table, numbers, heaps and off-heap terms. Knows no syntax and no code.

mod area;
pub mod atoms;
mod cell;
mod cells;
mod heap;
pub mod number;
mod stored;
mod symbols;
mod token;

pub use area::{Area, prefer_huge_pages};
pub use cell::{Address, Cell, Kind};
pub use cells::{Cells, Compound, ListEnd, View};
pub use heap::{Attributes, Heap, RawHeap, TrailEntry, Woken};
pub use stored::{PinnedTerm, StoredTerm};
pub use symbols::{Census, Object, Pinned, Relocation, Symbols, Visitor, prefixes};
pub use token::Token;
