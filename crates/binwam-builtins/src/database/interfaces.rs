//! What each module has declared of itself: its class, its file and its exports.

use std::sync::Arc;

use binwam_machine::{Call, Predicate, Property};
use binwam_term::{Cell, PinnedTerm, atoms};
use hashbrown::HashMap;
use parking_lot::RwLock;

use super::predicates::Key;

#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub enum Class {
    #[default]
    User,
    Library,
    System,
}

#[derive(Clone, Default)]
pub struct Interface {
    pub class: Class,
    pub file: Option<Arc<str>>,
    pub exports: Vec<Key>,
    /// Terms `op(Priority, Specifier, Name)`.
    pub operators: Vec<Arc<PinnedTerm>>,
}

/// By the index of the module's name, which is pinned.
type Interfaces = RwLock<HashMap<u32, Interface>>;

pub fn interface(call: &Call, module: Cell) -> Interface {
    call.runtime.state::<Interfaces>().read().get(&module.index()).cloned().unwrap_or_default()
}

pub fn change(call: &Call, module: Cell, change: impl FnOnce(&mut Interface)) {
    call.runtime.program.module(module);
    change(call.runtime.state::<Interfaces>().write().entry(module.index()).or_default());
}

pub fn forget(call: &Call, module: Cell) {
    call.runtime.state::<Interfaces>().write().remove(&module.index());
}

pub fn class(call: &Call, module: Cell) -> Class {
    let interfaces = call.runtime.state::<Interfaces>().read();
    let declared = interfaces.get(&module.index()).map(|interface| interface.class);
    if module == atoms::SYSTEM { Class::System } else { declared.unwrap_or_default() }
}

/// The end of a chain of imports.
pub fn home(mut predicate: &Predicate) -> &Predicate {
    while let Some(source) = predicate.imported().filter(|_| !predicate.has(Property::Defined)) {
        predicate = source;
    }
    predicate
}
