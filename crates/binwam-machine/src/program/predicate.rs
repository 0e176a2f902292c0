//! A predicate: where its calls go, what it has been declared to be, and its clauses.

use std::sync::Arc;
use std::sync::atomic::Ordering::{Acquire, Relaxed, Release};
use std::sync::atomic::{AtomicBool, AtomicPtr, AtomicU8, AtomicU32, AtomicU64};

use binwam_compiler::{Callee, Code, Instruction};
use binwam_term::{Cell, Pinned};

use super::Clause;
use super::route::{Route, RouteSlot};
use super::store::Store;
use crate::Builtin;

/// What a predicate may be declared to be. The machine acts on the first five, `Transparent`,
/// `Tabled`, `Spied`, `Wrapped`, `Det` and `ForeignBody`.
#[derive(Clone, Copy, PartialEq, Eq, Debug)]
pub enum Property {
    /// It has clauses, has had them, or is declared: calling it is no existence error.
    Defined,
    Dynamic,
    /// Each thread has clauses of its own.
    ThreadLocal,
    /// No module may define this functor; for ISO built-ins and control constructs.
    Protected,
    /// It is one thread's version of a thread-local predicate.
    ThreadsOwn,
    Multifile,
    Discontiguous,
    Exported,
    Transparent,
    Tabled,
    SingleSided,
    NonTerminal,
    /// It is part of the system or its libraries.
    Library,
    /// The debugger stops at its calls.
    Spied,
    /// Its calls go to `system:'$call_wrapped'/3`.
    Wrapped,
    /// Closures are told of changes to its clauses.
    Listened,
    /// Each call must succeed exactly once.
    Det,
    /// It is transparent, and has a clause that was written in another module.
    ForeignBody,
    Public,
    Volatile,
}

/// A whole predicate's code, with the clauses that pin its symbols.
pub(super) struct Unit {
    /// Nothing if the predicate is too large, and runs from the clause store.
    pub code: Option<Box<Code>>,
    pub _clauses: Vec<Arc<Clause>>,
}

#[repr(C, align(16))]
pub struct Predicate {
    /// Where calls go that have no code to go to.
    stub: [Instruction; 2],
    /// Where calls go: the stub, or the code of what it resolves to.
    pub(crate) entry: AtomicPtr<Instruction>,
    pub(crate) route: RouteSlot,
    pub(super) builtin: AtomicPtr<Builtin>,
    /// Its code without the occurs check, and with it.
    pub(super) units: [AtomicPtr<Unit>; 2],
    /// For a dynamic one: the calls since it last changed, and how often a change has undone its code.
    pub(super) calls: AtomicU32,
    pub(super) setbacks: AtomicU8,
    pub(super) imported: AtomicPtr<Predicate>,
    pub(super) meta_arguments: AtomicU64,
    properties: AtomicU32,
    /// Whether another predicate has imported it, or been linked to it.
    pub(super) is_shared: AtomicBool,
    pub(crate) module: Pinned,
    pub(crate) functor: Pinned,
    pub(super) store: Store,
}

// SAFETY: its code is shared by all threads.
unsafe impl Send for Predicate {}
// SAFETY: as above.
unsafe impl Sync for Predicate {}

impl Predicate {
    pub(super) fn new(module: Pinned, functor: Pinned) -> Box<Predicate> {
        let predicate = Box::new(Predicate {
            stub: [Instruction::LANDING, Instruction::Service { native: 0 }],
            entry: AtomicPtr::default(),
            route: RouteSlot::default(),
            builtin: AtomicPtr::default(),
            units: Default::default(),
            calls: AtomicU32::new(0),
            setbacks: AtomicU8::new(0),
            imported: AtomicPtr::default(),
            meta_arguments: AtomicU64::new(0),
            properties: AtomicU32::new(0),
            is_shared: AtomicBool::new(false),
            module,
            functor,
            store: Store::default(),
        });
        predicate.entry.store(predicate.service().cast_mut(), Release);
        predicate
    }

    /// Makes the next call work out again where to go.
    pub(super) fn unlink(&self) {
        self.route.set(Route::Unlinked);
        if self.entry.swap(self.service().cast_mut(), Release).cast_const() != self.service() {
            crate::backend::relink(self);
        }
    }

    #[inline(always)]
    pub(crate) fn service(&self) -> *const Instruction {
        std::ptr::from_ref(self).cast::<Instruction>().wrapping_add(1)
    }

    /// # Safety
    /// `service` must be the `Service` instruction of a predicate that outlives `'p`.
    #[inline(always)]
    pub(crate) unsafe fn containing<'p>(service: *const Instruction) -> &'p Predicate {
        // SAFETY: the stub is the first field.
        unsafe { &*service.sub(1).cast() }
    }

    #[inline(always)]
    pub(crate) fn entry(&self) -> *const Instruction {
        self.entry.load(Acquire)
    }

    #[inline]
    pub(crate) fn to_callee(&self) -> Callee {
        Callee(std::ptr::from_ref(self).expose_provenance())
    }

    /// Only the machine's own code and steps hold callees, and predicates outlast both.
    #[inline(always)]
    pub(crate) fn from_callee<'p>(callee: Callee) -> &'p Predicate {
        // SAFETY: as the comment above says.
        unsafe { &*std::ptr::with_exposed_provenance(callee.0) }
    }

    #[inline]
    pub(crate) fn to_cell(&self) -> Cell {
        Cell::count(self.to_callee().0)
    }

    #[inline]
    pub(crate) fn from_cell<'p>(cell: Cell) -> &'p Predicate {
        Predicate::from_callee(Callee(cell.to_count()))
    }

    #[inline]
    pub fn module(&self) -> Cell {
        self.module.cell()
    }

    #[inline]
    pub fn functor(&self) -> Cell {
        self.functor.cell()
    }

    /// Its module and its functor, to be kept anywhere.
    #[inline]
    pub fn names(&self) -> [Pinned; 2] {
        [self.module, self.functor]
    }

    #[inline]
    pub fn arity(&self) -> usize {
        self.functor().functor_arity()
    }

    #[inline]
    pub fn has(&self, property: Property) -> bool {
        self.properties.load(Acquire) >> property as u32 & 1 == 1
    }

    /// Tells whether that was a change.
    pub(super) fn change(&self, property: Property, value: bool) -> bool {
        let bit = 1 << property as u32;
        let before = if value {
            self.properties.fetch_or(bit, Release)
        } else {
            self.properties.fetch_and(!bit, Release)
        };
        (before & bit != 0) != value
    }

    #[inline]
    pub fn builtin(&self) -> Option<&'static Builtin> {
        // SAFETY: it is null, or came from a static reference.
        unsafe { self.builtin.load(Acquire).as_ref() }
    }

    /// The built-in that its calls are known to go straight to.
    #[inline(always)]
    pub(crate) fn linked_builtin(&self) -> Option<&'static Builtin> {
        if let Route::Builtin(builtin) = self.route.get() { Some(builtin) } else { None }
    }

    #[inline]
    pub(super) fn has_code(&self) -> bool {
        self.units.iter().any(|unit| !unit.load(Relaxed).is_null())
    }

    /// Whether its code takes a functor for a built-in's. The store's lock must be held.
    pub(super) fn calls_directly(&self, functor: Cell) -> bool {
        // SAFETY: under that lock the units stay.
        let units = self.units.iter().filter_map(|unit| unsafe { unit.load(Acquire).as_ref() });
        units.filter_map(|unit| unit.code.as_deref()).flat_map(Code::instructions).any(|instruction| {
            matches!(instruction, Instruction::CallBuiltin { callee, .. } if Predicate::from_callee(callee).functor() == functor)
        })
    }

    /// The predicate that it was imported from.
    pub fn imported(&self) -> Option<&Predicate> {
        // SAFETY: predicates all last equally long.
        unsafe { self.imported.load(Acquire).as_ref() }
    }

    /// The arguments that arrive as `Module:Term`: bit 0 is the first.
    #[inline]
    pub fn meta_arguments(&self) -> u64 {
        self.meta_arguments.load(Relaxed)
    }

    pub fn clause_count(&self) -> usize {
        self.store.live()
    }

    /// The clauses that it has now.
    pub fn clauses(&self) -> Vec<Arc<Clause>> {
        self.store.clauses()
    }

    /// The last of [`Predicate::clauses`].
    pub fn last_clause(&self) -> Option<Arc<Clause>> {
        self.store.last_clause()
    }

    /// One of [`Predicate::clauses`], counting from 0.
    pub fn nth_clause(&self, position: usize) -> Option<Arc<Clause>> {
        self.store.nth_clause(position)
    }

    /// A number that grows with every change to its clauses.
    pub fn generation(&self) -> u64 {
        self.store.generation()
    }
}

impl Drop for Predicate {
    fn drop(&mut self) {
        for unit in self.units.iter_mut().map(|unit| *unit.get_mut()).filter(|unit| !unit.is_null())
        {
            // SAFETY: the predicate owns its units.
            drop(unsafe { Box::from_raw(unit) });
        }
    }
}
