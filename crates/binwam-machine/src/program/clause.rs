//! A stored clause. Its symbols are pinned from when it is added until the graveyard frees it.

use std::sync::OnceLock;
use std::sync::atomic::Ordering::Acquire;
use std::sync::atomic::{AtomicU32, AtomicU64};

use binwam_compiler::{Code, Source};
use binwam_term::{Address, Cell, Compound, Object, StoredTerm, View, atoms};

use crate::Predicate;

/// Where a clause was read. The loader numbers files from 1; 0 is none.
#[derive(Clone, Copy, Default, PartialEq, Eq, Debug)]
pub struct Origin {
    pub file: u32,
    pub line: u32,
}

pub struct Clause {
    /// `Head`, or `Head :- Body` with a body that is not `true`.
    term: StoredTerm,
    /// The predicate's generations at which it was added and erased.
    pub(super) born: u64,
    pub(super) erased: AtomicU64,
    /// The serial number of the task that took it out, or 0.
    pub(super) taker: AtomicU32,
    /// Whether its body opens by saying more about the arguments than its head does.
    pub(super) has_pattern: bool,
    predicate: *const Predicate,
    /// The rule's own code, for when it is chosen by the clause store; nothing if it is too large.
    pub(super) code: OnceLock<Option<Box<Code>>>,
    origin: Origin,
}

// SAFETY: the pointer is to a predicate, which is shared and outlives its clauses' use.
unsafe impl Send for Clause {}
// SAFETY: as above.
unsafe impl Sync for Clause {}

impl Clause {
    pub(super) fn new(
        term: StoredTerm,
        predicate: &Predicate,
        born: u64,
        origin: Origin,
    ) -> Clause {
        let has_pattern = super::pattern::opening_equations(&term).next().is_some();
        Clause {
            has_pattern,
            term,
            born,
            taker: AtomicU32::new(0),
            erased: AtomicU64::new(u64::MAX),
            predicate,
            code: OnceLock::new(),
            origin,
        }
    }

    /// `Head`, or `Head :- Body`.
    #[inline]
    pub fn term(&self) -> &StoredTerm {
        &self.term
    }

    /// The clauses that a unit was compiled from, which last as long as it does.
    pub(crate) fn all_of(code: &Code) -> impl Iterator<Item = &Clause> {
        // SAFETY: a predicate's unit holds its clauses, and a clause holds its own.
        code.sources.iter().map(|&address| unsafe { &*std::ptr::with_exposed_provenance(address) })
    }

    pub fn origin(&self) -> Origin {
        self.origin
    }

    /// The program is the proof that the predicate still exists.
    pub fn predicate<'p>(&self, _program: &'p crate::Program) -> &'p Predicate {
        // SAFETY: predicates last as long as the program.
        unsafe { &*self.predicate }
    }

    #[inline]
    pub fn is_erased(&self) -> bool {
        self.erased.load(Acquire) != u64::MAX
    }

    #[inline]
    pub fn is_rule(&self) -> bool {
        self.term.as_slice()[0] == atoms::RULE
    }

    /// The head within [`Clause::term`], unless it is an atom.
    #[inline]
    pub(super) fn head(&self) -> Option<Compound> {
        let head = if self.is_rule() { self.term.as_slice()[1] } else { self.term.root() };
        if let View::Compound(head) = self.term.view(head) { Some(head) } else { None }
    }

    /// The constant, functor or variable of one of the head's arguments, counting from 0.
    #[inline(always)]
    pub(super) fn principal(&self, position: usize) -> Cell {
        let head = if self.is_rule() {
            self.term.follow(self.term.as_slice()[1]).address()
        } else {
            Address::default()
        };
        self.term.resolve(Cell::reference(head + 1 + position)).1
    }

    pub(crate) fn source(&self, module: Cell) -> Source<'_> {
        Source { term: &self.term, module, checks_occurs: false }
    }

    /// Roughly what it holds, with its places in lists and indexes.
    pub(super) fn bytes(&self) -> usize {
        size_of::<Clause>() + 64 + self.term.bytes()
    }
}

impl Object for Clause {
    fn type_name(&self) -> &'static str {
        "clause"
    }
}
