//! Aliases: atoms that stand for engines, threads, queues and mutexes. A named object is a root of
//! the symbol collector.

use binwam_machine::{Call, Runtime};
use binwam_term::{Cell, PinnedTerm};
use hashbrown::HashMap;
use parking_lot::RwLock;

/// Objects of one scope cannot share a name.
#[derive(Clone, Copy)]
pub enum Scope {
    Engines,
    /// Threads and message queues, since either can be sent a message.
    Receivers,
    Mutexes,
}

#[derive(Default)]
struct Names([RwLock<HashMap<String, PinnedTerm>>; 3]);

impl Scope {
    fn table(self, runtime: &Runtime) -> &RwLock<HashMap<String, PinnedTerm>> {
        &runtime.state::<Names>().0[self as usize]
    }

    /// The handle that an alias names; any other term is given back.
    pub fn resolve(self, call: &Call, term: Cell) -> Cell {
        if !term.is_atom() {
            return term;
        }
        let table = self.table(call.runtime).read();
        table.get(call.symbols.text(term)).map_or(term, |handle| handle.root())
    }

    /// Names a handle, unless the name is that of another for which `is_alive` holds.
    pub fn claim(
        self,
        call: &mut Call,
        name: &str,
        handle: Cell,
        is_alive: impl Fn(Cell) -> bool,
    ) -> bool {
        let mut table = self.table(call.runtime).write();
        if table.get(name).is_some_and(|holder| is_alive(holder.root())) {
            return false;
        }
        table.insert(name.to_owned(), call.pin(handle));
        true
    }

    pub fn release(self, runtime: &Runtime, name: &str) {
        self.table(runtime).write().remove(name);
    }

    /// A handle's alias, or else the handle. It searches, so objects that can should keep their name.
    pub fn name_of(self, call: &Call, handle: Cell) -> Cell {
        let table = self.table(call.runtime).read();
        table
            .iter()
            .find(|(_, known)| known.root() == handle)
            .map_or(handle, |(name, _)| call.atom(name))
    }
}

/// The handle that the first argument is or names.
#[inline(always)]
pub fn engine_named(call: &Call) -> Cell {
    let term = call.arg(0);
    if term.is_atom() { Scope::Engines.resolve(call, term) } else { term }
}
