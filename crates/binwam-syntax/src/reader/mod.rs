//! Reads terms from text onto a heap.
//!
//! The reader needs a whole clause's text and never waits for more. After an error the heap may
//! hold cells that nothing refers to.

mod builder;
mod extensions;
mod options;
mod parser;
mod spans;
mod variables;

use binwam_term::{Cell, Heap, Symbols};

use crate::error::{ErrorKind, Fault};
use crate::tokenizer::Tokenizer;
use crate::{OperatorTable, Position, SyntaxError};
use builder::Builder;
use parser::{Parser, Stacks};

pub use extensions::Quotation;
pub use options::{CharConversion, Quotes, ReadOptions};
pub use spans::{Span, SpanKind};
pub use variables::Variable;

/// A term that was read.
#[derive(Clone, Copy, Debug)]
pub struct Reading<'r> {
    pub term: Cell,
    /// The named variables, in order of first occurrence.
    pub variables: &'r [Variable],
    /// Empty unless the options ask for them.
    pub spans: &'r [Span],
    /// Whether the term holds a `Dict.Function`.
    pub has_functions: bool,
    /// The quasi-quotations, whose results have yet to be found.
    pub quotations: &'r [Quotation],
    /// Where the term's first token is.
    pub start: Position,
    /// The place after the full stop: the `origin` for reading the next clause.
    pub end: Position,
    /// Bytes of the given text up to `end`. The layout character after the full stop is left.
    pub consumed: usize,
}

/// Reads clauses. Keeping one for many clauses saves allocating its stacks again.
#[derive(Default)]
pub struct Reader {
    stacks: Stacks,
}

/// Where a clause starts and ends, or where its fault is and where it ends, in bytes.
struct Attempt {
    outcome: Result<Option<Cell>, ErrorKind>,
    place: usize,
    end: usize,
}

impl Reader {
    pub fn new() -> Reader {
        Reader::default()
    }

    /// Reads the first clause of `text`. `None` means that it holds only layout and comments.
    pub fn read(
        &mut self,
        text: &str,
        heap: &mut Heap,
        symbols: &Symbols,
        operators: &OperatorTable,
        options: &ReadOptions,
    ) -> Result<Option<Reading<'_>>, SyntaxError> {
        let builder = Builder { heap, symbols };
        let Attempt { outcome, place, end } = match options.char_conversion {
            None => self.attempt(text, builder, operators, options),
            Some(conversion) => {
                let converted = conversion.first_clause(text, options.scanner());
                let attempt = self.attempt(&converted, builder, operators, options);
                let original = |offset: usize| {
                    let characters = converted[..offset].chars().count();
                    text.chars().take(characters).map(char::len_utf8).sum()
                };
                Attempt { place: original(attempt.place), end: original(attempt.end), ..attempt }
            }
        };
        let position = options.origin.after(&text[..place]);
        let after = position.after(&text[place..end]);
        match outcome {
            Ok(term) => Ok(term.map(|term| Reading {
                term,
                variables: &self.stacks.variables.list,
                spans: &self.stacks.spans.list,
                has_functions: self.stacks.has_functions,
                quotations: &self.stacks.quotations,
                start: position,
                end: after,
                consumed: end,
            })),
            Err(kind) => {
                let culprit = self.stacks.culprit.take();
                Err(SyntaxError { kind, culprit, position, resume: after, consumed: end })
            }
        }
    }

    /// Reads the one term that is all of `text`, with or without a full stop.
    pub fn read_whole(
        &mut self,
        text: &str,
        heap: &mut Heap,
        symbols: &Symbols,
        operators: &OperatorTable,
        options: &ReadOptions,
    ) -> Result<Reading<'_>, SyntaxError> {
        let options = ReadOptions { full_stop_optional: true, ..*options };
        let error = |kind: ErrorKind, rest: &str| SyntaxError {
            kind,
            culprit: None,
            position: options.origin.after(&text[..text.len() - rest.len()]),
            resume: options.origin.after(text),
            consumed: text.len(),
        };
        let reading = self.read(text, heap, symbols, operators, &options)?;
        let reading = reading.ok_or_else(|| error(ErrorKind::EndOfFile, ""))?;
        let mut after = Tokenizer::new(&text[reading.consumed..], &options);
        match after.peek() {
            Ok(None) => Ok(reading),
            _ => Err(error(ErrorKind::EndOfClauseExpected, after.rest)),
        }
    }

    fn attempt(
        &mut self,
        text: &str,
        builder: Builder,
        operators: &OperatorTable,
        options: &ReadOptions,
    ) -> Attempt {
        self.stacks.spans.restart(options.spans.then_some(text.len()));
        self.stacks.quotations.clear();
        let tokens = Tokenizer::new(text, options);
        let mut parser = Parser { tokens, options, operators, builder, stacks: &mut self.stacks };
        let first = parser.tokens.peek();
        let start = text.len() - parser.tokens.rest.len();
        match first.and_then(|first| first.map(|_| parser.clause()).transpose()) {
            Ok(term) => {
                let (mut position, mut passed) = (options.origin, 0);
                for quotation in &mut parser.stacks.quotations {
                    let offset = text.len() - quotation.remaining;
                    (position, passed) = (position.after(&text[passed..offset]), offset);
                    quotation.start = position;
                }
                let end = text.len() - parser.tokens.rest.len();
                Attempt { outcome: Ok(term), place: start, end }
            }
            Err(Fault { kind, remaining }) => {
                let end = options.scanner().push_text(text).unwrap_or(text.len());
                Attempt { outcome: Err(kind), place: end.min(text.len() - remaining), end }
            }
        }
    }
}
