//! Prolog text: the tokenizer, operator tables, the reader and the writer. Runs nothing and does
//! no I/O.
//!
//! | To | Use |
//! |---|---|
//! | take exactly one clause's text from a stream | [`ClauseScanner`] |
//! | turn text into a term on a heap | [`Reader`] with [`ReadOptions`] |
//! | turn text into a number | [`parse_number`] |
//! | turn a term into text | [`write_term`] with [`WriteOptions`] |
//! | build or look into a dict | [`dict`] |
//! | define and look up operators | [`OperatorTable`] |
//!
//! Invariants: nothing here recurses over a term, and what the writer writes with `quoted` the
//! reader reads back as the same term, given the same operators and dialect.

pub mod characters;
mod diagnosis;
pub mod dict;
mod error;
mod operators;
mod position;
mod reader;
mod scanner;
mod tokenizer;
mod writer;

pub use diagnosis::Diagnosis;
pub use error::{ErrorKind, SyntaxError};
pub use operators::{
    ARGUMENT_PRIORITY, Definitions, Fixity, MAX_PRIORITY, Operator, OperatorError, OperatorTable,
    Specifier,
};
pub use position::Position;
pub use reader::{
    CharConversion, Quotation, Quotes, ReadOptions, Reader, Reading, Span, SpanKind, Variable,
};
pub use scanner::ClauseScanner;
pub use tokenizer::parse_number;
pub use writer::{WriteOptions, write_term};

/// Whose syntax to follow where the standard and SWI-Prolog differ.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Dialect {
    /// The standard with SWI-Prolog's extensions and leniency.
    #[default]
    Swi,
    /// The strict standard.
    Iso,
}

impl Dialect {
    /// The dialect that this value of the flag `iso` selects.
    pub fn from_iso_flag(iso: bool) -> Dialect {
        if iso { Dialect::Iso } else { Dialect::Swi }
    }

    pub fn is_iso(self) -> bool {
        self == Dialect::Iso
    }
}
