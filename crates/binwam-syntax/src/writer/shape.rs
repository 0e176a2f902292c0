//! Terms as the writer sees them: with text and values in place of symbols.

use binwam_term::number::Number;
use binwam_term::{Address, Cell, Cells, Kind, Symbols, View};

#[derive(Clone, Copy)]
pub(super) struct Compound<'a> {
    pub name: &'a str,
    pub arity: usize,
    /// The index of its head cell, which tells it from every other compound term.
    pub place: usize,
}

pub(super) enum Shape<'a> {
    /// A variable, by the index of its cell.
    Variable(usize),
    Atom(&'a str),
    String(&'a str),
    Number(Number),
    Handle(Cell),
    Compound(Compound<'a>),
}

#[derive(Clone, Copy)]
pub(super) struct Terms<'a> {
    pub cells: &'a Cells,
    pub symbols: &'a Symbols,
}

impl<'a> Terms<'a> {
    #[inline]
    pub fn shape(self, term: Cell) -> Shape<'a> {
        match self.cells.view(term) {
            View::Var(variable) => Shape::Variable(variable.address().index()),
            View::Atomic(cell) if cell.is_atom() => Shape::Atom(self.symbols.text(cell)),
            View::Atomic(cell) if cell.is(Kind::String) => Shape::String(self.symbols.text(cell)),
            View::Atomic(cell) => {
                self.symbols.number(cell).map_or(Shape::Handle(cell), Shape::Number)
            }
            View::Compound(compound) => Shape::Compound(Compound {
                name: self.symbols.text(compound.name()),
                arity: compound.arity(),
                place: compound.address.index(),
            }),
        }
    }

    /// The argument at an index counted from 0.
    pub fn argument(self, compound: Compound, index: usize) -> Cell {
        self.cells.term_at(Address::of_index(compound.place) + 1 + index)
    }
}
