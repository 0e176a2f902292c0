//! What the two directions between Rust data and terms share: names, the depth, and the error.

use std::fmt;

use serde::de::{self, Expected, Unexpected};

use super::{Term, TermKind, guesses};
use crate::{Error, ErrorKind};

pub const MOST_DEPTH: usize = 128;

/// `LineItem` gives `line_item`, and `HTTPError` gives `http_error`.
pub fn snake_case(name: &str) -> String {
    let (mut snake, mut previous) = (String::new(), '_');
    let mut letters = name.chars().peekable();
    while let Some(letter) = letters.next() {
        let starts_word =
            !previous.is_uppercase() || letters.peek().is_some_and(|next| next.is_lowercase());
        if letter.is_uppercase() && previous.is_alphanumeric() && starts_word {
            snake.push('_');
        }
        snake.extend(letter.to_lowercase());
        previous = letter;
    }
    snake
}

/// The one of Rust's names that a name in a term means; or else that name, for serde to refuse.
pub fn meant<'t>(name: &'t str, known: &[&'static str]) -> &'t str {
    if known.contains(&name) {
        return name;
    }
    let snake = snake_case(name);
    known.iter().copied().find(|own| snake_case(own) == snake).unwrap_or(name)
}

pub type Read<T> = std::result::Result<T, Mismatch>;

/// Why data and a term do not correspond.
#[derive(Debug)]
pub(crate) struct Mismatch {
    /// What was expected, or else a whole message.
    text: String,
    is_expectation: bool,
    /// Whether a sequence was too long, which no other reading of its elements can mend.
    pub is_surplus: bool,
    /// The innermost term that was being read.
    pub culprit: Option<Term>,
}

impl Mismatch {
    pub fn expected(what: impl fmt::Display) -> Mismatch {
        Mismatch { text: what.to_string(), is_expectation: true, is_surplus: false, culprit: None }
    }

    pub fn too_deep() -> Mismatch {
        de::Error::custom(format_args!("the data nests more than {MOST_DEPTH} deep"))
    }
}

impl fmt::Display for Mismatch {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        match &self.culprit {
            Some(culprit) if self.is_expectation => {
                write!(out, "expected {}, found {culprit:?}", self.text)
            }
            _ => out.write_str(&self.text),
        }
    }
}

impl std::error::Error for Mismatch {}

impl de::Error for Mismatch {
    fn custom<T: fmt::Display>(message: T) -> Mismatch {
        Mismatch { is_expectation: false, ..Mismatch::expected(message) }
    }

    fn invalid_type(found: Unexpected, expected: &dyn Expected) -> Mismatch {
        guesses::note_unexpected(found, expected);
        Mismatch::expected(expected)
    }

    fn invalid_value(found: Unexpected, expected: &dyn Expected) -> Mismatch {
        Mismatch::invalid_type(found, expected)
    }

    fn unknown_variant(name: &str, variants: &'static [&'static str]) -> Mismatch {
        guesses::note_unknown_variant(name, variants);
        Mismatch::custom(de::value::Error::unknown_variant(name, variants))
    }

    fn missing_field(name: &'static str) -> Mismatch {
        guesses::note_missing_field(name);
        Mismatch::custom(de::value::Error::missing_field(name))
    }

    fn invalid_length(_: usize, expected: &dyn Expected) -> Mismatch {
        let mismatch = Mismatch::expected(expected);
        Mismatch { is_surplus: mismatch.text.ends_with(" in sequence"), ..mismatch }
    }
}

impl serde::ser::Error for Mismatch {
    fn custom<T: fmt::Display>(message: T) -> Mismatch {
        de::Error::custom(message)
    }
}

impl From<Mismatch> for Error {
    fn from(mismatch: Mismatch) -> Error {
        let message = mismatch.to_string();
        let formal = match mismatch.culprit.filter(|_| mismatch.is_expectation) {
            Some(culprit) if culprit.kind() == TermKind::Variable => "instantiation_error".into(),
            Some(culprit) => Term::compound("type_error", [mismatch.text.into(), culprit]),
            None => Term::compound("host_error", [Term::string(&message)]),
        };
        Error::formal(ErrorKind::Conversion, formal, message)
    }
}
