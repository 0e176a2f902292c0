//! A lock for work that is nearly always a few dozen instructions.
//!
//! It has no queue, so releasing it is a plain store. A lock that can wake a waiter needs an atomic
//! exchange there, which also waits for every cache miss of the stores before it.

use std::sync::atomic::AtomicBool;
use std::sync::atomic::Ordering::{Acquire, Relaxed, Release};
use std::time::Duration;

use parking_lot::lock_api::{GuardSend, Mutex, RawMutex};

pub(super) type Latch<T> = Mutex<RawLatch, T>;

pub(super) struct RawLatch(AtomicBool);

impl RawLatch {
    /// A holder that takes long is growing a table, or has lost its processor.
    #[cold]
    fn wait(&self) {
        for round in 0u64.. {
            match round {
                _ if !self.0.load(Relaxed) && self.try_lock() => return,
                ..200 => std::hint::spin_loop(),
                200..220 => std::thread::yield_now(),
                _ => std::thread::sleep(Duration::from_micros(50)),
            }
        }
    }
}

// SAFETY: only the thread that changes the flag from clear to set holds the lock.
unsafe impl RawMutex for RawLatch {
    const INIT: RawLatch = RawLatch(AtomicBool::new(false));
    type GuardMarker = GuardSend;

    #[inline(always)]
    fn lock(&self) {
        if !self.try_lock() {
            self.wait();
        }
    }

    #[inline(always)]
    fn try_lock(&self) -> bool {
        !self.0.swap(true, Acquire)
    }

    #[inline(always)]
    unsafe fn unlock(&self) {
        self.0.store(false, Release);
    }
}
