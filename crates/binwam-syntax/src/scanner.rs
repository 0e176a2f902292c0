//! Finds where a clause ends, one character at a time, without building anything.
//!
//! A stream uses it to gather exactly one clause before the reader makes any cell, and the reader
//! to skip a faulty clause. Invariant: on text that the tokenizer accepts, both see the same end.

use crate::Dialect;
use crate::characters::{Class, class, is_alphanumeric, is_symbol, may_follow_end};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum State {
    BetweenTokens,
    Word,
    Symbols,
    /// After a `.` that starts a token.
    Dot {
        after_digits: bool,
    },
    /// After a `/` that starts a token.
    Slash,
    LineComment,
    BlockComment {
        depth: usize,
        previous: char,
    },
    /// In digits that, with a quote, may become the prefix `0'` or a radix.
    Digits {
        value: u32,
    },
    /// After `16'`, where the next character tells a number from a quoted atom.
    RadixQuote {
        radix: u32,
    },
    /// After `0'`.
    CharacterCode,
    /// After `0''`.
    CharacterCodeQuote,
    Quoted(char),
    /// After a backslash, between these quotes or else in a character code.
    Escape(Option<char>),
    /// After a backslash and a carriage return, which with a line feed continue the line.
    EscapedReturn(char),
    /// In the digits of an escape, which a backslash closes.
    NumericEscape {
        quote: Option<char>,
        radix: u32,
    },
    /// After a `{`, which with a bar starts a quasi-quotation.
    Brace,
    /// After a bar in a quasi-quotation's syntax.
    Bar,
    /// In a quasi-quotation's text.
    Quotation {
        after_bar: bool,
    },
}

/// Watches characters go by until a clause has ended.
#[derive(Clone, Debug)]
pub struct ClauseScanner {
    dialect: Dialect,
    character_escapes: bool,
    state: State,
    seen_token: bool,
    /// How many quasi-quotations have started whose text has not.
    quotations: usize,
}

impl ClauseScanner {
    /// A scanner at the start of a clause.
    pub fn new(dialect: Dialect) -> ClauseScanner {
        let state = State::BetweenTokens;
        ClauseScanner { dialect, character_escapes: true, state, seen_token: false, quotations: 0 }
    }

    /// Says whether a backslash between quotes starts an escape, as it does by default.
    #[must_use]
    pub fn with_character_escapes(self, character_escapes: bool) -> ClauseScanner {
        ClauseScanner { character_escapes, ..self }
    }

    /// Takes the next character. `true` means that the clause ended just before it: the character
    /// is the layout or `%` after the full stop, and the scanner is ready for the next clause.
    #[inline]
    pub fn push(&mut self, character: char) -> bool {
        if self.at_full_stop() && may_follow_end(character) {
            self.state = State::BetweenTokens;
            (self.seen_token, self.quotations) = (false, 0);
            return true;
        }
        self.state = self.next_state(character);
        false
    }

    /// The length of `text` up to and including the full stop, if the clause ends before the
    /// last character of `text`. Otherwise all of it has been taken and more may follow.
    pub fn push_text(&mut self, text: &str) -> Option<usize> {
        text.char_indices().find(|&(_, character)| self.push(character)).map(|(index, _)| index)
    }

    /// Whether the clause is complete if the input ends here.
    pub fn at_full_stop(&self) -> bool {
        matches!(self.state, State::Dot { .. })
    }

    /// Whether only layout and comments have gone by.
    pub fn is_blank(&self) -> bool {
        !self.seen_token && self.state != State::Slash
    }

    /// Whether the next character is within a comment, or ends one.
    pub fn in_comment(&self) -> bool {
        matches!(self.state, State::LineComment | State::BlockComment { .. })
    }

    /// Whether the next character is quoted, and so exempt from `char_conversion/2`.
    pub fn in_quotes(&self) -> bool {
        use State::*;
        matches!(
            self.state,
            Quoted(_)
                | Escape(_)
                | EscapedReturn(_)
                | NumericEscape { .. }
                | CharacterCode
                | CharacterCodeQuote
                | Quotation { .. }
        )
    }

    #[inline]
    fn next_state(&mut self, character: char) -> State {
        use State::*;
        match (self.state, character) {
            (Word, _) if is_alphanumeric(character) => Word,
            (Slash, '*') => BlockComment { depth: 1, previous: ' ' },
            (Slash, _) => {
                self.seen_token = true;
                if is_symbol(character) { Symbols } else { self.start_token(character) }
            }
            (Dot { after_digits: true }, '0'..='9') => Word,
            (Symbols | Dot { .. }, _) if is_symbol(character) => Symbols,

            (LineComment, '\n') => BetweenTokens,
            (LineComment, _) => LineComment,
            (BlockComment { depth: 1, previous: '*' }, '/') => BetweenTokens,
            (BlockComment { depth, previous }, _) => {
                let depth = match (previous, character) {
                    ('*', '/') => depth - 1,
                    ('/', '*') if !self.dialect.is_iso() => depth + 1,
                    _ => depth,
                };
                BlockComment { depth, previous: character }
            }

            (Digits { value }, '0'..='9') => {
                // No radix starts with a zero or is above 36.
                let longer = value * 10 + (character as u32 - '0' as u32);
                Digits { value: if value == 0 { 37 } else { longer.min(37) } }
            }
            (Digits { value: 0 }, '\'') => CharacterCode,
            (Digits { value: radix @ 2..=36 }, '\'') if !self.dialect.is_iso() => {
                RadixQuote { radix }
            }
            (Digits { .. }, '.') => Dot { after_digits: true },
            (Digits { .. }, _) if is_alphanumeric(character) => Word,
            (RadixQuote { radix }, _) if character.is_digit(radix) => Word,
            (RadixQuote { .. }, _) => self.inside('\'', character),
            (CharacterCode, '\\') if self.character_escapes => Escape(None),
            (CharacterCode, '\'') => CharacterCodeQuote,
            (CharacterCode, _) | (CharacterCodeQuote, '\'') => BetweenTokens,

            (Quoted(quote), _) => self.inside(quote, character),
            (Escape(quote), 'x') => NumericEscape { quote, radix: 16 },
            (Escape(quote), '0'..='7') => NumericEscape { quote, radix: 8 },
            // These escapes stand for nothing, so after `0'` the quote opens an atom.
            (Escape(quote), '\r') => EscapedReturn(quote.unwrap_or('\'')),
            (Escape(None), '\n' | 'c') => Quoted('\''),
            (EscapedReturn(quote), '\n') => Quoted(quote),
            (EscapedReturn(quote), _) => self.inside(quote, character),
            (Escape(None), 'u' | 'U') => Word,
            (Escape(quote), _) | (NumericEscape { quote, .. }, '\\') => {
                quote.map_or(BetweenTokens, Quoted)
            }
            (NumericEscape { radix, .. }, _) if character.is_digit(radix) => self.state,
            (NumericEscape { quote: Some(quote), .. }, _) => self.inside(quote, character),

            (Brace, '|') => {
                self.quotations += 1;
                BetweenTokens
            }
            (Bar, '|') => {
                self.quotations -= 1;
                Quotation { after_bar: false }
            }
            (Quotation { after_bar: true }, '}') => BetweenTokens,
            (Quotation { .. }, _) => Quotation { after_bar: character == '|' },

            _ => self.start_token(character),
        }
    }

    /// The state after a character between quotes. A doubled quote closes and opens again.
    fn inside(&self, quote: char, character: char) -> State {
        match character {
            '\\' if self.character_escapes => State::Escape(Some(quote)),
            // The standard allows no line break here, so a stray quote spoils only its own line.
            '\n' if self.dialect.is_iso() => State::BetweenTokens,
            _ if character == quote => State::BetweenTokens,
            _ => State::Quoted(quote),
        }
    }

    fn start_token(&mut self, character: char) -> State {
        let state = match class(character) {
            Class::Layout => return State::BetweenTokens,
            Class::Comment => return State::LineComment,
            Class::Symbol if character == '/' => return State::Slash,
            Class::Symbol if character == '.' => State::Dot { after_digits: false },
            Class::Symbol => State::Symbols,
            Class::Small | Class::Capital | Class::Mark => State::Word,
            Class::Digit => State::Digits { value: character as u32 - '0' as u32 },
            Class::Quote => State::Quoted(character),
            Class::Punctuation if character == '{' && !self.dialect.is_iso() => State::Brace,
            Class::Punctuation if character == '|' && self.quotations > 0 => State::Bar,
            Class::Solo | Class::Punctuation | Class::Illegal => State::BetweenTokens,
        };
        self.seen_token = true;
        state
    }
}
