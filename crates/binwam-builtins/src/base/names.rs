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
struct Table {
    /// Each handle, with its object's identity.
    handles: HashMap<String, (PinnedTerm, usize)>,
    /// By identity.
    names: HashMap<usize, String>,
}

impl Table {
    fn remove(&mut self, name: &str) {
        if let Some((_, identity)) = self.handles.remove(name) {
            self.names.remove(&identity);
        }
    }
}

#[derive(Default)]
struct Names([RwLock<Table>; 3]);

impl Scope {
    fn table(self, runtime: &Runtime) -> &RwLock<Table> {
        &runtime.state::<Names>().0[self as usize]
    }

    /// The handle that an alias names; any other term is given back.
    pub fn resolve(self, call: &Call, term: Cell) -> Cell {
        if !term.is_atom() {
            return term;
        }
        let table = self.table(call.runtime).read();
        table.handles.get(call.symbols.text(term)).map_or(term, |(handle, _)| handle.root())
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
        if table.handles.get(name).is_some_and(|(holder, _)| is_alive(holder.root())) {
            return false;
        }
        let identity = call.symbols.identity(handle);
        table.remove(name);
        table.handles.insert(name.to_owned(), (call.pin(handle), identity));
        table.names.insert(identity, name.to_owned());
        true
    }

    pub fn release(self, runtime: &Runtime, name: &str) {
        self.table(runtime).write().remove(name);
    }

    /// A handle's alias, or else the handle.
    pub fn name_of(self, call: &Call, handle: Cell) -> Cell {
        let table = self.table(call.runtime).read();
        table.names.get(&call.symbols.identity(handle)).map_or(handle, |name| call.atom(name))
    }
}

/// The handle that the first argument is or names.
#[inline(always)]
pub fn engine_named(call: &Call) -> Cell {
    let term = call.arg(0);
    if term.is_atom() { Scope::Engines.resolve(call, term) } else { term }
}
