//! The options of engines, hubs and threads. Of two with one name the first counts.

use binwam_machine::{Call, Error};
use binwam_term::Cell;

use crate::base::options::{Choice, options_in_dict};

/// The options of one call, each written `Name(Value)` or `Name = Value`. Unknown ones are ignored.
pub struct Options<'m>(Vec<Choice<'m>>);

impl<'m> Options<'m> {
    /// Those at an argument position; none if the call has no such argument.
    pub fn at(call: &Call<'m>, position: usize) -> Result<Options<'m>, Error> {
        if position >= call.arity() {
            return Ok(Options(Vec::new()));
        }
        let list = call.strip_module(call.module(), call.arg(position)).1;
        if let Some(choices) = options_in_dict(call, list, "option") {
            return choices.map(Options);
        }
        let read = |option| Choice::in_any_mode(call, option, "option");
        call.items_of(list)?.into_iter().map(read).collect::<Result<_, _>>().map(Options)
    }

    pub fn get(&self, name: &str) -> Option<Cell> {
        self.0.iter().find(|choice| choice.name == name).map(|choice| choice.value)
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
