//! Terms that belong to no symbol table, for crossing between spaces.

use std::sync::Arc;

use binwam_machine::{Call, Error};
use binwam_term::number::Number;
use binwam_term::{Cell, Kind, StoredTerm, Symbols};

use super::hubs::Hub;
use super::link::HubLink;
use crate::base::host::HostValue;

#[derive(Clone)]
pub enum Symbol {
    Atom(Box<str>),
    String(Box<str>),
    Number(Number),
    Hub(HubLink),
    Host(Arc<HostValue>),
}

#[derive(Clone)]
pub struct PortableTerm {
    /// The indices in its symbol cells mean nothing.
    shape: StoredTerm,
    /// What those cells stand for, in their order.
    symbols: Vec<Symbol>,
}

impl PortableTerm {
    /// A term for another space. The hubs in it are shared from now on; any other handle but a host's value is refused.
    pub fn export(call: &mut Call, term: Cell) -> Result<PortableTerm, Error> {
        let shape = call.store(term);
        // Each occurrence of a text gets its own copy.
        let bytes = shape.as_slice().iter().map(|&cell| call.symbols.text(cell).len()).sum();
        call.allow_bytes(bytes)?;
        let term = PortableTerm::new(shape, call.symbols)?;
        Hub::share(term.hubs().collect(), call.symbols)?;
        Ok(term)
    }

    pub fn new(shape: StoredTerm, table: &Symbols) -> Result<PortableTerm, Error> {
        let content = |&cell: &Cell| match table.number(cell) {
            Some(number) => Ok(Symbol::Number(number)),
            None if cell.is(Kind::String) => Ok(Symbol::String(table.text(cell).into())),
            None if cell.is(Kind::Handle) => table
                .shared_object(cell)
                .map(|hub| Symbol::Hub(HubLink(hub)))
                .or_else(|| table.shared_object(cell).map(Symbol::Host))
                .ok_or(Error::Permission("export", "handle", cell)),
            None => Ok(Symbol::Atom(table.text(cell).into())),
        };
        let symbols = shape.as_slice().iter().filter(|cell| cell.names_symbol()).map(content);
        Ok(PortableTerm { symbols: symbols.collect::<Result<_, _>>()?, shape })
    }

    /// From a term whose symbol cells hold positions in `symbols`.
    pub fn from_indexed(shape: StoredTerm, symbols: &[Symbol]) -> PortableTerm {
        let named = shape.as_slice().iter().filter(|cell| cell.names_symbol());
        let symbols = named.map(|cell| symbols[cell.index() as usize].clone()).collect();
        PortableTerm { shape, symbols }
    }

    /// A term whose symbol cells mean nothing, and what they stand for, in their order.
    pub fn into_parts(self) -> (StoredTerm, Vec<Symbol>) {
        (self.shape, self.symbols)
    }

    pub fn bytes(&self) -> usize {
        let own = |symbol: &Symbol| match symbol {
            Symbol::Atom(text) | Symbol::String(text) => text.len(),
            Symbol::Number(number) => number.bytes(),
            Symbol::Hub(_) | Symbol::Host(_) => 0,
        };
        self.shape.bytes()
            + size_of_val(&*self.symbols)
            + self.symbols.iter().map(own).sum::<usize>()
    }

    pub(super) fn hubs(&self) -> impl Iterator<Item = Arc<Hub>> {
        self.symbols.iter().filter_map(|symbol| match symbol {
            Symbol::Hub(hub) => Some(hub.0.clone()),
            _ => None,
        })
    }

    /// The term with its symbols interned in a table.
    pub fn intern(&self, table: &Symbols) -> StoredTerm {
        let mut term = self.shape.clone();
        let mut symbols = self.symbols.iter();
        term.replace_symbols(|_| match symbols.next().expect("each symbol cell has one") {
            Symbol::Atom(name) => table.atom(name),
            Symbol::String(text) => table.string(text),
            Symbol::Number(number) => table.number_cell(number.clone()),
            Symbol::Hub(hub) => hub.handle(table),
            Symbol::Host(value) => table.handle(value),
        });
        term
    }

    pub fn load(&self, call: &mut Call) -> Cell {
        self.intern(call.symbols).load(call)
    }

    pub fn cells(&self) -> usize {
        self.shape.as_slice().len()
    }
}
