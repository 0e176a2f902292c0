//! Counters for `statistics/2`, and the memory that counts against the runtime's limit.

use std::sync::Arc;
use std::sync::atomic::Ordering::Relaxed;
use std::sync::atomic::{AtomicU64, AtomicUsize};
use std::time::Duration;

#[derive(Clone, Copy, PartialEq, Eq, Debug)]
pub enum Collection {
    Minor,
    Major,
    Symbols,
}

/// All collections of one kind so far.
#[derive(Clone, Copy, Debug)]
pub struct Tally {
    pub count: u64,
    pub time: Duration,
    pub longest: Duration,
    pub freed_bytes: u64,
}

#[derive(Default)]
struct Counters {
    count: AtomicU64,
    nanoseconds: AtomicU64,
    longest: AtomicU64,
    freed: AtomicU64,
}

#[derive(Default)]
pub struct Statistics {
    collections: [Counters; 3],
    /// Collections of heaps, minor or major, by how they moved what was live.
    pub copying: AtomicU64,
    pub sliding: AtomicU64,
    /// Engines that have been created and are neither finished nor reclaimed.
    pub engines: AtomicUsize,
    pub engine_bytes: AtomicUsize,
    /// The most that one engine's heap has held.
    pub peak_heap_bytes: AtomicUsize,
    /// Clauses, code, and whatever else built-ins count against the memory limit.
    pub program_bytes: AtomicUsize,
    /// Tables and suspended consumers. Each holds this counter, and takes itself off when dropped.
    pub table_bytes: Arc<AtomicUsize>,
}

impl Statistics {
    pub fn tally(&self, kind: Collection) -> Tally {
        let counters = &self.collections[kind as usize];
        Tally {
            count: counters.count.load(Relaxed),
            time: Duration::from_nanos(counters.nanoseconds.load(Relaxed)),
            longest: Duration::from_nanos(counters.longest.load(Relaxed)),
            freed_bytes: counters.freed.load(Relaxed),
        }
    }

    pub(crate) fn count_copying(&self) {
        self.copying.fetch_add(1, Relaxed);
    }

    pub(crate) fn count_sliding(&self) {
        self.sliding.fetch_add(1, Relaxed);
    }

    pub(crate) fn record(&self, kind: Collection, time: Duration, freed_bytes: usize) {
        let (counters, time) = (&self.collections[kind as usize], time.as_nanos() as u64);
        counters.count.fetch_add(1, Relaxed);
        counters.nanoseconds.fetch_add(time, Relaxed);
        counters.freed.fetch_add(freed_bytes as u64, Relaxed);
        if time > counters.longest.load(Relaxed) {
            counters.longest.fetch_max(time, Relaxed);
        }
    }
}
