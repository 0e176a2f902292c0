//! Terms kept outside any heap, in a heap's layout, so that loading one is a block copy.

use std::ops::Deref;
use std::sync::Arc;
use std::sync::atomic::Ordering::Relaxed;

use crate::{Area, Attributes, Cell, Cells, Heap, Symbols};

/// A self-contained copy of a term.
///
/// Its symbols are not roots. Whoever keeps one across a safepoint must either pin them, as
/// [`PinnedTerm`] does, or show it to the symbol collector's [`Visitor`](crate::Visitor).
#[derive(Clone)]
pub struct StoredTerm {
    /// An atomic term alone, a lone unbound cell, or a structure that starts at offset 0.
    cells: Box<[Cell]>,
}

// SAFETY: its references are offsets into its own cells, and symbols are shared by all threads.
unsafe impl Send for StoredTerm {}
// SAFETY: as above; shared access only reads.
unsafe impl Sync for StoredTerm {}

impl StoredTerm {
    pub fn new(heap: &mut Heap, term: Cell, attributes: Attributes) -> StoredTerm {
        let mut copy = Area::with_capacity(16);
        let term = heap.admit(term);
        let root = heap.raw_mut().copy_to(term, &mut copy, attributes);
        StoredTerm { cells: if copy.is_empty() { Box::new([root]) } else { copy[..].into() } }
    }

    /// The term that starts at the first of these cells, if they are well formed and have no
    /// frame. Their symbols must be alive.
    pub fn from_cells(cells: Vec<Cell>) -> Option<StoredTerm> {
        let is_root = |first: &Cell| !first.is_reference() || first.address().index() == 0;
        let is_term = cells.first().is_some_and(is_root)
            && Cells::new(&cells).is_well_formed()
            && !cells.iter().any(|cell| cell.is_continuation());
        is_term.then(|| StoredTerm { cells: cells.into() })
    }

    /// The term, to be read through this value's [`Cells`].
    #[inline]
    pub fn root(&self) -> Cell {
        self.term_at(Default::default())
    }

    /// Builds a fresh instance on a heap.
    #[inline]
    pub fn load(&self, heap: &mut Heap) -> Cell {
        let root = self.root();
        if root.is_reference() {
            Cell::reference(heap.raw_mut().paste(&self.cells, Default::default()))
        } else {
            root
        }
    }

    /// A cycle needs a reference back to an earlier structure, which few terms have.
    pub fn may_be_cyclic(&self) -> bool {
        let leads_back = |(position, cell): (usize, &Cell)| {
            cell.is_reference()
                && cell.address().index() < position
                && self.at(cell.address()).is_head()
        };
        self.cells.iter().enumerate().any(leads_back)
    }

    /// Puts in the place of each symbol what `replace` gives for it. A functor is passed as its name,
    /// and must be given an atom; any other symbol, something atomic.
    pub fn replace_symbols(&mut self, mut replace: impl FnMut(Cell) -> Cell) {
        for cell in self.cells.iter_mut().filter(|cell| cell.names_symbol()) {
            *cell = if cell.is_functor() {
                replace(cell.name()).functor(cell.functor_arity())
            } else {
                let new = replace(*cell);
                assert!(!new.is_reference() && !new.is_head());
                new
            };
        }
    }

    pub(crate) fn cells_mut(&mut self) -> &mut [Cell] {
        &mut self.cells
    }

    #[inline]
    pub fn bytes(&self) -> usize {
        size_of_val(&*self.cells)
    }
}

impl Deref for StoredTerm {
    type Target = Cells;

    #[inline(always)]
    fn deref(&self) -> &Cells {
        Cells::new(&self.cells)
    }
}

/// Roughly what a pinned term costs beside its cells: an allocation, and a place in some table.
const HOLDER_BYTES: usize = 160;

/// A stored term whose symbols stay alive and in place for as long as it does.
pub struct PinnedTerm {
    term: StoredTerm,
    symbols: Arc<Symbols>,
}

impl PinnedTerm {
    pub fn new(heap: &mut Heap, symbols: &Arc<Symbols>, term: Cell) -> PinnedTerm {
        PinnedTerm::pin(StoredTerm::new(heap, term, Attributes::Keep), symbols)
    }

    pub fn pin(term: StoredTerm, symbols: &Arc<Symbols>) -> PinnedTerm {
        symbols.pin(term.as_slice());
        symbols.pinned_bytes.fetch_add(HOLDER_BYTES + term.bytes(), Relaxed);
        PinnedTerm { term, symbols: symbols.clone() }
    }
}

impl Deref for PinnedTerm {
    type Target = StoredTerm;

    #[inline(always)]
    fn deref(&self) -> &StoredTerm {
        &self.term
    }
}

impl Drop for PinnedTerm {
    fn drop(&mut self) {
        self.symbols.unpin(self.term.as_slice());
        self.symbols.pinned_bytes.fetch_sub(HOLDER_BYTES + self.bytes(), Relaxed);
    }
}
