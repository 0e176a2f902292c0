//! The program's code that saved engines may come to run, and whether it is the same here.
//!
//! Any atom may become a goal, so the search goes by names: from the engines' atoms to the predicates
//! of those names, from their clauses' atoms to further ones. Dynamic predicates are data, and differ
//! freely. So do the libraries, which keep their meaning from release to release.

use std::sync::Arc;

use binwam_machine::{Call, Error, Predicate, Property};
use binwam_term::{Cell, Token, atoms};
use hashbrown::{HashMap, HashSet};
use parking_lot::Mutex;

pub const DIGEST_BYTES: usize = 8;
type Digest = [u8; DIGEST_BYTES];

/// What a predicate's clauses were at one generation.
struct Summary {
    generation: u64,
    digest: Digest,
    /// Their atoms, which the clauses pin.
    names: Vec<Token>,
}

/// By the predicate's address.
#[derive(Default)]
struct Summaries(Mutex<HashMap<usize, Arc<Summary>>>);

fn is_code(predicate: &Predicate) -> bool {
    predicate.has(Property::Defined)
        && !predicate.has(Property::Dynamic)
        && !predicate.has(Property::Library)
        && predicate.builtin().is_none()
}

fn summary(call: &mut Call, predicate: &Predicate) -> Arc<Summary> {
    let (known, key) = (&call.runtime.state::<Summaries>().0, std::ptr::from_ref(predicate).addr());
    let generation = predicate.generation();
    if let Some(summary) = known.lock().get(&key).filter(|own| own.generation == generation) {
        return summary.clone();
    }
    let (mut hasher, mut names) = (sha1_smol::Sha1::new(), HashSet::new());
    for clause in predicate.clauses() {
        let (mut call, cells) = (call.scratch(), clause.term().as_slice());
        let term = clause.term().load(&mut call);
        hasher.update(&crate::terms::variant_sha1(&mut call, term));
        call.discard();
        let named = cells.iter().filter(|cell| cell.is_atom() || cell.is_functor());
        names.extend(named.map(|cell| Token::of(cell.name())));
    }
    let digest = std::array::from_fn(|position| hasher.digest().bytes()[position]);
    let summary = Arc::new(Summary { generation, digest, names: names.into_iter().collect() });
    known.lock().insert(key, summary.clone());
    summary
}

/// The predicates that these atoms lead to, in the order of their names, with their digests.
pub fn reached_from<'m>(call: &mut Call<'m>, mut names: Vec<Cell>) -> Vec<(&'m Predicate, Digest)> {
    let mut by_name: HashMap<Cell, Vec<&Predicate>> = HashMap::new();
    for predicate in call.runtime.program.predicates().into_iter().filter(|own| is_code(own)) {
        by_name.entry(predicate.functor().name()).or_default().push(predicate);
    }
    let mut reached = Vec::new();
    while let Some(name) = names.pop() {
        for predicate in by_name.remove(&name).unwrap_or_default() {
            let summary = summary(call, predicate);
            names.extend(summary.names.iter().map(|name| name.cell()));
            reached.push((predicate, summary.digest));
        }
    }
    let text = |cell| call.symbols.text(cell);
    reached.sort_by_key(|(own, _)| (text(own.module()), text(own.functor()), own.arity()));
    reached
}

pub fn check(call: &mut Call, module: Cell, functor: Cell, digest: &[u8]) -> Result<(), Error> {
    let why =
        match call.runtime.program.find(module, functor).filter(|own| own.has(Property::Defined)) {
            Some(predicate) if summary(call, predicate).digest == digest => return Ok(()),
            Some(_) => "its clauses differ from those that the engine was saved with",
            None => "the engine was saved with it, and it is not defined here",
        };
    let indicator = call.indicator(functor);
    let indicator = call.structure(atoms::COLON, &[module, indicator]);
    Err(call.explained(Error::Permission("restore", "procedure", indicator), why))
}
