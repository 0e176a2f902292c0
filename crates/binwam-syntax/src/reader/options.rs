//! The flags and options that steer reading.

use std::collections::BTreeMap;

use crate::{ClauseScanner, Dialect, Position};

/// What text between double quotes or back quotes stands for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Quotes {
    Codes,
    Chars,
    Atom,
    String,
}

impl Quotes {
    /// The meaning that the flags `double_quotes` and `back_quotes` know by this name.
    pub fn from_name(name: &str) -> Option<Quotes> {
        let all = [Self::Codes, Self::Chars, Self::Atom, Self::String];
        all.into_iter().find(|quotes| quotes.name() == name)
    }

    pub fn name(self) -> &'static str {
        ["codes", "chars", "atom", "string"][self as usize]
    }
}

/// How to read a term.
#[derive(Clone, Copy, Debug)]
pub struct ReadOptions<'a> {
    pub dialect: Dialect,
    pub double_quotes: Quotes,
    pub back_quotes: Quotes,
    /// Whether a backslash between quotes starts an escape sequence.
    pub character_escapes: bool,
    /// Whether only names that start with `_` are variables, and `Foo` is an atom.
    pub var_prefix: bool,
    /// The conversions to apply, when the flag `char_conversion` is on.
    pub char_conversion: Option<&'a CharConversion>,
    /// Whether the end of the text may stand for the full stop, as in `term_to_atom/2`.
    pub full_stop_optional: bool,
    /// Whether to note where each subterm stands.
    pub spans: bool,
    /// Where in its source the text starts. All positions are reported from here.
    pub origin: Position,
}

impl ReadOptions<'_> {
    /// The dialect's defaults.
    pub fn new(dialect: Dialect) -> Self {
        ReadOptions {
            dialect,
            double_quotes: if dialect.is_iso() { Quotes::Codes } else { Quotes::String },
            back_quotes: Quotes::Codes,
            character_escapes: true,
            var_prefix: false,
            char_conversion: None,
            full_stop_optional: false,
            spans: false,
            origin: Position::START,
        }
    }

    /// A scanner that finds the end of a clause read with these options.
    pub fn scanner(&self) -> ClauseScanner {
        ClauseScanner::new(self.dialect).with_character_escapes(self.character_escapes)
    }
}

impl Default for ReadOptions<'_> {
    fn default() -> Self {
        ReadOptions::new(Dialect::default())
    }
}

/// The table of `char_conversion/2`.
#[derive(Clone, Debug, Default)]
pub struct CharConversion {
    changes: BTreeMap<char, char>,
}

impl CharConversion {
    /// Makes unquoted `from` read as `to`. Equal characters remove a conversion.
    pub fn set(&mut self, from: char, to: char) {
        if from == to {
            self.changes.remove(&from);
        } else {
            self.changes.insert(from, to);
        }
    }

    /// What a character is read as outside quotes.
    pub fn get(&self, character: char) -> char {
        self.changes.get(&character).copied().unwrap_or(character)
    }

    /// The characters that change, in order, each with what it becomes.
    pub fn iter(&self) -> impl Iterator<Item = (char, char)> {
        self.changes.iter().map(|(&from, &to)| (from, to))
    }

    /// What `scanner` should be given when `character` comes next in the input.
    pub fn next_for(&self, scanner: &ClauseScanner, character: char) -> char {
        if scanner.in_quotes() { character } else { self.get(character) }
    }

    /// The first clause of `text`, converted character for character.
    pub(super) fn first_clause(&self, text: &str, mut scanner: ClauseScanner) -> String {
        let convert = |character| {
            let converted = self.next_for(&scanner, character);
            (!scanner.push(converted)).then_some(converted)
        };
        text.chars().map_while(convert).collect()
    }
}
