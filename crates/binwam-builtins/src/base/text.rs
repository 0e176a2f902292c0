//! Text in each of its forms: atoms, strings, numbers, and lists of codes or characters.
//!
//! The text of an atom or string is borrowed from the symbol table, and a short number's needs no
//! allocation. Like a cell, a [`Text`] is good for the length of one built-in.

use std::fmt::Write;
use std::ops::Deref;

use binwam_machine::{Call, Error, Outcome};
use binwam_term::number::Work;
use binwam_term::{Cell, Kind, ListEnd, atoms};
use compact_str::{CompactString, ToCompactString};

/// The characters that a term stands for.
///
/// Its tag has a word to itself. Packed into the last byte of the text, it has a `Text` moved in
/// pieces that overlap, and the processor stalls on reading those back.
#[derive(Clone, Debug)]
#[repr(u64)]
pub enum Text<'m> {
    Symbol(&'m str),
    Built(CompactString),
}

impl Deref for Text<'_> {
    type Target = str;

    #[inline]
    fn deref(&self) -> &str {
        match self {
            Text::Symbol(text) => text,
            Text::Built(text) => text,
        }
    }
}

/// A way to hold text in a term.
#[derive(Clone, Copy, PartialEq, Eq, Debug)]
pub enum Form {
    Atom,
    String,
    Codes,
    Chars,
}

impl Form {
    const ALL: [Form; 4] = [Form::Atom, Form::String, Form::Codes, Form::Chars];

    /// The form as a cell of a choice point.
    /// Saved engines hold these numbers.
    pub fn to_cell(self) -> Cell {
        Cell::count(self as usize)
    }

    pub fn from_cell(cell: Cell) -> Form {
        Form::ALL[cell.to_count()]
    }

    /// The form with this name, as in `with_output_to/2` and the flag `double_quotes`.
    pub fn from_name(name: &str) -> Option<Form> {
        let position = ["atom", "string", "codes", "chars"].iter().position(|own| *own == name)?;
        Some(Form::ALL[position])
    }

    /// The term that holds `text` in this form.
    #[inline]
    pub fn make(self, call: &mut Call, text: &str) -> Result<Cell, Error> {
        self.make_with_tail(call, text, atoms::NIL)
    }

    /// As [`Form::make`], but a list ends in `tail`.
    #[inline]
    pub fn make_with_tail(self, call: &mut Call, text: &str, tail: Cell) -> Result<Cell, Error> {
        let symbols = call.symbols;
        if matches!(self, Form::Codes | Form::Chars) {
            call.reserve(2 * text.len() + 1)?;
        }
        Ok(match self {
            Form::Atom if let [byte] = text.as_bytes() => symbols.char_atom(char::from(*byte)),
            Form::Atom => symbols.atom(text),
            Form::String => symbols.string(text),
            Form::Codes if text.is_ascii() => {
                call.list_from(text.bytes().map(|byte| code_cell(byte.into())), tail)
            }
            Form::Codes => call.list_from(text.chars().map(code_cell), tail),
            Form::Chars => call.list_from(text.chars().map(|next| symbols.char_atom(next)), tail),
        })
    }

    /// Unifies an argument with `text` in this form.
    #[inline]
    pub fn unify(self, call: &mut Call, position: usize, text: &str) -> Outcome {
        let term = self.make(call, text)?;
        call.unify_arg(position, term)
    }
}

#[inline]
pub fn code_cell(character: char) -> Cell {
    Cell::count(character as usize)
}

/// The character of a dereferenced character code.
#[inline]
pub fn as_code(term: Cell) -> Option<char> {
    char::from_u32(term.as_small()?.try_into().ok()?)
}

/// The character of a dereferenced atom of length one.
#[inline]
pub fn as_char(call: &Call, term: Cell) -> Option<char> {
    let mut characters = call.symbols.text(term).chars();
    characters.next().filter(|_| term.is_atom() && characters.next().is_none())
}

/// The character of an atom of length one.
pub fn char_of(call: &Call, term: Cell) -> Result<char, Error> {
    as_char(call, call.follow(term)).ok_or_else(|| call.expected("character", term))
}

/// The character of a character code.
pub fn code_of(call: &Call, term: Cell) -> Result<char, Error> {
    let term = call.follow(term);
    as_code(term).ok_or_else(|| {
        if term.is_integer() {
            Error::Representation("character_code")
        } else {
            call.expected("integer", term)
        }
    })
}

/// The character of a dereferenced code, or of any text of length one.
#[inline]
pub fn any_character(call: &Call, term: Cell) -> Result<char, Error> {
    let only = || {
        let text =
            Some(term).filter(|term| !term.is_number()).and_then(|_| text_of(call, term).ok())?;
        let mut characters = text.chars();
        characters.next().filter(|_| characters.next().is_none())
    };
    let character = as_code(term).or_else(|| as_char(call, term)).or_else(only);
    character.ok_or_else(|| call.expected("character", term))
}

/// The text of a dereferenced atom, string, number or handle.
#[inline]
pub fn atomic_text<'m>(call: &Call<'m>, term: Cell) -> Option<Text<'m>> {
    if has_stored_text(term) {
        Some(Text::Symbol(call.symbols.text(term)))
    } else {
        (!term.is_reference()).then(|| Text::Built(spelled(call, term)))
    }
}

/// As [`atomic_text`], but finding a huge number's digits can be interrupted.
#[inline(always)]
pub fn interruptible_text<'m>(call: &Call<'m>, term: Cell) -> Result<Option<Text<'m>>, Error> {
    Ok(if has_stored_text(term) {
        Some(Text::Symbol(call.symbols.text(term)))
    } else if term.is_reference() {
        None
    } else {
        Some(Text::Built(spelled_interruptibly(call, term)?))
    })
}

/// Whether a dereferenced term is an atom or a string.
#[inline(always)]
pub fn has_stored_text(term: Cell) -> bool {
    term.is_atom() || term.is(Kind::String)
}

fn spelled_interruptibly(call: &Call, term: Cell) -> Result<CompactString, Error> {
    match call.symbols.number(term).filter(|_| !term.is_small()) {
        Some(number) if Work::writing(&number).is_long() => {
            call.aside(move || number.to_compact_string())
        }
        _ => Ok(spelled(call, term)),
    }
}

/// The text of a number or a handle.
fn spelled(call: &Call, term: Cell) -> CompactString {
    if let Some(integer) = term.as_small() {
        return integer.to_compact_string();
    }
    let mut text = CompactString::default();
    let _ = match call.symbols.number(term) {
        Some(number) => write!(text, "{number}"),
        None => write!(text, "{}", call.symbols.describe_handle(term)),
    };
    text
}

/// The commonest list of codes: a word or a number.
#[inline(never)]
fn short_ascii(call: &Call, list: Cell) -> Option<CompactString> {
    let (mut bytes, mut length, mut rest) = ([0; 24], 0, call.resolve(list));
    while rest.1 == atoms::LIST {
        let [(code, _), tail] = call.split_list(rest.0);
        *bytes.get_mut(length)? = code.as_small().filter(|code| (0..128).contains(code))? as u8;
        (rest, length) = (tail, length + 1);
    }
    str::from_utf8(&bytes[..length]).ok().filter(|_| rest.1 == atoms::NIL).map(CompactString::new)
}

/// The text of a proper list of codes or of characters. Its first element tells which, and
/// `preferred` which error an element that is neither gives.
#[inline(always)]
pub fn list_text<'m>(call: &Call, list: Cell, preferred: Form) -> Result<Text<'m>, Error> {
    let short = (preferred == Form::Codes).then(|| short_ascii(call, list)).flatten();
    Ok(Text::Built(match short {
        Some(text) => text,
        None => any_list_text(call, list, preferred)?,
    }))
}

fn any_list_text(call: &Call, list: Cell, preferred: Form) -> Result<CompactString, Error> {
    let (mut text, mut form) = (String::with_capacity(64), call.is_iso().then_some(preferred));
    let (mut stray, mut has_variable) = (None, false);
    let end = call.walk_list(list, |item| {
        let item = call.follow(item);
        let form = *form.get_or_insert_with(|| match item {
            _ if item.is_integer() => Form::Codes,
            _ if as_char(call, item).is_some() => Form::Chars,
            _ => preferred,
        });
        match if form == Form::Codes { as_code(item) } else { as_char(call, item) } {
            Some(character) => text.push(character),
            None if call.is_var(item) => has_variable = true,
            None => stray = stray.or(Some(item)),
        }
    });
    match (end, stray) {
        (_, None) if has_variable && !call.is_iso() => Err(Error::Instantiation),
        (ListEnd::Other(_), _) => Err(Error::Type("list", list)),
        (_, Some(item)) if form == Some(Form::Chars) => Err(Error::Type("character", item)),
        (_, Some(item)) if !call.is_iso() => Err(Error::Type("character_code", item)),
        (_, Some(item)) => code_of(call, item).map(|_| text.into()),
        (ListEnd::Nil, None) if !has_variable => Ok(text.into()),
        _ => Err(Error::Instantiation),
    }
}

/// The text of an atom, string, number, or list of codes or characters. `[]` is the empty text.
#[inline(always)]
pub fn text_of<'m>(call: &Call<'m>, term: Cell) -> Result<Text<'m>, Error> {
    let term = call.follow(term);
    if term == atoms::NIL {
        Ok(Text::Symbol(""))
    } else if let Some(text) = interruptible_text(call, term)? {
        Ok(text)
    } else if let Some([first, _]) = call.matching(term, atoms::DOT) {
        list_text(call, term, if first.is_atom() { Form::Chars } else { Form::Codes })
    } else {
        Err(call.expected("text", term))
    }
}

/// An argument's text, as [`text_of`] gives it.
#[inline(always)]
pub fn text_arg<'m>(call: &Call<'m>, position: usize) -> Result<Text<'m>, Error> {
    text_of(call, call.arg(position))
}
