//! Where each subterm stands in the text, for `subterm_positions`.

use std::ops::Range;

use binwam_term::Cell;

/// One subterm. A term's spans are in postfix order: those of its parts come before its own.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Span {
    /// Bytes of the text. For an operator term, those of the operator alone.
    pub bytes: Range<usize>,
    pub kind: SpanKind,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum SpanKind {
    /// A variable, an atom or a number.
    Token,
    /// Text between double or back quotes.
    Text,
    Round,
    Curly,
    List {
        elements: usize,
        has_tail: bool,
    },
    /// `name(...)`, with the length of the name in bytes.
    Compound {
        name: usize,
        arity: usize,
    },
    Operation {
        arity: usize,
    },
    /// A block operator's term. Its parts are the left operand, the block, and any right operand.
    Block {
        arity: usize,
    },
    /// Its parts are the tag, and for each entry a [`SpanKind::Key`], the colon and the value.
    Dict {
        entries: usize,
    },
    Key(Cell),
    /// With its syntax. Its parts are that and the text.
    Quotation(Cell),
}

/// A stretch of the text as the parser knows it: by the bytes that remain at its start and its end.
#[derive(Clone, Copy)]
pub(super) struct Extent {
    pub start: usize,
    pub end: usize,
}

#[derive(Default)]
pub(super) struct Spans {
    pub list: Vec<Span>,
    /// The length of the text, if spans are wanted.
    length: Option<usize>,
}

impl Spans {
    pub fn restart(&mut self, length: Option<usize>) {
        self.list.clear();
        self.length = length;
    }

    #[inline]
    pub fn note(&mut self, Extent { start, end }: Extent, kind: SpanKind) {
        if let Some(length) = self.length {
            self.list.push(Span { bytes: length - start..length - end, kind });
        }
    }
}
