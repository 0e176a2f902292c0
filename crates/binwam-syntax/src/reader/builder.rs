//! Makes the cells of the term being read.

use binwam_term::number::Number;
use binwam_term::{Cell, Heap, Symbols, atoms};

use crate::{ErrorKind, Quotes};

pub(super) struct Builder<'a> {
    pub heap: &'a mut Heap,
    pub symbols: &'a Symbols,
}

impl Builder<'_> {
    pub fn atom(&self, text: &str) -> Cell {
        if text == "[]" { atoms::NIL } else { self.symbols.atom(text) }
    }

    pub fn number(&self, number: Number) -> Cell {
        self.symbols.number_cell(number)
    }

    pub fn compound(&mut self, name: Cell, arguments: &[Cell]) -> Result<Cell, ErrorKind> {
        if arguments.len() > Cell::MAX_ARITY {
            return Err(ErrorKind::TooManyArguments);
        }
        Ok(self.heap.structure(name, arguments))
    }

    /// What text between double or back quotes stands for.
    pub fn text(&mut self, text: &str, quotes: Quotes) -> Cell {
        let Builder { heap, symbols } = self;
        match quotes {
            Quotes::Atom => symbols.atom(text),
            Quotes::String => symbols.string(text),
            Quotes::Codes => {
                heap.list_from(text.chars().map(|c| Cell::small(c as i64)), atoms::NIL)
            }
            Quotes::Chars => heap.list_from(text.chars().map(|c| symbols.char_atom(c)), atoms::NIL),
        }
    }
}
