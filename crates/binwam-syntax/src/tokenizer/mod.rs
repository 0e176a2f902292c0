//! Splits text into tokens.
//!
//! The first character selects a small `nom` parser, so nothing is tried twice. A token borrows
//! its text from the input unless an escape sequence changes it.

mod number;
mod quoted;

use std::borrow::Cow;

use binwam_term::number::Number;
use nom::Parser;
use nom::bytes::complete::{take_till, take_while};

use crate::characters::{self, Class, class};
use crate::error::{ErrorKind, Fault};
use crate::{Dialect, ReadOptions};

pub(crate) use number::negated;
pub use number::parse_number;

/// What a token is, and its value.
#[derive(Clone, Debug)]
pub(crate) enum TokenKind<'t> {
    Name {
        text: Cow<'t, str>,
        quoted: bool,
    },
    Variable(&'t str),
    Number(Number),
    DoubleQuoted(Cow<'t, str>),
    BackQuoted(Cow<'t, str>),
    /// One of `( ) [ ] { } , |`.
    Punctuation(char),
    /// The full stop.
    End,
    EndOfText,
}

#[derive(Clone, Debug)]
pub(crate) struct Token<'t> {
    pub kind: TokenKind<'t>,
    /// The text from this token's first character on.
    pub from: &'t str,
}

/// The result of one token's parser: `Err::Error` is "not this", `Err::Failure` a syntax error.
type Lexed<'t, T> = nom::IResult<&'t str, T, Fault>;

impl nom::error::ParseError<&str> for Fault {
    fn from_error_kind(input: &str, _: nom::error::ErrorKind) -> Fault {
        ErrorKind::IllegalNumber.at(input)
    }

    fn append(_: &str, _: nom::error::ErrorKind, other: Fault) -> Fault {
        other
    }
}

impl From<nom::Err<Fault>> for Fault {
    fn from(error: nom::Err<Fault>) -> Fault {
        match error {
            nom::Err::Error(fault) | nom::Err::Failure(fault) => fault,
            nom::Err::Incomplete(_) => ErrorKind::EndOfFile.at(""),
        }
    }
}

fn failure<'t, T>(kind: ErrorKind, at: &str) -> Lexed<'t, T> {
    Err(nom::Err::Failure(kind.at(at)))
}

/// The settings that change how tokens are spelled.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Spelling {
    iso: bool,
    escapes: bool,
}

/// A cursor over a text. A copy of it looks ahead.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Tokenizer<'t> {
    /// The text after the last token.
    pub rest: &'t str,
    spelling: Spelling,
}

impl<'t> Tokenizer<'t> {
    pub fn new(text: &'t str, options: &ReadOptions) -> Tokenizer<'t> {
        let iso = options.dialect == Dialect::Iso;
        Tokenizer { rest: text, spelling: Spelling { iso, escapes: options.character_escapes } }
    }

    /// Passes over layout and comments, and gives the character that starts the next token.
    #[inline]
    pub fn peek(&mut self) -> Result<Option<char>, Fault> {
        loop {
            let mut characters = self.rest.chars();
            let Some(first) = characters.next() else { return Ok(None) };
            self.rest = match class(first) {
                Class::Layout => characters.as_str(),
                Class::Comment => line_comment(self.rest)?.0,
                _ if self.rest.starts_with("/*") => block_comment(self.rest, !self.spelling.iso)?.0,
                _ => return Ok(Some(first)),
            };
        }
    }

    /// Takes an ASCII character if it comes next, with no layout before it.
    #[inline]
    pub fn take_adjacent(&mut self, expected: char) -> bool {
        self.rest.strip_prefix(expected).map(|rest| self.rest = rest).is_some()
    }

    /// Whether the next token is an opening bracket or anything else that may start a term.
    pub fn at_term_start(&mut self) -> Result<bool, Fault> {
        Ok(match self.peek()? {
            None | Some(')' | ']' | '}' | ',' | '|') => false,
            Some(_) => !is_end(self.rest),
        })
    }

    #[inline(always)]
    pub fn next(&mut self) -> Result<Token<'t>, Fault> {
        let Some(first) = self.peek()? else {
            return Ok(Token { kind: TokenKind::EndOfText, from: self.rest });
        };
        let from = self.rest;
        let (head, after_first) = from.split_at(first.len_utf8());
        let name =
            |(rest, text)| (rest, TokenKind::Name { text: Cow::Borrowed(text), quoted: false });
        let (rest, kind) = match class(first) {
            Class::Punctuation => (after_first, TokenKind::Punctuation(first)),
            Class::Small => name(word(from)?),
            Class::Capital => word(from).map(|(rest, text)| (rest, TokenKind::Variable(text)))?,
            Class::Digit => {
                let (rest, number) = number::number(from, self.spelling)?;
                (rest, TokenKind::Number(number))
            }
            Class::Symbol if is_end(from) => (after_first, TokenKind::End),
            Class::Symbol => name(symbols(from)?),
            Class::Solo => name((after_first, head)),
            Class::Quote => {
                let (rest, text) = quoted::quoted(from, first, self.spelling)?;
                match first {
                    '\'' => (rest, TokenKind::Name { text, quoted: true }),
                    '"' => (rest, TokenKind::DoubleQuoted(text)),
                    _ => (rest, TokenKind::BackQuoted(text)),
                }
            }
            _ if characters::is_typographic_quote(first) => {
                return Err(ErrorKind::TypographicQuote(first).at(from));
            }
            _ => return Err(ErrorKind::IllegalCharacter(first).at(from)),
        };
        self.rest = rest;
        Ok(Token { kind, from })
    }
}

/// Whether the text starts with the full stop that ends a clause.
#[inline]
fn is_end(input: &str) -> bool {
    input
        .strip_prefix('.')
        .is_some_and(|rest| rest.chars().next().is_none_or(characters::may_follow_end))
}

#[inline]
fn word(input: &str) -> Lexed<'_, &str> {
    take_while(characters::is_alphanumeric).parse_complete(input)
}

#[inline]
fn symbols(input: &str) -> Lexed<'_, &str> {
    take_while(characters::is_symbol).parse_complete(input)
}

fn line_comment(input: &str) -> Lexed<'_, &str> {
    take_till(|character| character == '\n').parse_complete(input)
}

/// `/* ... */`, which in SWI-Prolog may hold further such comments.
fn block_comment(input: &str, nests: bool) -> Lexed<'_, ()> {
    let body = &input[2..];
    let mut depth = 1_usize;
    for (index, pair) in body.as_bytes().windows(2).enumerate() {
        match pair {
            b"*/" if depth == 1 => return Ok((&body[index + 2..], ())),
            b"*/" => depth -= 1,
            b"/*" if nests => depth += 1,
            _ => {}
        }
    }
    failure(ErrorKind::EndOfFileInBlockComment, input)
}
