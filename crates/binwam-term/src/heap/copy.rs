//! Copying a term out of a heap: into another heap, a `findall/3` bag or a stored term.
//!
//! The copy is breadth first, with the destination as its own queue. Visited variables and heads
//! hold their new address until it ends, so sharing and cycles are kept. Last arguments overlap.

use super::stack::room;
use super::{Heap, Overwritten};
use crate::{Address, Area, Cell};

/// Whether a copy has the attributes of the original's variables.
#[derive(Clone, Copy, PartialEq, Eq, Debug)]
pub enum Attributes {
    Keep,
    Drop,
}

impl Heap {
    /// Appends a copy of `term` to `target`, and gives the copy. An atomic term appends nothing;
    /// any other starts at the first new cell.
    #[inline]
    pub fn copy_to(&mut self, term: Cell, target: &mut Area<Cell>, attributes: Attributes) -> Cell {
        let term = self.follow(term);
        if term.is_reference() { self.copy_cells(term, target, attributes) } else { term }
    }

    /// `copy_term/2` within one heap.
    pub fn duplicate(&mut self, term: Cell, attributes: Attributes) -> Cell {
        let mut copy = Area::new();
        let root = self.copy_to(term, &mut copy, attributes);
        if copy.is_empty() { root } else { Cell::reference(self.paste(&copy, Address::default())) }
    }

    #[inline(never)]
    fn copy_cells(&mut self, term: Cell, target: &mut Area<Cell>, attributes: Attributes) -> Cell {
        let is_structure = |content: Cell| {
            content.is_head()
                && content.as_visited().is_none()
                && (content != Cell::ATTRIBUTED || attributes == Attributes::Keep)
        };
        let mut visited_room = room();
        let mut visited = Overwritten::new(&mut visited_room);
        let start = target.len();
        target.reserve(16);
        if is_structure(self.at(term.address())) {
            self.copy_chain(term.address(), target, &mut visited);
        } else {
            target.push(term);
        }
        // References at and above `scan` still point into this heap.
        let mut scan = start;
        while scan < target.len() {
            if target[scan].is_reference() {
                let (term, content) = self.resolve(target[scan]);
                target[scan] = if !term.is_reference() {
                    term
                } else if let Some(copy) = content.as_visited() {
                    Cell::reference(copy)
                } else if is_structure(content) {
                    self.copy_chain(term.address(), target, &mut visited)
                } else {
                    self.overwrite(
                        &mut visited,
                        term.address(),
                        Cell::visited(Address::of_index(scan)),
                    );
                    Cell::reference(Address::of_index(scan))
                };
            }
            scan += 1;
        }
        self.restore(&mut visited);
        Cell::reference(Address::of_index(start))
    }

    /// Appends a structure, and overlapped on it the chain of its last arguments, untranslated.
    #[inline(always)]
    fn copy_chain(
        &mut self,
        mut address: Address,
        target: &mut Area<Cell>,
        visited: &mut Overwritten,
    ) -> Cell {
        let start = Cell::reference(Address::of_bytes(target.used_bytes()));
        let mut head = self.at(address);
        loop {
            self.overwrite(visited, address, Cell::visited(Address::of_bytes(target.used_bytes())));
            target.push(head);
            let Some(leading) = head.arity().checked_sub(1) else { return start };
            for position in 1..=leading {
                target.push(self.term_at(address + position));
            }
            let (last, content) = self.resolve(Cell::reference(address + 1 + leading));
            if !content.is_functor() {
                target.push(last);
                return start;
            }
            (address, head) = (last.address(), content);
        }
    }
}
