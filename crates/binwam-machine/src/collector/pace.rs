//! When a heap is collected, and how large it is kept.
//!
//! Each collection promotes all that survives, and a major one waits until the old generation has
//! grown by a constant factor, so the total cost stays linear in what is allocated.

use std::sync::atomic::Ordering::Relaxed;

use binwam_compiler::HEAP_MARGIN;
use binwam_term::PinnedTerm;

use super::Occasion;
use crate::carrier::Carrier;
use crate::engine::Engine;
use crate::{Collection, Error, Settings};

/// The least nursery, and what all engines' nurseries should add up to: many engines that take
/// turns share one cache.
const LEAST_NURSERY: usize = 256;
const ALL_NURSERIES: usize = 2 << 20;
/// Below this a heap is always collected whole, and in place.
const SMALL_HEAP: usize = 16 << 10;
/// By how many nurseries, at least, the old generation grows between major collections.
const LEAST_OLD_GROWTH: usize = 16;
const MODEST_GROWTH: usize = 64 << 20;

/// A nursery of which much survives is doubled, at most so often: leaving the nearest cache costs
/// less than copying what a little more time would let die.
const MOST_DOUBLINGS: u8 = 3;
/// The most nurseries in a row that are promoted unexamined.
const MOST_SKIPS: u8 = 64;

#[derive(Clone, Default)]
pub(crate) struct Pace {
    /// Bytes of heap after the last major collection.
    survivors: usize,
    /// Saturating; the nursery grows with it, so an engine that does little stays small.
    collections: u8,
    /// While over a quarter survives, minor collections cost more than they save, and most are skipped.
    skips: u8,
    skips_left: u8,
    doublings: u8,
    /// For how many nurseries in a row the heap has had far more room than it needs.
    oversized: u32,
}

impl Pace {
    /// Learns from a minor collection that kept `survived` bytes of `young`.
    fn note_minor(&mut self, survived: usize, young: usize) {
        self.skips = if survived * 4 > young { (2 * self.skips).clamp(1, MOST_SKIPS) } else { 0 };
        self.skips_left = self.skips;
        if survived * 32 > young {
            self.doublings = MOST_DOUBLINGS.min(self.doublings + 1);
        } else if survived * 256 < young {
            self.doublings = self.doublings.saturating_sub(1);
        }
    }

    /// Has the next resizing give back the room that the heap does not need, without the usual wait.
    fn shrink_at_once(&mut self) {
        self.oversized = u32::MAX;
    }

    /// By how many bytes the old generation may grow before the next major collection: by three times
    /// what survived, or four in a modest heap; but beyond doubling only as far as `spare` bytes allow.
    fn old_growth(&self, spare: usize) -> usize {
        (4 * self.survivors)
            .min(MODEST_GROWTH)
            .max(3 * self.survivors)
            .min(spare)
            .max(self.survivors)
    }
}

impl Engine {
    /// Sets the heap's limit and capacity for a nursery of this many bytes. Tells whether the
    /// system had the memory.
    fn resize(&mut self, nursery: usize, memory_limit: usize) -> bool {
        let cells = &mut self.heap.cells;
        let (used, capacity) = (cells.used_bytes(), cells.capacity_bytes());
        let room = capacity.saturating_sub(used + HEAP_MARGIN * 8);
        // A tiny heap is not moved for the sake of a few cells.
        self.limit = used
            + if nursery <= 2 * LEAST_NURSERY && room >= nursery / 4 {
                nursery.min(room)
            } else {
                nursery
            };
        let needed = self.limit / 8 + HEAP_MARGIN;
        // Room beyond the limit would never be used, and might be the last that the system has.
        let roomy = (needed + cells.len() / 2).min(memory_limit / 8).max(needed);
        // What it will need again before its next major collection is kept.
        let kept = roomy + self.pace.old_growth(usize::MAX).min(4 * used) / 8;
        // A heap that backtracking or a collection has emptied often fills again, so it keeps its
        // pages for a while.
        self.pace.oversized =
            if capacity / 8 > 2 * kept { self.pace.oversized.saturating_add(1) } else { 0 };
        let waited = self.pace.oversized as usize;
        let keeps_pages =
            waited < LEAST_OLD_GROWTH || waited.saturating_mul(nursery) < capacity / 8;
        let fits = if capacity / 8 < needed {
            cells.try_set_capacity(roomy) || cells.try_set_capacity(needed)
        } else {
            capacity / 8 <= 2 * kept || keeps_pages || cells.try_set_capacity(kept)
        };
        if !fits {
            self.limit = 0;
        }
        if self.choices.capacity_bytes() > 4 * self.choices.used_bytes() + nursery {
            self.choices.set_capacity(2 * self.choices.len());
        }
        // The memory of a bag that has just been closed may soon be wanted again.
        if let Some(extras) = self
            .extras
            .as_mut()
            .filter(|extras| extras.bags.cells.capacity_bytes() > 2 * self.heap.cells.used_bytes())
        {
            extras.bags.shrink();
        }
        if self.heap.trail.capacity_bytes() > 4 * self.heap.trail.used_bytes() + nursery {
            self.heap.trail.set_capacity(2 * self.heap.trail.len());
        }
        fits
    }

    /// After a major collection by the symbol collector, which may find the engine idle.
    pub(super) fn settle(&mut self, nursery: usize, memory_limit: usize) {
        self.pace.survivors = self.heap.cells.used_bytes();
        self.pace.shrink_at_once();
        if !self.resize(nursery, memory_limit) {
            self.keep_margin();
        }
    }
}

impl Carrier {
    pub(super) fn nursery(&self, engine: &Engine) -> usize {
        let share = ALL_NURSERIES / self.runtime.statistics.engines.load(Relaxed).max(1);
        let earned = LEAST_NURSERY << (engine.pace.collections / 2).min(30);
        let most = if engine.home.is_null() {
            usize::MAX
        } else {
            share.max(engine.heap.cells.used_bytes().min(SMALL_HEAP))
        };
        let wanted = if engine.home.is_null() { earned.max(SMALL_HEAP) * 4 } else { earned };
        wanted
            .min(most)
            .max(LEAST_NURSERY)
            .min(self.minor_threshold(engine))
            .min(LEAST_NURSERY.max(self.task.budgeted_bytes() / 16))
            .next_multiple_of(8)
    }

    fn minor_threshold(&self, engine: &Engine) -> usize {
        let Settings { minor_threshold, adapts_minor_threshold, memory_limit, .. } = self.settings;
        let doublings = if adapts_minor_threshold { engine.pace.doublings } else { 0 };
        minor_threshold
            .max((minor_threshold << doublings).min(self.stack_limit().min(memory_limit) / 64))
    }

    fn run_collector(&mut self, occasion: Occasion) {
        // SAFETY: the registers are this thread's.
        let registers = unsafe { &mut (&mut *self.registers.cells.get())[..=self.live] };
        self.workspace.collect(
            &mut self.task.engine,
            registers,
            occasion,
            &self.settings,
            &self.runtime.statistics,
        );
        if occasion.kind() == Collection::Major {
            self.task.engine.pace.survivors = self.task.engine.heap.cells.used_bytes();
        }
    }

    /// Collects the running engine's heap on request.
    pub fn collect_heap(&mut self, kind: Collection) {
        self.run_collector(if kind == Collection::Minor {
            Occasion::NurseryFull
        } else {
            Occasion::Asked
        });
        self.task.engine.pace.shrink_at_once();
        let nursery = self.nursery(&self.task.engine);
        if !self.task.engine.resize(nursery, self.settings.memory_limit) {
            self.task.engine.keep_margin();
        }
        self.task.engine.account(&self.runtime.statistics);
        self.arm();
    }

    /// Collects the whole heap of an engine that this thread has taken but does not run.
    pub fn collect_suspended(&mut self, engine: &mut Engine) {
        let (settings, statistics) = (&self.settings, &self.runtime.statistics);
        self.workspace.collect(engine, &mut [], Occasion::Tidying, settings, statistics);
        engine.pace.survivors = engine.heap.cells.used_bytes();
    }

    /// The running engine's heap has reached its limit.
    pub fn make_room(&mut self, doomed: &mut Vec<PinnedTerm>) -> Result<(), Error> {
        let (nursery, stack_limit) = (self.nursery(&self.task.engine), self.stack_limit());
        self.task.engine.pace.collections = self.task.engine.pace.collections.saturating_add(1);
        let within_limit = match self.settings.collect_heaps {
            true => self.collect_as_due(nursery, stack_limit),
            false => self.task.engine.used_bytes() <= stack_limit,
        };
        let (fits, runtime) =
            (self.task.engine.resize(nursery, self.settings.memory_limit), self.shared());
        let growth = self.task.engine.account(&runtime.statistics);
        if growth > 0 && !self.task.engine.home.is_null() {
            runtime.symbols.note_growth(growth);
        }
        match (within_limit, fits) {
            (false, _) => Err(Error::Resource("stack")),
            (true, false) => Err(Error::Resource("memory")),
            (true, true) if growth > 0 => self.check_growth(doomed),
            (true, true) => Ok(()),
        }
    }

    /// Tells whether the engine is clear of its stack limit.
    fn collect_as_due(&mut self, nursery: usize, stack_limit: usize) -> bool {
        let engine = &mut *self.task.engine;
        let (top, old, survivors) =
            (engine.heap.cells.used_bytes(), engine.line.bytes(), engine.pace.survivors);
        let used = engine.used_bytes();
        let spare = || {
            (self.settings.memory_limit.saturating_sub(self.runtime.memory_used()) / 4)
                .min(stack_limit)
        };
        if used <= SMALL_HEAP.min(stack_limit) && top <= 4 * nursery {
            self.run_collector(Occasion::SmallHeapFull);
        } else if used > stack_limit {
            self.run_collector(Occasion::NearLimit);
            // With little room left, every nursery would bring another major collection.
            return self.task.engine.used_bytes() <= stack_limit - stack_limit / 16;
        } else if old
            > survivors
                + survivors
                    .max(used - top)
                    .max(LEAST_OLD_GROWTH * nursery.min(self.settings.minor_threshold))
            && old > survivors + engine.pace.old_growth(spare())
        {
            let tight = self.runtime.memory_used().saturating_add(top) > self.settings.memory_limit;
            self.run_collector(if tight { Occasion::NearLimit } else { Occasion::OldGrown });
        } else if engine.pace.skips_left > 0
            || top - old > usize::from(MOST_SKIPS) * nursery.max(SMALL_HEAP)
        {
            // That much at once is one large term, which a built-in has only just made.
            engine.pace.skips_left = engine.pace.skips_left.saturating_sub(1);
            let top = engine.heap.top();
            (engine.line, engine.heap.boundary) = (top, top);
        } else {
            self.run_collector(Occasion::NurseryFull);
            let survived = self.task.engine.heap.cells.used_bytes() - old;
            self.task.engine.pace.note_minor(survived, top - old);
        }
        true
    }

    /// Has the memory that an exception has freed given back at the next safepoint.
    pub fn after_unwinding(&mut self) {
        let engine = &mut self.task.engine;
        let bags = engine.extras.as_ref().map_or(0, |extras| extras.bags.cells.capacity_bytes());
        if engine.heap.bytes() + engine.choices.capacity_bytes() + bags
            > 4 * engine.used_bytes() + 16 * self.settings.minor_threshold
            || engine.limit == 0
        {
            engine.pace.survivors = engine.pace.survivors.min(engine.heap.cells.used_bytes());
            (engine.limit, engine.pace.skips_left) = (0, 0);
            engine.pace.shrink_at_once();
            self.ask_attention();
        }
    }
}
