//! Terms as sequences of tokens, in which two variants are equal.
//!
//! ```text
//! f(X, [a], X)      | f/3 | 0 | './2' | a | [] | 0 |
//! ```
//!
//! A token is an atomic cell, a functor, or a reference that stands for a
//! variable's number. No sequence for N terms is a prefix of another for N terms.

use binwam_machine::{Call, Error};
use binwam_term::{Address, Cell, Heap, View};
use hashbrown::HashMap;
use smallvec::SmallVec;

pub use binwam_term::Token;

pub type Variables = SmallVec<[Cell; 8]>;

/// Up to this many variables are searched one by one.
const FEW_VARIABLES: usize = 16;
/// The length from which a sequence is checked for a cycle, and against the memory limit.
const LONG: usize = 1 << 12;

/// Turns terms into tokens.
#[derive(Default)]
pub struct Encoder {
    pub tokens: Vec<Token>,
    /// The addresses of the variables met so far, in order.
    variables: Vec<Address>,
    numbers: HashMap<Address, usize>,
    pending: Vec<(Address, usize)>,
}

impl Encoder {
    #[inline]
    pub fn clear(&mut self) {
        if self.tokens.capacity() > LONG {
            *self = Encoder::default();
        }
        if self.variables.len() > FEW_VARIABLES {
            self.numbers.clear();
        }
        self.tokens.clear();
        self.variables.clear();
    }

    pub fn variables(&self) -> impl ExactSizeIterator<Item = Cell> {
        self.variables.iter().map(|&address| Cell::reference(address))
    }

    #[inline(always)]
    pub fn push(&mut self, call: &mut Call, term: Cell) -> Result<(), Error> {
        let term = call.follow(term);
        if term.is_reference() {
            return self.push_any(call, term);
        }
        self.tokens.push(Token::of(term));
        Ok(())
    }

    fn push_any(&mut self, call: &mut Call, whole: Cell) -> Result<(), Error> {
        self.pending.clear();
        let (mut term, mut next, mut remaining) = (whole, Address::default(), 0);
        let mut check_at = self.tokens.len() + LONG;
        loop {
            let (found, content) = call.resolve(term);
            if !found.is_reference() {
                self.tokens.push(Token::of(found));
            } else if content == found {
                let number = self.number(found.address());
                self.tokens.push(Token::of(Cell::reference(Address::of_index(number))));
            } else if content.is_functor() {
                self.tokens.push(Token::of(content));
                if remaining > 0 {
                    self.pending.push((next, remaining));
                }
                (next, remaining) = (found.address() + 1, content.arity());
                if self.tokens.len() > check_at {
                    if call.is_cyclic(whole) {
                        return Err(Error::Type("acyclic_term", whole));
                    }
                    check_at = 4 * self.tokens.len();
                    call.allow_bytes(check_at * size_of::<Token>())?;
                }
            } else {
                return Err(Error::Type("free_of_attvar", whole));
            }
            if remaining == 0 {
                let Some(outer) = self.pending.pop() else { return Ok(()) };
                (next, remaining) = outer;
            }
            (term, next, remaining) = (Cell::reference(next), next + 1, remaining - 1);
        }
    }

    fn number(&mut self, variable: Address) -> usize {
        let count = self.variables.len();
        let few = &self.variables[..count.min(FEW_VARIABLES)];
        let number = match few.iter().position(|&known| known == variable) {
            Some(number) => number,
            None if count < FEW_VARIABLES => count,
            None => *self.numbers.entry(variable).or_insert(count),
        };
        if number == count {
            self.variables.push(variable);
        }
        number
    }
}

/// How many tokens the first `terms` terms take.
#[inline]
pub fn length(tokens: &[Token], mut terms: usize) -> usize {
    let mut length = 0;
    while terms > 0 {
        let token = tokens[length].cell();
        terms = terms - 1 + if token.is_head() { token.arity() } else { 0 };
        length += 1;
    }
    length
}

/// Gives each argument of `template` the value of one term. The arguments are distinct plain
/// variables; any other is passed over, with one token.
#[inline(always)]
pub fn bind(heap: &mut Heap, template: Cell, tokens: &[Token]) {
    for (position, &token) in tokens[..heap.resolve(template).1.arity()].iter().enumerate() {
        let (target, constant) =
            (heap.follow(Cell::reference(template.address() + 1 + position)), token.cell());
        if constant.is_reference() || constant.is_head() {
            return bind_from(heap, template, tokens, position);
        } else if target.is_reference() {
            heap.bind(target, constant);
        }
    }
}

/// As [`bind`], after that many terms that are constants.
#[inline(never)]
fn bind_from(heap: &mut Heap, template: Cell, tokens: &[Token], mut position: usize) {
    let mut variables = Variables::new();
    for argument in position + 1..=heap.at(template.address()).arity() {
        let target = heap.follow(Cell::reference(template.address() + argument));
        let token = tokens[position].cell();
        position += 1;
        if !target.is_reference() {
            continue;
        } else if token.is_head() {
            build(heap, target, token, tokens, &mut position, &mut variables);
        } else if !token.is_reference() {
            heap.bind(target, token);
        } else if let Some(&earlier) = variables.get(token.address().index()) {
            heap.unify(target, earlier);
        } else {
            variables.push(target);
        }
    }
}

/// Binds a variable to a structure whose arguments start at `position`, with last arguments overlapped.
fn build(
    heap: &mut Heap,
    variable: Cell,
    functor: Cell,
    tokens: &[Token],
    position: &mut usize,
    variables: &mut Variables,
) {
    let whole = heap.expand(variable, functor);
    let mut pending = SmallVec::<[(Address, usize); 16]>::new();
    let (mut next, mut remaining) = (whole.address() + 1, functor.arity());
    loop {
        if remaining == 0 {
            let Some(outer) = pending.pop() else { return };
            (next, remaining) = outer;
        }
        let (hole, token) = (Cell::reference(next), tokens[*position].cell());
        (next, remaining, *position) = (next + 1, remaining - 1, *position + 1);
        if token.is_head() {
            if remaining > 0 {
                pending.push((next, remaining));
            }
            (next, remaining) = (heap.expand(hole, token).address() + 1, token.arity());
        } else if !token.is_reference() {
            heap.bind(hole, token);
        } else if let Some(&earlier) = variables.get(token.address().index()) {
            heap.bind(hole, earlier);
        } else {
            variables.push(hole);
        }
    }
}

/// The dereferenced arguments of a term; none for an atom.
pub fn arguments(heap: &Heap, term: Cell) -> Variables {
    match heap.view(term) {
        View::Compound(compound) => heap.args(compound).map(|part| heap.follow(part)).collect(),
        _ => Variables::new(),
    }
}
