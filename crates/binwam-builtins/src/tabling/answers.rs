//! The answers of one subgoal, while it is being filled and once it is complete.
//!
//! An answer is the tokens for the arguments of the subgoal's template. Answers lie end to end in
//! the order of their arrival, so a reader's place is an offset. Their symbols are pinned.

use std::sync::Arc;

use binwam_machine::{Call, Error, Flow, Portable, Step};
use binwam_term::{Cell, Object};
use smallvec::SmallVec;

use super::ledger::Ledger;
use super::tokens::{Token, bind, length};
use super::trie::Trie;

/// Up to this many answers are compared one by one. More get a trie.
const FEW: u32 = 8;

/// In a mode-directed table one of these comes before each answer.
const CURRENT: Token = Token::of(Cell::small(0));
const SUPERSEDED: Token = Token::of(Cell::small(1));

/// The answers of an incomplete table.
#[derive(Default)]
pub struct Answers {
    tokens: SmallVec<[Token; 2]>,
    /// From each answer's key to its offset.
    trie: Option<Box<Trie>>,
    count: u32,
    /// The number of terms in an answer, and how many of them, at its end, are aggregated. The
    /// others are its key.
    width: u32,
    aggregated: u16,
}

impl Answers {
    pub fn new(width: usize, aggregated: usize) -> Answers {
        Answers { width: width as u32, aggregated: aggregated as u16, ..Answers::default() }
    }

    #[inline]
    pub fn is_empty(&self) -> bool {
        self.count == 0
    }

    #[inline]
    pub fn is_moded(&self) -> bool {
        self.aggregated > 0
    }

    #[inline]
    pub fn bytes(&self) -> usize {
        let spilled = if self.tokens.spilled() { self.tokens.capacity() } else { 0 };
        spilled * size_of::<Token>() + self.trie.as_ref().map_or(0, |trie| trie.bytes())
    }

    /// The answer that starts at an offset.
    #[inline]
    pub fn at(&self, offset: usize) -> &[Token] {
        let rest = &self.tokens[offset..];
        &rest[..length(rest, self.width as usize)]
    }

    /// The first answer in force from a reader's place on. Moves the place past it.
    #[inline(always)]
    pub fn next(&self, place: &mut usize) -> Option<&[Token]> {
        while let Some(&first) = self.tokens.get(*place) {
            *place += usize::from(self.is_moded());
            let answer = self.at(*place);
            *place += answer.len();
            if !self.is_moded() || first == CURRENT {
                return Some(answer);
            }
        }
        None
    }

    #[inline]
    pub fn ends_at(&self, place: usize) -> bool {
        place == self.tokens.len()
    }

    #[inline]
    fn key<'t>(&self, answer: &'t [Token]) -> &'t [Token] {
        let terms = (self.width - u32::from(self.aggregated)) as usize;
        if self.is_moded() { &answer[..length(answer, terms)] } else { answer }
    }

    /// Adds an answer unless one with its key is there, in which case it gives that one's offset.
    #[inline]
    pub fn add(&mut self, answer: &[Token], ledger: &Ledger) -> Result<Option<usize>, Error> {
        let (key, offset) = (self.key(answer), self.tokens.len() + usize::from(self.is_moded()));
        if self.count >= FEW && self.trie.is_none() {
            self.index();
        }
        if let Some(trie) = &mut self.trie {
            if !trie.has_room(key, offset) {
                return Err(Error::Resource("table_space"));
            }
            let found = trie.entry(key, offset as u32, |_| {}) as usize;
            if found != offset {
                return Ok(Some(found));
            }
        } else {
            let mut place = 0;
            while let Some(known) = self.next(&mut place) {
                if known.starts_with(key) {
                    return Ok(Some(place - known.len()));
                }
            }
        }
        self.append(answer, ledger);
        Ok(None)
    }

    /// As [`Answers::add`], for the commonest case. Tells whether the answer is new; nothing if this
    /// is not that case.
    #[inline(always)]
    pub fn add_quickly(&mut self, answer: &[Token], ledger: &Ledger) -> Option<bool> {
        let offset = self.tokens.len();
        let trie = self
            .trie
            .as_mut()
            .filter(|trie| self.aggregated == 0 && trie.has_room(answer, offset))?;
        let is_new = trie.entry(answer, offset as u32, |_| {}) as usize == offset;
        if is_new {
            self.append(answer, ledger);
        }
        Some(is_new)
    }

    #[inline(always)]
    fn append(&mut self, answer: &[Token], ledger: &Ledger) {
        if self.is_moded() {
            self.tokens.push(CURRENT);
        }
        answer.iter().for_each(|&token| self.tokens.push(token));
        self.count += 1;
        ledger.pin(answer);
    }

    #[cold]
    fn index(&mut self) {
        let (mut trie, mut place) = (Trie::default(), 0);
        while let Some(answer) = self.next(&mut place) {
            trie.entry(self.key(answer), (place - answer.len()) as u32, |_| {});
        }
        self.trie = Some(Box::new(trie));
    }

    /// Puts an answer in the place of the one at `offset`, which has the same key. If the table
    /// `is_read`, the new one goes to the end, where every reader will come to it.
    pub fn replace(&mut self, offset: usize, answer: &[Token], is_read: bool, ledger: &Ledger) {
        let old = self.at(offset);
        if !is_read && old.len() == answer.len() {
            ledger.pin(answer);
            ledger.unpin(old);
            return self.tokens[offset..][..answer.len()].copy_from_slice(answer);
        }
        self.tokens[offset - 1] = SUPERSEDED;
        let (key, offset) = (self.key(answer), self.tokens.len() as u32 + 1);
        if let Some(trie) = &mut self.trie {
            trie.replace(key, offset);
        }
        self.append(answer, ledger);
    }

    pub fn discard(self, ledger: &Ledger) {
        ledger.unpin(&self.tokens);
    }

    /// The table in its final form, which needs no trie.
    pub fn complete(mut self, ledger: &Ledger) -> Table {
        self.trie = None;
        if self.is_moded() {
            let (mut current, mut count, mut place) = (SmallVec::new(), 0, 0);
            while let Some(answer) = self.next(&mut place) {
                current.extend_from_slice(answer);
                count += 1;
            }
            ledger.pin(&current);
            ledger.unpin(&self.tokens);
            (self.tokens, self.count) = (current, count);
        }
        match (self.count, &self.tokens[..]) {
            (0, _) => Table::Empty,
            (1, &[token]) => Table::Token(token),
            (1, _) => Table::One(self.tokens.into_boxed_slice()),
            _ => {
                let (tokens, mut ledger) = (self.tokens.into_boxed_slice(), ledger.another());
                ledger.report(size_of::<Many>() + size_of_val(&*tokens));
                Table::Many(Arc::new(Many { tokens, ledger }))
            }
        }
    }
}

/// A complete table. It never changes.
pub enum Table {
    Empty,
    /// One answer of one token.
    Token(Token),
    One(Box<[Token]>),
    Many(Arc<Many>),
}

/// Answers that a choice point may be reading. It holds their handle, so they outlast their table.
pub struct Many {
    tokens: Box<[Token]>,
    ledger: Ledger,
}

impl Object for Many {
    fn type_name(&self) -> &'static str {
        "table"
    }
}

impl Drop for Many {
    fn drop(&mut self) {
        self.ledger.unpin(&self.tokens);
    }
}

/// Its cells are the template, the handle of the answers, and the offset of the next one.
static NEXT_ANSWER: Step = Step::new(|call| {
    let ([template, handle, offset], many) = (call.arguments(), call.object::<Many>(1, "table")?);
    Ok(many.read(call, template, handle, offset.to_count()))
});

pub static STEPS: [Portable; 1] = [Portable::Rewritten(&NEXT_ANSWER, |call, heap, slots| {
    let [template, handle, offset] = slots else { return None };
    let (functor, many) = (heap.resolve(*template).1, call.symbols.object::<Many>(*handle)?);
    let (mut rest, mut answers) = (&many.tokens[offset.to_count()..], Vec::new());
    while !rest.is_empty() {
        answers.push(call.skeleton(functor));
        bind(call, answers[answers.len() - 1], rest);
        rest = &rest[length(rest, functor.arity())..];
    }
    *handle = Cell::ZERO;
    let (parameters, answers) = ([(); 3].map(|()| call.new_var()), call.list_of(&answers));
    let parts = [call.term("table", &parameters), call.term("member", &[parameters[0], answers])];
    Some(call.structure(binwam_term::atoms::NECK, &parts))
})];

impl Many {
    #[inline]
    fn read(&self, call: &mut Call, template: Cell, handle: Cell, offset: usize) -> Flow {
        let rest = &self.tokens[offset..];
        let taken = length(rest, call.at(template.address()).arity());
        if taken < rest.len() {
            call.push_choice(&NEXT_ANSWER, &[template, handle, Cell::count(offset + taken)]);
        }
        bind(call, template, rest);
        Flow::SUCCEED
    }
}

impl Table {
    /// Binds a template to each answer in turn.
    #[inline]
    pub fn read(&self, call: &mut Call, template: Cell) -> Flow {
        match self {
            Table::Empty => return Flow::FAIL,
            Table::Many(many) => return many.read(call, template, call.symbols.handle(many), 0),
            Table::Token(token) => bind(call, template, &[*token]),
            Table::One(tokens) => bind(call, template, tokens),
        }
        Flow::SUCCEED
    }

    /// The bytes that it owns and does not report itself.
    pub fn bytes(&self) -> usize {
        if let Table::One(tokens) = self { size_of_val(&**tokens) } else { 0 }
    }

    pub fn discard(self, ledger: &Ledger) {
        match self {
            Table::Token(token) => ledger.unpin(&[token]),
            Table::One(tokens) => ledger.unpin(&tokens),
            // Only the symbol collector can tell when the last reader has gone.
            Table::Many(many) if Arc::strong_count(&many) > 1 => {
                ledger.symbols.note_growth(size_of_val(&*many.tokens))
            }
            Table::Empty | Table::Many(_) => {}
        }
    }
}
