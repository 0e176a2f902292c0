//! The parser's part in dicts, their functions, block operators and quasi-quotations.
//!
//! Invariant: each starts only where the standard's syntax has an error, and none does in ISO mode.

use binwam_term::number::Number;
use binwam_term::{Cell, atoms};

use super::parser::{Bracket, Expect, Nest, Operand, Parser, Pending};
use super::spans::{Extent, SpanKind};
use crate::characters::is_symbol;
use crate::dict::{self, Entry};
use crate::error::{ErrorKind, Fault};
use crate::tokenizer::{Token, TokenKind};
use crate::{Fixity, Operator, Position};

/// `{|Syntax||Text|}`. The term that was read has the variable `result` in its place.
#[derive(Clone, Copy, Debug)]
pub struct Quotation {
    pub syntax: Cell,
    /// A string.
    pub text: Cell,
    pub result: Cell,
    /// Where the text starts.
    pub start: Position,
    /// The bytes from there to the end of what is being read.
    pub(super) remaining: usize,
}

impl Parser<'_, '_> {
    /// Whether the token just read is a dict's tag.
    #[inline]
    pub(super) fn brace_follows(&self) -> bool {
        self.tokens.rest.starts_with('{') && !self.iso()
    }

    /// Goes on after a tag, at the brace.
    #[cold]
    pub(super) fn open_dict(&mut self, tag: Cell, extent: Extent) -> Result<Expect, Fault> {
        self.stacks.spans.note(extent, SpanKind::Token);
        self.tokens.take_adjacent('{');
        if self.closes_at_once('}')? {
            let whole = Extent { end: self.tokens.rest.len(), ..extent };
            self.stacks.spans.note(whole, SpanKind::Dict { entries: 0 });
            return Ok(Expect::OperatorAfter(dict::build(self.builder.heap, tag, &[]).into()));
        }
        self.open(Bracket::Dict, extent);
        self.stacks.items.push(tag);
        self.key()
    }

    /// Reads a key and its colon.
    pub(super) fn key(&mut self) -> Result<Expect, Fault> {
        let Token { kind, from } = self.tokens.next()?;
        let key = match kind {
            TokenKind::Name { text, quoted } if text == "-" => {
                self.negative_number(quoted)?.unwrap_or(atoms::MINUS)
            }
            TokenKind::Name { text, .. } => self.builder.atom(&text),
            TokenKind::Variable(name) if self.options.var_prefix && !name.starts_with('_') => {
                self.builder.atom(name)
            }
            TokenKind::Number(number) => self.builder.number(number),
            TokenKind::Punctuation('[') if self.closes_at_once(']')? => atoms::NIL,
            TokenKind::Punctuation('{') if self.closes_at_once('}')? => atoms::CURLY,
            _ => return Err(ErrorKind::KeyExpected.at(from)),
        };
        if !dict::is_key(key) {
            return Err(ErrorKind::KeyDomain.at(from));
        }
        self.stacks.spans.note(self.extent(from), SpanKind::Key(key));
        self.stacks.items.push(key);

        self.tokens.peek()?;
        let colon = self.tokens.rest;
        // A sign may touch the colon, as in `_{x:-1}`.
        let is_glued = |rest: &str| rest.starts_with(is_symbol) && !rest.starts_with('-');
        if !self.tokens.take_adjacent(':') || is_glued(self.tokens.rest) {
            return Err(ErrorKind::ColonExpected.at(colon));
        }
        self.stacks.spans.note(self.extent(colon), SpanKind::Token);
        Ok(Expect::Operand)
    }

    /// The dict whose tag, keys and values are the items from `first` on.
    pub(super) fn dict(&mut self, first: usize) -> Result<Cell, ErrorKind> {
        let (tag, parts) = (self.stacks.items[first], &self.stacks.items[first + 1..]);
        let mut entries: Vec<Entry> = parts.chunks(2).map(|pair| (pair[0], pair[1])).collect();
        if entries.len() > dict::MOST_KEYS {
            return Err(ErrorKind::TooManyArguments);
        }
        self.stacks.culprit = dict::sort(self.builder.symbols, &mut entries).err();
        match self.stacks.culprit {
            Some(_) => Err(ErrorKind::DuplicateKey),
            None => Ok(dict::build(self.builder.heap, tag, &entries)),
        }
    }

    /// Goes on after the dot of `Dict.Function`. A key there is never an operator, nor a float's start.
    #[cold]
    pub(super) fn function(&mut self, left: Operand, extent: Extent) -> Result<Expect, Fault> {
        self.stacks.has_functions = true;
        self.infix(left, atoms::FUNCTION, Operator::FUNCTION, extent)?;
        let (mut ahead, from) = (self.tokens, self.tokens.rest);
        let digits = from.len() - from.trim_start_matches(|c: char| c.is_ascii_digit()).len();
        // The scanner could not tell such a number from the end of a float.
        if digits > 0 && from[digits..].starts_with('\'') {
            return Err(ErrorKind::IllegalNumber.at(from));
        }
        let key = match (ahead.next()?.kind, from[..digits].parse()) {
            (TokenKind::Name { text, .. }, _) if !ahead.rest.starts_with('(') => {
                self.builder.atom(&text)
            }
            (TokenKind::Number(Number::Float(_)), Ok(index)) if from[digits..].starts_with('.') => {
                ahead.rest = &from[digits..];
                self.builder.number(Number::Int(index))
            }
            _ => return Ok(Expect::Operand),
        };
        self.tokens = ahead;
        self.stacks.spans.note(self.extent(from), SpanKind::Token);
        Ok(Expect::OperatorAfter(key.into()))
    }

    /// Goes on after a `[` or `{` that follows an operand.
    #[cold]
    pub(super) fn open_block(
        &mut self,
        left: Operand,
        opening: char,
        from: &str,
    ) -> Result<Expect, Fault> {
        let (text, closing, bracket) =
            if opening == '[' { ("[]", ']', Bracket::List) } else { ("{}", '}', Bracket::Curly) };
        let (definitions, extent) = (self.operators.get(text), self.extent(from));
        let operator = definitions.postfix.or(definitions.infix).filter(|_| !self.iso());
        let operator = operator.ok_or(ErrorKind::OperatorExpected.at(from))?;
        if self.closes_at_once(closing)? {
            return self.infix_or_postfix(left, text, self.extent(from));
        }
        self.infix(left, self.builder.atom(text), operator, extent)?;
        self.open(bracket, extent);
        if let Some(Nest { is_block, .. }) = self.stacks.nests.last_mut() {
            *is_block = true;
        }
        Ok(Expect::Operand)
    }

    /// Goes on after the list or braces of a block operator, which is the innermost pending one.
    #[cold]
    pub(super) fn close_block(&mut self, block: Cell) -> Result<Expect, Fault> {
        let pending = self.stacks.pending.pop().expect("opening the block left an operator");
        let pending = Pending { name: block, ..pending };
        if pending.operator.specifier.fixity() == Fixity::Infix {
            self.stacks.pending.push(pending);
            return Ok(Expect::Operand);
        }
        Ok(Expect::OperatorAfter(self.complete_block(pending, None)))
    }

    /// `[](Block, Left)`, or with a right operand too. The pending operator's name is the block.
    #[cold]
    pub(super) fn complete_block(&mut self, pending: Pending, right: Option<Cell>) -> Operand {
        let is_list = self.builder.heap.resolve(pending.name).1 == atoms::LIST;
        let parts: Vec<Cell> =
            [Some(pending.name), pending.left, right].into_iter().flatten().collect();
        self.stacks.spans.note(pending.extent, SpanKind::Block { arity: parts.len() });
        let name = if is_list { atoms::NIL } else { atoms::CURLY };
        let term = self.builder.heap.structure(name, &parts);
        Operand { term, priority: pending.operator.priority }
    }

    /// Goes on after the first bar that follows a quasi-quotation's syntax.
    #[cold]
    pub(super) fn quotation(&mut self, last: Operand, from: &str) -> Result<Expect, Fault> {
        if !self.tokens.take_adjacent('|') {
            return Err(ErrorKind::DoubleBarExpected.at(from));
        }
        let (syntax, nest, body) = (self.finish(last, from)?, self.nest(), self.tokens.rest);
        let (text, rest) = body.split_once("|}").ok_or(ErrorKind::EndOfFileInQuotation.at(from))?;
        self.tokens.rest = rest;
        self.stacks.nests.pop();
        let content = Extent { start: body.len(), end: body.len() - text.len() };
        self.stacks.spans.note(content, SpanKind::Token);
        let whole = Extent { end: rest.len(), ..nest.opening };
        self.stacks.spans.note(whole, SpanKind::Quotation(syntax));

        let result = self.builder.heap.new_var();
        self.stacks.quotations.push(Quotation {
            syntax,
            text: self.builder.symbols.string(text),
            result,
            start: Position::START,
            remaining: body.len(),
        });
        Ok(Expect::OperatorAfter(result.into()))
    }
}
