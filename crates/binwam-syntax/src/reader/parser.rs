//! Turns tokens into a term, by operator precedence.
//!
//! The parser alternates between expecting an operand and expecting an operator. Everything that
//! is still open lives in [`Stacks`], so nesting costs no Rust stack. For `f(a, - 1 * ▸`:
//!
//! ```text
//! nests    Clause, Arguments(f)     brackets not yet closed
//! items    a                        their finished arguments and elements
//! pending  -(1) * ▸                 operators that wait for their right operand
//! ```

use binwam_term::{Cell, atoms};

use super::builder::Builder;
use super::extensions::Quotation;
use super::spans::{Extent, SpanKind, Spans};
use super::variables::Variables;
use crate::characters::needs_quotes;
use crate::error::{ErrorKind, Fault};
use crate::tokenizer::{Token, TokenKind, Tokenizer, negated};
use crate::{ARGUMENT_PRIORITY, Definitions, MAX_PRIORITY, Operator, OperatorTable, ReadOptions};

/// The standard's priority for an atom that is an operator: too high for any operand.
const BARE_OPERATOR: u16 = MAX_PRIORITY + 1;

#[derive(Clone, Copy)]
pub(super) struct Operand {
    pub term: Cell,
    pub priority: u16,
}

impl From<Cell> for Operand {
    fn from(term: Cell) -> Operand {
        Operand { term, priority: 0 }
    }
}

/// A prefix or infix operator whose right operand is being read.
#[derive(Clone, Copy)]
pub(super) struct Pending {
    /// An atom, or the list or braces of a block operator.
    pub name: Cell,
    pub operator: Operator,
    pub left: Option<Cell>,
    pub extent: Extent,
}

#[derive(Clone, Copy)]
pub(super) enum Bracket {
    Clause,
    Round,
    Curly,
    Arguments(Cell),
    List,
    ListTail,
    /// Its items are the tag, and then keys and values in turn.
    Dict,
    /// The syntax of a quasi-quotation.
    Quotation,
}

impl Bracket {
    fn closing(self) -> Option<char> {
        match self {
            Self::Clause => None,
            Self::Round | Self::Arguments(_) => Some(')'),
            Self::Curly | Self::Dict => Some('}'),
            Self::Quotation => Some('|'),
            Self::List | Self::ListTail => Some(']'),
        }
    }
}

/// An open bracket, and the heights that the other stacks had when it opened.
#[derive(Clone, Copy)]
pub(super) struct Nest {
    bracket: Bracket,
    pending: usize,
    items: usize,
    /// The functor before the bracket, or else the bracket.
    pub opening: Extent,
    /// Whether the bracket is a block operator.
    pub is_block: bool,
}

const CLAUSE: Nest = Nest {
    bracket: Bracket::Clause,
    pending: 0,
    items: 0,
    opening: Extent { start: 0, end: 0 },
    is_block: false,
};

/// The parser's memory, kept from one clause to the next.
#[derive(Default)]
pub(super) struct Stacks {
    pub nests: Vec<Nest>,
    pub pending: Vec<Pending>,
    pub items: Vec<Cell>,
    pub variables: Variables,
    pub spans: Spans,
    pub has_functions: bool,
    pub quotations: Vec<Quotation>,
    /// What the error is about.
    pub culprit: Option<Cell>,
}

/// What the parser expects next.
pub(super) enum Expect {
    Operand,
    OperatorAfter(Operand),
    Nothing(Cell),
}

pub(super) struct Parser<'a, 't> {
    pub tokens: Tokenizer<'t>,
    pub options: &'a ReadOptions<'a>,
    pub operators: &'a OperatorTable,
    pub builder: Builder<'a>,
    pub stacks: &'a mut Stacks,
}

impl Parser<'_, '_> {
    /// Reads a term and its full stop.
    pub fn clause(&mut self) -> Result<Cell, Fault> {
        self.stacks.nests.clear();
        self.stacks.pending.clear();
        self.stacks.items.clear();
        self.stacks.variables.clear();
        self.stacks.has_functions = false;
        let mut expect = Expect::Operand;
        loop {
            expect = match expect {
                Expect::Operand => self.operand()?,
                Expect::OperatorAfter(operand) => self.operator(operand)?,
                Expect::Nothing(term) => return Ok(term),
            };
        }
    }

    pub fn iso(&self) -> bool {
        self.options.dialect.is_iso()
    }

    /// From the start of `from` to the end of the last token.
    pub fn extent(&self, from: &str) -> Extent {
        Extent { start: from.len(), end: self.tokens.rest.len() }
    }

    pub fn nest(&self) -> Nest {
        self.stacks.nests.last().copied().unwrap_or(CLAUSE)
    }

    pub fn open(&mut self, bracket: Bracket, opening: Extent) -> Expect {
        let Stacks { nests, pending, items, .. } = &mut *self.stacks;
        let (pending, items) = (pending.len(), items.len());
        nests.push(Nest { bracket, pending, items, opening, is_block: false });
        Expect::Operand
    }

    /// The latest operator inside the innermost bracket that still lacks its right operand.
    fn innermost_pending(&self) -> Option<Pending> {
        self.stacks.pending[self.nest().pending..].last().copied()
    }

    /// Takes `closing` if it is the next token.
    pub fn closes_at_once(&mut self, closing: char) -> Result<bool, Fault> {
        self.tokens.peek()?;
        Ok(self.tokens.take_adjacent(closing))
    }

    /// Reads one token where a term must start.
    fn operand(&mut self) -> Result<Expect, Fault> {
        let Token { kind, from } = self.tokens.next()?;
        let extent = self.extent(from);
        let is_text = matches!(kind, TokenKind::DoubleQuoted(_) | TokenKind::BackQuoted(_));
        let term = match kind {
            TokenKind::Name { text, quoted } => return self.name(&text, quoted, from),
            TokenKind::Variable(name) if self.options.var_prefix && !name.starts_with('_') => {
                return self.name(name, false, from);
            }
            TokenKind::Variable(name) => {
                let mut fresh = || self.builder.heap.new_var();
                let variable = if name == "_" {
                    fresh()
                } else {
                    self.stacks.variables.occurrence(name, fresh)
                };
                if self.brace_follows() {
                    return self.open_dict(variable, extent);
                }
                variable
            }
            TokenKind::Number(number) => self.builder.number(number),
            TokenKind::DoubleQuoted(text) => self.builder.text(&text, self.options.double_quotes),
            TokenKind::BackQuoted(text) => self.builder.text(&text, self.options.back_quotes),
            TokenKind::Punctuation('(') => return Ok(self.open(Bracket::Round, extent)),
            TokenKind::Punctuation('[') if self.closes_at_once(']')? => {
                return self.name("[]", false, from);
            }
            TokenKind::Punctuation('{') if !self.iso() && self.tokens.take_adjacent('|') => {
                return Ok(self.open(Bracket::Quotation, extent));
            }
            TokenKind::Punctuation('{') if self.closes_at_once('}')? => {
                return self.name("{}", false, from);
            }
            TokenKind::Punctuation('[') => return Ok(self.open(Bracket::List, extent)),
            TokenKind::Punctuation('{') => return Ok(self.open(Bracket::Curly, extent)),
            _ => return Err(self.missing_operand(&kind).at(from)),
        };
        self.stacks.spans.note(extent, if is_text { SpanKind::Text } else { SpanKind::Token });
        Ok(Expect::OperatorAfter(term.into()))
    }

    fn missing_operand(&self, found: &TokenKind) -> ErrorKind {
        match *found {
            TokenKind::EndOfText if !self.options.full_stop_optional => ErrorKind::EndOfFile,
            TokenKind::Punctuation(mark @ (',' | '|')) => ErrorKind::QuotedPunctuation(mark),
            _ if self.innermost_pending().is_some() => ErrorKind::OperatorBalance,
            TokenKind::Punctuation(bracket) => ErrorKind::CannotStartTerm(bracket),
            _ => ErrorKind::EndOfClause,
        }
    }

    /// A name where a term must start: a functor, a sign, a prefix operator or an atom.
    fn name(&mut self, text: &str, quoted: bool, from: &str) -> Result<Expect, Fault> {
        let extent = self.extent(from);
        if self.tokens.take_adjacent('(') {
            let name = self.builder.atom(text);
            if !self.iso() && self.closes_at_once(')')? {
                let term = self.builder.compound(name, &[]).map_err(|kind| kind.at(from))?;
                let kind = SpanKind::Compound { name: extent.start - extent.end, arity: 0 };
                self.stacks.spans.note(self.extent(from), kind);
                return Ok(Expect::OperatorAfter(term.into()));
            }
            return Ok(self.open(Bracket::Arguments(name), extent));
        }
        if text == "-"
            && let Some(number) = self.negative_number(quoted)?
        {
            self.stacks.spans.note(self.extent(from), SpanKind::Token);
            return Ok(Expect::OperatorAfter(number.into()));
        }

        let may_be_tag = self.brace_follows();
        let term_follows = self.tokens.at_term_start()?;
        let prefix = self.innermost_pending().filter(|pending| pending.left.is_none());
        // Most atoms are whole arguments, and then it does not matter whether they are operators.
        let matters = self.iso() || term_follows || prefix.is_some();
        // In SWI-Prolog, quotes that an atom does not need keep it from being an operator.
        let definitions = if matters && (self.iso() || !quoted || needs_quotes(text)) {
            self.operators.get(text)
        } else {
            Definitions::default()
        };

        if let Some(operator) = definitions.prefix.filter(|_| term_follows) {
            let name = self.builder.atom(text);
            self.stacks.pending.push(Pending { name, operator, left: None, extent });
            return Ok(Expect::Operand);
        }
        if let Some(prefix) = prefix
            && self.is_operand_of(prefix.operator, definitions, term_follows)
        {
            self.stacks.pending.pop();
            self.stacks.spans.note(prefix.extent, SpanKind::Token);
            return self.infix_or_postfix(prefix.name.into(), text, extent);
        }
        if may_be_tag {
            return self.open_dict(self.builder.atom(text), extent);
        }
        self.stacks.spans.note(extent, SpanKind::Token);
        let priority = if self.iso() && definitions.any() { BARE_OPERATOR } else { 0 };
        Ok(Expect::OperatorAfter(Operand { term: self.builder.atom(text), priority }))
    }

    /// The number that a `-` just read is the sign of. The standard allows layout between them.
    pub fn negative_number(&mut self, quoted: bool) -> Result<Option<Cell>, Fault> {
        if self.iso() {
            self.tokens.peek()?;
        } else if quoted {
            return Ok(None);
        }
        if self.tokens.rest.starts_with(|character: char| character.is_ascii_digit())
            && let TokenKind::Number(number) = self.tokens.next()?.kind
        {
            return Ok(Some(self.builder.number(negated(number))));
        }
        Ok(None)
    }

    /// Whether what was taken for a prefix operator is really the left operand of the name after
    /// it, as in `- = x`, and not the other way round, as in `dynamic mod/2`.
    fn is_operand_of(&self, prefix: Operator, next: Definitions, term_follows: bool) -> bool {
        if self.iso() || next.prefix.is_some() {
            return false;
        }
        let Some(operator) = next.infix.filter(|_| term_follows).or(next.postfix) else {
            return false;
        };
        prefix.right() < operator.left() || (term_follows && !self.operator_follows())
    }

    fn operator_follows(&self) -> bool {
        let mut ahead = self.tokens;
        let Ok(Token { kind: TokenKind::Name { text, .. }, .. }) = ahead.next() else {
            return false;
        };
        let definitions = self.operators.get(&text);
        definitions.infix.is_some() || definitions.postfix.is_some()
    }

    /// Reads one token after a complete operand.
    fn operator(&mut self, operand: Operand) -> Result<Expect, Fault> {
        use {Bracket::*, TokenKind::*};
        let Token { kind, from } = self.tokens.next()?;
        let (bracket, extent) = (self.nest().bracket, self.extent(from));
        let error = match (kind, bracket) {
            (Punctuation(','), Arguments(_) | List) => return self.item(operand, from),
            (Punctuation(','), Dict) => return self.item(operand, from).and_then(|_| self.key()),
            (Punctuation('|'), Quotation) => return self.quotation(operand, from),
            (Punctuation('|'), List) => {
                if let Some(nest) = self.stacks.nests.last_mut() {
                    nest.bracket = ListTail;
                }
                return self.item(operand, from);
            }
            (Punctuation(',' | '|'), ListTail) => ErrorKind::ListRest,
            (Punctuation(','), _) => {
                return self.infix(operand, atoms::COMMA, Operator::COMMA, extent);
            }
            (Punctuation('|'), _) => return self.infix_or_postfix(operand, "|", extent),
            (Name { text, quoted: false }, _) if text == "." && self.dot_is_function() => {
                return self.function(operand, extent);
            }
            (Name { text, .. }, _) => return self.infix_or_postfix(operand, &text, extent),
            (Variable(name), _) if self.options.var_prefix && !name.starts_with('_') => {
                return self.infix_or_postfix(operand, name, extent);
            }
            (Punctuation(opening @ ('[' | '{')), _) => {
                return self.open_block(operand, opening, from);
            }
            (Punctuation(found @ (')' | ']' | '}')), _) => match bracket.closing() {
                Some(expected) if expected == found => return self.close(operand, from),
                Some(expected) => ErrorKind::Unclosed(expected),
                None => ErrorKind::Unopened(found),
            },
            (EndOfText, _) if !self.options.full_stop_optional => ErrorKind::EndOfFile,
            (End | EndOfText, _) => match bracket.closing() {
                Some(expected) => ErrorKind::Unclosed(expected),
                None => return self.close(operand, from),
            },
            _ => ErrorKind::OperatorExpected,
        };
        Err(error.at(from))
    }

    /// A program that makes the dot an operator keeps it.
    fn dot_is_function(&self) -> bool {
        let Definitions { infix, postfix, .. } = self.operators.get(".");
        !self.iso() && infix.is_none() && postfix.is_none()
    }

    pub fn infix_or_postfix(
        &mut self,
        left: Operand,
        text: &str,
        extent: Extent,
    ) -> Result<Expect, Fault> {
        let fault = |kind| Fault { kind, remaining: extent.start };
        let Definitions { infix, postfix, .. } = self.operators.get(text);
        match (infix, postfix) {
            (Some(operator), _) if postfix.is_none() || self.tokens.at_term_start()? => {
                let name = self.builder.atom(text);
                self.infix(left, name, operator, extent)
            }
            (_, Some(operator)) => {
                let left = self.left_operand(left, operator, extent)?;
                self.stacks.spans.note(extent, SpanKind::Operation { arity: 1 });
                let name = self.builder.atom(text);
                let term = self.builder.compound(name, &[left]).map_err(fault)?;
                Ok(Expect::OperatorAfter(Operand { term, priority: operator.priority }))
            }
            _ => Err(fault(ErrorKind::OperatorExpected)),
        }
    }

    pub fn infix(
        &mut self,
        left: Operand,
        name: Cell,
        operator: Operator,
        extent: Extent,
    ) -> Result<Expect, Fault> {
        let left = Some(self.left_operand(left, operator, extent)?);
        self.stacks.pending.push(Pending { name, operator, left, extent });
        Ok(Expect::Operand)
    }

    /// Completes the pending operators that bind tighter than `next`, giving its left operand.
    ///
    /// Where both groupings fit, as in `fy 1 yf` at one priority, the standard groups to the
    /// right and SWI-Prolog to the left.
    fn left_operand(
        &mut self,
        mut left: Operand,
        next: Operator,
        extent: Extent,
    ) -> Result<Cell, Fault> {
        while let Some(pending) = self.innermost_pending()
            && pending.operator.priority <= next.left()
            && !(self.iso() && next.priority <= pending.operator.right())
        {
            left = self.complete(pending, left)?;
        }
        fit(left, next.left(), extent.start)
    }

    /// Gives the innermost pending operator its right operand.
    fn complete(&mut self, pending: Pending, right: Operand) -> Result<Operand, Fault> {
        let Pending { name, operator, left, extent } = pending;
        let remaining = extent.start;
        self.stacks.pending.pop();
        let right = fit(right, operator.right(), remaining)?;
        if name.is_reference() {
            return Ok(self.complete_block(pending, Some(right)));
        }
        self.stacks
            .spans
            .note(extent, SpanKind::Operation { arity: 1 + usize::from(left.is_some()) });
        let term = match left {
            Some(left) => self.builder.compound(name, &[left, right]),
            None => self.builder.compound(name, &[right]),
        };
        Ok(Operand {
            term: term.map_err(|kind| Fault { kind, remaining })?,
            priority: operator.priority,
        })
    }

    /// Completes all that is pending inside the innermost bracket.
    pub fn finish(&mut self, mut last: Operand, from: &str) -> Result<Cell, Fault> {
        while let Some(pending) = self.innermost_pending() {
            last = self.complete(pending, last)?;
        }
        let limited = self.iso()
            && last.priority != BARE_OPERATOR
            && matches!(
                self.nest().bracket,
                Bracket::Arguments(_) | Bracket::List | Bracket::ListTail
            );
        if limited { fit(last, ARGUMENT_PRIORITY, from.len()) } else { Ok(last.term) }
    }

    /// Ends an argument or list element that is not the last.
    fn item(&mut self, last: Operand, from: &str) -> Result<Expect, Fault> {
        let item = self.finish(last, from)?;
        self.stacks.items.push(item);
        Ok(Expect::Operand)
    }

    /// Ends the innermost bracket, or the clause.
    fn close(&mut self, last: Operand, from: &str) -> Result<Expect, Fault> {
        let last = self.finish(last, from)?;
        let nest = self.stacks.nests.pop().unwrap_or(CLAUSE);
        let is_iso = self.iso();
        let items = &mut self.stacks.items;
        let (Extent { start, end }, earlier) = (nest.opening, items.len() - nest.items);
        let kind = match nest.bracket {
            Bracket::Clause | Bracket::Round | Bracket::Quotation => SpanKind::Round,
            Bracket::Dict => SpanKind::Dict { entries: earlier / 2 },
            Bracket::Curly => SpanKind::Curly,
            Bracket::Arguments(_) => SpanKind::Compound { name: start - end, arity: earlier + 1 },
            Bracket::List => SpanKind::List { elements: earlier + 1, has_tail: false },
            Bracket::ListTail => SpanKind::List { elements: earlier, has_tail: true },
        };
        let term = match nest.bracket {
            Bracket::Clause => return Ok(Expect::Nothing(last)),
            Bracket::Round | Bracket::Quotation => Ok(last),
            Bracket::Curly => self.builder.compound(atoms::CURLY, &[last]),
            Bracket::Dict => {
                items.push(last);
                self.dict(nest.items)
            }
            Bracket::Arguments(atoms::LIST_ALIAS) if earlier == 1 && !is_iso => {
                Ok(self.builder.heap.list(&items[nest.items..], last))
            }
            Bracket::Arguments(name) => {
                items.push(last);
                self.builder.compound(name, &items[nest.items..])
            }
            Bracket::List => {
                items.push(last);
                Ok(self.builder.heap.list(&items[nest.items..], atoms::NIL))
            }
            Bracket::ListTail => Ok(self.builder.heap.list(&items[nest.items..], last)),
        };
        self.stacks.items.truncate(nest.items);
        self.stacks.spans.note(Extent { start, end: self.tokens.rest.len() }, kind);
        let term = term.map_err(|kind| kind.at(from))?;
        if nest.is_block { self.close_block(term) } else { Ok(Expect::OperatorAfter(term.into())) }
    }
}

/// The operand's term, if its priority is within `limit`.
fn fit(operand: Operand, limit: u16, remaining: usize) -> Result<Cell, Fault> {
    match operand.priority {
        priority if priority <= limit => Ok(operand.term),
        BARE_OPERATOR => Err(Fault { kind: ErrorKind::OperatorAsOperand, remaining }),
        _ => Err(Fault { kind: ErrorKind::OperatorClash, remaining }),
    }
}
