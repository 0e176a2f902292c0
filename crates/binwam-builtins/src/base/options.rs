//! Option lists, for which a dict will do. ISO mode refuses what it does not know; otherwise unknown options are ignored.

use binwam_machine::{Call, Error};
use binwam_syntax::dict::Dict;
use binwam_term::{Cell, View, atoms};
use parking_lot::Mutex;

/// One `Name(Value)` or `Name = Value`.
#[derive(Clone, Copy)]
pub struct Choice<'m> {
    pub name: &'m str,
    pub value: Cell,
    pub term: Cell,
    /// The domain of the list's elements, such as `write_option`.
    domain: &'static str,
}

/// A dict's entries as a list of `Key(Value)`. Any other term stays as it is.
pub fn as_list(call: &mut Call, options: Cell) -> Result<Cell, Error> {
    let Some(choices) = options_in_dict(call, options, "option") else { return Ok(options) };
    let choices = choices?;
    call.reserve(4 * choices.len() + 1)?;
    let items: Vec<Cell> = choices.iter().map(|own| call.term(own.name, &[own.value])).collect();
    Ok(call.list_of(&items))
}

/// The options that a term holds, if it is a dict.
pub fn options_in_dict<'m>(
    call: &Call<'m>,
    term: Cell,
    domain: &'static str,
) -> Option<Result<Vec<Choice<'m>>, Error>> {
    let choice = |(key, value)| Ok(Choice { name: call.atom_text_of(key)?, value, term, domain });
    Some(Dict::of(call, term)?.entries(call).map(choice).collect())
}

/// The options in a proper list or a dict.
/// Outside ISO mode a bare name, if it is known, has the value `true`.
pub fn options_of<'m>(
    call: &Call<'m>,
    list: Cell,
    domain: &'static str,
) -> Result<Vec<Choice<'m>>, Error> {
    if let Some(choices) = options_in_dict(call, list, domain) {
        return choices;
    }
    let items = call.items_of(list)?;
    if items.iter().any(|&item| call.is_var(item)) {
        return Err(Error::Instantiation);
    }
    let choice = |term: Cell| match term.is_atom() && !call.is_iso() {
        true => Ok(Choice { name: call.symbols.text(term), value: atoms::TRUE, term, domain }),
        false => Choice::of(call, term, domain),
    };
    items.into_iter().map(choice).collect()
}

impl<'m> Choice<'m> {
    /// ISO mode refuses `Name = Value`.
    pub fn of(call: &Call<'m>, term: Cell, domain: &'static str) -> Result<Choice<'m>, Error> {
        match call.matching(term, atoms::EQUALS) {
            Some([name, _]) if call.is_iso() || !name.is_atom() => Err(Error::Domain(domain, term)),
            _ => Choice::in_any_mode(call, term, domain),
        }
    }

    /// For a predicate that the standard does not have.
    pub fn in_any_mode(
        call: &Call<'m>,
        term: Cell,
        domain: &'static str,
    ) -> Result<Choice<'m>, Error> {
        let (name, value) = match (call.view(term), call.matching(term, atoms::EQUALS)) {
            (View::Var(_), _) => return Err(Error::Instantiation),
            (View::Compound(option), _) if option.arity() == 1 => {
                (option.name(), call.follow(call.term_at(option.address + 1)))
            }
            (_, Some([name, value])) => (call.atom_of(name)?, value),
            _ => return Err(Error::Domain(domain, term)),
        };
        Ok(Choice { name: call.symbols.text(name), value, term, domain })
    }

    /// The error for a value that will not do, where `lenient` is SWI-Prolog's.
    pub fn refuse(&self, call: &Call, lenient: Error) -> Error {
        match lenient {
            Error::Instantiation => lenient,
            _ if call.is_iso() => Error::Domain(self.domain, self.term),
            _ => lenient,
        }
    }

    pub fn unknown(&self, call: &Call) -> Result<(), Error> {
        let is_refused = call.is_iso() || self.term.is_atom();
        if is_refused { Err(Error::Domain(self.domain, self.term)) } else { Ok(()) }
    }

    pub fn flag(&self, call: &Call<'m>) -> Result<bool, Error> {
        match call.atom_text_of(self.value) {
            Ok("on" | "off") if call.is_iso() => Err(Error::Domain(self.domain, self.term)),
            _ => call.bool_of(self.value).map_err(|error| self.refuse(call, error)),
        }
    }

    pub fn count(&self, call: &Call) -> Result<usize, Error> {
        call.count_of(self.value).map_err(|error| self.refuse(call, error))
    }

    pub fn word(&self, call: &Call<'m>) -> Result<&'m str, Error> {
        call.atom_text_of(self.value).map_err(|error| self.refuse(call, error))
    }

    /// What `meaning` makes of an atom. `domain` names the atoms that it knows.
    pub fn parsed<T>(
        &self,
        call: &Call<'m>,
        domain: &'static str,
        meaning: impl FnOnce(&str) -> Option<T>,
    ) -> Result<T, Error> {
        meaning(self.word(call)?)
            .ok_or_else(|| self.refuse(call, Error::Domain(domain, self.value)))
    }

    /// What a table of names gives for an atom.
    pub fn among<T: Copy>(
        &self,
        call: &Call<'m>,
        domain: &'static str,
        names: &[(&str, T)],
    ) -> Result<T, Error> {
        self.parsed(call, domain, |word| named(names, word))
    }
}

/// The options that [`warn_of_ignoring`] has been given.
#[derive(Default)]
struct Ignored(Mutex<Vec<&'static str>>);

/// For a setting, such as `option stack/1`, that would change what a program means and is not obeyed.
/// The first time, has a warning printed once the built-in succeeds. It is no error, since many a
/// program does not depend on it.
pub fn warn_of_ignoring(
    call: &mut Call,
    option: &'static str,
    consequence: &str,
) -> Result<(), Error> {
    let mut ignored = call.runtime.state::<Ignored>().0.lock();
    if ignored.contains(&option) {
        return Ok(());
    }
    ignored.push(option);
    let text = call.symbols.string(&format!("The {option} is ignored: {consequence}"));
    let parts = [call.atom("~w"), call.list_of(&[text])];
    let parts = [call.atom("warning"), call.term("format", &parts)];
    let parts = [atoms::SYSTEM, call.term("print_message", &parts)];
    let goal = call.structure(atoms::COLON, &parts);
    call.solve_later(goal).map(drop)
}

pub fn named<T: Copy>(names: &[(&str, T)], name: &str) -> Option<T> {
    names.iter().find(|(known, _)| *known == name).map(|&(_, value)| value)
}

pub fn name_of<T: PartialEq>(names: &[(&'static str, T)], value: T) -> &'static str {
    names.iter().find(|(_, known)| *known == value).map_or("", |(name, _)| name)
}
