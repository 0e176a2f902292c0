//! The recorded database, which all threads share.
//!
//! It is keyed by an atom, a small integer or a functor, pinned for as long as it has an entry.
//! No lock here is held across a park.

use std::collections::BTreeMap;
use std::sync::Arc;

use binwam_machine::{Call, Error, Flow, Outcome, Step, builtins};
use binwam_term::{Cell, Object, PinnedTerm, atoms};
use hashbrown::HashMap;
use parking_lot::Mutex;

pub(super) fn key_of(call: &Call, term: Cell) -> Result<Cell, Error> {
    let key = call.resolve(term).1;
    let is_key = key.is_atom() || key.is_small() || key.is_functor();
    if is_key { Ok(key) } else { Err(call.expected("key", term)) }
}

fn key_term(call: &mut Call, key: Cell) -> Cell {
    if key.is_functor() { call.skeleton(key) } else { key }
}

/// Where a record stands: the number of its key, and its rank among that key's records.
type Place = (i64, i64);

pub struct Record {
    place: Place,
    /// `Key-Term`, with the key at its most general.
    entry: PinnedTerm,
}

impl Object for Record {
    fn type_name(&self) -> &'static str {
        "record"
    }

    fn bytes(&self) -> usize {
        size_of::<Record>() + self.entry.bytes()
    }
}

#[derive(Default)]
struct Records {
    /// The number of each key that has records, by its bits. Those records pin it.
    keys: HashMap<u64, i64>,
    records: BTreeMap<Place, Arc<Record>>,
    /// Grows with every record, and gives numbers and ranks.
    clock: i64,
}

impl Records {
    fn all_keys(&self) -> Vec<Cell> {
        let first = |&number: &i64| self.records.range((number, i64::MIN)..).next();
        self.keys.values().filter_map(first).map(|(_, record)| record.key()).collect()
    }
}

impl Record {
    fn key(&self) -> Cell {
        self.entry.resolve(self.entry.term_at(self.entry.root().address() + 1)).1
    }

    pub fn exists(&self, call: &Call) -> bool {
        call.runtime.state::<Mutex<Records>>().lock().records.contains_key(&self.place)
    }

    /// Fresh copies of its key and its term.
    pub fn load(&self, call: &mut Call) -> [Cell; 2] {
        let entry = self.entry.load(call).address();
        [call.term_at(entry + 1), call.term_at(entry + 2)]
    }

    /// Tells whether it was still there.
    pub fn erase(&self, call: &Call) -> bool {
        let mut all = call.runtime.state::<Mutex<Records>>().lock();
        let (existed, number) = (all.records.remove(&self.place).is_some(), self.place.0);
        if existed && all.records.range((number, i64::MIN)..(number, i64::MAX)).next().is_none() {
            all.keys.remove(&self.key().bits());
        }
        existed
    }
}

/// `side` is -1 to put the record first, and 1 to put it last.
fn record(call: &mut Call, side: i64) -> Outcome {
    let key = key_of(call, call.arg(0))?;
    if call.arity() == 3 && !call.is_var(call.arg(2)) {
        return Err(Error::Uninstantiation(call.arg(2)));
    }
    call.check_memory()?;
    let parts = [key_term(call, key), call.arg(1)];
    let entry = call.structure(atoms::MINUS, &parts);
    let entry = call.pin(entry);
    let mut all = call.runtime.state::<Mutex<Records>>().lock();
    all.clock += 1;
    let clock = all.clock;
    let place = (*all.keys.entry(key.bits()).or_insert(clock), side * clock);
    let record = Arc::new(Record { place, entry });
    all.records.insert(place, record.clone());
    drop(all);
    if call.arity() == 3 {
        call.unify_arg(2, call.symbols.handle(&record))
    } else {
        Ok(Flow::SUCCEED)
    }
}

/// Its cells are the key, the term, the reference or `[]`, and the place from which to go on.
static NEXT_RECORD: Step =
    Step::new(|call| each_record(call, call.arg(2), (call.integer(3)?, call.integer(4)?)));

fn each_record(call: &mut Call, reference: Cell, from: Place) -> Outcome {
    let [key, term] = call.arguments();
    let last = (if call.is_var(key) { i64::MAX } else { from.0 }, i64::MAX);
    let all = call.runtime.state::<Mutex<Records>>().lock();
    let mut records = all.records.range(from..last).map(|(_, record)| record);
    let (first, next) = (records.next().cloned(), records.next().map(|record| record.place));
    drop(all);
    let Some(record) = first else { return Ok(Flow::FAIL) };
    if let Some((number, rank)) = next {
        let cells = [key, term, reference, Cell::small(number), Cell::small(rank)];
        call.push_choice(&NEXT_RECORD, &cells);
    }
    Ok((unify_record(call, &record)
        && (reference == atoms::NIL || call.unified(reference, call.symbols.handle(&record))))
    .into())
}

fn unify_record(call: &mut Call, record: &Record) -> bool {
    let [key, term] = record.load(call);
    call.unified(call.arg(0), key) && call.unified(call.arg(1), term)
}

pub(super) fn unify_each_key(call: &mut Call, keys: Vec<Cell>) -> Outcome {
    let mut keys: Vec<Cell> = keys.into_iter().map(|key| key_term(call, key)).collect();
    crate::terms::sort_set(call, &mut keys);
    call.unify_each(call.arg(0), &keys)
}

builtins! {
    /// recorda(+Key, ?Term, -Reference): records a copy of Term first under Key.
    #[kind = Determinate]
    "recorda"/2 | "recorda"/3 => fn recorda(call) { record(call, -1) }
    /// recordz(+Key, ?Term, -Reference): records a copy of Term last under Key.
    #[kind = Determinate]
    "recordz"/2 | "recordz"/3 => fn recordz(call) { record(call, 1) }

    /// recorded(?Key, ?Term, ?Reference): Term is recorded under Key.
    "recorded"/2 | "recorded"/3 => fn recorded(call) {
        let reference = if call.arity() == 3 { call.arg(2) } else { atoms::NIL };
        if call.arity() == 3 && !call.is_var(reference) {
            let record = call.object::<Record>(2, "db_reference")?;
            return Ok((record.exists(call) && unify_record(call, record)).into());
        }
        if call.is_var(call.arg(0)) {
            return each_record(call, reference, (0, i64::MIN));
        }
        let key = key_of(call, call.arg(0))?;
        let number = call.runtime.state::<Mutex<Records>>().lock().keys.get(&key.bits()).copied();
        number.map_or(Ok(Flow::FAIL), |number| each_record(call, reference, (number, i64::MIN)))
    }

    /// current_key(?Key): something is recorded under Key.
    "current_key"/1 => fn current_key(call) {
        let keys = call.runtime.state::<Mutex<Records>>().lock().all_keys();
        unify_each_key(call, keys)
    }
}
