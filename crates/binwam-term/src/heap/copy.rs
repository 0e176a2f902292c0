//! Copying a term out of a heap: into another heap, a `findall/3` bag or a stored term.
//!
//! The copy is breadth first, with the destination as its own queue. Visited variables and heads
//! hold their new address until it ends, so sharing and cycles are kept. Last arguments overlap.

use super::stack::room;
use super::{Overwritten, RawHeap};
use crate::{Address, Area, Cell};

/// Whether a copy has the attributes of the original's variables.
#[derive(Clone, Copy, PartialEq, Eq, Debug)]
pub enum Attributes {
    Keep,
    Drop,
}

/// Added to a reference in the target that still points to a structure in the source.
const UNTRANSLATED: u64 = 0b100;
/// The most cells that are copied without marking, which also bounds a walk round a cycle.
const FLAT_CELLS: usize = 128;

impl RawHeap {
    /// Appends a copy of `term` to `target`, and gives the copy. An atomic term appends nothing;
    /// any other starts at the first new cell.
    #[inline]
    pub fn copy_to(&mut self, term: Cell, target: &mut Area<Cell>, attributes: Attributes) -> Cell {
        let term = self.follow(term);
        if !term.is_reference() {
            return term;
        }
        self.copy_flat(term, target).unwrap_or_else(|| self.copy_cells(term, target, attributes))
    }

    /// Copies a short term whose arguments are atomic, but for last ones that are again such terms:
    /// a fact, a list of numbers. Nothing in it can be shared, so nothing needs marking.
    #[inline]
    fn copy_flat(&self, term: Cell, target: &mut Area<Cell>) -> Option<Cell> {
        let start = target.used_bytes();
        let room = ((target.capacity_bytes() - start) / 8).min(FLAT_CELLS);
        let to = target.base().wrapping_byte_add(start);
        let (mut term, mut content) = self.resolve(term);
        let (mut copied, mut end, mut argument) = (0, 1, term.address());
        loop {
            if term.is_reference() {
                if !content.is_functor() || copied + 1 != end {
                    return None;
                }
                (end, argument) = (end + content.arity(), term.address());
                if end > room {
                    return None;
                }
            }
            // SAFETY: `copied` is below `end`, which is within the target's room.
            unsafe { to.add(copied).write(content) };
            (copied, argument) = (copied + 1, argument + 1);
            if copied == end {
                // SAFETY: those cells have been written.
                unsafe { target.set_used_bytes(start + 8 * end) };
                return Some(Cell::reference(Address::at_byte(start)));
            }
            (term, content) = self.resolve(Cell::reference(argument));
        }
    }

    /// `copy_term/2` within one heap.
    pub fn duplicate(&mut self, term: Cell, attributes: Attributes) -> Cell {
        let mut copy = Area::new();
        let root = self.copy_to(term, &mut copy, attributes);
        if copy.is_empty() { root } else { Cell::reference(self.paste(&copy, Address::default())) }
    }

    #[inline(never)]
    fn copy_cells(&mut self, term: Cell, target: &mut Area<Cell>, attributes: Attributes) -> Cell {
        // The other references are the heap's own.
        assert!(term.address() < self.top());
        let mut visited_room = room();
        let start = target.len();
        let mut copier = Copier {
            from: self.cells.base(),
            to: target.base(),
            top: start,
            capacity: target.capacity_bytes() / 8,
            untranslated: 0,
            target,
            visited: Overwritten::new(&mut visited_room),
            attributes,
        };
        // SAFETY: every reference in a heap is below its top.
        unsafe { copier.run(term) };
        Cell::reference(Address::of_index(start))
    }
}

/// The state of a copy, apart from the two areas, so that it can stay in registers.
struct Copier<'c, 'r> {
    from: *mut Cell,
    to: *mut Cell,
    /// The target's length and capacity, in cells.
    top: usize,
    capacity: usize,
    /// How many references in the target still point into the source.
    untranslated: usize,
    target: &'c mut Area<Cell>,
    visited: Overwritten<'r>,
    attributes: Attributes,
}

/// These take only references into the source heap, and push only after making room.
#[allow(unsafe_op_in_unsafe_fn)]
impl Copier<'_, '_> {
    #[inline(always)]
    unsafe fn run(&mut self, term: Cell) {
        let mut scan = self.top;
        if self.is_structure(self.load(term.address())) {
            self.copy_chain(term.address());
        } else {
            self.make_room(1);
            self.push_term(self.resolve(term));
        }
        while self.untranslated > 0 {
            let cell = *self.to.add(scan);
            if cell.bits() & 0b111 == UNTRANSLATED {
                self.untranslated -= 1;
                let address = Cell::of_bits(cell.bits() - UNTRANSLATED).address();
                let copy = match self.load(address).as_visited() {
                    Some(copy) => Cell::reference(copy),
                    None => self.copy_chain(address),
                };
                *self.to.add(scan) = copy;
            }
            scan += 1;
        }
        self.target.set_used_bytes(self.top * 8);
        while let Some((address, cell)) = self.visited.pop() {
            *self.from.byte_add(address.bytes()) = cell;
        }
    }

    #[inline(always)]
    fn is_structure(&self, content: Cell) -> bool {
        content.is_functor()
            || content.is_continuation()
            || content == Cell::ATTRIBUTED && self.attributes == Attributes::Keep
    }

    /// Appends a structure, and overlapped on it the chain of its last arguments.
    #[inline(always)]
    unsafe fn copy_chain(&mut self, mut address: Address) -> Cell {
        let start = Cell::reference(Address::of_index(self.top));
        let mut head = self.load(address);
        loop {
            let arity = head.arity();
            self.make_room(arity + 1);
            self.forward(address, head, self.top);
            self.push(head);
            if arity == 0 {
                return start;
            }
            let last = address + arity;
            while (address + 1) < last {
                address = address + 1;
                self.push_term(self.resolve(Cell::reference(address)));
            }
            let (last, content) = self.resolve(Cell::reference(last));
            if !content.is_functor() {
                self.push_term((last, content));
                return start;
            }
            (address, head) = (last.address(), content);
        }
    }

    /// Notes that a variable or head has its copy at a position of the target.
    #[inline(always)]
    unsafe fn forward(&mut self, address: Address, content: Cell, position: usize) -> Cell {
        self.visited.push((address, content));
        *self.from.byte_add(address.bytes()) = Cell::visited(Address::of_index(position));
        Cell::reference(Address::of_index(position))
    }

    #[inline(always)]
    unsafe fn load(&self, address: Address) -> Cell {
        *self.from.byte_add(address.bytes())
    }

    #[inline(always)]
    unsafe fn resolve(&self, term: Cell) -> (Cell, Cell) {
        term.resolve_with(|address| self.load(address))
    }

    #[inline(always)]
    unsafe fn make_room(&mut self, cells: usize) {
        if self.top + cells > self.capacity {
            std::hint::cold_path();
            self.target.set_used_bytes(self.top * 8);
            self.target.reserve(cells.max(16));
            (self.to, self.capacity) = (self.target.base(), self.target.capacity_bytes() / 8);
        }
    }

    #[inline(always)]
    unsafe fn push_term(&mut self, (term, content): (Cell, Cell)) {
        let copy = if !term.is_reference() {
            term
        } else if let Some(copy) = content.as_visited() {
            Cell::reference(copy)
        } else if self.is_structure(content) {
            self.untranslated += 1;
            Cell::of_bits(term.bits() + UNTRANSLATED)
        } else {
            self.forward(term.address(), content, self.top)
        };
        self.push(copy);
    }

    #[inline(always)]
    unsafe fn push(&mut self, cell: Cell) {
        *self.to.add(self.top) = cell;
        self.top += 1;
    }
}
