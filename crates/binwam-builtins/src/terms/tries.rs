//! Tries: mutable maps whose keys are terms, of which variants are the same.
//!
//! An entry is filed under its path: a hash of each of its key's first subterms, depth first, and then
//! one of the whole key. Keys that start alike therefore lie together, and a search for a pattern
//! looks only at those that start as it does. Hashes go by content, so moving symbols disturbs nothing.

use std::collections::BTreeMap;
use std::ops::Bound::{Included, Unbounded};
use std::sync::Arc;

use binwam_machine::{Call, Error, Flow, Outcome, builtins};
use binwam_term::{Cell, Object, StoredTerm, View, Visitor, atoms};
use parking_lot::{MappedMutexGuard, Mutex, MutexGuard};
use smallvec::SmallVec;

use super::hash::{principal_hash, quick_variant_hash};

/// How many subterms a path tells of.
const DEPTH: usize = 12;
/// Stands for any variable in a path.
const VARIABLE: u64 = 0;

type Path = SmallVec<[u64; DEPTH + 2]>;

struct Entry {
    /// Counts the insertions.
    serial: u64,
    key: StoredTerm,
    value: StoredTerm,
}

#[derive(Default)]
struct Entries {
    /// By path and then serial number, which keeps apart keys whose hashes collide.
    filed: BTreeMap<Box<[u64]>, Entry>,
    insertions: u64,
}

/// Holds nothing once it has been destroyed.
struct Trie(Mutex<Option<Entries>>);

/// What `trie_insert/4` gives.
struct Node(Mutex<StoredTerm>);

impl Entry {
    /// Roughly, with its path and the allocator's share.
    fn weight(&self) -> usize {
        self.key.bytes() + self.value.bytes() + 160
    }
}

impl Object for Trie {
    fn type_name(&self) -> &'static str {
        "trie"
    }

    fn visit_cells(&self, visitor: &mut Visitor) {
        for entry in self.0.lock().iter_mut().flat_map(|entries| entries.filed.values_mut()) {
            visitor.term(&mut entry.key);
            visitor.term(&mut entry.value);
        }
    }

    fn bytes(&self) -> usize {
        size_of::<Trie>() + self.0.lock().as_ref().map_or(0, Entries::weight)
    }
}

impl Object for Node {
    fn type_name(&self) -> &'static str {
        "trie_node"
    }

    fn visit_cells(&self, visitor: &mut Visitor) {
        visitor.term(&mut self.0.lock());
    }

    fn bytes(&self) -> usize {
        size_of::<Node>() + self.0.lock().bytes()
    }
}

/// The start of a term's path.
fn beginning(call: &Call, term: Cell) -> Path {
    let (mut path, mut pending) = (Path::new(), SmallVec::<[Cell; 2 * DEPTH]>::from_elem(term, 1));
    while let Some(term) = pending.pop().filter(|_| path.len() < DEPTH) {
        path.push(principal_hash(call, term).map_or(VARIABLE, |hash| hash.max(VARIABLE + 1)));
        if let View::Compound(compound) = call.view(term) {
            pending.extend(call.args(compound).take(DEPTH).rev());
        }
    }
    path
}

fn is_variant(call: &mut Call, stored: &StoredTerm, term: Cell) -> bool {
    call.tentatively(|heap| {
        let known = stored.load(heap);
        heap.is_variant(known, term)
    })
}

impl Entries {
    fn weight(&self) -> usize {
        self.filed.values().map(Entry::weight).sum()
    }

    fn under<'e>(&'e self, start: &[u64]) -> impl Iterator<Item = (&'e [u64], &'e Entry)> {
        let later = self.filed.range::<[u64], _>((Included(start), Unbounded));
        later.map(|(path, entry)| (&**path, entry)).take_while(|(path, _)| path.starts_with(start))
    }

    /// Where the second argument is filed, or else its path.
    fn place(&self, call: &mut Call) -> Result<Result<Path, Path>, Error> {
        let (key, mut path) = (call.arg(1), beginning(call, call.arg(1)));
        path.push(quick_variant_hash(call, key)?);
        let found = self.under(&path).find(|(_, entry)| is_variant(call, &entry.key, key));
        let place = found.map(|(place, _)| Path::from_slice(place));
        Ok(place.ok_or(path))
    }

    /// Those that may unify with a pattern, oldest first.
    fn candidates(&self, call: &Call, pattern: Cell) -> Vec<&Entry> {
        let mut known = beginning(call, pattern);
        known.truncate(known.iter().take_while(|&&label| label != VARIABLE).count());
        let mut found: Vec<&Entry> = self.under(&known).map(|(_, entry)| entry).collect();
        while known.pop().is_some() {
            known.push(VARIABLE);
            found.extend(self.under(&known).map(|(_, entry)| entry));
            known.pop();
        }
        found.sort_unstable_by_key(|entry| entry.serial);
        found
    }

    /// The root, and each distinct beginning of a path.
    fn node_count(&self) -> usize {
        let (mut count, mut before) = (1, &[][..]);
        for place in self.filed.keys() {
            // A key that its path does not tell all of has a node for the rest.
            let path = &place[..place.len() - if place.len() < DEPTH + 2 { 2 } else { 1 }];
            count += path.len() - path.iter().zip(before).take_while(|(a, b)| a == b).count();
            before = path;
        }
        count
    }
}

fn entries<'m>(call: &Call<'m>) -> Result<MappedMutexGuard<'m, Entries>, Error> {
    let entries = call.object::<Trie>(0, "trie")?.0.lock();
    MutexGuard::try_map(entries, Option::as_mut).map_err(|_| Error::Existence("trie", call.arg(0)))
}

fn exists(call: &Call, handle: Cell) -> bool {
    call.symbols.object::<Trie>(handle).is_some_and(|trie| trie.0.lock().is_some())
}

fn load(call: &mut Call, term: &StoredTerm) -> Result<Cell, Error> {
    call.reserve(term.as_slice().len())?;
    Ok(term.load(call))
}

/// Tells whether anything changed.
fn put(call: &mut Call, replaces: bool) -> Result<bool, Error> {
    call.check_memory()?;
    let mut entries = entries(call)?;
    let value = if call.arity() > 2 { call.arg(2) } else { atoms::NIL };
    let (mut place, serial) = match entries.place(call)? {
        Ok(place) if replaces => {
            (Path::from_slice(&place[..place.len() - 1]), place[place.len() - 1])
        }
        Ok(place) if is_variant(call, &entries.filed[&place[..]].value, value) => return Ok(false),
        Ok(_) => return Err(Error::Permission("modify", "trie_key", call.arg(1))),
        Err(path) => {
            entries.insertions += 1;
            (path, entries.insertions)
        }
    };
    place.push(serial);
    let entry = Entry { serial, key: call.store(call.arg(1)), value: call.store(value) };
    call.symbols.note_growth(entry.weight());
    entries.filed.insert(place[..].into(), entry);
    Ok(true)
}

fn look_up(call: &mut Call, removes: bool) -> Outcome {
    let mut entries = entries(call)?;
    let Ok(place) = entries.place(call)? else { return Ok(Flow::FAIL) };
    let value = load(call, &entries.filed[&place[..]].value)?;
    let given = call.arg(2);
    if removes && call.can_unify(given, value) {
        entries.filed.remove(&place[..]);
    }
    drop(entries);
    call.unify_arg(2, value)
}

builtins! {
    /// trie_new(-Trie): Trie is a new, empty trie.
    "trie_new"/1 => fn trie_new(call) {
        let trie = Trie(Mutex::new(Some(Entries::default())));
        call.unify_arg(0, call.symbols.new_handle(Arc::new(trie)))
    }

    /// trie_destroy(+Trie): frees Trie's entries now. Using it afterwards is an existence error.
    "trie_destroy"/1 => fn trie_destroy(call) {
        let entries = call.object::<Trie>(0, "trie")?.0.lock().take();
        entries.map(|_| Flow::SUCCEED).ok_or(Error::Existence("trie", call.arg(0)))
    }

    /// is_trie(@Term): Term is a trie that has not been destroyed.
    "is_trie"/1 => fn is_trie(call) {
        Ok(exists(call, call.arg(0)).into())
    }

    /// current_trie(?Trie): Trie has been neither destroyed nor reclaimed.
    "current_trie"/1 => fn current_trie(call) {
        let mut handles = call.symbols.handles();
        handles.retain(|&handle| exists(call, handle));
        call.unify_each(call.arg(0), &handles)
    }

    /// trie_insert(+Trie, +Key, +Value, -Node): adds copies of Key and Value, which is [] if left out. Fails if Trie has them, and is an error if it has another value for a variant of Key.
    #[kind = Determinate]
    "trie_insert"/2 | "trie_insert"/3 | "trie_insert"/4 => fn trie_insert(call) {
        let is_new = put(call, false)?;
        if !is_new || call.arity() < 4 {
            return Ok(is_new.into());
        }
        let node = Node(Mutex::new(call.store(call.arg(1))));
        call.unify_arg(3, call.symbols.new_handle(Arc::new(node)))
    }

    /// trie_term(+Node, ?Key): Key is a copy of the key that trie_insert/4 gave Node for.
    "trie_term"/2 => fn trie_term(call) {
        let node = call.object::<Node>(0, "trie_node")?;
        let key = load(call, &node.0.lock())?;
        call.unify_arg(1, key)
    }

    /// trie_update(+Trie, +Key, +Value): from now on Trie has a copy of Value under Key.
    #[kind = Determinate]
    "trie_update"/3 => fn trie_update(call) {
        put(call, true).map(Flow::from)
    }

    /// trie_lookup(+Trie, +Key, ?Value): Value is a copy of what Trie has under a variant of Key.
    #[kind = Determinate]
    "trie_lookup"/3 => fn trie_lookup(call) { look_up(call, false) }

    /// trie_delete(+Trie, +Key, ?Value): as trie_lookup/3, and removes the entry.
    "trie_delete"/3 => fn trie_delete(call) { look_up(call, true) }

    /// trie_gen(+Trie, ?Key, ?Value): Key and Value unify with each entry that Trie had at the call, the oldest first.
    "trie_gen"/2 | "trie_gen"/3 | "trie_gen_compiled"/2 | "trie_gen_compiled"/3 => fn trie_gen(call) {
        let (entries, mut pairs) = (entries(call)?, Vec::new());
        for entry in entries.candidates(call, call.arg(1)) {
            let parts = [load(call, &entry.key)?, load(call, &entry.value)?];
            pairs.push(call.structure(atoms::MINUS, &parts));
        }
        drop(entries);
        let parts = [call.arg(1), if call.arity() == 3 { call.arg(2) } else { call.new_var() }];
        let wanted = call.structure(atoms::MINUS, &parts);
        call.unify_each(wanted, &pairs)
    }

    /// trie_property(?Trie, ?Property): Property is node_count(Count), value_count(Count) or size(Bytes).
    "trie_property"/2 => fn trie_property(call) {
        if call.is_var(call.arg(0)) {
            let arguments = call.arguments::<2>();
            let goals =
                [call.term("current_trie", &arguments[..1]), call.term("trie_property", &arguments)];
            let goal = call.structure(atoms::COMMA, &goals);
            return call.solve_in(atoms::SYSTEM, goal);
        }
        let entries = entries(call)?;
        let counts = [
            ("node_count", entries.node_count()),
            ("value_count", entries.filed.len()),
            ("size", entries.weight()),
        ];
        drop(entries);
        let found = counts.map(|(name, count)| call.term(name, &[Cell::count(count)]));
        call.unify_each(call.arg(1), &found)
    }
}
