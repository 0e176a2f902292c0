//! The profiler. Each tick stops the thread at its next safepoint, and the time since the last
//! sample goes to the predicate that is running there, under the chain of those that wait for it.

use std::sync::Arc;
use std::sync::atomic::AtomicBool;
use std::sync::atomic::Ordering::Relaxed;
use std::time::{Duration, Instant};

use binwam_compiler::{Callee, Instruction};
use hashbrown::HashMap;

use super::{Place, frame_heads};
use crate::carrier::Carrier;
use crate::registers::Request;
use crate::ticker::{self, Listener};
use crate::{Call, Collection, Error, Predicate, Waker};

/// How far a sample looks into the continuation, in frames.
const DEPTH: usize = 512;

/// Time by chain of predicates, the running one first. A predicate that waits for itself stands once.
pub struct Profile<'m> {
    pub chains: Vec<(Vec<&'m Predicate>, Duration)>,
    /// The time of the runtime's collections, which no chain includes.
    pub collecting: Duration,
}

struct Clock {
    waker: Arc<Waker>,
    is_running: AtomicBool,
}

impl Listener for Clock {
    fn tick(&self) -> bool {
        self.waker.remind(Request::Sample);
        self.is_running.load(Relaxed)
    }
}

pub(super) struct Sampler {
    clock: Arc<Clock>,
    chains: HashMap<Vec<usize>, Duration>,
    last: Instant,
    /// The collectors' total time at the start, and at the last sample.
    collected: [Duration; 2],
}

impl Drop for Sampler {
    fn drop(&mut self) {
        self.clock.is_running.store(false, Relaxed);
    }
}

impl Carrier {
    fn time_collecting(&self) -> Duration {
        let kinds = [Collection::Minor, Collection::Major, Collection::Symbols];
        kinds.into_iter().map(|kind| self.runtime.statistics.tally(kind).time).sum()
    }

    /// Charges the time since the last sample to a built-in that the instruction has just called.
    pub(crate) fn sample_builtin(&mut self, builtin: &Predicate, at: *const Instruction) {
        // SAFETY: the caller is running the instruction.
        self.record_sample([Some(Place::of(builtin)), unsafe { Place::at(at) }]);
    }

    /// # Safety
    /// `at` must be the instruction that is running, or null after Rust code.
    #[cold]
    pub unsafe fn sample(&mut self, at: *const Instruction) {
        // SAFETY: the caller's promise.
        self.record_sample([unsafe { self.running(at) }, None]);
    }

    fn record_sample(&mut self, running: [Option<Place>; 2]) {
        let Some(mut sampler) = self.task.debugger.sampler.take() else { return };
        let callers =
            std::iter::successors(self.task.engine.caller.as_ref(), |own| own.caller.as_ref());
        let heads = frame_heads(&self.task.engine.heap, self.register(0))
            .chain(callers.flat_map(|engine| frame_heads(&engine.heap, engine.saved[0])));
        let places =
            running.into_iter().flatten().chain(heads.take(DEPTH).filter_map(Place::of_frame));
        let mut chain: Vec<usize> = places.map(|place| place.predicate.0).collect();
        chain.dedup();
        let collected = self.time_collecting();
        let collecting = collected - std::mem::replace(&mut sampler.collected[1], collected);
        let time = sampler.last.elapsed().saturating_sub(collecting);
        *sampler.chains.entry(chain).or_default() += time;
        sampler.last = Instant::now();
        self.task.debugger.sampler = Some(sampler);
    }
}

impl<'m> Call<'m> {
    /// Starts to sample this thread, with the engines that it runs. Tells whether it was not yet.
    pub fn start_profile(&mut self) -> Result<bool, Error> {
        if self.carrier.task.debugger.sampler.is_some() {
            return Ok(false);
        }
        let clock = Arc::new(Clock { waker: self.waker().clone(), is_running: true.into() });
        if !ticker::listen(clock.clone()) {
            return Err(Error::Resource("threads"));
        }
        let collected = [self.carrier.time_collecting(); 2];
        self.carrier.task.debugger.sampler =
            Some(Sampler { clock, chains: HashMap::new(), last: Instant::now(), collected });
        Ok(true)
    }

    pub fn stop_profile(&mut self) -> Option<Profile<'m>> {
        let mut sampler = self.carrier.task.debugger.sampler.take()?;
        let predicates = |chain: Vec<usize>| {
            chain.into_iter().map(|address| Predicate::from_callee(Callee(address))).collect()
        };
        Some(Profile {
            chains: sampler.chains.drain().map(|(chain, time)| (predicates(chain), time)).collect(),
            collecting: sampler.collected[1] - sampler.collected[0],
        })
    }
}
