//! Conversions among atoms, strings, numbers and lists of characters.
//!
//! When both sides are given, SWI-Prolog compares their texts and the standard their terms.

use binwam_machine::{Call, Error, Flow, Outcome, Portable, Step, builtins};
use binwam_syntax::{Dialect, parse_number};
use binwam_term::{Cell, Kind, atoms};

use super::ruler::Ruler;
use crate::base::text::{
    Form, Text, as_code, char_of, code_cell, code_of, interruptible_text, list_text, text_arg,
    text_of,
};

/// The text of an argument that the standard wants to be an atom, and SWI-Prolog to be atomic.
#[inline]
pub fn atom_like<'m>(call: &Call<'m>, term: Cell, kind: &'static str) -> Result<Text<'m>, Error> {
    if call.is_iso() && !term.is_atom() {
        return Err(call.expected("atom", term));
    }
    interruptible_text(call, term)?.ok_or_else(|| call.expected(kind, term))
}

/// The text of an atomic term or of a list. `[]` is an atom here.
#[inline(always)]
pub fn atomic_or_list<'m>(call: &Call<'m>, term: Cell) -> Result<Text<'m>, Error> {
    if term == atoms::NIL { Ok(Text::Symbol(call.symbols.text(term))) } else { text_of(call, term) }
}

/// Unifies an output with text, or compares the two texts if the output has one.
#[inline]
pub fn unify_text(call: &mut Call, position: usize, form: Form, text: &str) -> Outcome {
    match interruptible_text(call, call.arg(position))? {
        Some(given) => Ok((*given == *text).into()),
        None => form.unify(call, position, text),
    }
}

/// The text of a list of codes or characters, or of a string in its place.
#[inline(always)]
fn spelling<'m>(call: &Call<'m>, list: Cell, form: Form) -> Result<Text<'m>, Error> {
    if list.is(Kind::String) {
        return Ok(Text::Symbol(call.symbols.text(list)));
    }
    list_text(call, list, form)
}

/// Relates text to the list in the second argument.
fn unify_spelling(call: &mut Call, text: &str, form: Form) -> Outcome {
    if !call.is_var(call.arg(1)) {
        match spelling(call, call.arg(1), form) {
            Ok(given) => return Ok((*given == *text).into()),
            Err(Error::Instantiation) => {}
            Err(error) if call.is_iso() => return Err(error),
            Err(_) => return Ok(Flow::FAIL),
        }
    }
    form.unify(call, 1, text)
}

fn spell_atom(call: &mut Call, form: Form) -> Outcome {
    let [atom, list] = call.arguments();
    if call.is_var(atom) {
        let text = spelling(call, list, form)?;
        return call.unify_atom(0, &text);
    }
    let text = atom_like(call, atom, "atom")?;
    unify_spelling(call, &text, form)
}

fn spell_string(call: &mut Call, form: Form) -> Outcome {
    let [string, list] = call.arguments();
    if call.is_var(string) {
        let text = spelling(call, list, form)?;
        return Form::String.unify(call, 0, &text);
    }
    let text = text_of(call, string)?;
    unify_spelling(call, &text, form)
}

fn read_number(call: &Call, text: &str) -> Result<Cell, Error> {
    if !text.starts_with('+')
        && let Ok(integer) = text.parse()
    {
        return Ok(call.symbols.integer(integer));
    }
    // Only the standard lets a comment come first.
    if !call.is_iso() && text.trim_start().starts_with(['/', '%']) {
        return Err(Error::Syntax("illegal_number"));
    }
    let number = parse_number(text, Dialect::from_iso_flag(call.is_iso()));
    number.map(|number| call.symbols.number_cell(number)).map_err(|kind| Error::Syntax(kind.name()))
}

/// The number that is all of `text`, with no layout before it.
fn exact_number(call: &Call, text: &str) -> Option<Cell> {
    let starts_well = text.starts_with(|first| matches!(first, '0'..='9' | '-' | '+'));
    starts_well.then(|| read_number(call, text).ok()).flatten()
}

fn number_text<'m>(call: &Call<'m>, term: Cell) -> Result<Text<'m>, Error> {
    let text = interruptible_text(call, term)?.filter(|_| term.is_number());
    text.ok_or_else(|| call.expected("number", term))
}

fn spell_number(call: &mut Call, form: Form) -> Outcome {
    let [number, list] = call.arguments();
    let is_given = !call.is_var(number);
    if is_given && !number.is_number() {
        return Err(Error::Type("number", number));
    }
    match spelling(call, list, form) {
        Ok(text) => call.unify(number, read_number(call, &text)?),
        Err(Error::Instantiation) if is_given => {
            let text = number_text(call, number)?;
            form.unify(call, 1, &text)
        }
        Err(error) => Err(error),
    }
}

/// Relates the text at one position, an atom, to the text at the other, a string.
fn atom_and_string(call: &mut Call, atom: usize, string: usize) -> Outcome {
    if !call.is_var(call.arg(atom)) {
        let text = atomic_or_list(call, call.arg(atom))?;
        if let Ok(given) = text_arg(call, string) {
            return Ok((*given == *text).into());
        }
        return Form::String.unify(call, string, &text);
    }
    let text = text_arg(call, string)?;
    call.unify_atom(atom, &text)
}

#[inline(always)]
fn unify_length(call: &mut Call, text: &Text) -> Outcome {
    let given = call.arg(1);
    if !call.is_var(given) && !given.is_integer() {
        return Err(Error::Type("integer", given));
    }
    if call.is_iso() && given.is_integer() && call.number_of(given)?.is_negative() {
        return Err(Error::Domain("not_less_than_zero", given));
    }
    let length = Ruler::new(call, text).length();
    call.unify_count(1, length)
}

/// A character's one counterpart in the other case; itself if it has none, or several.
pub fn in_case(character: char, upper: bool) -> char {
    fn only(mut characters: impl ExactSizeIterator<Item = char>) -> Option<char> {
        if characters.len() == 1 { characters.next() } else { None }
    }
    if upper { only(character.to_uppercase()) } else { only(character.to_lowercase()) }
        .unwrap_or(character)
}

fn change_case(call: &mut Call, form: Form, upper: bool) -> Outcome {
    let text = atomic_or_list(call, call.arg(0))?;
    let changed: String = text.chars().map(|character| in_case(character, upper)).collect();
    unify_text(call, 1, form, &changed)
}

/// The code at an index counted from 1, if there is one, and the text's length.
fn code_at(call: &mut Call) -> Result<(Option<Cell>, usize), Error> {
    let (index, text) = (call.count(0)?, text_arg(call, 1)?);
    let ruler = Ruler::new(call, &text);
    let character = (1..=ruler.length())
        .contains(&index)
        .then(|| text[ruler.byte_of(index - 1)..].chars().next());
    Ok((character.flatten().map(code_cell), ruler.length()))
}

/// Its cells are the index, the text as a string, the code, and the byte and the index to go on from.
static NEXT_CODE: Step =
    Step::new(|call| each_code(call, call.arg(1), call.arg(3).to_count(), call.arg(4).to_count()));

/// The last solution leaves no choice point.
fn each_code(call: &mut Call, string: Cell, from: usize, first_index: usize) -> Outcome {
    let [index, _, code] = call.arguments();
    let rest = call.symbols.text(string).get(from..).unwrap_or("");
    let (is_open, all) = (call.is_var(code), rest.char_indices().zip(first_index..));
    let mut found = all.filter(|&((_, character), _)| is_open || code_cell(character) == code);
    let Some(((_, character), at)) = found.next() else { return Ok(Flow::FAIL) };
    if let Some(((byte, _), next)) = found.next() {
        let (byte, next) = (Cell::count(from + byte), Cell::count(next));
        call.push_choice(&NEXT_CODE, &[index, string, code, byte, next]);
    }
    Ok((call.unified(index, Cell::count(at)) && call.unified(code, code_cell(character))).into())
}

pub(super) static STEPS: [Portable; 1] = [Portable::Named(&NEXT_CODE, "string_code", "tttnn")];

builtins! {
    /// atom_length(+Atom, ?Length): Length is the number of characters in Atom.
    #[kind = Determinate]
    "atom_length"/2 => fn atom_length(call) {
        let atom = call.arg(0);
        let text =
            if call.is_iso() { atom_like(call, atom, "atom") } else { atomic_or_list(call, atom) }?;
        unify_length(call, &text)
    }

    /// string_length(+Text, ?Length): Length is the number of characters in Text.
    #[kind = Determinate]
    "string_length"/2 => fn string_length(call) {
        let text = text_arg(call, 0)?;
        unify_length(call, &text)
    }

    /// atom_codes(?Atom, ?Codes): Codes are the character codes of Atom.
    #[kind = Determinate]
    "atom_codes"/2 => fn atom_codes(call) { spell_atom(call, Form::Codes) }
    /// atom_chars(?Atom, ?Chars): Chars are the characters of Atom.
    #[kind = Determinate]
    "atom_chars"/2 => fn atom_chars(call) { spell_atom(call, Form::Chars) }
    /// string_codes(?String, ?Codes): Codes are the character codes of String.
    #[kind = Determinate]
    "string_codes"/2 => fn string_codes(call) { spell_string(call, Form::Codes) }
    /// string_chars(?String, ?Chars): Chars are the characters of String.
    #[kind = Determinate]
    "string_chars"/2 => fn string_chars(call) { spell_string(call, Form::Chars) }
    /// number_codes(?Number, ?Codes): Codes spell Number, perhaps after layout.
    #[kind = Determinate]
    "number_codes"/2 => fn number_codes(call) { spell_number(call, Form::Codes) }
    /// number_chars(?Number, ?Chars): Chars spell Number, perhaps after layout.
    #[kind = Determinate]
    "number_chars"/2 => fn number_chars(call) { spell_number(call, Form::Chars) }

    /// char_code(?Char, ?Code): Code is the code of the character Char.
    #[kind = Determinate]
    "char_code"/2 => fn char_code(call) {
        let [character, code] = call.arguments();
        let given = if call.is_var(character) { None } else { Some(char_of(call, character)?) };
        match given {
            Some(character) if call.is_var(code) => call.unify(code, code_cell(character)),
            _ if !call.is_iso() && code.is_integer() && as_code(code).is_none() => {
                Err(Error::Type("character_code", code))
            }
            _ => call.unify(character, call.symbols.char_atom(code_of(call, code)?)),
        }
    }

    /// name(?Atomic, ?Codes): Codes spell Atomic, which is a number if it can be, but never a decimal.
    #[kind = Determinate]
    "name"/2 => fn name(call) {
        let [atomic, list] = call.arguments();
        if call.is_var(atomic) {
            let text = spelling(call, list, Form::Codes)?;
            // Data such as `30d` is no number, though the reader takes it for a decimal.
            let number = exact_number(call, &text).filter(|number| !number.is(Kind::Decimal));
            return call.unify(atomic, number.unwrap_or_else(|| call.atom(&text)));
        }
        let text = interruptible_text(call, atomic)?.ok_or(Error::Type("atomic", atomic))?;
        unify_spelling(call, &text, Form::Codes)
    }

    /// atom_number(?Atom, ?Number): Atom spells Number. Fails if it spells no number.
    #[kind = Determinate]
    "atom_number"/2 => fn atom_number(call) {
        let [atom, number] = call.arguments();
        if call.is_var(atom) {
            let text = number_text(call, number)?;
            return call.unify_atom(0, &text);
        }
        if !atom.is_atom() && !atom.is(Kind::String) {
            return Err(Error::Type("atom", atom));
        }
        exact_number(call, call.symbols.text(atom))
            .map_or(Ok(Flow::FAIL), |read| call.unify(number, read))
    }

    /// number_string(?Number, ?String): String spells Number. Fails if it spells no number.
    #[kind = Determinate]
    "number_string"/2 => fn number_string(call) {
        let [number, string] = call.arguments();
        if call.is_var(string) {
            let text = number_text(call, number)?;
            return Form::String.unify(call, 1, &text);
        }
        let text = text_of(call, string)?;
        exact_number(call, &text).map_or(Ok(Flow::FAIL), |read| call.unify(number, read))
    }

    /// atom_string(?Atom, ?String): Atom and String have the same text.
    #[kind = Determinate]
    "atom_string"/2 => fn atom_string(call) { atom_and_string(call, 0, 1) }
    /// string_to_atom(?String, ?Atom): String and Atom have the same text.
    #[kind = Determinate]
    "string_to_atom"/2 => fn string_to_atom(call) { atom_and_string(call, 1, 0) }

    /// text_to_string(+Text, -String): String has the characters of an atom, string or list.
    #[kind = Determinate]
    "text_to_string"/2 => fn text_to_string(call) {
        if call.arg(0).is_number() {
            return Err(Error::Type("text", call.arg(0)));
        }
        let text = text_arg(call, 0)?;
        Form::String.unify(call, 1, &text)
    }

    /// upcase_atom(+Text, -Atom): Atom is Text in upper case.
    #[kind = Determinate]
    "upcase_atom"/2 => fn upcase_atom(call) { change_case(call, Form::Atom, true) }
    /// downcase_atom(+Text, -Atom): Atom is Text in lower case.
    #[kind = Determinate]
    "downcase_atom"/2 => fn downcase_atom(call) { change_case(call, Form::Atom, false) }
    /// string_upper(+Text, -String): String is Text in upper case.
    #[kind = Determinate]
    "string_upper"/2 => fn string_upper(call) { change_case(call, Form::String, true) }
    /// string_lower(+Text, -String): String is Text in lower case.
    #[kind = Determinate]
    "string_lower"/2 => fn string_lower(call) { change_case(call, Form::String, false) }

    /// string_code(?Index, +Text, ?Code): Code stands at Index in Text, counting from 1.
    "string_code"/3 => fn string_code(call) {
        if call.is_var(call.arg(0)) {
            let string = call.symbols.string(&text_arg(call, 1)?);
            return each_code(call, string, 0, 1);
        }
        code_at(call)?.0.map_or(Ok(Flow::FAIL), |code| call.unify_arg(2, code))
    }

    /// get_string_code(+Index, +Text, -Code): as string_code/3, but an Index out of range is an error.
    #[kind = Determinate]
    "get_string_code"/3 => fn get_string_code(call) {
        let (code, length) = code_at(call)?;
        let Some(code) = code else {
            let range = call.term("range", &[Cell::count(1), Cell::count(length)]);
            return Err(Error::Formal(call.term("domain_error", &[range, call.arg(0)])));
        };
        call.unify_arg(2, code)
    }

    /// normalize_space(+Output, +Text): gives Output the words of Text, with one space between them.
    /// Output is a stream, or as for with_output_to/2.
    "normalize_space"/2 => fn normalize_space(call) {
        let (output, text) = (call.arg(0), text_arg(call, 1)?);
        let words = text.split_whitespace().collect::<Vec<_>>().join(" ");
        if let Ok(sink) = call.compound_of(output)
            && sink.arity() == 1
            && let Some(form) = Form::from_name(call.symbols.text(sink.name()))
        {
            let made = form.make(call, &words)?;
            return call.unify(call.deref_arg(sink, 0), made);
        }
        let arguments = call.list_of(&[call.symbols.string(&words)]);
        let goal = call.term("format", &[output, call.atom("~w"), arguments]);
        call.solve_in(atoms::SYSTEM, goal)
    }
}
