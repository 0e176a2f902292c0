//! The program: modules, predicates, clauses and their code.
//!
//! Code calls a predicate of its own module, by address. If that has no definition, it stands for
//! the one that it resolves to: an import, or the same functor in the module's ancestors, or a
//! library's. Modules and predicates last as long as the runtime. Clauses, clause lists and code
//! that have been replaced wait in the graveyard until no engine can reach them.

mod clause;
mod dispatch;
mod graveyard;
mod index;
mod keys;
mod linking;
mod list;
mod pattern;
mod plans;
mod predicate;
mod remaining;
mod route;
mod store;
mod update;

use std::sync::atomic::AtomicUsize;
use std::sync::atomic::Ordering::{Acquire, Relaxed, Release};
use std::sync::{Arc, OnceLock};

use binwam_term::{Cell, Pinned, Symbols, atoms};
use hashbrown::HashMap;
use parking_lot::{Mutex, ReentrantMutex, ReentrantMutexGuard, RwLock};
use smallvec::SmallVec;

pub use clause::{Clause, Origin};
pub use dispatch::ClauseAction;
pub(crate) use graveyard::InUse;
pub(crate) use linking::GoalCache;
pub use predicate::{Predicate, Property};
pub(crate) use remaining::STEPS;
pub(crate) use route::RouteSlot;
pub use store::End;

use crate::{Builtin, Unknown};
use graveyard::Graveyard;

/// A module's place among the others.
#[derive(Clone, Copy)]
pub struct Module {
    pub name: Cell,
    /// The flag `unknown`, unless it is the parent's.
    unknown: Option<Unknown>,
    /// Whether it has ever been another's parent, and whether it has any predicate.
    has_heirs: bool,
    is_used: bool,
}

/// A predicate, its places in the tables, and its first list of clauses.
const PREDICATE_BYTES: usize = size_of::<Predicate>() + 288;

type Parents = SmallVec<[Cell; 2]>;

/// Room for the built-ins and a small program, so that starting rehashes nothing.
const FIRST_PREDICATES: usize = 1700;

#[derive(Default)]
struct Tables {
    modules: HashMap<Cell, Module>,
    /// By module and functor.
    by_name: HashMap<[Cell; 2], *const Predicate>,
    /// Those that have been changed; see [`Program::parents`].
    parents: HashMap<Cell, Parents>,
    /// Every module's predicates with a name, of any arity, oldest first.
    namesakes: HashMap<Cell, SmallVec<[*const Predicate; 2]>>,
    /// In the order of their creation. They are boxed because code holds their addresses.
    #[allow(clippy::vec_box)]
    predicates: Vec<Box<Predicate>>,
    /// How often links have been undone.
    changes: u64,
    /// Threads' own versions of thread-local predicates that are free for reuse.
    spare_locals: HashMap<*const Predicate, Vec<*const Predicate>>,
}

pub struct Program {
    tables: RwLock<Tables>,
    graveyard: Mutex<Graveyard>,
    loading: ReentrantMutex<()>,
    screen: OnceLock<fn(&'static Builtin) -> &'static Builtin>,
    symbols: Arc<Symbols>,
    /// Roughly what its predicates hold beside clauses and code.
    pub(crate) bytes: AtomicUsize,
}

// SAFETY: its cells are pinned symbols, and its pointers are to predicates that it owns.
unsafe impl Send for Program {}
// SAFETY: as above.
unsafe impl Sync for Program {}

impl Tables {
    fn find(&self, module: Cell, functor: Cell) -> Option<*const Predicate> {
        self.by_name.get(&[module, functor]).copied()
    }

    /// The predicates whose calls do, or might come to, go to this one: itself alone, unless it has been
    /// imported or called from elsewhere, or its module has heirs.
    fn possible_callers<'t>(
        &'t self,
        predicate: &'t Predicate,
    ) -> impl Iterator<Item = &'t Predicate> {
        let is_seen = predicate.is_shared.load(Acquire)
            || self.modules.get(&predicate.module()).is_none_or(|module| module.has_heirs);
        let namesakes = is_seen.then(|| self.with_functor(predicate.functor()));
        namesakes.into_iter().flatten().chain((!is_seen).then_some(predicate))
    }

    fn with_name(&self, name: Cell) -> impl Iterator<Item = *const Predicate> {
        self.namesakes.get(&name).into_iter().flatten().copied()
    }

    fn with_functor(&self, functor: Cell) -> impl Iterator<Item = &Predicate> {
        // SAFETY: the tables own the predicates.
        let namesakes = self.with_name(functor.name()).map(|namesake| unsafe { &*namesake });
        namesakes.filter(move |namesake| namesake.functor() == functor)
    }

    fn module(&mut self, name: Cell, symbols: &Symbols) -> &mut Module {
        self.modules.entry(name).or_insert_with(|| {
            symbols.pin(&[name]);
            Module {
                name,
                unknown: None,
                has_heirs: matches!(name, atoms::SYSTEM | atoms::USER),
                is_used: false,
            }
        })
    }

    fn create(&mut self, module: Pinned, functor: Pinned) -> *const Predicate {
        self.predicates.push(Predicate::new(module, functor));
        &raw const *self.predicates[self.predicates.len() - 1]
    }
}

impl Program {
    pub(crate) fn new(symbols: Arc<Symbols>) -> Program {
        let tables = Tables {
            by_name: HashMap::with_capacity(FIRST_PREDICATES),
            namesakes: HashMap::with_capacity(FIRST_PREDICATES),
            ..Tables::default()
        };
        let program = Program {
            tables: RwLock::new(tables),
            graveyard: Mutex::default(),
            loading: ReentrantMutex::default(),
            screen: OnceLock::new(),
            symbols,
            bytes: AtomicUsize::new(0),
        };
        program.module(atoms::USER);
        program
    }

    /// From now on, [`Program::register`] defines what `screen` gives in the place of each built-in.
    pub fn screen_builtins(&self, screen: fn(&'static Builtin) -> &'static Builtin) {
        let _ = self.screen.set(screen);
    }

    /// Defines built-ins in `system`.
    pub fn register(&self, builtins: &'static [&'static [Builtin]]) {
        let mut tables = self.tables.write();
        tables.module(atoms::SYSTEM, &self.symbols).is_used = true;
        let system = self.symbols.pin_for_good(atoms::SYSTEM);
        for builtin in builtins.iter().copied().flatten() {
            let builtin = self.screen.get().map_or(builtin, |screen| screen(builtin));
            assert!(builtin.arity <= crate::MAX_PREDICATE_ARITY);
            let functor = self.symbols.atom(builtin.name).functor(builtin.arity);
            let predicate = self.find_or_create(&mut tables, system, functor);
            let replaced = predicate.builtin.swap(std::ptr::from_ref(builtin).cast_mut(), Release);
            assert!(replaced.is_null(), "{}/{} is declared twice", builtin.name, builtin.arity);
            predicate.change(Property::Defined, true);
        }
    }

    /// Keeps other threads from resolving calls, so that they never see a library half loaded. The
    /// holder must not park.
    pub fn loading(&self) -> ReentrantMutexGuard<'_, ()> {
        self.loading.lock()
    }

    /// A module, created if need be.
    pub fn module(&self, name: Cell) -> Module {
        assert!(name.is_atom());
        self.find_module(name).unwrap_or_else(|| *self.tables.write().module(name, &self.symbols))
    }

    pub fn find_module(&self, name: Cell) -> Option<Module> {
        self.tables.read().modules.get(&name).copied()
    }

    pub fn modules(&self) -> Vec<Module> {
        let mut modules: Vec<Module> = self.tables.read().modules.values().copied().collect();
        modules.sort_by_key(|module| self.symbols.text(module.name));
        modules
    }

    /// Where predicates that a module neither defines nor imports are looked for: `user`, unless
    /// changed. That of `user` is `system`, which has none.
    pub fn parents(&self, module: Cell) -> SmallVec<[Cell; 2]> {
        let changed = self.tables.read().parents.get(&module).cloned();
        changed.unwrap_or_else(|| match module {
            atoms::SYSTEM => Parents::new(),
            atoms::USER => smallvec::smallvec![atoms::SYSTEM],
            _ => smallvec::smallvec![atoms::USER],
        })
    }

    pub fn set_parent(&self, name: Cell, parent: Cell) -> bool {
        self.set_parents(name, &[parent])
    }

    /// Gives a module other parents. Refuses to make a cycle.
    pub fn set_parents(&self, name: Cell, parents: &[Cell]) -> bool {
        parents.iter().chain([&name]).for_each(|&module| _ = self.module(module));
        if parents.iter().flat_map(|&parent| self.ancestry(parent)).any(|older| older == name) {
            return false;
        }
        if *self.parents(name) == *parents {
            return true;
        }
        let mut tables = self.tables.write();
        for &parent in parents {
            tables.module(parent, &self.symbols).has_heirs = true;
        }
        tables.parents.insert(name, parents.into());
        let module = tables.module(name, &self.symbols);
        if module.is_used || module.has_heirs {
            tables.changes += 1;
            tables
                .predicates
                .iter()
                .filter(|predicate| !predicate.has(Property::Defined))
                .for_each(|predicate| predicate.unlink());
        }
        true
    }

    /// What a call of an undefined predicate does in a module.
    pub fn unknown(&self, module: Cell) -> Unknown {
        let own = |module| self.find_module(module)?.unknown;
        self.ancestry(module).find_map(own).unwrap_or(Unknown::Error)
    }

    pub fn set_unknown(&self, module: Cell, unknown: Unknown) {
        self.tables.write().module(module, &self.symbols).unknown = Some(unknown);
    }

    /// A module and its ancestors, depth first, each once.
    pub fn ancestry(&self, module: Cell) -> impl Iterator<Item = Cell> {
        let mut pending: SmallVec<[Cell; 4]> = smallvec::smallvec![module];
        let mut seen = SmallVec::<[Cell; 8]>::new();
        std::iter::from_fn(move || {
            if let Some(&last) = seen.last() {
                pending.extend(self.parents(last).into_iter().rev());
            }
            let next = std::iter::from_fn(|| pending.pop()).find(|next| !seen.contains(next))?;
            seen.push(next);
            Some(next)
        })
    }

    /// A module's own predicate with this functor, created undefined if need be.
    pub fn predicate(&self, module: Cell, functor: Cell) -> &Predicate {
        assert!(
            module.is_atom()
                && functor.is_functor()
                && functor.arity() <= crate::MAX_PREDICATE_ARITY
        );
        self.find(module, functor).unwrap_or_else(|| {
            let mut tables = self.tables.write();
            tables.module(module, &self.symbols).is_used = true;
            self.find_or_create(&mut tables, self.symbols.pin_for_good(module), functor)
        })
    }

    fn find_or_create(&self, tables: &mut Tables, module: Pinned, functor: Cell) -> &Predicate {
        let Tables { by_name, namesakes, predicates, .. } = tables;
        let predicate = *by_name.entry([module.cell(), functor]).or_insert_with(|| {
            self.bytes.fetch_add(PREDICATE_BYTES, Relaxed);
            predicates.push(Predicate::new(module, self.symbols.pin_for_good(functor)));
            let predicate = &raw const *predicates[predicates.len() - 1];
            namesakes.entry(functor.name()).or_default().push(predicate);
            predicate
        });
        // SAFETY: predicates last as long as the program.
        unsafe { &*predicate }
    }

    pub fn find(&self, module: Cell, functor: Cell) -> Option<&Predicate> {
        // SAFETY: predicates last as long as the program.
        self.tables.read().find(module, functor).map(|predicate| unsafe { &*predicate })
    }

    /// All predicates that have been mentioned, defined or not, oldest first.
    pub fn predicates(&self) -> Vec<&Predicate> {
        let mut predicates = self.all_predicates();
        predicates.retain(|predicate| !predicate.has(Property::ThreadsOwn));
        predicates
    }

    /// Those of [`Program::predicates`] that have this name.
    pub fn predicates_named(&self, name: Cell) -> Vec<&Predicate> {
        // SAFETY: predicates last as long as the program.
        self.tables.read().with_name(name).map(|predicate| unsafe { &*predicate }).collect()
    }

    fn all_predicates(&self) -> Vec<&Predicate> {
        // SAFETY: predicates last as long as the program.
        self.tables
            .read()
            .predicates
            .iter()
            .map(|predicate| unsafe { &*std::ptr::from_ref(&**predicate) })
            .collect()
    }
}
