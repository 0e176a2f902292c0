//! Option lists.

use binwam_machine::{Call, Error};
use binwam_term::{Cell, View, atoms};

/// The options of one call, each written `Name(Value)` or `Name = Value`. Unknown ones are ignored.
pub struct Options<'m>(Vec<(&'m str, Cell)>);

impl<'m> Options<'m> {
    /// Those at an argument position; none if the call has no such argument.
    pub fn at(call: &Call<'m>, position: usize) -> Result<Options<'m>, Error> {
        if position >= call.arity() {
            return Ok(Options(Vec::new()));
        }
        let list = call.strip_module(call.module(), call.arg(position)).1;
        let read = |option: Cell| match (call.matching(option, atoms::EQUALS), call.view(option)) {
            (Some([name, value]), _) => Ok((call.atom_text_of(name)?, value)),
            (_, View::Compound(option)) if option.arity() == 1 => Ok((
                call.symbols.text(option.name()),
                call.follow(call.term_at(option.address + 1)),
            )),
            (_, View::Var(_)) => Err(Error::Instantiation),
            _ => Err(Error::Domain("option", option)),
        };
        call.items_of(list)?.into_iter().map(read).collect::<Result<_, _>>().map(Options)
    }

    pub fn get(&self, name: &str) -> Option<Cell> {
        self.0.iter().find(|(known, _)| *known == name).map(|&(_, value)| value)
    }

    pub fn alias(&self, call: &Call) -> Result<Option<Cell>, Error> {
        self.get("alias").map(|alias| call.atom_of(alias)).transpose()
    }

    /// The value of an option that must be a positive integer.
    pub fn positive(&self, call: &Call, name: &str) -> Result<Option<usize>, Error> {
        let check = |value| match usize::try_from(call.integer_of(value)?) {
            Ok(count @ 1..) => Ok(count),
            _ => Err(Error::Type("positive_integer", value)),
        };
        self.get(name).map(check).transpose()
    }
}
