//! What an engine's handle stands for. A thread takes the engine out to run it, and puts it back.

use std::sync::OnceLock;
use std::sync::atomic::Ordering::{Acquire, Relaxed, Release, SeqCst};
use std::sync::atomic::{AtomicBool, AtomicPtr};

use binwam_term::{Object, Visitor};

use super::Engine;
use super::interruptions::Signals;
use crate::Waker;

/// Roughly what a small engine holds.
const SMALL_ENGINE_BYTES: usize = 768;

#[derive(Clone, Copy, PartialEq, Eq, Debug)]
pub enum EngineState {
    Suspended,
    Running,
    Finished,
}

pub struct EngineHandle {
    /// The suspended engine; null once it is finished; or, with the low bit set, the waker of the task that
    /// runs it.
    state: AtomicPtr<Engine>,
    pub(super) protected: AtomicBool,
    /// Whether whoever resumes it must look for signals, and for a limit on inferences.
    pub(super) needs_attention: AtomicBool,
    pub(super) signals: OnceLock<Box<Signals>>,
    /// Set by `engine_destroy/1`, after which SWI-Prolog's interface denies that it exists.
    pub destroyed: AtomicBool,
}

pub(crate) enum Taken {
    Engine(Box<Engine>),
    Finished,
    RunningHere,
    RunningElsewhere,
}

fn is_suspended(state: *mut Engine) -> bool {
    !state.is_null() && state.addr() & 1 == 0
}

impl EngineHandle {
    pub(crate) fn finished() -> EngineHandle {
        EngineHandle {
            state: AtomicPtr::default(),
            protected: AtomicBool::new(false),
            needs_attention: AtomicBool::new(false),
            signals: OnceLock::new(),
            destroyed: AtomicBool::new(false),
        }
    }

    pub fn state(&self) -> EngineState {
        match self.state.load(Relaxed) {
            state if state.is_null() => EngineState::Finished,
            state if is_suspended(state) => EngineState::Suspended,
            _ => EngineState::Running,
        }
    }

    /// The address of the waker of the task that runs it.
    pub(super) fn runner(&self) -> Option<usize> {
        let state = self.state.load(SeqCst).addr();
        (state & 1 == 1).then(|| state - 1)
    }

    /// With `claim_finished`, a finished engine's place is taken too, for a new one.
    #[inline]
    pub(crate) fn take(&self, waker: &Waker, claim_finished: bool) -> Taken {
        let own =
            std::ptr::from_ref(waker).cast::<Engine>().cast_mut().map_addr(|address| address | 1);
        match self.state.load(Relaxed) {
            state if state == own => Taken::RunningHere,
            state if state.is_null() && !claim_finished => Taken::Finished,
            state
                if state.addr() & 1 == 1
                    || self.state.compare_exchange(state, own, SeqCst, Relaxed).is_err() =>
            {
                Taken::RunningElsewhere
            }
            state if state.is_null() => Taken::Finished,
            // SAFETY: the pointer came from `put`, and the exchange made it this thread's.
            state => Taken::Engine(unsafe { Box::from_raw(state) }),
        }
    }

    #[inline]
    pub(super) fn put(&self, engine: Option<Box<Engine>>) {
        self.state.store(engine.map_or(std::ptr::null_mut(), Box::into_raw), Release);
    }

    /// The engine, if it is suspended.
    ///
    /// # Safety
    /// The world must be stopped, and the caller have no other reference to the engine.
    pub(crate) unsafe fn suspended<'e>(&self) -> Option<&'e mut Engine> {
        let state = self.state.load(Acquire);
        // SAFETY: nobody can take it meanwhile.
        is_suspended(state).then(|| unsafe { &mut *state })
    }
}

impl Object for EngineHandle {
    fn type_name(&self) -> &'static str {
        "engine"
    }

    fn visit_cells(&self, visitor: &mut Visitor) {
        // SAFETY: whoever made the visitor has stopped the world.
        if let Some(engine) = unsafe { self.suspended() } {
            engine.visit_cells(&mut |cells| visitor.cells(cells));
        }
    }

    fn bytes(&self) -> usize {
        if self.state() == EngineState::Finished {
            size_of::<Self>() + 32
        } else {
            SMALL_ENGINE_BYTES
        }
    }
}

impl Drop for EngineHandle {
    fn drop(&mut self) {
        let state = *self.state.get_mut();
        if is_suspended(state) {
            // SAFETY: the pointer came from `put`.
            drop(unsafe { Box::from_raw(state) });
        }
    }
}
