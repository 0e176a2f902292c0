//! A lock whose readers share no cache line.
//!
//! Each thread has one of several stripes, with some state of its own. Holding one stripe lets it
//! read the shared value, and holding them all lets it change that.

use std::cell::UnsafeCell;
use std::sync::atomic::AtomicUsize;
use std::sync::atomic::Ordering::Relaxed;

use super::Padded;
use super::latch::Latch;

const STRIPES: usize = 16;

#[derive(Default)]
pub(super) struct Striped<Own, Shared> {
    stripes: [Padded<Latch<Own>>; STRIPES],
    shared: Padded<UnsafeCell<Shared>>,
}

// SAFETY: as for a reader-writer lock.
unsafe impl<Own: Send, Shared: Send + Sync> Sync for Striped<Own, Shared> {}

impl<Own, Shared> Striped<Own, Shared> {
    /// Holds this thread's stripe. `work` must not lock again.
    #[inline(always)]
    pub fn with_own<T>(&self, work: impl FnOnce(&mut Own, &Shared) -> T) -> T {
        static THREADS: AtomicUsize = AtomicUsize::new(0);
        thread_local!(static NUMBER: usize = THREADS.fetch_add(1, Relaxed));
        let mut own = self.stripes[NUMBER.with(|number| *number) % STRIPES].0.lock();
        // SAFETY: changing it takes this stripe too.
        work(&mut own, unsafe { &*self.shared.0.get() })
    }

    /// Holds every stripe. `work` must not lock again.
    pub fn with_all<T>(&self, work: impl FnOnce([&mut Own; STRIPES], &mut Shared) -> T) -> T {
        let mut all = self.stripes.each_ref().map(|stripe| stripe.0.lock());
        // SAFETY: any other use of it takes a stripe.
        work(all.each_mut().map(|own| &mut **own), unsafe { &mut *self.shared.0.get() })
    }
}
