//! Reading terms out of a run of cells: a heap's or a stored term's.
//!
//! A structure that is a last argument may start in that argument's cell, so `[a,b]` is five cells:
//!
//! ```text
//! | './2' | a | './2' | b | [] |
//! ```
//!
//! Reading an argument therefore gives a reference to its cell when the cell holds a head.

use crate::{Address, Cell, Kind, atoms};

/// Cells in which references are offsets from the first.
#[repr(transparent)]
pub struct Cells([Cell]);

/// A dereferenced term.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum View {
    /// A reference to an unbound variable, plain or attributed.
    Var(Cell),
    Atomic(Cell),
    Compound(Compound),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Compound {
    pub functor: Cell,
    pub address: Address,
}

impl Compound {
    #[inline(always)]
    pub fn name(self) -> Cell {
        self.functor.name()
    }

    #[inline(always)]
    pub fn arity(self) -> usize {
        self.functor.arity()
    }

    #[inline(always)]
    pub fn term(self) -> Cell {
        Cell::reference(self.address)
    }
}

/// What follows the last element of a list.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum ListEnd {
    Nil,
    /// A partial list, ending in this variable.
    Var(Cell),
    /// Any other term; for a cyclic list, a list cell on the cycle.
    Other(Cell),
}

impl Cells {
    #[inline(always)]
    pub fn new(cells: &[Cell]) -> &Cells {
        // SAFETY: `Cells` is a transparent wrapper of the slice.
        unsafe { &*(std::ptr::from_ref(cells) as *const Cells) }
    }

    #[inline(always)]
    pub fn as_slice(&self) -> &[Cell] {
        &self.0
    }

    /// Whether the cells are whole structures and loose terms, with a head only where a structure may
    /// start, and with every chain of references ending within them.
    pub fn is_well_formed(&self) -> bool {
        let mut inside = 0usize;
        let fits = |&cell: &Cell| {
            let may_start = inside <= 1;
            inside = if cell.is_head() { cell.arity() } else { inside.saturating_sub(1) };
            match cell.is_reference() {
                true => cell.bits() % 8 == 0 && cell.address().index() < self.0.len(),
                false => !cell.is(Kind::Scratch) && (may_start || !cell.is_head()),
            }
        };
        self.0.iter().all(fits) && inside == 0 && self.references_end()
    }

    /// Each walk marks the cells that it passes with its own number, and stops at any mark.
    fn references_end(&self) -> bool {
        let next = |position: usize| {
            let cell = self.0[position];
            cell.is_reference().then(|| cell.address().index()).filter(|&target| target != position)
        };
        let mut walks = vec![usize::MAX; self.0.len()];
        (0..self.0.len()).all(|start| {
            let mut position = start;
            while let Some(target) = next(position) {
                if walks[position] != usize::MAX {
                    return walks[position] != start;
                }
                (walks[position], position) = (start, target);
            }
            true
        })
    }

    /// The raw cell at an address, which may be a head.
    #[inline(always)]
    pub fn at(&self, address: Address) -> Cell {
        self.0[address.index()]
    }

    /// The term that the cell at an address stands for.
    #[inline(always)]
    pub fn term_at(&self, address: Address) -> Cell {
        let cell = self.at(address);
        if cell.is_head() { Cell::reference(address) } else { cell }
    }

    /// Dereferences a term. The second cell is what the first refers to: a head, or the first
    /// itself if that is unbound or atomic.
    #[inline(always)]
    pub fn resolve(&self, term: Cell) -> (Cell, Cell) {
        term.resolve_with(|address| self.at(address))
    }

    /// Dereferences a term to an atomic cell, or a reference to a variable or a head.
    #[inline(always)]
    pub fn follow(&self, term: Cell) -> Cell {
        self.resolve(term).0
    }

    #[inline(always)]
    pub fn view(&self, term: Cell) -> View {
        let (term, content) = self.resolve(term);
        if !term.is_reference() {
            View::Atomic(term)
        } else if content == term || content == Cell::ATTRIBUTED {
            View::Var(term)
        } else {
            View::Compound(Compound { functor: content, address: term.address() })
        }
    }

    #[inline]
    pub fn is_var(&self, term: Cell) -> bool {
        matches!(self.view(term), View::Var(_))
    }

    /// The argument at a position counted from 0, not dereferenced.
    #[inline(always)]
    pub fn arg(&self, compound: Compound, position: usize) -> Cell {
        debug_assert!(position < compound.arity());
        self.term_at(compound.address + 1 + position)
    }

    pub fn args(
        &self,
        compound: Compound,
    ) -> impl DoubleEndedIterator<Item = Cell> + ExactSizeIterator {
        (0..compound.arity()).map(move |position| self.arg(compound, position))
    }

    /// The dereferenced arguments of `term`, if it is a structure with this name and arity `N`.
    #[inline]
    pub fn matching<const N: usize>(&self, term: Cell, name: Cell) -> Option<[Cell; N]> {
        let (term, content) = self.resolve(term);
        (content == name.functor(N)).then(|| {
            std::array::from_fn(|position| {
                self.follow(Cell::reference(term.address() + 1 + position))
            })
        })
    }

    /// The continuation after a frame.
    #[inline]
    pub fn next_frame(&self, frame: Cell) -> Cell {
        self.term_at(frame.address() + self.at(frame.address()).arity())
    }

    /// The frames of a continuation, the innermost first, each with its head.
    #[inline]
    pub fn frames(&self, mut continuation: Cell) -> impl Iterator<Item = (Address, Cell)> {
        std::iter::from_fn(move || {
            let frame = continuation.is_reference().then(|| continuation.address())?;
            continuation = self.next_frame(continuation);
            Some((frame, self.at(frame)))
        })
    }

    /// The attributes of an attributed variable.
    pub fn attributes(&self, term: Cell) -> Option<Cell> {
        let (term, content) = self.resolve(term);
        (content == Cell::ATTRIBUTED).then(|| self.term_at(term.address() + 1))
    }

    /// Passes each element, not dereferenced, to `visit`. Stops on a cyclic list, having gone
    /// round at most three times.
    #[inline]
    pub fn walk_list(&self, list: Cell, mut visit: impl FnMut(Cell)) -> ListEnd {
        let (mut rest, mut content) = self.resolve(list);
        let (mut landmark, mut steps) = (rest, 0usize);
        while content == atoms::LIST {
            visit(self.term_at(rest.address() + 1));
            (rest, content) = (Cell::reference(rest.address() + 2), self.at(rest.address() + 2));
            // An overlapped tail lies further up, so a cycle has a reference somewhere.
            if content == atoms::LIST {
                continue;
            }
            (rest, content) = self.resolve(rest);
            if rest == landmark {
                return ListEnd::Other(rest);
            }
            steps += 1;
            if steps.is_power_of_two() {
                landmark = rest;
            }
        }
        match self.view(rest) {
            View::Atomic(atoms::NIL) => ListEnd::Nil,
            View::Var(variable) => ListEnd::Var(variable),
            _ => ListEnd::Other(rest),
        }
    }

    /// The dereferenced elements of a list, and how it ends.
    #[inline]
    pub fn list_items(&self, list: Cell) -> (Vec<Cell>, ListEnd) {
        let mut items = Vec::with_capacity(16);
        let end = self.walk_list(list, |item| items.push(self.follow(item)));
        (items, end)
    }

    /// Removes `Module:` prefixes. Gives the innermost module, or `module`, and the rest.
    #[inline(always)]
    pub fn strip_module(&self, module: Cell, term: Cell) -> (Cell, Cell) {
        let (term, content) = self.resolve(term);
        if content == atoms::QUALIFIED { self.strip_modules(module, term) } else { (module, term) }
    }

    fn strip_modules(&self, mut module: Cell, mut term: Cell) -> (Cell, Cell) {
        // More prefixes than cells can only be a cycle.
        for _ in 0..self.0.len() {
            match self.matching(term, atoms::COLON) {
                Some([inner, rest]) if inner.is_atom() => (module, term) = (inner, rest),
                _ => break,
            }
        }
        (module, term)
    }
}
