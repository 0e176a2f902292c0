//! Terms as sequences of tokens, in which two variants are equal.
//!
//! ```text
//! f(X, [a], X)      | f/3 | 0 | './2' | a | [] | 0 |
//! ```
//!
//! A token is the bits of an atomic cell or a functor, or those of a reference that stands for a
//! variable's number. No sequence for N terms is a prefix of another for N terms.

use binwam_machine::{Call, Error};
use binwam_term::{Address, Cell, Heap, View};
use hashbrown::HashMap;
use smallvec::SmallVec;

pub type Token = u64;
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
        self.tokens.push(term.bits());
        Ok(())
    }

    fn push_any(&mut self, call: &mut Call, whole: Cell) -> Result<(), Error> {
        self.pending.clear();
        let (mut term, mut next, mut remaining) = (whole, Address::default(), 0);
        let mut check_at = self.tokens.len() + LONG;
        loop {
            let (found, content) = call.resolve(term);
            if !found.is_reference() {
                self.tokens.push(found.bits());
            } else if content == found {
                let number = self.number(found.address());
                self.tokens.push(Cell::reference(Address::of_index(number)).bits());
            } else if content.is_functor() {
                self.tokens.push(content.bits());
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
        let token = Cell::from_bits(tokens[length]);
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
        let (target, constant) = (
            heap.follow(Cell::reference(template.address() + 1 + position)),
            Cell::from_bits(token),
        );
        if constant.is_reference() || constant.is_head() {
            return bind_from(heap, template, tokens, position);
        } else if target.is_reference() {
            heap.assign(target.address(), constant);
        }
    }
}

/// As [`bind`], after that many terms that are constants.
#[inline(never)]
fn bind_from(heap: &mut Heap, template: Cell, tokens: &[Token], mut position: usize) {
    let mut variables = Variables::new();
    for argument in position + 1..=heap.at(template.address()).arity() {
        let target = heap.follow(Cell::reference(template.address() + argument));
        let token = Cell::from_bits(tokens[position]);
        position += 1;
        if !target.is_reference() {
            continue;
        } else if token.is_head() {
            let term = build(heap, token, tokens, &mut position, &mut variables);
            heap.assign(target.address(), term);
        } else if !token.is_reference() {
            heap.assign(target.address(), token);
        } else if let Some(&earlier) = variables.get(token.address().index()) {
            heap.unify(target, earlier);
        } else {
            variables.push(target);
        }
    }
}

/// Builds a structure whose arguments start at `position`, with last arguments overlapped.
fn build(
    heap: &mut Heap,
    functor: Cell,
    tokens: &[Token],
    position: &mut usize,
    variables: &mut Variables,
) -> Cell {
    let whole = heap.skeleton(functor);
    let mut pending = SmallVec::<[(Address, usize); 16]>::new();
    let (mut next, mut remaining) = (whole.address() + 1, functor.arity());
    loop {
        if remaining == 0 {
            let Some(outer) = pending.pop() else { return whole };
            (next, remaining) = outer;
        }
        let (hole, token) = (next, Cell::from_bits(tokens[*position]));
        (next, remaining, *position) = (next + 1, remaining - 1, *position + 1);
        if token.is_head() {
            if remaining > 0 {
                pending.push((next, remaining));
            }
            if next == heap.top() {
                heap.cells.truncate(hole.index());
            } else {
                heap.set(hole, Cell::reference(heap.top()));
            }
            (next, remaining) = (heap.skeleton(token).address() + 1, token.arity());
        } else if !token.is_reference() {
            heap.set(hole, token);
        } else if let Some(&earlier) = variables.get(token.address().index()) {
            heap.set(hole, earlier);
        } else {
            variables.push(Cell::reference(hole));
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
