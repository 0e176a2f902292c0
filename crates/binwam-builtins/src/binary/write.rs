//! Encoding a payload. Symbols are numbered as they first occur, and defined there.

use binwam_machine::{Call, Entry, Error, Image, Imager, Resumption};
use binwam_term::number::{IBig, Number};
use binwam_term::{Cell, Kind, StoredTerm};
use hashbrown::HashMap;

use super::envelope::push_number;
use super::{Engines, cell_tag, constant_tag, dependencies};
use crate::database::libraries;

/// The integers that fit in a cell's own number.
const SHORT: std::ops::Range<i64> = -(1 << 60)..1 << 60;

fn zigzag(value: i64) -> u64 {
    (value << 1 ^ value >> 63) as u64
}

struct Writer<'c, 'm> {
    call: &'c mut Call<'m>,
    bytes: Vec<u8>,
    constants: HashMap<Cell, u64>,
    functors: HashMap<Cell, u64>,
    permission: Engines,
    engines: Vec<Cell>,
}

pub fn payload(call: &mut Call, term: Cell, permission: Engines) -> Result<Vec<u8>, Error> {
    let term = call.store(term);
    let (constants, functors) = (HashMap::new(), HashMap::new());
    let mut writer =
        Writer { call, bytes: Vec::new(), constants, functors, permission, engines: Vec::new() };
    writer.term(&term)?;
    if !writer.engines.is_empty() {
        writer.all_engines()?;
    }
    Ok(writer.bytes)
}

impl Writer<'_, '_> {
    fn count(&mut self, count: usize) {
        push_number(&mut self.bytes, count as u64);
    }

    fn tagged(&mut self, tag: u64, value: u64) {
        push_number(&mut self.bytes, value << 3 | tag);
    }

    fn text(&mut self, bytes: &[u8]) {
        self.count(bytes.len());
        self.bytes.extend(bytes);
    }

    fn big(&mut self, integer: &IBig) {
        self.text(&integer.to_le_bytes());
    }

    fn term(&mut self, term: &StoredTerm) -> Result<(), Error> {
        self.cells(term.as_slice())
    }

    fn cells(&mut self, cells: &[Cell]) -> Result<(), Error> {
        self.count(cells.len());
        cells.iter().enumerate().try_for_each(|(position, &cell)| self.cell(cell, position))
    }

    /// A cell that lies outside the heap that it refers to.
    fn root(&mut self, cell: Cell) -> Result<(), Error> {
        self.cell(cell, 0)
    }

    fn cell(&mut self, cell: Cell, position: usize) -> Result<(), Error> {
        if cell.is_reference() {
            self.tagged(
                cell_tag::REFERENCE,
                zigzag(cell.address().index() as i64 - position as i64),
            );
        } else if let Some(integer) = cell.as_small().filter(|integer| SHORT.contains(integer)) {
            self.tagged(cell_tag::INTEGER, zigzag(integer));
        } else if cell.is_functor() {
            let next = self.functors.len() as u64;
            let number = *self.functors.entry(cell).or_insert(next);
            self.tagged(cell_tag::FUNCTOR, number);
            if number == next {
                self.constant(cell.name())?;
                self.count(cell.arity());
            }
        } else if cell.is_continuation() {
            self.tagged(cell_tag::FRAME, (cell.code() << 8 | cell.arity()) as u64);
        } else if cell == Cell::ATTRIBUTED {
            self.tagged(cell_tag::ATTRIBUTED, 0);
        } else if let Some(Number::Float(float)) = self.call.symbols.number(cell) {
            self.tagged(cell_tag::FLOAT, 0);
            self.bytes.extend(float.to_le_bytes());
        } else {
            self.constant(cell)?;
        }
        Ok(())
    }

    fn constant(&mut self, cell: Cell) -> Result<(), Error> {
        let (symbols, next) = (self.call.symbols, self.constants.len() as u64);
        let number = *self.constants.entry(cell).or_insert(next);
        self.tagged(cell_tag::CONSTANT, number);
        if number != next {
            return Ok(());
        }
        let mut kind = |tag| push_number(&mut self.bytes, tag);
        match symbols.number(cell) {
            Some(Number::Int(integer)) => {
                kind(constant_tag::INTEGER);
                self.big(&integer.into());
            }
            Some(Number::Big(integer)) => {
                kind(constant_tag::INTEGER);
                self.big(&integer);
            }
            Some(Number::Rational(ratio)) => {
                kind(constant_tag::RATIONAL);
                self.big(ratio.numerator());
                self.big(&ratio.denominator().clone().into());
            }
            Some(Number::Decimal(decimal)) => {
                kind(constant_tag::DECIMAL);
                self.big(&decimal.digits);
                self.count(decimal.scale);
            }
            _ if cell.is_engine() && self.permission == Engines::Allowed => {
                kind(constant_tag::ENGINE);
                self.engines.push(cell);
            }
            _ if cell.is(Kind::Handle) => {
                let why = match cell.is_engine() {
                    true => {
                        "an engine travels only with save_engine/2, or where engines are allowed"
                    }
                    false => "it has a meaning only in this process",
                };
                return Err(self.call.explained(Error::Permission("save", "handle", cell), why));
            }
            _ => {
                kind(if cell.is_atom() { constant_tag::ATOM } else { constant_tag::STRING });
                self.text(symbols.text(cell).as_bytes());
            }
        }
        Ok(())
    }

    /// Each engine in the order of its constant, with the entries that it is the first to need.
    fn all_engines(&mut self) -> Result<(), Error> {
        let mut imager = Imager::new(&super::steps(self.call.runtime));
        let (mut engines_done, mut entries_done) = (0, 0);
        while let Some(&handle) = self.engines.get(engines_done) {
            let image = imager.image_of(self.call, handle)?;
            self.count(imager.entries.len() - entries_done);
            for entry in &imager.entries[entries_done..] {
                self.count(matches!(entry, Entry::Clause(_)).into());
                match entry {
                    Entry::Step(name) => self.text(name.as_bytes()),
                    Entry::Clause(clause) => self.term(clause)?,
                }
            }
            match image {
                Some(image) => self.image(&image)?,
                None => self.count(0),
            }
            (engines_done, entries_done) = (engines_done + 1, imager.entries.len());
        }
        self.program()
    }

    fn image(&mut self, image: &Image) -> Result<(), Error> {
        self.count(match image.resumption {
            Resumption::Start => 1,
            Resumption::Backtrack => 2,
            Resumption::Proceed => 3,
        });
        self.cells(&image.heap)?;
        self.count(image.trail.len());
        for entry in &image.trail {
            self.count(entry.address.index());
            self.cell(entry.old, entry.address.index())?;
        }
        self.count(image.choices.len());
        for choice in &image.choices {
            for count in [choice.entry, choice.trail_length, choice.heap_length, choice.slots.len()]
            {
                self.count(count);
            }
            choice
                .slots
                .iter()
                .chain([&choice.continuation])
                .try_for_each(|&cell| self.root(cell))?;
        }
        image.registers.iter().try_for_each(|&cell| self.root(cell))?;
        for count in [image.frozen, image.keeps_order.into(), image.stack_limit.unwrap_or(0)] {
            self.count(count);
        }
        let names = crate::base::global_names::global_names(self.call);
        let globals: Vec<_> = image.globals.iter().filter(|own| own.0 < names.len()).collect();
        self.count(globals.len());
        for &&(number, slot) in &globals {
            self.constant(names[number])?;
            self.root(slot)?;
        }
        for terms in [image.posted.as_slice(), &image.bags] {
            self.count(terms.len());
            terms.iter().try_for_each(|term| self.term(term))?;
        }
        Ok(())
    }

    /// What the engines need of the program: library files, and predicates with their digests.
    fn program(&mut self) -> Result<(), Error> {
        let mut files = libraries::loaded_files(self.call);
        files.retain(|(_, module)| self.constants.contains_key(module));
        files.sort_unstable_by_key(|&(name, _)| name);
        self.count(files.len());
        files.iter().for_each(|(name, _)| self.text(name.as_bytes()));
        let names = self.constants.keys().copied().filter(|cell| cell.is_atom()).collect();
        let predicates = dependencies::reached_from(self.call, names);
        self.count(predicates.len());
        for (predicate, digest) in predicates {
            self.constant(predicate.module())?;
            self.root(predicate.functor())?;
            self.bytes.extend(digest);
        }
        Ok(())
    }
}
