//! `char_type/2` and `code_type/2`, for all of Unicode and under any locale.

use binwam_machine::{Call, Error, Flow, Outcome, Portable, Step, builtins};
use binwam_syntax::characters::{self, Class};
use binwam_term::{Cell, View};
use unicode_general_category::{GeneralCategory, get_general_category};

use super::atoms::in_case;
use crate::base::text::{Form, any_character, code_cell};

#[derive(Clone, Copy)]
enum Type {
    Test(fn(char) -> bool),
    /// Its argument is a digit's weight.
    Weight(fn(char) -> Option<u32>),
    /// Its argument is the weight of a decimal digit of any script.
    Decimal,
    /// Its argument is a character: the first function gives it, and the second goes back.
    Partner(fn(char) -> Option<char>, fn(char) -> char),
}

const END_OF_FILE: Cell = Cell::small(-1);

fn is_alpha(character: char) -> bool {
    character.is_alphabetic() || !character.is_ascii() && is_decimal(character)
}

fn is_decimal(character: char) -> bool {
    get_general_category(character) == GeneralCategory::DecimalNumber
}

/// Unicode has each script's digits together, from 0 to 9.
fn decimal_weight(character: char) -> Option<usize> {
    let run = ('0'..=character).rev().take_while(|&other| is_decimal(other)).count();
    Some(run.checked_sub(1)? % 10)
}

fn closing(character: char) -> Option<char> {
    Some(char::from(b")]}"["([{".find(character)?]))
}

fn opening(character: char) -> char {
    ")]}".find(character).map_or(character, |position| char::from(b"([{"[position]))
}

fn is_alnum(character: char) -> bool {
    character.is_ascii_digit() || is_alpha(character)
}

fn is_space(character: char) -> bool {
    character.is_whitespace() && !matches!(character, '\u{85}' | '\u{a0}' | '\u{2007}' | '\u{202f}')
}

fn is_control(character: char) -> bool {
    character.is_control() || matches!(character, '\u{2028}' | '\u{2029}')
}

fn is_print(character: char) -> bool {
    !is_control(character) && get_general_category(character) != GeneralCategory::Unassigned
}

fn is_graph(character: char) -> bool {
    is_print(character) && !is_space(character)
}

fn is_upper(character: char) -> bool {
    character.is_uppercase() || in_case(character, false) != character
}

fn is_lower(character: char) -> bool {
    character.is_lowercase() || in_case(character, true) != character
}

const TYPES: &[(&str, Type)] = &[
    ("alnum", Type::Test(is_alnum)),
    ("alpha", Type::Test(is_alpha)),
    ("csym", Type::Test(|it| it == '_' || is_alnum(it))),
    ("csymf", Type::Test(|it| it == '_' || is_alpha(it))),
    ("prolog_var_start", Type::Test(|it| characters::class(it) == Class::Capital)),
    ("prolog_atom_start", Type::Test(|it| characters::class(it) == Class::Small)),
    ("prolog_identifier_continue", Type::Test(characters::is_alphanumeric)),
    ("prolog_symbol", Type::Test(characters::is_symbol)),
    ("ascii", Type::Test(|it| it.is_ascii())),
    ("white", Type::Test(|it| matches!(it, ' ' | '\t'))),
    ("cntrl", Type::Test(is_control)),
    ("digit", Type::Test(|it| it.is_ascii_digit())),
    ("decimal", Type::Test(is_decimal)),
    ("space", Type::Test(is_space)),
    ("print", Type::Test(is_print)),
    ("graph", Type::Test(is_graph)),
    ("lower", Type::Test(is_lower)),
    ("upper", Type::Test(is_upper)),
    ("punct", Type::Test(|it| is_graph(it) && !is_alnum(it))),
    ("end_of_file", Type::Test(|_| false)),
    ("end_of_line", Type::Test(|it| ('\n'..='\r').contains(&it))),
    ("newline", Type::Test(|it| it == '\n')),
    ("period", Type::Test(|it| matches!(it, '.' | '!' | '?'))),
    ("quote", Type::Test(|it| matches!(it, '\'' | '"' | '`'))),
    ("paren", Type::Test(|it| matches!(it, '(' | ')' | '[' | ']' | '{' | '}'))),
    ("lower", Type::Partner(|it| is_lower(it).then(|| in_case(it, true)), |it| in_case(it, false))),
    ("upper", Type::Partner(|it| is_upper(it).then(|| in_case(it, false)), |it| in_case(it, true))),
    ("to_lower", Type::Partner(|it| Some(in_case(it, true)), |it| in_case(it, false))),
    ("to_upper", Type::Partner(|it| Some(in_case(it, false)), |it| in_case(it, true))),
    ("digit", Type::Weight(|it| it.to_digit(10))),
    ("xdigit", Type::Weight(|it| it.to_digit(16))),
    ("decimal", Type::Decimal),
    ("paren", Type::Partner(closing, opening)),
];

/// How many of [`TYPES`] have no argument. They come first.
const TESTS: usize = {
    let mut count = 0;
    while matches!(TYPES[count].1, Type::Test(_)) {
        count += 1;
    }
    count
};

const fn key(name: &str) -> usize {
    match name.as_bytes() {
        [first, .., last] => (*first as usize * 9 + *last as usize * 3 + name.len()) % 256,
        _ => 0,
    }
}

/// Where to start looking for a name in [`TYPES`].
const FIRST_WITH_KEY: [u8; 256] = {
    let (mut firsts, mut position) = ([0; 256], TYPES.len());
    while position > 0 {
        position -= 1;
        firsts[key(TYPES[position].0)] = position as u8;
    }
    firsts
};

fn cell(call: &Call, character: char, form: Form) -> Cell {
    if form == Form::Codes { code_cell(character) } else { call.symbols.char_atom(character) }
}

/// The type in the second argument, with its own argument if it has one, or else `[]`.
#[inline(always)]
fn given_type(call: &Call) -> Result<(Type, Cell), Error> {
    let term = call.arg(1);
    let (name, arity, argument) = match call.view(term) {
        View::Compound(one) if one.arity() == 1 => (one.name(), 1, call.deref_arg(one, 0)),
        _ => (term, 0, binwam_term::atoms::NIL),
    };
    let name = call.symbols.text(name);
    let is_meant =
        |(own, kind): &&(&str, Type)| matches!(kind, Type::Test(_)) == (arity == 0) && *own == name;
    let first = if arity == 0 { FIRST_WITH_KEY[key(name)].into() } else { TESTS };
    let found = TYPES[first..].iter().find(is_meant);
    found.map(|found| (found.1, argument)).ok_or_else(|| call.expected("char_type", term))
}

/// Whether a character has a type, with the argument that the type then has.
fn classify(call: &Call, kind: Type, character: char, form: Form) -> Option<Cell> {
    match kind {
        Type::Test(test) => test(character).then_some(binwam_term::atoms::NIL),
        Type::Weight(weight) => weight(character).map(|weight| Cell::small(weight.into())),
        Type::Decimal => decimal_weight(character).map(Cell::count),
        Type::Partner(partner, _) => partner(character).map(|other| cell(call, other, form)),
    }
}

/// Its cells are the two arguments, the form, and the code from which to go on.
static NEXT_CHARACTER: Step =
    Step::new(|call| each_character(call, Form::from_cell(call.arg(2)), call.arg(3).to_count()));

fn each_character(call: &mut Call, form: Form, from: usize) -> Outcome {
    let ([unknown, term], (kind, argument)) = (call.arguments(), given_type(call)?);
    let last = if matches!(kind, Type::Weight(_)) { 'f' } else { char::MAX };
    let mut solutions = (from as u32..=last.into()).filter_map(char::from_u32).filter_map(|next| {
        let own = classify(call, kind, next, form)?;
        (own == argument || call.is_var(argument)).then_some((next, own))
    });
    let Some((character, own)) = solutions.next() else { return Ok(Flow::FAIL) };
    // Looking far ahead would make the first solution wait for a search of all Unicode.
    if character < last {
        call.push_choice(
            &NEXT_CHARACTER,
            &[unknown, term, form.to_cell(), Cell::count(character as usize + 1)],
        );
    }
    Ok((call.unified(unknown, cell(call, character, form)) && call.unified(argument, own)).into())
}

fn each_type(call: &mut Call, character: char, form: Form) -> Outcome {
    let term = |&(name, kind): &(&str, Type)| {
        let argument = classify(call, kind, character, form)?;
        Some(if matches!(kind, Type::Test(_)) {
            call.atom(name)
        } else {
            call.term(name, &[argument])
        })
    };
    let types: Vec<Cell> = TYPES.iter().filter_map(term).collect();
    call.unify_each(call.arg(1), &types)
}

fn relate(call: &mut Call, form: Form) -> Outcome {
    let [subject, term] = call.arguments();
    let end_of_file = binwam_term::atoms::END_OF_FILE;
    if subject == END_OF_FILE || subject == end_of_file {
        return call.unify(term, end_of_file);
    }
    let character = (!call.is_var(subject)).then(|| any_character(call, subject)).transpose()?;
    if let Some(character) = character.filter(|_| call.is_var(term)) {
        return each_type(call, character, form);
    }
    let (kind, argument) = given_type(call)?;
    let is_open = call.is_var(argument);
    match (character, kind) {
        (Some(character), Type::Partner(partner, back)) if !is_open => {
            let other = any_character(call, argument)?;
            Ok(partner(character)
                .is_some_and(|own| own == other || back(other) == character && is_total(partner))
                .into())
        }
        (Some(character), _) => classify(call, kind, character, form)
            .map_or(Ok(Flow::FAIL), |own| call.unify(argument, own)),
        (None, Type::Partner(partner, back)) if !is_open => {
            let other = any_character(call, argument)?;
            let character = back(other);
            Ok(((is_total(partner) || partner(character) == Some(other))
                && call.unified(subject, cell(call, character, form)))
            .into())
        }
        (None, Type::Weight(weight)) if !is_open => {
            let digit =
                argument.as_small().and_then(|small| char::from_digit(small.try_into().ok()?, 16));
            let digit = digit.filter(|&digit| weight(digit).is_some());
            digit.map_or(Ok(Flow::FAIL), |digit| call.unify(subject, cell(call, digit, form)))
        }
        (None, _) if term == end_of_file => {
            call.unify(subject, if form == Form::Codes { END_OF_FILE } else { end_of_file })
        }
        (None, _) => each_character(call, form, 0),
    }
}

/// Whether characters that have no case have a partner too, as under `to_lower` and `to_upper`.
fn is_total(partner: fn(char) -> Option<char>) -> bool {
    partner(' ').is_some()
}

pub(super) static STEPS: [Portable; 1] = [Portable::Named(&NEXT_CHARACTER, "char_type", "ttnn")];

builtins! {
    /// char_type(?Char, ?Type): Char is of a Type such as alpha, digit(Weight), space or upper(Lower).
    "char_type"/2 => fn char_type(call) { relate(call, Form::Chars) }

    /// code_type(?Code, ?Type): as char_type/2, but gives codes for what is unbound.
    "code_type"/2 => fn code_type(call) { relate(call, Form::Codes) }
}
