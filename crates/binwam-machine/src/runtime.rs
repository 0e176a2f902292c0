//! What all the threads of one Prolog system share.

use std::any::{Any, TypeId};
use std::hash::BuildHasher;
use std::sync::atomic::AtomicU8;
use std::sync::atomic::Ordering::Relaxed;
use std::sync::{Arc, OnceLock};

use binwam_compiler::Functions;
use binwam_term::number::Flags;
use binwam_term::{Cell, Symbols};
use hashbrown::DefaultHashBuilder;
use parking_lot::RwLock;

use crate::registers::Request;
use crate::world::World;
use crate::{Call, Error, Outcome, Predicate, Program, Statistics};

/// What a call of an undefined predicate does.
#[derive(Clone, Copy, PartialEq, Eq, Debug)]
pub enum Unknown {
    Error,
    Fail,
    /// Calls `system:'$unknown_procedure'(Module:Name/Arity)` in its place.
    Warning,
}

/// What a unification does that would make a cyclic term. With either check, predicates that are
/// called from then on get code of another kind.
#[derive(Clone, Copy, PartialEq, Eq, Debug)]
pub enum OccursCheck {
    False,
    True,
    Error,
}

/// The flags that the machine obeys. Each thread works from its own copy.
#[derive(Clone, Copy, Debug)]
pub struct Settings {
    /// Includes the `iso` flag.
    pub arithmetic: Flags,
    pub occurs_check: OccursCheck,
    /// How often an entry point is run before its predicate gets machine code; nothing for never.
    pub native_threshold: Option<u32>,
    /// Bytes that an engine may hold, unless it was given a limit of its own.
    pub stack_limit: usize,
    /// Bytes that the whole runtime may hold.
    pub memory_limit: usize,
    /// Bytes of new data after which a minor collection starts.
    pub minor_threshold: usize,
    /// Whether an engine may go some times beyond that while much of its new data survives.
    pub adapts_minor_threshold: bool,
    pub collect_heaps: bool,
    pub collect_symbols: bool,
    /// Collect and verify at every Nth safepoint; 0 for never.
    pub stress: usize,
    /// Whether every call passes the debugger, which makes calls several times slower.
    pub debugging: bool,
}

/// About where compiling a predicate starts to cost less than emulating it.
pub(crate) const DEFAULT_NATIVE_THRESHOLD: u32 = 200;

impl Default for Settings {
    fn default() -> Settings {
        Settings {
            arithmetic: Flags::default(),
            occurs_check: OccursCheck::False,
            native_threshold: Some(DEFAULT_NATIVE_THRESHOLD),
            stack_limit: 1 << 30,
            memory_limit: usize::MAX,
            minor_threshold: 384 << 10,
            adapts_minor_threshold: true,
            collect_heaps: true,
            collect_symbols: true,
            stress: 0,
            debugging: false,
        }
    }
}

/// Given the functor of a goal that nothing defines, loads the library that exports it, if there
/// is one, and gives the predicate. It must neither park nor run Prolog.
pub type Autoloader = for<'m> fn(&mut Call<'m>, Cell) -> Result<Option<&'m Predicate>, Error>;

/// Tells whether a call that nothing defines is to go to `system:'$undefined_call'(Module, Goal)`.
pub type Rescuer = fn(&Call) -> bool;

/// Runs a call of a tabled predicate, whose arguments are the call's. [`Call::run_clauses`] gets
/// past it.
pub type Tabler = for<'m> fn(&mut Call<'m>, &'m Predicate) -> Outcome;

/// How many types of state [`Runtime::state`] can hold.
const STATES: usize = 128;
const STATE_HINTS: usize = 512;

pub struct Runtime {
    states: [OnceLock<(TypeId, Box<dyn Any + Send + Sync>)>; STATES],
    /// By the hash of a type, where its state was last found.
    state_hints: [AtomicU8; STATE_HINTS],
    hasher: DefaultHashBuilder,
    pub program: Program,
    pub symbols: Arc<Symbols>,
    pub functions: Functions,
    pub statistics: Statistics,
    pub(crate) world: Arc<World>,
    pub(crate) autoloader: OnceLock<Autoloader>,
    pub(crate) rescuer: OnceLock<Rescuer>,
    pub(crate) tabler: OnceLock<Tabler>,
    settings: RwLock<Settings>,
}

impl Runtime {
    /// A runtime with the machine's own control predicates and no others.
    pub fn new(settings: Settings) -> Arc<Runtime> {
        let (symbols, world) =
            (Arc::new(Symbols::with_engines::<crate::EngineHandle>()), Arc::new(World::default()));
        crate::barrier::prepare();
        let pressed = world.clone();
        symbols.on_pressure(move || pressed.want_collection());
        let runtime = Runtime {
            states: [const { OnceLock::new() }; STATES],
            state_hints: [const { AtomicU8::new(0) }; _],
            hasher: DefaultHashBuilder::default(),
            program: Program::new(symbols.clone()),
            functions: Functions::new(&symbols),
            statistics: Statistics::default(),
            symbols,
            world,
            autoloader: OnceLock::new(),
            rescuer: OnceLock::new(),
            tabler: OnceLock::new(),
            settings: RwLock::new(settings),
        };
        crate::control::BUILTINS
            .into_iter()
            .for_each(|builtins| runtime.program.register(builtins));
        Arc::new(runtime)
    }

    pub fn set_autoloader(&self, autoloader: Autoloader) {
        let _ = self.autoloader.set(autoloader);
    }

    pub fn set_rescuer(&self, rescuer: Rescuer) {
        let _ = self.rescuer.set(rescuer);
    }

    pub fn set_tabler(&self, tabler: Tabler) {
        let _ = self.tabler.set(tabler);
    }

    pub fn settings(&self) -> Settings {
        *self.settings.read()
    }

    /// Every thread takes the change up at its next safepoint.
    pub fn change_settings(&self, change: impl FnOnce(&mut Settings)) {
        let links = |settings: Settings| (settings.occurs_check, settings.debugging);
        let before = links(self.settings());
        change(&mut self.settings.write());
        if links(self.settings()) != before {
            self.program.unlink_all();
        }
        self.world.request_of_all(Request::Settings);
    }

    /// The runtime's one value of type `T`, made on first use: where built-ins keep shared state.
    #[inline]
    pub fn state<T: Any + Send + Sync + Default>(&self) -> &T {
        let hint =
            &self.state_hints[self.hasher.hash_one(TypeId::of::<T>()) as usize % STATE_HINTS];
        match self.states[usize::from(hint.load(Relaxed)) % STATES].get() {
            // SAFETY: a state is filed under its own type.
            Some((kind, state)) if *kind == TypeId::of::<T>() => unsafe {
                &*std::ptr::from_ref(&**state).cast()
            },
            _ => self.find_state(hint),
        }
    }

    #[cold]
    fn find_state<T: Any + Send + Sync + Default>(&self, hint: &AtomicU8) -> &T {
        let mut fresh = None;
        for (position, slot) in (0..).zip(&self.states) {
            if slot.get().is_none() {
                let value = fresh
                    .take()
                    .unwrap_or_else(|| (TypeId::of::<T>(), Box::new(T::default()) as _));
                fresh = slot.set(value).err();
            }
            if let Some((kind, state)) = slot.get()
                && *kind == TypeId::of::<T>()
            {
                hint.store(position, Relaxed);
                // SAFETY: a state is filed under its own type.
                return unsafe { &*std::ptr::from_ref(&**state).cast() };
            }
        }
        unreachable!("built-ins have fewer than {STATES} types of state")
    }

    /// How many machines it has.
    pub fn threads(&self) -> usize {
        self.world.threads()
    }

    /// Roughly the bytes held by engines, symbols, clauses, tables and pinned terms.
    #[inline]
    pub fn memory_used(&self) -> usize {
        self.statistics.engine_bytes.load(Relaxed)
            + self.statistics.program_bytes.load(Relaxed)
            + self.statistics.table_bytes.load(Relaxed)
            + self.program.bytes.load(Relaxed)
            + self.symbols.bytes()
            + self.symbols.pinned_bytes()
    }
}

impl Drop for Runtime {
    fn drop(&mut self) {
        // SAFETY: every machine holds the runtime, so none is left to use a handle.
        drop(unsafe { self.symbols.take_objects() });
    }
}
