//! The answers that `findall/3` has gathered so far.
//!
//! Calls nest, so one area serves them all as a stack. Each bag is already the finished list, but
//! for its last tail, and closing it is one block copy.

use binwam_term::{Address, Area, Attributes, Cell, RawHeap, StoredTerm, atoms};

#[derive(Default)]
pub(crate) struct Bags {
    pub cells: Area<Cell>,
    /// Where each open bag starts, and the cell that holds its `[]`.
    open: Vec<(usize, usize)>,
}

/// Bytes of capacity that are always kept.
const KEPT_BYTES: usize = 1 << 16;
const PIECE_BYTES: usize = 4 << 20;

/// A heap to move cells through.
pub(crate) fn scratch_heap() -> RawHeap {
    // SAFETY: it stays within this crate, and is given only what has been pasted into it.
    unsafe { RawHeap::new() }
}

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

    #[inline(always)]
    pub fn add(&mut self, heap: &mut RawHeap, answer: Cell) {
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
    pub fn close(&mut self, heap: &mut RawHeap) -> Cell {
        let list = match self.open.last() {
            Some(&(start, _)) if self.outweighs(heap, start) => self.become_heap(heap, start),
            Some(&(start, _)) if (self.cells.len() - start) * 8 > 2 * PIECE_BYTES => {
                self.drain_into(heap, start)
            }
            Some(&(start, tail)) if start != tail => {
                Cell::reference(heap.paste(&self.cells[start..], Address::of_index(start)))
            }
            _ => atoms::NIL,
        };
        self.truncate(self.depth().saturating_sub(1));
        list
    }

    /// Copies a large bag piece by piece, giving its pages back, so that the answers are never held twice.
    #[cold]
    fn drain_into(&mut self, heap: &mut RawHeap, start: usize) -> Cell {
        let (list, end) = (Cell::reference(heap.top()), self.cells.len());
        heap.cells.reserve(end - start);
        for from in (start..end).step_by(PIECE_BYTES / 8) {
            let to = end.min(from + PIECE_BYTES / 8);
            heap.paste(&self.cells[from..to], Address::of_index(from));
            self.cells.discard(start..to);
        }
        list
    }

    /// Whether the bag from `start` on is large, and far larger than the heap and the other bags.
    fn outweighs(&self, heap: &RawHeap, start: usize) -> bool {
        (self.cells.len() - start) * 8 > KEPT_BYTES + 32 * (heap.cells.len() + start)
    }

    /// Closes a bag by moving the heap into its memory, so that the answers are never held twice.
    /// The heap's capacity changes.
    #[cold]
    fn become_heap(&mut self, heap: &mut RawHeap, start: usize) -> Cell {
        let (old_heap, outer_bags) = (heap.cells.to_vec(), self.cells[..start].to_vec());
        // A lone bag that has made way for the heap stays where it is, behind a few unused cells.
        let top = old_heap.len().max(if self.open.len() == 1 { start } else { 0 });
        let length = self.cells.len() - start;
        std::mem::swap(&mut self.cells, &mut heap.cells);
        self.cells.refill(&outer_bags);
        let cells = &mut heap.cells;
        cells.extend_with(top.saturating_sub(start), |_| atoms::NIL);
        let shift = (8 * top as u64).wrapping_sub(8 * start as u64);
        let mut relocate = |position: usize| {
            let cell = cells[start + position];
            let bits = cell.bits().wrapping_add(if cell.is_reference() { shift } else { 0 });
            // SAFETY: a reference moves with the cell that it refers to.
            cells[top + position] = unsafe { Cell::from_bits(bits) };
        };
        if top > start {
            (0..length).rev().for_each(&mut relocate)
        } else if top < start {
            (0..length).for_each(&mut relocate)
        }
        cells.truncate(top + length);
        cells[..old_heap.len()].copy_from_slice(&old_heap);
        Cell::reference(Address::of_index(top))
    }

    /// Moves a lone bag that looks set to outweigh the heap up by the heap's size, while that is
    /// cheap, so that closing it need not move it.
    pub fn make_way_for(&mut self, heap: &RawHeap) {
        if let [(0, tail)] = self.open[..]
            && self.outweighs(heap, 0)
        {
            let (mut moved, start) = (scratch_heap(), 2 * heap.cells.len());
            moved.cells.extend_with(start, |_| atoms::NIL);
            moved.paste(&self.cells, Address::default());
            self.cells.refill(&moved.cells);
            self.open[0] = (start, start + tail);
        }
    }

    /// Takes over the heap's memory if that is large and nearly empty, as it is after backtracking
    /// over an earlier bag. The heap's capacity changes.
    pub fn borrow_from(&mut self, heap: &mut RawHeap) {
        let (own, used) = (self.cells.capacity_bytes(), heap.cells.used_bytes());
        if heap.cells.capacity_bytes() > 4 * own && 4 * used < own {
            let old_heap = heap.cells.to_vec();
            std::mem::swap(&mut self.cells, &mut heap.cells);
            self.cells.refill(&heap.cells);
            heap.cells.refill(&old_heap);
        }
    }

    /// Drops the bags that were opened at or above a depth.
    #[inline]
    pub fn truncate(&mut self, depth: usize) {
        let Some(&(start, _)) = self.open.get(depth) else { return };
        self.open.truncate(depth);
        self.cells.truncate(if depth == 0 { 0 } else { start });
    }

    pub fn duplicate(&self) -> Bags {
        Bags { cells: Area::copy_of(&self.cells, 0), open: self.open.clone() }
    }

    /// Each open bag's list so far, the outermost first.
    pub fn lists(&self) -> Vec<StoredTerm> {
        let ends = self.open.iter().skip(1).map(|&(start, _)| start).chain([self.cells.len()]);
        let list = |(&(start, _), end): (&(usize, usize), usize)| {
            let mut heap = scratch_heap();
            heap.paste(&self.cells[start..end], Address::of_index(start));
            StoredTerm::from_cells(heap.cells.to_vec()).expect("a bag is a list")
        };
        self.open.iter().zip(ends).map(list).collect()
    }

    /// Gives back the memory that is kept for the next bag.
    pub fn shrink(&mut self) {
        if self.cells.capacity_bytes() > KEPT_BYTES + 4 * self.cells.used_bytes() {
            self.cells.set_capacity(2 * self.cells.len());
        }
    }
}
