//! Appends tokens to a string, with a space wherever two would otherwise be read as one.

use std::fmt::Write;

use super::WriteOptions;
use crate::characters::{is_alphanumeric, is_symbol, is_visible, needs_quotes};

/// What the last token was, where that decides more than its last character does.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum After {
    /// Nothing yet: text already in the string is not this term's business.
    Start,
    Token,
    /// A bracket here would turn the operator into a functor.
    PrefixOperator,
    /// Moreover a digit here would turn it into a sign.
    Minus,
    /// That of a dict's entry, which a bracket does not touch.
    Colon,
    /// The operand of a block operator, which a brace would turn into a dict's tag.
    BlockOperand,
}

pub(super) struct Output<'a> {
    pub text: &'a mut String,
    pub after: After,
    options: &'a WriteOptions<'a>,
}

impl<'a> Output<'a> {
    pub fn new(text: &'a mut String, options: &'a WriteOptions<'a>) -> Output<'a> {
        Output { text, after: if options.partial { After::Token } else { After::Start }, options }
    }

    /// Takes back all but the first `length` bytes, which were there before this term.
    pub fn restart(&mut self, length: usize) {
        self.text.truncate(length);
        self.after = if self.options.partial { After::Token } else { After::Start };
    }

    /// Appends text that needs no space before it.
    pub fn attach(&mut self, text: &str) {
        self.text.push_str(text);
        self.after = After::Token;
    }

    /// Appends a token, and tells whether a space had to precede it.
    pub fn token(&mut self, token: &str) -> bool {
        let Some(first) = token.chars().next() else { return false };
        let spaced = self.separate(first);
        self.text.push_str(token);
        spaced
    }

    /// Prepares for a token that starts with `first`, and tells whether that took a space.
    pub fn separate(&mut self, first: char) -> bool {
        let after = std::mem::replace(&mut self.after, After::Token);
        let Some(last) = self.text.chars().next_back() else { return false };
        let spaced = match (after, first) {
            (After::Start, _) => false,
            (After::PrefixOperator | After::Minus, '(') | (After::Minus, '0'..='9') => true,
            (After::PrefixOperator, '[' | '{') if self.options.dialect.is_iso() => {
                is_alphanumeric(last)
            }
            // SWI-Prolog would take a name and a brace for a dict.
            (After::PrefixOperator | After::Minus, '{') => !self.options.dialect.is_iso(),
            (After::Colon, '(') => true,
            (After::BlockOperand, '{') => !matches!(last, ')' | ']' | '}'),
            (_, '\'') => last == first || last.is_ascii_digit(),
            (_, '"' | '`') => last == first,
            _ if is_alphanumeric(first) => is_alphanumeric(last),
            _ => is_symbol(first) && is_symbol(last),
        };
        if spaced {
            self.text.push(' ');
        }
        spaced
    }

    /// Appends an atom, and tells whether a space had to precede it.
    pub fn atom(&mut self, name: &str) -> bool {
        let WriteOptions { quote_non_latin, highest_character, .. } = *self.options;
        let plain =
            if quote_non_latin { highest_character.min('\u{ff}') } else { highest_character };
        let foreign = || plain != char::MAX && name.chars().any(|character| character > plain);
        if self.options.quoted && (needs_quotes(name) || foreign()) {
            self.quoted(name, '\'')
        } else {
            self.token(name)
        }
    }

    pub fn string(&mut self, text: &str) {
        if self.options.quoted {
            self.quoted(text, if self.options.back_quoted_strings { '`' } else { '"' });
        } else if text.starts_with(is_alphanumeric) && self.after != After::Minus {
            self.token(text);
        } else {
            // It will not be read back, so only words are kept apart.
            self.attach(text);
        }
    }

    /// Appends a token that starts with `first` and is spelled by `Display`.
    pub fn display(&mut self, first: char, token: impl std::fmt::Display) {
        self.separate(first);
        // Writing to a string cannot fail.
        let _ = write!(self.text, "{token}");
    }

    pub fn quoted(&mut self, text: &str, quote: char) -> bool {
        let spaced = self.separate(quote);
        let escapes = self.options.character_escapes;
        self.text.push(quote);
        for character in text.chars() {
            if character == quote {
                let doubled = !escapes || self.options.doubles_quotes;
                self.text.extend([if doubled { quote } else { '\\' }, quote]);
            } else if escapes
                && (character == '\\'
                    || !is_visible(character)
                    || character > self.options.highest_character)
            {
                self.escape(character);
            } else {
                self.text.push(character);
            }
        }
        self.text.push(quote);
        spaced
    }

    fn escape(&mut self, character: char) {
        let code = character as usize;
        let _ = match character {
            '\\' => self.text.write_str(r"\\"),
            '\x07'..='\r' => write!(self.text, "\\{}", char::from(b"abtnvfr"[code - 7])),
            _ if self.options.dialect.is_iso() => write!(self.text, "\\x{code:x}\\"),
            _ if !self.options.unicode_escapes => write!(self.text, "\\x{code:X}\\"),
            ..='\u{ffff}' => write!(self.text, "\\u{code:04X}"),
            _ => write!(self.text, "\\U{code:08X}"),
        };
    }
}
