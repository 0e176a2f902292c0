//! The keys by which indexes find clauses: hashes of some *columns* of a goal or a head.
//!
//! Invariant: a goal and a head that unify, and that both have a key in some columns, have the same.

use binwam_term::{Cell, Cells};
use smallvec::SmallVec;

use super::Clause;
use super::pattern::opening_equations;

/// Why clauses are looked for.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Purpose {
    /// Then the unifications that open a body count as part of the head.
    Call,
    Inspection,
}

#[derive(Clone, PartialEq, Eq)]
pub(super) enum Column {
    /// The principal cells of an argument and of its parts along a path. Positions count from 0.
    Part { argument: usize, path: Box<[u32]> },
    /// The first so many principal cells of an argument, depth first.
    Whole { argument: usize, cells: usize },
}

/// The arguments of a goal or a head.
pub(super) trait Arguments {
    fn argument(&self, position: usize) -> Cell;

    /// As [`Cells::resolve`].
    fn resolve(&self, term: Cell) -> (Cell, Cell);
}

pub(super) struct Goal<'g>(pub &'g Cells, pub &'g [Cell]);

impl Arguments for Goal<'_> {
    #[inline(always)]
    fn argument(&self, position: usize) -> Cell {
        self.1[position]
    }

    #[inline(always)]
    fn resolve(&self, term: Cell) -> (Cell, Cell) {
        self.0.resolve(term)
    }
}

pub(super) struct Head<'c> {
    cells: &'c Cells,
    head: Cell,
    equations: SmallVec<[[Cell; 2]; 2]>,
}

impl Head<'_> {
    #[inline]
    pub fn of(clause: &Clause, purpose: Purpose) -> Head<'_> {
        let mut equations = SmallVec::new();
        if clause.has_pattern && purpose == Purpose::Call {
            equations.extend(opening_equations(clause.term()));
        }
        Head {
            cells: clause.term(),
            head: clause.head().map_or(Cell::ZERO, |head| head.term()),
            equations,
        }
    }
}

impl Arguments for Head<'_> {
    #[inline(always)]
    fn argument(&self, position: usize) -> Cell {
        Cell::reference(self.head.address() + 1 + position)
    }

    #[inline(always)]
    fn resolve(&self, term: Cell) -> (Cell, Cell) {
        let found = self.cells.resolve(term);
        let equation = self.equations.iter().find(|[variable, _]| *variable == found.0);
        equation.map_or(found, |&[_, value]| self.cells.resolve(value))
    }
}

#[inline(always)]
pub(super) fn is_bound(content: Cell) -> bool {
    !content.is_reference() && content != Cell::ATTRIBUTED
}

#[inline(always)]
pub(super) fn mix(hash: u64, cell: Cell) -> u64 {
    let product = u128::from(hash ^ cell.bits()) * 0x9E37_79B9_7F4A_7C15;
    product as u64 ^ (product >> 64) as u64
}

/// The argument of a resolved term at a position, if it has one.
#[inline(always)]
pub(super) fn part_of((term, content): (Cell, Cell), position: usize) -> Option<Cell> {
    (content.is_functor() && position < content.functor_arity())
        .then(|| Cell::reference(term.address() + 1 + position))
}

impl Column {
    pub fn of_argument(argument: usize) -> Column {
        Column::Part { argument, path: Box::default() }
    }

    /// Adds this column to a hash; nothing if it meets a variable.
    #[inline(always)]
    pub fn add_to(&self, mut hash: u64, terms: &impl Arguments) -> Option<u64> {
        let (argument, path) = match self {
            Column::Part { argument, path } => (*argument, path),
            &Column::Whole { argument, cells } => {
                return walk_whole(terms, argument, cells, |cell| hash = mix(hash, cell))
                    .then_some(hash);
            }
        };
        let (mut found, mut path) = (terms.resolve(terms.argument(argument)), path.iter());
        while is_bound(found.1) {
            hash = mix(hash, found.1);
            match path.next().and_then(|&position| part_of(found, position as usize)) {
                Some(part) => found = terms.resolve(part),
                None => return Some(hash),
            }
        }
        None
    }
}

/// Visits up to `cells` principal cells of an argument, depth first. Tells whether it met no variable.
#[inline(never)]
pub(super) fn walk_whole(
    terms: &impl Arguments,
    argument: usize,
    cells: usize,
    mut visit: impl FnMut(Cell),
) -> bool {
    let mut pending: SmallVec<[(Cell, usize); 16]> = SmallVec::new();
    let (mut term, mut siblings) = (terms.argument(argument), 0);
    for _ in 0..cells {
        let found = terms.resolve(term);
        if !is_bound(found.1) {
            return false;
        }
        visit(found.1);
        if let Some(first) = part_of(found, 0) {
            pending.extend((siblings > 0).then_some((term, siblings)));
            (term, siblings) = (first, found.1.functor_arity() - 1);
            continue;
        }
        if siblings == 0 {
            let Some(outer) = pending.pop() else { break };
            (term, siblings) = outer;
        }
        (term, siblings) = (Cell::reference(term.address() + 1), siblings - 1);
    }
    true
}

/// The key in these columns, which is never 0; nothing if one is unbound.
#[inline(always)]
pub(super) fn key(columns: &[Column], terms: &impl Arguments) -> Option<u64> {
    columns.iter().try_fold(0, |hash, column| column.add_to(hash, terms)).map(|hash| hash | 1 << 63)
}
