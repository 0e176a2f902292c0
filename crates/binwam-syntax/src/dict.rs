//! How a dict lies in a heap.
//!
//! ```text
//! point{y:2, x:1}:   | DICT/5 | point | 1 | x | 2 | y |
//! ```
//!
//! Invariant: keys are small integers and atoms, without repeats, in the standard order, which
//! depends on their content alone. So equal dicts unify, in any runtime. A program can break this
//! with `=../2`; look-ups in such a term may then miss, and nothing worse.

use std::cmp::Ordering;

use binwam_term::{Cell, Cells, Compound, Heap, Symbols, View, atoms};

/// The text of [`atoms::DICT`].
pub const DICT_NAME: &str = "dict\u{fdd0}";
/// The text of [`atoms::FUNCTION`], the name of what `Dict.Function` reads as.
pub const FUNCTION_NAME: &str = ".\u{fdd0}";
/// The most keys that a dict can have.
pub const MOST_KEYS: usize = (Cell::MAX_ARITY - 1) / 2;

/// A key and its value.
pub type Entry = (Cell, Cell);

/// Whether a dereferenced term may be a key.
#[inline]
pub fn is_key(term: Cell) -> bool {
    term.is_atom() || term.is_small()
}

/// The standard order, for keys.
#[inline]
pub fn key_order(symbols: &Symbols, left: Cell, right: Cell) -> Ordering {
    match (left.as_small(), right.as_small()) {
        _ if left == right => Ordering::Equal,
        (Some(left), Some(right)) => left.cmp(&right),
        _ if left.is_atom() && right.is_atom() => symbols.order_of_texts(left, right),
        (Some(_), None) => Ordering::Less,
        _ => Ordering::Greater,
    }
}

/// Puts entries in the order of their keys. Gives a key that occurs twice as the error.
pub fn sort(symbols: &Symbols, entries: &mut [Entry]) -> Result<(), Cell> {
    entries.sort_by(|left, right| key_order(symbols, left.0, right.0));
    entries.windows(2).find(|pair| pair[0].0 == pair[1].0).map_or(Ok(()), |pair| Err(pair[0].0))
}

/// Builds a dict of at most [`MOST_KEYS`] entries that are in order.
pub fn build(heap: &mut Heap, tag: Cell, entries: &[Entry]) -> Cell {
    let dict = heap.skeleton(atoms::DICT.functor(1 + 2 * entries.len()));
    heap.fill(dict, 0, tag);
    for (index, &(key, value)) in entries.iter().enumerate() {
        heap.fill(dict, Dict::value_position(index), value);
        heap.fill(dict, Dict::value_position(index) + 1, key);
    }
    dict
}

/// A dict in some cells.
#[derive(Clone, Copy)]
pub struct Dict(pub Compound);

impl Dict {
    #[inline]
    pub fn of(cells: &Cells, term: Cell) -> Option<Dict> {
        match cells.view(term) {
            View::Compound(own) if own.name() == atoms::DICT && own.arity() % 2 == 1 => {
                Some(Dict(own))
            }
            _ => None,
        }
    }

    /// The number of keys.
    #[inline]
    pub fn size(self) -> usize {
        self.0.arity() / 2
    }

    #[inline]
    pub fn tag(self, cells: &Cells) -> Cell {
        self.argument(cells, 0)
    }

    #[inline]
    pub fn key(self, cells: &Cells, index: usize) -> Cell {
        self.argument(cells, 2 + 2 * index)
    }

    #[inline]
    pub fn value(self, cells: &Cells, index: usize) -> Cell {
        self.argument(cells, Dict::value_position(index))
    }

    /// Which argument, counted from 0, is the value of the entry at an index.
    #[inline]
    pub fn value_position(index: usize) -> usize {
        1 + 2 * index
    }

    #[inline]
    fn argument(self, cells: &Cells, position: usize) -> Cell {
        cells.follow(cells.term_at(self.0.address + 1 + position))
    }

    pub fn entries(self, cells: &Cells) -> impl ExactSizeIterator<Item = Entry> {
        (0..self.size()).map(move |index| (self.key(cells, index), self.value(cells, index)))
    }

    /// The index of a key.
    #[inline]
    pub fn find(self, cells: &Cells, symbols: &Symbols, key: Cell) -> Option<usize> {
        /// Up to so many keys, comparing cells beats comparing texts.
        const FEW: usize = 16;
        let (mut low, mut high) = (0, self.size());
        while high - low > FEW {
            let middle = low.midpoint(high);
            match key_order(symbols, self.key(cells, middle), key) {
                Ordering::Less => low = middle + 1,
                Ordering::Equal => return Some(middle),
                Ordering::Greater => high = middle,
            }
        }
        (low..high).find(|&index| self.key(cells, index) == key)
    }

    /// Whether the invariant holds.
    pub fn is_well_formed(self, cells: &Cells, symbols: &Symbols) -> bool {
        let keys = || (0..self.size()).map(|index| self.key(cells, index));
        keys().all(is_key) && keys().is_sorted_by(|&a, &b| key_order(symbols, a, b).is_lt())
    }
}

#[cfg(test)]
#[test]
fn the_names_are_those_of_the_reserved_atoms() {
    let symbols = Symbols::new();
    assert_eq!(symbols.atom(DICT_NAME), atoms::DICT);
    assert_eq!(symbols.atom(FUNCTION_NAME), atoms::FUNCTION);
}
