//! The 64-bit cell, with its tag on the data.
//!
//! ```text
//!  63                  32 31            8 7    3  2  1 0
//! [        byte offset into the heap           | 0 | 0 0 ]  reference
//! [              62-bit integer                    | 0 1 ]  small integer
//! [              rotated IEEE double               | 1 0 ]  float
//! [     table index      |       0       | kind | 0 | 1 1 ]  atom, string, big number, handle
//! [     table index      |     arity     | atom | 1 | 1 1 ]  head of a structure
//! [  48-bit code address        | arity  | cont | 1 | 1 1 ]  head of a continuation
//! ```
//!
//! A *head* only ever lives in a heap. A *term*, as held in a register or a Rust variable, is an
//! atomic cell or a reference; a reference to a head is a structure, and a cell that refers to
//! itself is unbound. Two atomic terms are identical exactly when their cells are equal.

use std::fmt;
use std::marker::PhantomData;
use std::ops::Add;

/// One word of a heap.
///
/// A cell is not `Send`: collections move what it names, and whatever outlasts a built-in must be
/// `Send`. A symbol that is to be kept becomes a [`Pinned`](crate::Pinned).
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
#[repr(transparent)]
pub struct Cell(u64, PhantomData<*const ()>);

/// Where a cell lies in its heap, in bytes. Adding `n` moves `n` cells up.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash, Debug, Default)]
#[repr(transparent)]
pub struct Address(usize);

impl Address {
    /// Above every cell of every heap.
    pub const BEYOND: Address = Address::of_index(usize::MAX / 8);

    #[inline(always)]
    pub const fn of_index(index: usize) -> Address {
        Address(index * 8)
    }

    /// # Safety
    /// `bytes` must be a multiple of 8, or a reference to it would be some other kind of cell.
    #[inline(always)]
    pub const unsafe fn of_bytes(bytes: usize) -> Address {
        Address::at_byte(bytes)
    }

    #[inline(always)]
    pub(crate) const fn at_byte(bytes: usize) -> Address {
        Address(bytes)
    }

    #[inline(always)]
    pub const fn index(self) -> usize {
        self.0 / 8
    }

    #[inline(always)]
    pub const fn bytes(self) -> usize {
        self.0
    }
}

impl Add<usize> for Address {
    type Output = Address;

    #[inline(always)]
    fn add(self, cells: usize) -> Address {
        Address(self.0 + cells * 8)
    }
}

/// What a symbol cell names. Kinds below 8 have an entry in the symbol table.
#[derive(Clone, Copy, PartialEq, Eq, Debug)]
#[repr(u8)]
pub enum Kind {
    Atom = 0,
    String = 1,
    BigInteger = 2,
    Rational = 3,
    /// A float whose exponent is too large or small for an immediate cell.
    Float = 4,
    Handle = 5,
    Decimal = 6,
    /// Heads an attributed variable.
    Attributed = 8,
    Continuation = 9,
    /// Stands, for the length of one walk, where a visited variable or head was.
    Visited = 10,
    /// An intermediate result of an evaluation, in a register only.
    Scratch = 11,
}

const TAG: u64 = 0b11;
const INTEGER: u64 = 0b01;
const FLOAT: u64 = 0b10;
const SYMBOL: u64 = 0b11;
const HEAD: u64 = 0b111;
const FLOAT_ZERO: u64 = 0x8000_0000_0000_0002;

impl Cell {
    pub const MAX_ARITY: usize = (1 << 24) - 1;
    pub const MAX_INTEGER: i64 = i64::MAX >> 2;
    pub const MIN_INTEGER: i64 = i64::MIN >> 2;
    pub const ZERO: Cell = Cell::small(0);
    /// The head of an attributed variable. Its arguments are the attributes and a filler that
    /// keeps them from being overlapped.
    pub const ATTRIBUTED: Cell = Cell::of_bits(2 << 8 | (Kind::Attributed as u64) << 3 | HEAD);

    /// ```compile_fail,E0133
    /// binwam_term::Cell::from_bits(7);
    /// ```
    ///
    /// # Safety
    /// The bits must be those of a cell that is valid where it is used.
    #[inline(always)]
    pub const unsafe fn from_bits(bits: u64) -> Cell {
        Cell::of_bits(bits)
    }

    #[inline(always)]
    pub(crate) const fn of_bits(bits: u64) -> Cell {
        Cell(bits, PhantomData)
    }

    #[inline(always)]
    pub const fn bits(self) -> u64 {
        self.0
    }

    #[inline(always)]
    pub const fn reference(address: Address) -> Cell {
        Cell::of_bits(address.0 as u64)
    }

    #[inline(always)]
    pub const fn is_reference(self) -> bool {
        self.0 & TAG == 0
    }

    /// Where a reference points. The tag is dropped, so that no other cell can be made from the result.
    #[inline(always)]
    pub const fn address(self) -> Address {
        debug_assert!(self.is_reference());
        Address((self.0 & !TAG) as usize)
    }

    /// Dereferences a term in the cells that `load` reads. Gives the last reference, or the atomic
    /// cell, with what it refers to: a head, or itself if it is unbound or atomic.
    #[inline(always)]
    pub fn resolve_with(mut self, load: impl Fn(Address) -> Cell) -> (Cell, Cell) {
        while self.is_reference() {
            let next = load(self.address());
            if !next.is_reference() {
                return (if next.is_head() { self } else { next }, next);
            } else if next == self {
                break;
            }
            self = next;
        }
        (self, self)
    }

    /// An integer known to fit in 62 bits.
    #[inline(always)]
    pub const fn small(value: i64) -> Cell {
        debug_assert!(Cell::MIN_INTEGER <= value && value <= Cell::MAX_INTEGER);
        Cell::of_bits((value << 2) as u64 | INTEGER)
    }

    /// A length, offset or address as an integer; none reaches 2^61.
    #[inline(always)]
    pub const fn count(value: usize) -> Cell {
        Cell::small(value as i64)
    }

    #[inline(always)]
    pub const fn try_small(value: i64) -> Option<Cell> {
        if (value << 2) >> 2 == value { Some(Cell::small(value)) } else { None }
    }

    #[inline(always)]
    pub const fn is_small(self) -> bool {
        self.0 & TAG == INTEGER
    }

    #[inline(always)]
    pub const fn as_small(self) -> Option<i64> {
        if self.is_small() { Some(self.0 as i64 >> 2) } else { None }
    }

    /// The inverse of [`Cell::count`].
    #[inline(always)]
    pub const fn to_count(self) -> usize {
        debug_assert!(self.is_small());
        (self.0 >> 2) as usize
    }

    /// The immediate form of zero or of a float between about 1e-77 and 1e77 in magnitude, whose
    /// top three exponent bits are `011` or `100`: one of them implies the other two.
    #[inline(always)]
    pub fn try_float(value: f64) -> Option<Cell> {
        let bits = value.to_bits();
        if ((bits >> 60) & 7).wrapping_sub(3) <= 1 && bits != 0x3000_0000_0000_0000 {
            Some(Cell::of_bits(bits.rotate_left(3) & !TAG | FLOAT))
        } else if bits == 0 {
            Some(Cell::of_bits(FLOAT_ZERO))
        } else {
            None
        }
    }

    #[inline(always)]
    pub fn as_immediate_float(self) -> Option<f64> {
        if self.0 & TAG != FLOAT {
            None
        } else if self.0 == FLOAT_ZERO {
            Some(0.0)
        } else {
            Some(f64::from_bits((self.0 & !TAG | (2 - (self.0 >> 63))).rotate_right(3)))
        }
    }

    /// ```compile_fail,E0133
    /// binwam_term::Cell::symbol(binwam_term::Kind::Atom, 1 << 30);
    /// ```
    ///
    /// # Safety
    /// Before the cell goes on a heap, the index must name a live symbol of that kind.
    #[inline(always)]
    pub const unsafe fn symbol(kind: Kind, index: u32) -> Cell {
        Cell::of_symbol(kind, index)
    }

    /// The low byte of every atomic symbol of a kind.
    pub const fn tag_of(kind: Kind) -> u8 {
        Cell::of_symbol(kind, 0).0 as u8
    }

    #[inline(always)]
    pub(crate) const fn of_symbol(kind: Kind, index: u32) -> Cell {
        Cell::of_bits((index as u64) << 32 | (kind as u64) << 3 | SYMBOL)
    }

    /// Whether this is an atomic symbol of the given kind.
    #[inline(always)]
    pub const fn is(self, kind: Kind) -> bool {
        self.0 as u8 == (kind as u8) << 3 | SYMBOL as u8
    }

    #[inline(always)]
    const fn heads(self, kind: Kind) -> bool {
        self.0 as u8 == (kind as u8) << 3 | HEAD as u8
    }

    /// A handle with a mark by which the machine tells an engine's from all others without a look
    /// at the table.
    #[inline(always)]
    pub(crate) const fn marked_as_engine(self) -> Cell {
        Cell::of_bits(self.0 | 1 << 8)
    }

    #[inline(always)]
    pub const fn is_engine(self) -> bool {
        self.0 as u16 == Cell::of_symbol(Kind::Handle, 0).marked_as_engine().0 as u16
    }

    /// Whether the cell holds an index into the symbol table.
    #[inline(always)]
    pub const fn names_symbol(self) -> bool {
        self.0 & 0xC3 == SYMBOL
    }

    #[inline(always)]
    pub const fn index(self) -> u32 {
        (self.0 >> 32) as u32
    }

    #[inline(always)]
    pub(crate) const fn with_index(self, index: u32) -> Cell {
        Cell::of_bits(self.0 & 0xFFFF_FFFF | (index as u64) << 32)
    }

    #[inline(always)]
    pub const fn is_atom(self) -> bool {
        self.is(Kind::Atom)
    }

    #[inline(always)]
    pub const fn is_integer(self) -> bool {
        self.is_small() || self.is(Kind::BigInteger)
    }

    #[inline(always)]
    pub const fn is_float(self) -> bool {
        self.0 & TAG == FLOAT || self.is(Kind::Float)
    }

    #[inline(always)]
    pub const fn is_number(self) -> bool {
        self.is_integer() || self.is_float() || self.is(Kind::Rational) || self.is(Kind::Decimal)
    }

    /// The head of a structure named by this atom.
    #[inline(always)]
    pub const fn functor(self, arity: usize) -> Cell {
        assert!(self.is_atom() && arity <= Cell::MAX_ARITY);
        Cell::of_bits(self.0 | (arity as u64) << 8 | HEAD)
    }

    #[inline(always)]
    pub const fn is_head(self) -> bool {
        self.0 & HEAD == HEAD
    }

    /// Whether this heads an ordinary structure.
    #[inline(always)]
    pub const fn is_functor(self) -> bool {
        self.heads(Kind::Atom)
    }

    /// The atom that names a functor; an atom is its own name.
    #[inline(always)]
    pub const fn name(self) -> Cell {
        if self.is_continuation() {
            crate::atoms::CONTINUATION
        } else {
            Cell::of_symbol(Kind::Atom, self.index())
        }
    }

    /// The number of cells that follow this head; 0 for an atom.
    #[inline(always)]
    pub const fn arity(self) -> usize {
        (self.0 as usize >> 8) & if self.is_continuation() { 0xFF } else { Cell::MAX_ARITY }
    }

    /// [`Cell::arity`] for a cell that is known to head no continuation.
    #[inline(always)]
    pub const fn functor_arity(self) -> usize {
        debug_assert!(!self.is_continuation());
        (self.0 as usize >> 8) & Cell::MAX_ARITY
    }

    /// The head of a frame in an engine's image, which has the number of an entry for its code. No
    /// [`Heap`](crate::Heap) takes it.
    pub const fn numbered_frame(entry: u32, arity: u8) -> Cell {
        // SAFETY: it is never run.
        unsafe { Cell::continuation(entry as usize, arity) }
    }

    /// ```compile_fail,E0133
    /// binwam_term::Cell::continuation(0x1000, 1);
    /// ```
    ///
    /// # Safety
    /// `code` must be the address of live code that takes a frame of this size.
    #[inline(always)]
    pub const unsafe fn continuation(code: usize, arity: u8) -> Cell {
        debug_assert!(code >> 48 == 0);
        Cell::of_bits(
            (code as u64) << 16 | (arity as u64) << 8 | (Kind::Continuation as u64) << 3 | HEAD,
        )
    }

    #[inline(always)]
    pub const fn is_continuation(self) -> bool {
        self.heads(Kind::Continuation)
    }

    /// The address of the code that a continuation's head names.
    #[inline(always)]
    pub const fn code(self) -> usize {
        (self.0 >> 16) as usize
    }

    /// A mark that dereferencing stops at, as it does at any head.
    #[inline(always)]
    pub(crate) const fn visited(note: Address) -> Cell {
        Cell::of_bits((note.0 as u64) << 8 | (Kind::Visited as u64) << 3 | HEAD)
    }

    #[inline(always)]
    pub(crate) const fn as_visited(self) -> Option<Address> {
        if self.heads(Kind::Visited) { Some(Address((self.0 >> 8) as usize)) } else { None }
    }
}

impl fmt::Debug for Cell {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if self.is_reference() {
            write!(f, "@{}", self.address().index())
        } else if let Some(value) = self.as_small() {
            write!(f, "{value}")
        } else if let Some(value) = self.as_immediate_float() {
            write!(f, "{value:?}")
        } else if self.is_continuation() {
            write!(f, "continuation:{:x}/{}", self.code(), self.arity())
        } else if self.is_head() {
            write!(f, "#{}:{}/{}", self.0 as u8 >> 3, self.index(), self.arity())
        } else {
            write!(f, "#{}:{}", self.0 as u8 >> 3, self.index())
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn floats_in_the_common_range_are_immediate_and_exact() {
        for value in [0.0, 1.0, -1.5, 2.0e-7, 1e-76, -1e76, f64::from_bits(0x3000_0000_0000_0001)] {
            let back = Cell::try_float(value).and_then(Cell::as_immediate_float);
            assert_eq!(back.map(f64::to_bits), Some(value.to_bits()));
        }
        for value in
            [-0.0, 1e-78, 1e78, f64::NAN, f64::INFINITY, f64::from_bits(0x3000_0000_0000_0000)]
        {
            assert_eq!(Cell::try_float(value), None);
        }
    }

    #[test]
    fn small_integers_end_at_62_bits() {
        for value in [Cell::MIN_INTEGER, -1, Cell::MAX_INTEGER] {
            assert_eq!(Cell::try_small(value).and_then(Cell::as_small), Some(value));
        }
        assert_eq!(Cell::try_small(Cell::MAX_INTEGER + 1), None);
        assert_eq!(Cell::try_small(Cell::MIN_INTEGER - 1), None);
    }
}
