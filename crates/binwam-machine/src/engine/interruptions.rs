//! Signals and inference limits that belong to an engine. They interrupt it, or the engines that it is
//! asking, in whichever thread it runs; while it is suspended they wait.

use std::collections::VecDeque;
use std::sync::atomic::Ordering::{Relaxed, SeqCst};
use std::sync::{Arc, Weak};

use binwam_term::{PinnedTerm, atoms};
use parking_lot::Mutex;

use super::{Engine, EngineHandle};
use crate::world::World;
use crate::{Call, Flow};

/// The goals that wait for an engine, the oldest first.
pub(super) type Signals = Mutex<VecDeque<PinnedTerm>>;

/// The way to signal one engine once, from any thread. It does not keep the engine alive.
pub struct EngineSignaller {
    engine: Weak<EngineHandle>,
    world: Arc<World>,
    /// What has a task look for its engines' signals.
    prompt: PinnedTerm,
}

impl EngineSignaller {
    pub fn signal(self, goal: PinnedTerm) {
        let Some(engine) = self.engine.upgrade() else { return };
        engine.signals.get_or_init(Box::default).lock().push_back(goal);
        // Whoever takes the engine does so before it reads this, so one of the two sees the other.
        engine.needs_attention.store(true, SeqCst);
        if let Some(waker) = engine.runner().and_then(|address| self.world.waker_at(address)) {
            waker.signal(self.prompt);
        }
    }
}

/// An engine's clock counts its task's inferences, but not while the engine is suspended.
#[derive(Clone, Copy)]
pub(super) struct InferenceLimit {
    /// When it rings, by that clock.
    at: u64,
    /// What the task's count is ahead by, wrapping; while the engine is suspended, minus the clock.
    lead: u64,
}

impl Engine {
    fn inference_limit(&self) -> Option<InferenceLimit> {
        self.extras.as_ref()?.inference_limit
    }

    /// When the first alarm of this engine and those that wait for it rings, by the task's count.
    fn first_alarm(&self) -> u64 {
        let chain = std::iter::successors(Some(self), |own| own.caller.as_deref());
        let limits = chain.filter_map(Engine::inference_limit);
        limits.map(|limit| limit.at.wrapping_add(limit.lead)).min().unwrap_or(u64::MAX)
    }

    fn handle_object<'e>(&self) -> Option<&'e EngineHandle> {
        // SAFETY: it is null, or lives as long as the engine can run.
        unsafe { self.home.as_ref() }
    }
}

impl Call<'_> {
    fn prompt(&mut self) -> PinnedTerm {
        let goal = self.structure(atoms::COLON, &[atoms::SYSTEM, self.atom("$engine_signal")]);
        self.pin(goal)
    }

    /// Nothing in a task's root engine, whose signals are the task's.
    pub fn engine_signaller(&mut self) -> Option<EngineSignaller> {
        let engine = Arc::downgrade(&self.symbols.shared_object(self.current_engine()?)?);
        Some(EngineSignaller { engine, world: self.runtime.world.clone(), prompt: self.prompt() })
    }

    /// The running engine's count of inferences, for [`Call::set_inference_alarm`].
    pub fn inference_clock(&self) -> u64 {
        let lead = self.carrier.task.engine.inference_limit().map_or(0, |limit| limit.lead);
        self.carrier.registers.inferences().wrapping_sub(lead)
    }

    /// When the running engine's alarm rings; `u64::MAX` is never.
    pub fn inference_alarm(&self) -> u64 {
        self.carrier.task.engine.inference_limit().map_or(u64::MAX, |limit| limit.at)
    }

    /// Has `system:'$inference_limit'` called once the running engine's clock reaches `at`.
    pub fn set_inference_alarm(&mut self, at: u64) {
        let task = &mut self.carrier.task;
        let lead = task.engine.inference_limit().map_or(0, |limit| limit.lead);
        task.engine.extras().inference_limit =
            (at != u64::MAX).then_some(InferenceLimit { at, lead });
        task.inference_alarm = task.engine.first_alarm();
        self.carrier.ask_attention();
    }

    /// Before the running engine is suspended in the middle of its goal.
    #[inline(always)]
    pub(super) fn leave_limits(&mut self) {
        let task = &mut self.carrier.task;
        if task.inference_alarm != u64::MAX
            && let Some(limit) =
                task.engine.extras.as_mut().and_then(|own| own.inference_limit.as_mut())
        {
            std::hint::cold_path();
            limit.lead = limit.lead.wrapping_sub(self.carrier.registers.inferences());
            task.inference_alarm =
                task.engine.caller.as_deref().map_or(u64::MAX, Engine::first_alarm);
            task.engine.handle_object().inspect(|home| home.needs_attention.store(true, Relaxed));
        }
    }

    /// After an engine whose handle needs attention has become the running one.
    #[cold]
    pub(super) fn attend_to_engine(&mut self, home: &EngineHandle) {
        home.needs_attention.store(false, SeqCst);
        if home.signals.get().is_some_and(|signals| !signals.lock().is_empty()) {
            // It may be suspended again before the signal has run.
            home.needs_attention.store(true, Relaxed);
            let prompt = self.prompt();
            self.waker().signal(prompt);
        }
        let task = &mut self.carrier.task;
        if let Some(limit) =
            task.engine.extras.as_mut().and_then(|own| own.inference_limit.as_mut())
        {
            limit.lead = limit.lead.wrapping_add(self.carrier.registers.inferences());
            let at = limit.at;
            self.set_inference_alarm(at);
        }
    }
}

crate::builtins! {
    /// '$engine_signal': calls the oldest goal that waits for the running engine, or for one that is asking it.
    "$engine_signal"/0 => fn engine_signal(call) {
        let chain = std::iter::successors(Some(&call.carrier.task.engine), |own| own.caller.as_ref());
        let mut queues = chain.filter_map(|engine| engine.handle_object()?.signals.get());
        let Some(signal) = queues.find_map(|signals| signals.lock().pop_front()) else {
            return Ok(Flow::SUCCEED);
        };
        let (goal, further) = (signal.load(call), call.prompt());
        call.waker().signal(further);
        call.solve_in(atoms::USER, goal)
    }
}
