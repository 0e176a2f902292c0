//! Mutable hash maps and arrays: host objects that hold copies of terms.
//!
//! Changes are seen by every engine and thread, and backtracking does not undo them. The symbol
//! collector traces their contents, so one that holds itself is reclaimed all the same. Keys are
//! hashed by content, never by symbol index, so moving symbols disturbs no table.

use std::collections::VecDeque;
use std::hash::{BuildHasher, Hash, Hasher};
use std::sync::Arc;

use binwam_machine::{Call, Error, Flow, Outcome, builtins};
use binwam_term::{Cell, Object, StoredTerm, View, Visitor, atoms};
use hashbrown::{DefaultHashBuilder, HashTable};
use parking_lot::Mutex;

/// How many subterms of a key count towards its hash, which also ends the walk of a cyclic one.
const HASHED_SUBTERMS: usize = 1024;

struct Entry {
    hash: u64,
    key: StoredTerm,
    value: StoredTerm,
}

/// Entries are in the order of their insertion, except that the last fills the place of a removed one.
#[derive(Default)]
struct Table {
    entries: Vec<Entry>,
    positions: HashTable<usize>,
}

#[derive(Default)]
struct Map {
    table: Mutex<Table>,
    hasher: DefaultHashBuilder,
}

#[derive(Default)]
struct Array(Mutex<VecDeque<StoredTerm>>);

/// Roughly what a term takes, with its place in a collection and the allocator's share.
fn weight(term: &StoredTerm) -> usize {
    term.bytes() + 32
}

impl Object for Map {
    fn type_name(&self) -> &'static str {
        "hash_map"
    }

    fn visit_cells(&self, visitor: &mut Visitor) {
        for entry in &mut self.table.lock().entries {
            visitor.term(&mut entry.key);
            visitor.term(&mut entry.value);
        }
    }

    fn bytes(&self) -> usize {
        let entries = &self.table.lock().entries;
        size_of::<Map>()
            + entries.iter().map(|entry| weight(&entry.key) + weight(&entry.value)).sum::<usize>()
    }
}

impl Object for Array {
    fn type_name(&self) -> &'static str {
        "array"
    }

    fn visit_cells(&self, visitor: &mut Visitor) {
        self.0.lock().iter_mut().for_each(|element| visitor.term(element));
    }

    fn bytes(&self) -> usize {
        size_of::<Array>() + self.0.lock().iter().map(weight).sum::<usize>()
    }
}

impl Map {
    fn hash(&self, call: &mut Call, key: Cell) -> Result<u64, Error> {
        if !call.is_ground(key) {
            return Err(Error::Instantiation);
        }
        let (mut hasher, mut pending) = (self.hasher.build_hasher(), Vec::new());
        let mut next = Some(key);
        for _ in 0..HASHED_SUBTERMS {
            let Some(term) = next else { break };
            match call.view(term) {
                View::Compound(term) => {
                    (call.symbols.text(term.name()), term.arity()).hash(&mut hasher);
                    pending.extend(call.args(term).take(HASHED_SUBTERMS).rev());
                }
                View::Atomic(term) | View::Var(term) => match call.symbols.number(term) {
                    Some(number) => number.content_hash().hash(&mut hasher),
                    None => {
                        (call.symbols.text(term), call.symbols.identity(term)).hash(&mut hasher)
                    }
                },
            }
            next = pending.pop();
        }
        Ok(hasher.finish())
    }
}

impl Table {
    fn position(&self, call: &mut Call, hash: u64, key: Cell) -> Option<usize> {
        let is_key = |&position: &usize| {
            let entry = &self.entries[position];
            entry.hash == hash
                && call.tentatively(|heap| {
                    let known = entry.key.load(heap);
                    heap.identical(known, key)
                })
        };
        self.positions.find(hash, is_key).copied()
    }

    fn remove(&mut self, position: usize) -> Entry {
        let entry = self.entries.swap_remove(position);
        if let Ok(found) = self.positions.find_entry(entry.hash, |&known| known == position) {
            found.remove();
        }
        if let Some(moved) = self.entries.get(position)
            && let Some(known) =
                self.positions.find_mut(moved.hash, |&known| known == self.entries.len())
        {
            *known = position;
        }
        entry
    }
}

/// A copy of a term for a collection, counted towards the next symbol collection.
fn keep(call: &mut Call, term: Cell) -> Result<StoredTerm, Error> {
    call.check_memory()?;
    let term = call.store(term);
    call.symbols.note_growth(weight(&term));
    Ok(term)
}

fn load(call: &mut Call, term: &StoredTerm) -> Result<Cell, Error> {
    call.reserve(term.as_slice().len())?;
    Ok(term.load(call))
}

fn pair(call: &mut Call, entry: &Entry) -> Result<Cell, Error> {
    let parts = [load(call, &entry.key)?, load(call, &entry.value)?];
    Ok(call.structure(atoms::MINUS, &parts))
}

fn unify_new(call: &mut Call, position: usize, object: impl Object) -> Outcome {
    if !call.is_var(call.arg(position)) {
        return Err(Error::Uninstantiation(call.arg(position)));
    }
    call.unify_arg(position, call.symbols.new_handle(Arc::new(object)))
}

fn map<'m>(call: &Call<'m>) -> Result<&'m Map, Error> {
    call.object(0, "hash_map")
}

fn array<'m>(call: &Call<'m>) -> Result<&'m Mutex<VecDeque<StoredTerm>>, Error> {
    Ok(&call.object::<Array>(0, "array")?.0)
}

/// The second argument, as an index into these elements.
fn index(call: &Call, elements: &VecDeque<StoredTerm>) -> Result<usize, Error> {
    let index = usize::try_from(call.integer(1)?).ok().filter(|&index| index < elements.len());
    index.ok_or(Error::Domain("array_index", call.arg(1)))
}

fn unify_removed(call: &mut Call, element: Option<StoredTerm>) -> Outcome {
    let Some(element) = element else { return Ok(Flow::FAIL) };
    let element = load(call, &element)?;
    call.unify_arg(1, element)
}

builtins! {
    /// hash_map_new(-Map): Map is a new, empty hash map.
    "hash_map_new"/1 => fn hash_map_new(call) {
        unify_new(call, 0, Map::default())
    }

    /// is_hash_map(@Term): Term is a hash map.
    "is_hash_map"/1 => fn is_hash_map(call) {
        Ok(map(call).is_ok().into())
    }

    /// hash_map_put(+Map, +Key, +Value): from now on Map has a copy of Value under the ground term Key.
    #[kind = Determinate]
    "hash_map_put"/3 => fn hash_map_put(call) {
        let (map, key) = (map(call)?, call.arg(1));
        let (hash, value) = (map.hash(call, key)?, keep(call, call.arg(2))?);
        let table = &mut *map.table.lock();
        if let Some(position) = table.position(call, hash, key) {
            table.entries[position].value = value;
        } else {
            table.entries.push(Entry { hash, key: keep(call, key)?, value });
            table.positions.insert_unique(hash, table.entries.len() - 1, |&position| {
                table.entries[position].hash
            });
        }
        Ok(Flow::SUCCEED)
    }

    /// hash_map_get(+Map, +Key, ?Value): Value is a copy of what Map has under Key. Fails if that is nothing.
    #[kind = Determinate]
    "hash_map_get"/3 => fn hash_map_get(call) {
        let (map, key) = (map(call)?, call.arg(1));
        let (hash, table) = (map.hash(call, key)?, map.table.lock());
        let Some(position) = table.position(call, hash, key) else { return Ok(Flow::FAIL) };
        let value = load(call, &table.entries[position].value)?;
        call.unify_arg(2, value)
    }

    /// hash_map_remove(+Map, +Key): removes Key from Map. Fails if it is not there.
    #[kind = Determinate]
    "hash_map_remove"/2 => fn hash_map_remove(call) {
        let (map, key) = (map(call)?, call.arg(1));
        let (hash, mut table) = (map.hash(call, key)?, map.table.lock());
        Ok(table.position(call, hash, key).map(|position| table.remove(position)).is_some().into())
    }

    /// hash_map_pop(+Map, ?Pair): removes the last of Map's Key-Value pairs. Fails if it has none.
    "hash_map_pop"/2 => fn hash_map_pop(call) {
        let mut table = map(call)?.table.lock();
        let Some(last) = table.entries.len().checked_sub(1) else { return Ok(Flow::FAIL) };
        let pair = pair(call, &table.remove(last))?;
        call.unify_arg(1, pair)
    }

    /// hash_map_size(+Map, ?Size): Map has Size keys.
    #[kind = Determinate]
    "hash_map_size"/2 => fn hash_map_size(call) {
        call.unify_count(1, map(call)?.table.lock().entries.len())
    }

    /// hash_map_pairs(+Map, ?Pairs): Pairs has Map's Key-Value pairs: in the order of their insertion, unless some were removed.
    "hash_map_pairs"/2 => fn hash_map_pairs(call) {
        let table = map(call)?.table.lock();
        let pairs =
            table.entries.iter().map(|entry| pair(call, entry)).collect::<Result<Vec<_>, _>>()?;
        call.unify_list(1, &pairs)
    }

    /// hash_map_clear(+Map): removes all of Map's keys.
    "hash_map_clear"/1 => fn hash_map_clear(call) {
        *map(call)?.table.lock() = Table::default();
        Ok(Flow::SUCCEED)
    }

    /// array_new(+Size, +Element, -Array): Array is a new array of Size copies of Element.
    "array_new"/3 => fn array_new(call) {
        let (size, element) = (call.count(0)?, call.store(call.arg(1)));
        call.allow_bytes(size.saturating_mul(weight(&element)))?;
        unify_new(call, 2, Array(Mutex::new(std::iter::repeat_n(element, size).collect())))
    }

    /// is_array(@Term): Term is an array.
    "is_array"/1 => fn is_array(call) {
        Ok(array(call).is_ok().into())
    }

    /// array_get(+Array, +Index, ?Element): Element is a copy of what Array has at Index, counting from 0.
    #[kind = Determinate]
    "array_get"/3 => fn array_get(call) {
        let elements = array(call)?.lock();
        let element = load(call, &elements[index(call, &elements)?])?;
        call.unify_arg(2, element)
    }

    /// array_set(+Array, +Index, +Element): from now on Array has a copy of Element at Index, counting from 0.
    #[kind = Determinate]
    "array_set"/3 => fn array_set(call) {
        let mut elements = array(call)?.lock();
        let index = index(call, &elements)?;
        elements[index] = keep(call, call.arg(2))?;
        Ok(Flow::SUCCEED)
    }

    /// array_push(+Array, +Element): adds a copy of Element at Array's end.
    #[kind = Determinate]
    "array_push"/2 => fn array_push(call) {
        let (array, element) = (array(call)?, keep(call, call.arg(1))?);
        array.lock().push_back(element);
        Ok(Flow::SUCCEED)
    }

    /// array_pop(+Array, ?Element): removes Array's last element. Fails if it has none.
    #[kind = Determinate]
    "array_pop"/2 => fn array_pop(call) {
        unify_removed(call, array(call)?.lock().pop_back())
    }

    /// array_shift(+Array, ?Element): removes Array's first element. Fails if it has none.
    #[kind = Determinate]
    "array_shift"/2 => fn array_shift(call) {
        unify_removed(call, array(call)?.lock().pop_front())
    }

    /// array_size(+Array, ?Size): Array has Size elements.
    #[kind = Determinate]
    "array_size"/2 => fn array_size(call) {
        call.unify_count(1, array(call)?.lock().len())
    }

    /// array_list(+Array, ?List): List has a copy of each of Array's elements.
    "array_list"/2 => fn array_list(call) {
        let elements = array(call)?.lock();
        let elements =
            elements.iter().map(|element| load(call, element)).collect::<Result<Vec<_>, _>>()?;
        call.unify_list(1, &elements)
    }

    /// array_clear(+Array): removes all of Array's elements.
    "array_clear"/1 => fn array_clear(call) {
        *array(call)?.lock() = VecDeque::new();
        Ok(Flow::SUCCEED)
    }
}
