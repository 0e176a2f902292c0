//! Hashes of terms. They depend on content alone, so they are the same in every run.
//!
//! A structure's digest is made from those of its arguments. Large terms note the digest of each
//! structure, so that sharing costs no more than it saves.

use binwam_machine::{Call, Error, Flow, Outcome, builtins};
use binwam_term::number::Number;
use binwam_term::{Cell, Compound, Kind, View};
use hashbrown::HashMap;
use smallvec::SmallVec;

use crate::base::text::atomic_text;

/// Structures that are hashed before any is noted.
const UNNOTED: usize = 1 << 12;
/// The most structures that are hashed by recursion.
const SMALL_TERM: usize = 256;
/// How deep a cyclic term is hashed.
const CYCLIC_DEPTH: usize = 8;
/// The range of `term_hash/2`.
const RANGE: u64 = 1 << 24;

trait Hasher: Default {
    type Digest: Copy + AsRef<[u8]>;

    fn feed(&mut self, bytes: &[u8]);
    fn digest(&self) -> Self::Digest;
}

/// A quick hash that takes one multiplication for eight bytes.
#[derive(Default)]
struct Quick(u64);

impl Hasher for Quick {
    type Digest = [u8; 8];

    #[inline(always)]
    fn feed(&mut self, bytes: &[u8]) {
        let mut mix = |word: u64| {
            let mixed = self.0.wrapping_add(0x6a09_e667_f3bc_c908) ^ word;
            let product = u128::from(mixed) * 0x9e37_79b9_7f4a_7c15;
            self.0 = product as u64 ^ (product >> 64) as u64;
        };
        let (words, rest) = bytes.as_chunks();
        words.iter().for_each(|&word| mix(u64::from_le_bytes(word)));
        if !rest.is_empty() {
            mix(rest.iter().rfold(0, |word, &byte| word << 8 | u64::from(byte)));
        }
    }

    fn digest(&self) -> [u8; 8] {
        self.0.to_le_bytes()
    }
}

impl Hasher for sha1_smol::Sha1 {
    type Digest = [u8; 20];

    fn feed(&mut self, bytes: &[u8]) {
        self.update(bytes);
    }

    fn digest(&self) -> [u8; 20] {
        sha1_smol::Sha1::digest(self).bytes()
    }
}

/// Feeds a tag for the kind of term, a number, and text, in a way that can be told apart again.
#[inline(always)]
fn feed(hasher: &mut impl Hasher, tag: u8, number: u64, text: &str) {
    hasher.feed(&((text.len() as u64) << 8 | u64::from(tag)).to_le_bytes());
    hasher.feed(&number.to_le_bytes());
    hasher.feed(text.as_bytes());
}

fn feed_atomic(call: &Call, hasher: &mut impl Hasher, atomic: Cell) {
    match call.symbols.number(atomic) {
        Some(Number::Int(integer)) => feed(hasher, b'i', integer as u64, ""),
        Some(Number::Float(float)) => feed(hasher, b'f', float.to_bits(), ""),
        _ => {
            let tag =
                if atomic.is_atom() { b'a' } else { b'o' + u8::from(atomic.is(Kind::String)) };
            feed(hasher, tag, 0, atomic_text(call, atomic).as_deref().unwrap_or_default());
        }
    }
}

/// The digest of an acyclic term, or of any term down to a depth. Nothing if it meets a variable
/// that has no number.
fn digest<H: Hasher>(
    call: &Call,
    mut term: Cell,
    depth: Option<usize>,
    numbers: &HashMap<Cell, u64>,
) -> Option<H::Digest> {
    // Each open structure with its next argument, and the hasher of the term around it.
    let mut path: SmallVec<[(Compound, usize, H); 8]> = SmallVec::new();
    let mut noted: HashMap<(Cell, usize), H::Digest> = HashMap::new();
    let (mut hasher, mut closed) = (H::default(), 0);
    let key = |compound: Compound, level: usize| (compound.term(), depth.map_or(0, |_| level));
    loop {
        match call.view(term) {
            _ if Some(path.len()) == depth => {}
            View::Var(variable) => feed(&mut hasher, b'v', *numbers.get(&variable)?, ""),
            View::Atomic(atomic) => feed_atomic(call, &mut hasher, atomic),
            View::Compound(compound) => {
                feed(
                    &mut hasher,
                    b'c',
                    compound.arity() as u64,
                    call.symbols.text(compound.name()),
                );
                match noted.get(&key(compound, path.len())) {
                    Some(known) => hasher.feed(known.as_ref()),
                    None => path.push((compound, 0, std::mem::take(&mut hasher))),
                }
            }
        }
        term = loop {
            match path.last_mut() {
                None => return Some(hasher.digest()),
                Some((compound, next, _)) if *next < compound.arity() => {
                    *next += 1;
                    break call.deref_arg(*compound, *next - 1);
                }
                _ => {}
            }
            let (compound, _, outer) = path.pop()?;
            let own = std::mem::replace(&mut hasher, outer).digest();
            hasher.feed(own.as_ref());
            closed += 1;
            if closed > UNNOTED {
                noted.insert(key(compound, path.len()), own);
            }
        };
    }
}

/// As [`digest`], by recursion, for a ground term of at most so many structures. Tells whether it was one.
fn feed_small(call: &Call, hasher: &mut Quick, term: Cell, structures: &mut usize) -> bool {
    let (term, content) = call.resolve(term);
    if let Some(integer) = term.as_small() {
        feed(hasher, b'i', integer as u64, "");
    } else if term.is_atom() {
        feed(hasher, b'a', 0, call.symbols.text(term));
    } else if !term.is_reference() {
        feed_atomic(call, hasher, term);
    } else {
        let Some(less) = structures.checked_sub(1).filter(|_| content.is_functor()) else {
            return false;
        };
        *structures = less;
        feed(hasher, b'c', content.functor_arity() as u64, call.symbols.text(content));
        let mut inner = Quick::default();
        let mut arguments = (1..=content.functor_arity())
            .map(|position| Cell::reference(term.address() + position));
        if !arguments.all(|argument| feed_small(call, &mut inner, argument, structures)) {
            return false;
        }
        hasher.feed(&inner.digest());
    }
    true
}

/// Unifies the last argument with the hash of the first, or leaves it if that is not ground enough.
fn unify_hash(call: &mut Call, mut depth: Option<usize>, range: u64) -> Outcome {
    let (term, mut hasher) = (call.arg(0), Quick::default());
    if depth.is_none() && feed_small(call, &mut hasher, term, &mut { SMALL_TERM }) {
        return call.unify_arg(call.arity() - 1, call.symbols.integer((hasher.0 % range) as i64));
    }
    if depth.is_none_or(|depth| depth > CYCLIC_DEPTH) && call.is_cyclic(term) {
        if !call.is_ground(term) {
            return Ok(Flow::SUCCEED);
        }
        depth = Some(CYCLIC_DEPTH);
    }
    digest::<Quick>(call, term, depth, &HashMap::new()).map_or(Ok(Flow::SUCCEED), |digest| {
        let hash = call.symbols.integer((u64::from_le_bytes(digest) % range) as i64);
        call.unify_arg(call.arity() - 1, hash)
    })
}

/// The bytes that `variant_sha1/2` gives for an acyclic term.
pub fn variant_sha1(call: &mut Call, term: Cell) -> [u8; 20] {
    let numbers = call.variables(term).into_iter().zip(0..).collect();
    digest::<sha1_smol::Sha1>(call, term, None, &numbers).expect("every variable has a number")
}

/// The hash of an atomic term, or of a structure's name and arity. A variable has none.
pub(super) fn principal_hash(call: &Call, term: Cell) -> Option<u64> {
    let mut hasher = Quick::default();
    match call.view(term) {
        View::Var(_) => return None,
        View::Atomic(atomic) => feed_atomic(call, &mut hasher, atomic),
        View::Compound(compound) => {
            feed(&mut hasher, b'c', compound.arity() as u64, call.symbols.text(compound.name()))
        }
    }
    Some(hasher.0)
}

/// The number that `variant_hash/2` spells.
pub(super) fn quick_variant_hash(call: &mut Call, term: Cell) -> Result<u64, Error> {
    variant_digest::<Quick>(call, term, true).map(u64::from_le_bytes)
}

fn variant_digest<H: Hasher>(
    call: &mut Call,
    term: Cell,
    refuses_attributes: bool,
) -> Result<H::Digest, Error> {
    if call.is_cyclic(term) {
        return Err(Error::Type("acyclic_term", term));
    }
    let variables = call.variables(term);
    if refuses_attributes && variables.iter().any(|variable| call.attributes(*variable).is_some()) {
        return Err(Error::Type("free_of_attvar", term));
    }
    let digest = digest::<H>(call, term, None, &variables.into_iter().zip(0..).collect());
    Ok(digest.expect("every variable has a number"))
}

/// Unifies the second argument with the digest of the first, in hexadecimal.
fn unify_variant_digest<H: Hasher>(call: &mut Call, refuses_attributes: bool) -> Outcome {
    let digest = variant_digest::<H>(call, call.arg(0), refuses_attributes)?;
    let digits = digest.as_ref().iter().flat_map(|byte| [byte >> 4, byte & 15]);
    let text: String = digits.filter_map(|digit| char::from_digit(digit.into(), 16)).collect();
    call.unify_atom(1, &text)
}

builtins! {
    /// term_hash(@Term, -Hash): Hash is a 24-bit hash of Term, and stays unbound unless Term is ground.
    #[kind = Determinate]
    "term_hash"/2 => fn term_hash(call) { unify_hash(call, None, RANGE) }

    /// term_hash(@Term, +Depth, +Range, -Hash): as term_hash/2, for Depth levels of Term; Hash is below Range.
    #[kind = Determinate]
    "term_hash"/4 => fn term_hash_to_depth(call) {
        let range = u64::try_from(call.integer(2)?).ok().filter(|&range| range > 0);
        let range = range.ok_or(Error::Domain("not_less_than_one", call.arg(2)))?;
        unify_hash(call, Some(call.count(1)?), range)
    }

    /// variant_sha1(@Term, -Hash): Hash is an atom of 40 digits, which only the variants of Term share.
    #[kind = Determinate]
    "variant_sha1"/2 => fn unify_variant_sha1(call) {
        unify_variant_digest::<sha1_smol::Sha1>(call, true)
    }

    /// variant_hash(@Term, -Hash): as variant_sha1/2, but quicker, shorter and not cryptographic. It ignores attributes.
    #[kind = Determinate]
    "variant_hash"/2 => fn variant_hash(call) { unify_variant_digest::<Quick>(call, false) }
}
