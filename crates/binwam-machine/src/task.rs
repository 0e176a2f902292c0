//! A task is a Prolog thread: its chain of engines, and all else that its goals can tell from
//! another's. It knows nothing of registers, nor of the thread of the system that runs it.

use std::any::{Any, TypeId};
use std::sync::Arc;
use std::sync::atomic::AtomicU32;
use std::sync::atomic::Ordering::Relaxed;

use binwam_term::number::Context;
use binwam_term::{Cell, atoms};
use hashbrown::HashMap;

use crate::budget::Allowance;
use crate::debugging::Debugger;
use crate::engine::Engine;
use crate::registers::Request;
use crate::{Exit, Predicate, Waker, Watch};

static SERIALS: AtomicU32 = AtomicU32::new(1);

#[repr(C)]
pub(crate) struct Task {
    /// The engine that is running. Those that wait for it hang from its `caller`.
    pub engine: Box<Engine>,
    pub waker: Arc<Waker>,
    /// Tells it from the tasks before it too. Never 0.
    pub serial: u32,
    /// Its random state, and the flags of arithmetic.
    pub arithmetic: Context,
    /// Its own versions of thread-local predicates.
    pub local_predicates: HashMap<*const Predicate, *const Predicate>,
    /// What built-ins keep for it, each value under its type.
    locals: Vec<(TypeId, Box<dyn Any + Send>)>,
    /// Signals wait while this is above 0.
    pub signals_blocked: usize,
    /// The inference count at which `system:'$inference_limit'` is called.
    pub inference_alarm: u64,
    pub allowance: Option<Allowance>,
    pub debugger: Debugger,
    /// How its goal ended.
    pub exit: Option<Exit>,
}

impl Task {
    pub fn new(waker: Arc<Waker>) -> Task {
        Task {
            engine: Engine::new(),
            waker,
            serial: SERIALS.fetch_add(2, Relaxed),
            arithmetic: Context::new(),
            local_predicates: HashMap::new(),
            locals: Vec::new(),
            signals_blocked: 0,
            inference_alarm: u64::MAX,
            allowance: None,
            debugger: Debugger::default(),
            exit: None,
        }
    }

    #[inline(always)]
    pub fn local<T: Any + Send + Default>(&mut self) -> &mut T {
        #[cold]
        fn add<T: Any + Send + Default>(locals: &mut Vec<(TypeId, Box<dyn Any + Send>)>) -> usize {
            locals.push((TypeId::of::<T>(), Box::new(T::default())));
            locals.len() - 1
        }
        let known = self.locals.iter().position(|(kind, _)| *kind == TypeId::of::<T>());
        let position = known.unwrap_or_else(|| add::<T>(&mut self.locals));
        // SAFETY: a local is filed under its own type.
        unsafe { &mut *std::ptr::from_mut(&mut *self.locals[position].1).cast() }
    }

    /// Whether its next goal could tell that it is not the first, a local of type `T` aside.
    #[inline]
    pub fn has_history<T: Any>(&self) -> bool {
        self.locals.iter().any(|(kind, _)| *kind != TypeId::of::<T>())
            || !self.local_predicates.is_empty()
            || self.inference_alarm != u64::MAX
            || self.debugger.watch != Watch::Nothing
            || Arc::strong_count(&self.waker) > 1
            || self.waker.has_signal()
    }

    /// The goal that runs the oldest pending signal, or `true`.
    pub fn take_signal(&mut self) -> Cell {
        let Some(signal) = self.waker.take_signal() else { return atoms::TRUE };
        let heap = self.engine.heap.checked();
        let goal = signal.load(heap);
        let goal = heap.structure(atoms::COLON, &[atoms::USER, goal]);
        // Further signals wait until this one's handler ends.
        let once = heap.structure(atoms::SIGNAL, &[goal]);
        let handled = heap.structure(atoms::ARROW, &[once, atoms::TRUE]);
        heap.structure(atoms::SEMICOLON, &[handled, atoms::TRUE])
    }

    /// Has pending signals looked at again.
    pub fn recall_signals(&self) {
        if self.signals_blocked == 0 && self.waker.has_signal() {
            self.waker.request(Request::Signal);
        }
    }
}
