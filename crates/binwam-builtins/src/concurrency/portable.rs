//! Terms that belong to no symbol table, for crossing between spaces.

use std::sync::Arc;

use binwam_machine::{Call, Error};
use binwam_term::number::Number;
use binwam_term::{Cell, Kind, StoredTerm, Symbols};

use super::hubs::Hub;

enum Symbol {
    Atom(Box<str>),
    String(Box<str>),
    Number(Number),
    Hub(Arc<Hub>),
}

pub struct PortableTerm {
    /// The indices in its symbol cells mean nothing.
    shape: StoredTerm,
    /// What those cells stand for, in their order.
    symbols: Vec<Symbol>,
}

impl PortableTerm {
    /// A term for another space. The hubs in it are shared from now on; any other handle is refused.
    pub fn export(call: &mut Call, term: Cell) -> Result<PortableTerm, Error> {
        let term = PortableTerm::new(call.store(term), call.symbols)?;
        Hub::share(term.hubs().collect(), call.symbols)?;
        Ok(term)
    }

    pub fn new(shape: StoredTerm, table: &Symbols) -> Result<PortableTerm, Error> {
        let content = |&cell: &Cell| match table.number(cell) {
            Some(number) => Ok(Symbol::Number(number)),
            None if cell.is(Kind::String) => Ok(Symbol::String(table.text(cell).into())),
            None if cell.is(Kind::Handle) => table
                .shared_object(cell)
                .map(Symbol::Hub)
                .ok_or(Error::Permission("export", "handle", cell)),
            None => Ok(Symbol::Atom(table.text(cell).into())),
        };
        let symbols = shape.as_slice().iter().filter(|cell| cell.names_symbol()).map(content);
        Ok(PortableTerm { symbols: symbols.collect::<Result<_, _>>()?, shape })
    }

    pub fn hubs(&self) -> impl Iterator<Item = Arc<Hub>> {
        self.symbols.iter().filter_map(|symbol| match symbol {
            Symbol::Hub(hub) => Some(hub.clone()),
            _ => None,
        })
    }

    /// The term with its symbols interned in a table.
    pub fn intern(&self, table: &Symbols) -> StoredTerm {
        let mut term = self.shape.clone();
        let cells = term.cells_mut().iter_mut().filter(|cell| cell.names_symbol());
        for (cell, symbol) in cells.zip(&self.symbols) {
            *cell = match symbol {
                Symbol::Atom(name) if cell.is_functor() => table.atom(name).functor(cell.arity()),
                Symbol::Atom(name) => table.atom(name),
                Symbol::String(text) => table.string(text),
                Symbol::Number(number) => table.number_cell(number.clone()),
                Symbol::Hub(hub) => table.handle(hub),
            };
        }
        term
    }

    pub fn load(&self, call: &mut Call) -> Cell {
        self.intern(call.symbols).load(call)
    }

    pub fn cells(&self) -> usize {
        self.shape.as_slice().len()
    }
}
