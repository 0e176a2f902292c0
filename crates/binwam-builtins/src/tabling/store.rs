//! One predicate's call trie and complete tables, and the registry of tabled predicates.
//!
//! Invariants: a store holds no incomplete table, so nobody ever waits for another's work; a
//! subgoal keeps its number while any engine is filling a table of the store; and no thread parks
//! with a store's lock held.

use std::sync::atomic::AtomicUsize;
use std::sync::{Arc, Weak};

use binwam_machine::{Call, Error, Predicate};
use hashbrown::HashMap;
use parking_lot::Mutex;

use super::answers::Table;
use super::ledger::Ledger;
use super::modes::Mode;
use super::tokens::Token;
use super::trie::Trie;
use crate::database::predicates::Key;

pub struct Store {
    pub predicate: Key,
    /// One for each argument.
    pub modes: Arc<[Mode]>,
    pub subgoals: Mutex<Subgoals>,
}

pub struct Subgoals {
    /// From the arguments that are not aggregated to the subgoal's number.
    pub calls: Trie,
    tables: Vec<Option<Table>>,
    complete: usize,
    table_bytes: usize,
    /// How many tables engines are filling.
    filling: usize,
    /// How often tables have been abolished. One that was begun before that is not kept.
    epoch: u32,
    /// Set when the predicate is declared anew, or no longer tabled.
    pub is_retired: bool,
    ledger: Ledger,
}

impl Subgoals {
    /// A subgoal's number. A new one must be begun before the lock is released.
    #[inline]
    pub fn number(&mut self, key: &[Token]) -> Result<u32, Error> {
        if !self.calls.has_room(key, self.tables.len()) {
            return Err(Error::Resource("table_space"));
        }
        let fresh = self.tables.len() as u32;
        let number = self.calls.entry(key, fresh, |added| self.ledger.pin(added));
        if number == fresh {
            self.tables.push(None);
            self.report();
        }
        Ok(number)
    }

    #[inline]
    pub fn table(&self, number: u32) -> Option<&Table> {
        self.tables[number as usize].as_ref()
    }

    /// An engine starts to fill a table. Gives the epoch to pass to [`Subgoals::end`].
    #[inline]
    pub fn begin(&mut self) -> u32 {
        self.filling += 1;
        self.epoch
    }

    /// An engine has completed a table, or given it up. The first to complete it wins.
    pub fn end(&mut self, number: u32, epoch: u32, table: Option<Table>) {
        match (table, &mut self.tables[number as usize]) {
            (Some(table), place @ None) if epoch == self.epoch => {
                self.table_bytes += table.bytes();
                self.complete += 1;
                *place = Some(table);
            }
            (Some(table), _) => table.discard(&self.ledger),
            (None, _) => {}
        }
        self.filling -= 1;
        self.tidy();
    }

    pub fn abolish(&mut self, numbers: impl IntoIterator<Item = usize>) {
        self.epoch = self.epoch.wrapping_add(1);
        for number in numbers {
            if let Some(table) = self.tables[number].take() {
                self.table_bytes -= table.bytes();
                self.complete -= 1;
                table.discard(&self.ledger);
            }
        }
        self.tidy();
    }

    pub fn abolish_all(&mut self) {
        self.abolish(0..self.tables.len());
    }

    /// Drops the subgoals that have no table, once they are the majority.
    #[inline]
    fn tidy(&mut self) {
        if self.filling == 0 && 2 * self.complete < self.tables.len() {
            self.rebuild();
        }
        self.report();
    }

    #[cold]
    fn rebuild(&mut self) {
        let (calls, mut tables) =
            (std::mem::take(&mut self.calls), std::mem::take(&mut self.tables));
        if self.complete > 0 {
            calls.each(|key, number| {
                if let Some(table) = tables[number as usize].take() {
                    let fresh = self.tables.len() as u32;
                    self.calls.entry(key, fresh, |added| self.ledger.pin(added));
                    self.tables.push(Some(table));
                }
            });
        }
        calls.tokens().for_each(|token| self.ledger.unpin(&[token]));
    }

    #[inline]
    fn report(&mut self) {
        let places = self.tables.capacity() * size_of::<Option<Table>>();
        self.ledger.report(self.calls.bytes() + places + self.table_bytes);
    }
}

impl Drop for Subgoals {
    fn drop(&mut self) {
        self.abolish_all();
    }
}

impl Store {
    fn new(call: &Call, predicate: Key, modes: Arc<[Mode]>) -> Arc<Store> {
        let subgoals = Subgoals {
            calls: Trie::default(),
            tables: Vec::new(),
            complete: 0,
            table_bytes: 0,
            filling: 0,
            epoch: 0,
            is_retired: false,
            ledger: Ledger::new(call.runtime),
        };
        Arc::new(Store { predicate, modes, subgoals: Mutex::new(subgoals) })
    }
}

struct Declaration {
    modes: Arc<[Mode]>,
    /// Nothing if each thread has a store of its own.
    shared: Option<Arc<Store>>,
    /// The shared store, or all the private ones.
    stores: Vec<Weak<Store>>,
}

impl Declaration {
    fn each_store(&self, visit: impl Fn(&mut Subgoals)) {
        self.stores
            .iter()
            .filter_map(Weak::upgrade)
            .for_each(|store| visit(&mut store.subgoals.lock()));
    }
}

/// The tabled predicates of a runtime.
#[derive(Default)]
pub struct Registry {
    declarations: Mutex<HashMap<Key, Declaration>>,
    /// The consumers that have been suspended, the bytes saved for them, and the bytes of heap
    /// between them and their generators.
    pub consumers: [AtomicUsize; 3],
}

/// A thread's private stores.
#[derive(Default)]
struct Private(HashMap<Key, Arc<Store>>);

fn declarations<'m>(call: &Call<'m>) -> &'m Mutex<HashMap<Key, Declaration>> {
    &call.runtime.state::<Registry>().declarations
}

pub fn declare(call: &Call, predicate: &Predicate, modes: Arc<[Mode]>, is_shared: bool) {
    let key = Key::of(predicate);
    let shared = is_shared.then(|| Store::new(call, key, modes.clone()));
    let stores = shared.iter().map(Arc::downgrade).collect();
    retire(declarations(call).lock().insert(key, Declaration { modes, shared, stores }));
}

pub fn undeclare(call: &Call, predicate: &Predicate) {
    retire(declarations(call).lock().remove(&Key::of(predicate)));
}

fn retire(declaration: Option<Declaration>) {
    let Some(declaration) = declaration else { return };
    declaration.each_store(|subgoals| {
        subgoals.is_retired = true;
        subgoals.abolish_all();
    });
}

/// Abolishes a predicate's tables, those of other threads included.
pub fn abolish_everywhere(call: &Call, predicate: &Predicate) {
    if let Some(declaration) = declarations(call).lock().get(&Key::of(predicate)) {
        declaration.each_store(Subgoals::abolish_all);
    }
}

/// The predicates that have been declared, each with whether its tables are shared.
pub fn declared(call: &Call) -> Vec<(Key, bool)> {
    declarations(call).lock().iter().map(|(&key, own)| (key, own.shared.is_some())).collect()
}

pub fn modes_of(call: &Call, key: Key) -> Option<Arc<[Mode]>> {
    declarations(call).lock().get(&key).map(|declaration| declaration.modes.clone())
}

/// The store that this thread uses for a predicate.
pub fn store_of(call: &mut Call, key: Key) -> Option<Arc<Store>> {
    let mut declarations = declarations(call).lock();
    let declaration = declarations.get_mut(&key)?;
    if let Some(shared) = &declaration.shared {
        return Some(shared.clone());
    }
    let known = call.local::<Private>().0.get(&key);
    if let Some(store) = known.filter(|store| !store.subgoals.lock().is_retired) {
        return Some(store.clone());
    }
    let store = Store::new(call, key, declaration.modes.clone());
    declaration.stores.retain(|store| store.strong_count() > 0);
    declaration.stores.push(Arc::downgrade(&store));
    call.local::<Private>().0.insert(key, store.clone());
    Some(store)
}
