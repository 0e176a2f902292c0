//! Text between quotes, and the escape sequences in it.

use std::borrow::Cow;

use nom::Parser;
use nom::bytes::complete::{take_till, take_while, take_while_m_n, take_while1};
use nom::character::complete::char;
use nom::combinator::opt;

use super::{Lexed, Spelling, failure};
use crate::characters::is_layout;
use crate::error::ErrorKind;

/// A quoted token, from its opening quote on.
pub(super) fn quoted(input: &str, quote: char, spelling: Spelling) -> Lexed<'_, Cow<'_, str>> {
    let mut plain = take_till(|character: char| {
        character == quote
            || (character == '\\' && spelling.escapes)
            || (spelling.iso && character.is_ascii_control())
    });
    let (mut rest, first_run) = plain.parse_complete(&input[1..])?;
    let mut text = Cow::Borrowed(first_run);
    loop {
        let mut characters = rest.chars();
        let (after, special) = match (characters.next(), characters.next()) {
            (None, _) | (Some('\\'), None) => {
                return failure(ErrorKind::EndOfFileInQuoted(quote), input);
            }
            (Some('\\'), _) => escape(rest, spelling)?,
            (Some(control), _) if control != quote => {
                return failure(ErrorKind::ControlInQuoted(control), rest);
            }
            (_, second) if second == Some(quote) => (characters.as_str(), second),
            _ => return Ok((&rest[1..], text)),
        };
        let (after_run, run) = plain.parse_complete(after)?;
        text.to_mut().extend(special);
        text.to_mut().push_str(run);
        rest = after_run;
    }
}

/// An escape sequence, from its backslash on. Those that continue a line stand for nothing.
pub(super) fn escape(input: &str, spelling: Spelling) -> Lexed<'_, Option<char>> {
    let mut characters = input[1..].chars();
    let Some(letter) = characters.next() else { return failure(ErrorKind::EndOfFile, input) };
    let rest = characters.as_str();
    let meaning = match letter {
        'a' => '\x07',
        'b' => '\x08',
        'f' => '\x0c',
        'n' => '\n',
        'r' => '\r',
        't' => '\t',
        'v' => '\x0b',
        '\\' | '\'' | '"' | '`' => letter,
        '0'..='7' => return numeric_escape(input, &input[1..], 8, spelling),
        'x' => return numeric_escape(input, rest, 16, spelling),
        '\n' => return continuation(rest, spelling),
        '\r' if rest.starts_with('\n') => return continuation(&rest[1..], spelling),
        _ if spelling.iso => return failure(ErrorKind::UndefinedEscape(letter), input),
        'e' => '\x1b',
        's' => ' ',
        'c' => return take_while(is_layout).map(|_| None).parse_complete(rest),
        'u' => return unicode_escape(input, rest, 4),
        'U' => return unicode_escape(input, rest, 8),
        _ => return failure(ErrorKind::UndefinedEscape(letter), input),
    };
    Ok((rest, Some(meaning)))
}

/// What follows a backslash and a line break. SWI-Prolog drops the next line's indentation too.
fn continuation(input: &str, spelling: Spelling) -> Lexed<'_, Option<char>> {
    take_while(|character| !spelling.iso && character != '\n' && is_layout(character))
        .map(|_| None)
        .parse_complete(input)
}

/// `\101\` or `\x41\`. Only the standard insists on the closing backslash.
fn numeric_escape<'t>(
    start: &str,
    input: &'t str,
    radix: u32,
    spelling: Spelling,
) -> Lexed<'t, Option<char>> {
    let digits = take_while1(|character: char| character.is_digit(radix));
    match opt((digits, opt(char('\\')))).parse_complete(input)? {
        (rest, Some((digits, closing))) if closing.is_some() || !spelling.iso => {
            with_code(start, digits, radix, rest)
        }
        _ => failure(ErrorKind::MalformedEscape, start),
    }
}

/// `\u00e9` or `\U0001f600`.
fn unicode_escape<'t>(start: &str, input: &'t str, length: usize) -> Lexed<'t, Option<char>> {
    let digits = take_while_m_n(length, length, |character: char| character.is_ascii_hexdigit());
    match opt(digits).parse_complete(input)? {
        (rest, Some(digits)) => with_code(start, digits, 16, rest),
        _ => failure(ErrorKind::MalformedEscape, start),
    }
}

fn with_code<'t>(start: &str, digits: &str, radix: u32, rest: &'t str) -> Lexed<'t, Option<char>> {
    match u32::from_str_radix(digits, radix).ok().and_then(char::from_u32) {
        None => failure(ErrorKind::IllegalCharacterCode, start),
        character => Ok((rest, character)),
    }
}
