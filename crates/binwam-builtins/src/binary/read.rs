//! Decoding a payload that may be anything.
//!
//! Invariant: every item takes at least a byte, and no count is believed beyond the bytes that are
//! left, so memory stays in proportion to the input.

use std::sync::Arc;

use binwam_machine::{Call, ChoiceImage, Entry, Error, Image, Restorer, Resumption};
use binwam_term::number::{Decimal, IBig, Number, Rational};
use binwam_term::{Address, Cell, StoredTerm, TrailEntry};

use super::envelope::take_number;
use super::{Engines, cell_tag, constant_tag, dependencies, envelope};
use crate::database::libraries;

const MALFORMED: Error = Error::Syntax(envelope::MALFORMED);
/// More cells, or entries, than any machine holds.
const FAR: u64 = 1 << 40;

fn unzigzag(number: u64) -> i64 {
    (number >> 1) as i64 ^ -((number & 1) as i64)
}

struct Reader<'b, 'c, 'm> {
    call: &'c mut Call<'m>,
    bytes: &'b [u8],
    constants: Vec<Cell>,
    functors: Vec<Cell>,
    permission: Engines,
    engines: Vec<Cell>,
}

pub fn term(call: &mut Call, bytes: &[u8], permission: Engines) -> Result<Cell, Error> {
    let (constants, functors) = (Vec::new(), Vec::new());
    let mut reader = Reader { call, bytes, constants, functors, permission, engines: Vec::new() };
    let term = reader.term()?;
    if !reader.engines.is_empty() {
        reader.all_engines()?;
    }
    if !reader.bytes.is_empty() {
        return Err(MALFORMED);
    }
    if term.as_slice().contains(&Cell::ATTRIBUTED) {
        load_hooks(reader.call, &reader.constants)?;
    }
    call.reserve(term.as_slice().len())?;
    Ok(term.load(call))
}

/// Loads the libraries that these constants may name as the modules of attributes. A hook is called
/// by its module's name, which loads nothing.
fn load_hooks(call: &mut Call, constants: &[Cell]) -> Result<(), Error> {
    for file in binwam_prolog_lib::files() {
        let module = file.name.strip_prefix("library/").map(|name| call.atom(name));
        if module.is_some_and(|it| constants.contains(&it))
            && file.text.contains("\nattr_unify_hook(")
        {
            libraries::load_file(call, file.name)?;
        }
    }
    Ok(())
}

impl<'b> Reader<'b, '_, '_> {
    #[inline]
    fn number(&mut self) -> Result<u64, Error> {
        take_number(&mut self.bytes).map_err(|_| MALFORMED)
    }

    fn below(&mut self, bound: u64) -> Result<usize, Error> {
        let number = Some(self.number()?).filter(|&number| number < bound);
        number.and_then(|number| number.try_into().ok()).ok_or(MALFORMED)
    }

    /// How many items follow.
    fn count(&mut self) -> Result<usize, Error> {
        self.below(self.bytes.len() as u64)
    }

    fn list<T>(
        &mut self,
        mut item: impl FnMut(&mut Self) -> Result<T, Error>,
    ) -> Result<Vec<T>, Error> {
        (0..self.count()?).map(|_| item(self)).collect()
    }

    fn take(&mut self, length: usize) -> Result<&'b [u8], Error> {
        self.bytes.split_off(..length).ok_or(MALFORMED)
    }

    fn counted(&mut self) -> Result<&'b [u8], Error> {
        let length = self.count()?;
        self.take(length)
    }

    fn text(&mut self) -> Result<&'b str, Error> {
        str::from_utf8(self.counted()?).map_err(|_| MALFORMED)
    }

    fn big(&mut self) -> Result<IBig, Error> {
        Ok(IBig::from_le_bytes(self.counted()?))
    }

    fn term(&mut self) -> Result<StoredTerm, Error> {
        StoredTerm::from_cells(self.cells()?).ok_or(MALFORMED)
    }

    fn cells(&mut self) -> Result<Vec<Cell>, Error> {
        let count = self.count()?;
        self.call.allow_bytes(count * size_of::<Cell>())?;
        (0..count).map(|position| self.cell(position)).collect()
    }

    fn root(&mut self) -> Result<Cell, Error> {
        self.cell(0)
    }

    fn cell(&mut self, position: usize) -> Result<Cell, Error> {
        let number = self.number()?;
        match (number & 7, number >> 3) {
            (cell_tag::REFERENCE, distance) => {
                let target = position as i64 + unzigzag(distance);
                let target = (0..FAR as i64).contains(&target).then_some(target as usize);
                Ok(Cell::reference(Address::of_index(target.ok_or(MALFORMED)?)))
            }
            (cell_tag::INTEGER, value) => Ok(Cell::small(unzigzag(value))),
            (cell_tag::CONSTANT, number) => self.constant(number),
            (cell_tag::FUNCTOR, number) => {
                if number == self.functors.len() as u64 {
                    let (name, arity) = (self.atom()?, self.below(Cell::MAX_ARITY as u64 + 1)?);
                    self.functors.push(name.functor(arity));
                }
                self.functors.get(number as usize).copied().ok_or(MALFORMED)
            }
            (cell_tag::FLOAT, 0) => {
                let bytes = self.take(8)?.try_into().map_err(|_| MALFORMED)?;
                Ok(self.call.symbols.float(f64::from_le_bytes(bytes)))
            }
            (cell_tag::ATTRIBUTED, 0) => Ok(Cell::ATTRIBUTED),
            (cell_tag::FRAME, frame @ ..FAR) => Ok(Cell::numbered_frame(
                (frame >> 8).try_into().map_err(|_| MALFORMED)?,
                frame as u8,
            )),
            _ => Err(MALFORMED),
        }
    }

    fn atom(&mut self) -> Result<Cell, Error> {
        let number = Some(self.number()?).filter(|number| number & 7 == cell_tag::CONSTANT);
        Some(self.constant(number.ok_or(MALFORMED)? >> 3)?)
            .filter(|own| own.is_atom())
            .ok_or(MALFORMED)
    }

    fn constant(&mut self, number: u64) -> Result<Cell, Error> {
        if number == self.constants.len() as u64 {
            let constant = self.definition()?;
            self.constants.push(constant);
        }
        self.constants.get(number as usize).copied().ok_or(MALFORMED)
    }

    fn definition(&mut self) -> Result<Cell, Error> {
        let symbols = self.call.symbols;
        let number = match self.number()? {
            constant_tag::ATOM => return Ok(symbols.atom(self.text()?)),
            constant_tag::STRING => return Ok(symbols.string(self.text()?)),
            constant_tag::INTEGER => self.big()?.into(),
            constant_tag::RATIONAL => match (self.big()?, self.big()?) {
                (_, denominator) if denominator <= IBig::ZERO => return Err(MALFORMED),
                (numerator, denominator) => {
                    Rational::from_parts_signed(numerator, denominator).into()
                }
            },
            constant_tag::DECIMAL => {
                let (digits, scale) = (self.big()?, self.below(FAR)?);
                // Writing it, or adding to it, takes a digit for each place.
                self.call.allow_bytes(scale)?;
                if scale > self.call.settings().stack_limit {
                    return Err(Error::Resource("memory"));
                }
                Number::Decimal(Arc::new(Decimal { digits, scale }))
            }
            constant_tag::ENGINE if self.permission == Engines::Allowed => {
                self.engines.push(self.call.new_engine_handle());
                return Ok(self.engines[self.engines.len() - 1]);
            }
            constant_tag::ENGINE => return Err(Error::Syntax("engine_in_binary_data")),
            _ => return Err(MALFORMED),
        };
        Ok(symbols.number_cell(number))
    }

    fn all_engines(&mut self) -> Result<(), Error> {
        let (mut entries, mut images) = (Vec::new(), Vec::new());
        while images.len() < self.engines.len() {
            entries.extend(self.list(|reader| match reader.below(2)? {
                0 => Ok(Entry::Step(reader.text()?.into())),
                _ => Ok(Entry::Clause(reader.term()?)),
            })?);
            images.push(self.image()?);
        }
        self.program()?;
        let steps = super::steps(self.call.runtime);
        let restorer = Restorer::new(self.call, &steps, entries)?;
        let mut engines = self.engines.iter().zip(images);
        engines.try_for_each(|(&handle, image)| {
            image.map_or(Ok(()), |image| restorer.restore(self.call, handle, image))
        })
    }

    fn image(&mut self) -> Result<Option<Image>, Error> {
        let resumptions = [Resumption::Start, Resumption::Backtrack, Resumption::Proceed];
        let Some(resumption) = self.below(4)?.checked_sub(1) else { return Ok(None) };
        Ok(Some(Image {
            resumption: resumptions[resumption],
            heap: self.cells()?,
            trail: self.list(|reader| {
                let position = reader.below(FAR)?;
                Ok(TrailEntry { address: Address::of_index(position), old: reader.cell(position)? })
            })?,
            choices: self.list(|reader| {
                Ok(ChoiceImage {
                    entry: reader.below(FAR)?,
                    trail_length: reader.below(FAR)?,
                    heap_length: reader.below(FAR)?,
                    slots: reader.list(Reader::root)?,
                    continuation: reader.root()?,
                })
            })?,
            registers: [self.root()?, self.root()?],
            frozen: self.below(FAR)?,
            keeps_order: self.below(2)? == 1,
            stack_limit: Some(self.below(u64::MAX)?).filter(|&limit| limit > 0),
            globals: self.list(|reader| {
                let name = reader.atom()?;
                Ok((crate::base::global_names::global_number(reader.call, name), reader.root()?))
            })?,
            posted: self.list(Reader::term)?.pop(),
            bags: self.list(Reader::term)?,
        }))
    }

    fn program(&mut self) -> Result<(), Error> {
        for name in self.list(Reader::text)? {
            libraries::load_file(self.call, name)?;
        }
        for _ in 0..self.count()? {
            let (module, functor) = (self.atom()?, self.root()?);
            let digest = self.take(dependencies::DIGEST_BYTES)?;
            if !functor.is_functor() {
                return Err(MALFORMED);
            }
            dependencies::check(self.call, module, functor, digest)?;
        }
        Ok(())
    }
}
