//! Tests of the reader and writer through their public interface.

mod diagnosis;
mod extensions;
mod operators;
mod reading;
mod round_trip;
mod scanning;
mod writing;

use binwam_syntax::{
    Dialect, OperatorTable, ReadOptions, Reader, Specifier, SyntaxError, WriteOptions, write_term,
};
use binwam_term::{Cell, Heap, Symbols};

/// All that reading and writing need.
struct World {
    dialect: Dialect,
    heap: Box<Heap>,
    symbols: Symbols,
    table: OperatorTable,
    reader: Reader,
}

impl World {
    fn new(dialect: Dialect) -> World {
        let table = if dialect.is_iso() { OperatorTable::iso() } else { OperatorTable::extended() };
        World { dialect, heap: Heap::new(), symbols: Symbols::new(), table, reader: Reader::new() }
    }

    fn op(&mut self, priority: i64, specifier: Specifier, name: &str) {
        self.table.define(priority, specifier, name, self.dialect).unwrap();
    }

    fn read_with(&mut self, text: &str, options: &ReadOptions) -> Result<Cell, SyntaxError> {
        let World { heap, symbols, table, reader, .. } = self;
        Ok(reader.read_whole(text, heap, symbols, table, options)?.term)
    }

    fn read(&mut self, text: &str) -> Result<Cell, SyntaxError> {
        self.read_with(text, &ReadOptions::new(self.dialect))
    }

    fn write(&self, term: Cell, options: &WriteOptions) -> String {
        let mut text = String::new();
        write_term(&mut text, term, &self.heap, &self.symbols, &self.table, options);
        text
    }

    /// The term without operators and with lettered variables, so equal for variants.
    fn structure(&self, term: Cell) -> String {
        self.write(term, &WriteOptions::canonical(Dialect::Swi))
    }

    /// The structure of what `text` reads as, or the name of its error.
    fn outcome(&mut self, text: &str) -> String {
        self.read(text).map_or_else(|error| error.kind.name().into(), |term| self.structure(term))
    }

    fn rewrite(&mut self, text: &str, options: &WriteOptions) -> String {
        let term = self.read(text).unwrap_or_else(|error| panic!("{text}: {error}"));
        self.write(term, options)
    }
}

/// The rows of a table of cases, each `input ⇒ expected`.
fn cases(table: &str) -> impl Iterator<Item = (&str, &str)> {
    let rows = table.lines().map(str::trim).filter(|row| !row.is_empty());
    rows.map(|row| row.split_once(" ⇒ ").unwrap())
}

/// A seeded xorshift generator.
struct Random(u64);

impl Random {
    fn below(&mut self, limit: usize) -> usize {
        self.0 ^= self.0 << 13;
        self.0 ^= self.0 >> 7;
        self.0 ^= self.0 << 17;
        (self.0 >> 16) as usize % limit
    }

    fn pick<T: Copy>(&mut self, choices: &[T]) -> T {
        choices[self.below(choices.len())]
    }
}
