//! The part of a carrier that compiled code reaches through one pointer, and other threads reach too.
//!
//! The cells and the guard are the carrier's while it runs, and the collector's while it is parked.
//! Any thread may make a request and lower the limit.

use std::cell::UnsafeCell;
use std::sync::atomic::Ordering::{Relaxed, SeqCst};
use std::sync::atomic::{AtomicPtr, AtomicU32, AtomicU64, AtomicUsize};

use binwam_term::{Address, Cell};

use crate::barrier::heavy_barrier;
use crate::carrier::Carrier;

pub const MAX_PREDICATE_ARITY: usize = 1024;
/// X0, the arguments, and room for a cursor into the clause store.
pub(crate) const REGISTERS: usize = MAX_PREDICATE_ARITY + 16;

/// Why a carrier should stop at its next safepoint.
#[derive(Clone, Copy)]
pub(crate) enum Request {
    Collection = 1,
    Settings = 2,
    Signal = 4,
    /// The budget is to be looked at.
    Budget = 8,
    Sample = 16,
}

/// What `Mark` notes for `Undo`.
#[derive(Clone, Copy, Default)]
#[repr(C)]
pub(crate) struct Guard {
    /// [`Guard::HAS_CHOICE`] if hooks ran within the guard, which was then given a choice point.
    pub heap_top: usize,
    /// In that case, the level below the choice point.
    pub trail_top: usize,
    pub boundary: Address,
}

impl Guard {
    pub const HAS_CHOICE: usize = usize::MAX;
}

#[repr(C)]
pub struct Registers {
    /// X0, X1, ...
    pub(crate) cells: UnsafeCell<[Cell; REGISTERS]>,
    /// A safepoint stops when the heap's top is at or above this. 0 asks for attention.
    pub(crate) limit: AtomicUsize,
    /// The running task's calls, and retries of built-ins.
    pub(crate) inferences: AtomicU64,
    pub(crate) guard: UnsafeCell<Guard>,
    /// The rest of the carrier, for the emulator, and for machine code to pass back.
    pub(crate) carrier: AtomicPtr<Carrier>,
    pub(crate) requests: AtomicU32,
    /// The carrier while it is parked; null while it runs.
    pub(crate) parked: AtomicPtr<Carrier>,
}

// SAFETY: the module says who may touch what.
unsafe impl Sync for Registers {}
// SAFETY: as above.
unsafe impl Send for Registers {}

impl Registers {
    pub(crate) fn new() -> Registers {
        Registers {
            cells: UnsafeCell::new([Cell::ZERO; REGISTERS]),
            limit: AtomicUsize::new(0),
            inferences: AtomicU64::new(0),
            guard: UnsafeCell::default(),
            carrier: AtomicPtr::default(),
            requests: AtomicU32::new(0),
            parked: AtomicPtr::default(),
        }
    }

    pub(crate) fn request(&self, request: Request) {
        self.requests.fetch_or(request as u32, SeqCst);
        heavy_barrier();
        self.limit.store(0, SeqCst);
    }

    /// As `request`, for one that is repeated anyway, and so may be overlooked for a while.
    pub(crate) fn remind(&self, request: Request) {
        self.requests.fetch_or(request as u32, SeqCst);
        self.limit.store(0, SeqCst);
    }

    /// Tells whether there was such a request, and takes it back.
    #[inline]
    pub(crate) fn take_request(&self, request: Request) -> bool {
        self.requests.load(SeqCst) & request as u32 != 0
            && self.requests.fetch_and(!(request as u32), SeqCst) != 0
    }

    /// Only the carrier's own thread may count.
    #[inline(always)]
    pub(crate) fn count_inference(&self) {
        self.inferences.store(self.inferences() + 1, Relaxed);
    }

    #[inline(always)]
    pub(crate) fn inferences(&self) -> u64 {
        self.inferences.load(Relaxed)
    }
}
