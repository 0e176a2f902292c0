//! A heap with its trail: where terms are built and bound.
//!
//! ```text
//!  0                   boundary (HB)            top (H)        capacity
//!  | changes are trailed    | changes are not     | free         |
//! ```
//!
//! Invariants: every cell below the top describes itself; a head stands only where a structure
//! starts, on its own or in a last argument; no structure spans the boundary; and every cell below
//! the boundary that refers above it has a trail entry, which is why a minor collection needs no
//! other remembered set.
//!
//! A heap grows whenever it must, without collecting: references are offsets, so a [`Cell`] held
//! in Rust stays valid until the next safepoint.
//!
//! The machine works on a [`RawHeap`]. All other code gets a [`Heap`], which cannot break the invariants.

mod checked;
mod compare;
mod copy;
mod fields;
mod raw;
mod rename;
mod stack;
mod unify;
mod walk;

pub use checked::Heap;
pub use copy::Attributes;
pub use raw::{RawHeap, TrailEntry, Woken};

use crate::{Address, Cell};

/// Cells overwritten for the length of one walk, with what they held.
type Overwritten<'r> = stack::Stack<'r, (Address, Cell)>;
