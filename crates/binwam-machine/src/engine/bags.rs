//! The answers that `findall/3` has gathered so far.
//!
//! Calls nest, so one area serves them all as a stack. Each bag is already the finished list, but
//! for its last tail, and closing it is one block copy.

use binwam_term::{Address, Area, Attributes, Cell, Heap, atoms};

#[derive(Default)]
pub(crate) struct Bags {
    pub cells: Area<Cell>,
    /// Where each open bag starts, and the cell that holds its `[]`.
    open: Vec<(usize, usize)>,
}

/// Bytes of capacity that are always kept.
const KEPT_BYTES: usize = 1 << 16;

impl Bags {
    #[inline]
    pub fn depth(&self) -> usize {
        self.open.len()
    }

    #[inline]
    pub fn open(&mut self) {
        self.open.push((self.cells.len(), self.cells.len()));
        self.cells.push(atoms::NIL);
    }

    #[inline]
    pub fn add(&mut self, heap: &mut Heap, answer: Cell) {
        let Some((_, tail)) = self.open.last_mut() else { return };
        if *tail + 1 == self.cells.len() {
            self.cells[*tail] = atoms::LIST;
        } else {
            self.cells[*tail] = Cell::reference(Address::of_index(self.cells.len()));
            self.cells.push(atoms::LIST);
        }
        *tail = self.cells.len() + 1;
        self.cells.extend_with(2, |_| atoms::NIL);
        self.cells[*tail - 1] = heap.copy_to(answer, &mut self.cells, Attributes::Keep);
    }

    #[inline]
    pub fn close(&mut self, heap: &mut Heap) -> Cell {
        let list = match self.open.last() {
            Some(&(start, tail)) if start != tail => {
                Cell::reference(heap.paste(&self.cells[start..], Address::of_index(start)))
            }
            _ => atoms::NIL,
        };
        self.truncate(self.depth().saturating_sub(1));
        list
    }

    /// Drops the bags that were opened at or above a depth.
    #[inline]
    pub fn truncate(&mut self, depth: usize) {
        let Some(&(start, _)) = self.open.get(depth) else { return };
        self.open.truncate(depth);
        self.cells.truncate(start);
    }

    /// Gives back the memory that is kept for the next bag.
    pub fn shrink(&mut self) {
        if self.cells.capacity_bytes() > KEPT_BYTES + 4 * self.cells.used_bytes() {
            self.cells.set_capacity(2 * self.cells.len());
        }
    }
}
