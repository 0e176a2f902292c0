//! The threads of a runtime, and stopping them all.
//!
//! A thread is either running, and then reaches a safepoint soon, or parked, and then touches no
//! cell until it has unparked. The world is stopped when all are parked but the one that stops it.
//!
//! Invariant: a thread marks itself running *before* it reads `stopping`, and the stopper sets
//! `stopping` *before* it reads the marks, so at least one of them sees the other.

use std::cell::UnsafeCell;
use std::collections::VecDeque;
use std::sync::Arc;
use std::sync::atomic::Ordering::{Relaxed, SeqCst};
use std::sync::atomic::{AtomicBool, AtomicPtr, AtomicU32, AtomicU64, AtomicUsize};
use std::time::Instant;

use binwam_term::{Cell, PinnedTerm};
use crossbeam_channel::{Receiver, Select, Sender};
use parking_lot::{Condvar, Mutex};

use crate::barrier::heavy_barrier;
use crate::machine::{Core, Guard, REGISTERS};

/// Why a thread should stop at its next safepoint.
#[derive(Clone, Copy)]
pub(crate) enum Request {
    Collection = 1,
    Settings = 2,
    Signal = 4,
    /// The budget is to be looked at.
    Budget = 8,
    Sample = 16,
}

/// The part of a thread's machine that other threads can reach.
#[repr(C)]
pub struct Worker {
    /// X0, X1, ... They are here so that one pointer reaches them and the limit.
    pub(crate) registers: UnsafeCell<[Cell; REGISTERS]>,
    /// A safepoint stops when the heap's top is at or above this. 0 asks for attention.
    pub(crate) limit: AtomicUsize,
    pub(crate) inferences: AtomicU64,
    pub(crate) guard: UnsafeCell<Guard>,
    /// The machine, for the emulator, and for machine code to pass back.
    pub(crate) core: AtomicPtr<Core>,
    pub(crate) requests: AtomicU32,
    /// The thread's machine while it is parked; null while it runs.
    parked: AtomicPtr<Core>,
    pub(crate) signals: Mutex<VecDeque<PinnedTerm>>,
    bell: (Sender<()>, Receiver<()>),
}

// SAFETY: the registers are used by their thread while it runs, and by the collector while it is parked.
unsafe impl Sync for Worker {}
// SAFETY: as above.
unsafe impl Send for Worker {}

impl Worker {
    /// One without a machine, for a thread that only waits to be woken.
    pub fn waiter() -> Arc<Worker> {
        Arc::new(Worker::new())
    }

    pub(crate) fn new() -> Worker {
        Worker {
            registers: UnsafeCell::new([Cell::ZERO; REGISTERS]),
            limit: AtomicUsize::new(0),
            inferences: AtomicU64::new(0),
            guard: UnsafeCell::default(),
            core: AtomicPtr::default(),
            requests: AtomicU32::new(0),
            parked: AtomicPtr::default(),
            signals: Mutex::default(),
            bell: crossbeam_channel::bounded(1),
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

    /// Has the thread call a goal, once, at its next safepoint, and ends any wait that it is in.
    /// An exception from the goal is raised in whatever the thread was running.
    pub fn signal(&self, goal: PinnedTerm) {
        self.signals.lock().push_back(goal);
        self.request(Request::Signal);
        self.wake();
    }

    /// Whether a signal has yet to run. For waits that [`Worker::wake`] cannot end.
    pub fn has_signal(&self) -> bool {
        !self.signals.lock().is_empty()
    }

    /// Ends the thread's current [`crate::Call::wait`], or else its next.
    pub fn wake(&self) {
        let _ = self.bell.0.try_send(());
    }

    /// Until [`Worker::wake`] or the deadline. The thread must not be running a machine.
    pub fn sleep(&self, deadline: Option<Instant>) {
        // A plain `recv` yields first, which on a busy machine costs whole time slices.
        let mut select = Select::new();
        select.recv(&self.bell.1);
        let rung = match deadline {
            Some(deadline) => select.select_deadline(deadline).ok(),
            None => Some(select.select()),
        };
        let _ = rung.map(|rung| rung.recv(&self.bell.1));
    }

    /// Only the worker's own thread may count.
    #[inline(always)]
    pub(crate) fn count_inference(&self) {
        self.inferences.store(self.inferences() + 1, Relaxed);
    }

    /// Calls that the thread has made, and retries of built-ins.
    pub fn inferences(&self) -> u64 {
        self.inferences.load(Relaxed)
    }
}

#[derive(Default)]
pub(crate) struct World {
    workers: Mutex<Vec<Arc<Worker>>>,
    stopping: AtomicBool,
    /// Whether the symbol table has asked for a collection that nobody has taken on yet.
    pub wanted: AtomicBool,
    gate: Mutex<()>,
    /// Announces that a thread has parked or left.
    parked: Condvar,
    resumed: Condvar,
}

/// Proof that all other threads are parked. Dropping it lets them go on.
pub(crate) struct Stopped<'w> {
    world: &'w World,
    pub machines: Vec<*mut Core>,
}

impl World {
    /// Adds a machine, parked.
    pub fn join(&self, worker: &Arc<Worker>, machine: *mut Core) {
        worker.core.store(machine, Relaxed);
        worker.parked.store(machine, SeqCst);
        self.workers.lock().push(worker.clone());
    }

    /// Removes a machine that is running.
    pub fn leave(&self, worker: &Arc<Worker>) {
        self.workers.lock().retain(|other| !Arc::ptr_eq(other, worker));
        self.announce();
    }

    pub fn request_of_all(&self, request: Request) {
        let workers = self.workers.lock();
        workers.iter().for_each(|worker| _ = worker.requests.fetch_or(request as u32, SeqCst));
        // Whoever asks has a machine of its own, so a lone one cannot be in the middle of a switch.
        if workers.len() > 1 {
            heavy_barrier();
        }
        workers.iter().for_each(|worker| worker.limit.store(0, SeqCst));
    }

    pub fn want_collection(&self) {
        self.wanted.store(true, SeqCst);
        self.request_of_all(Request::Collection);
    }

    pub fn threads(&self) -> usize {
        self.workers.lock().len()
    }

    pub fn is_alone(&self) -> bool {
        self.threads() == 1
    }

    pub fn is_stopping(&self) -> bool {
        self.stopping.load(SeqCst)
    }

    #[inline]
    fn announce(&self) {
        if self.is_stopping() {
            let _gate = self.gate.lock();
            self.parked.notify_one();
        }
    }

    #[inline]
    pub fn park(&self, worker: &Worker, machine: *mut Core) {
        worker.parked.store(machine, SeqCst);
        self.announce();
    }

    /// Waits until the world is not stopped.
    #[inline]
    pub fn unpark(&self, worker: &Worker) {
        loop {
            let machine = worker.parked.swap(std::ptr::null_mut(), SeqCst);
            if !self.is_stopping() {
                return;
            }
            self.park(worker, machine);
            self.resumed.wait_while(&mut self.gate.lock(), |_| self.is_stopping());
        }
    }

    /// Stops every other thread. Gives nothing if another is already doing so; the caller must
    /// then park.
    pub fn stop(&self, own: &Worker) -> Option<Stopped<'_>> {
        if self.stopping.swap(true, SeqCst) {
            return None;
        }
        let _span = tracing::info_span!("world stop").entered();
        self.request_of_all(Request::Collection);
        let mut gate = self.gate.lock();
        loop {
            // The list stays locked while it is read, so no thread can add one and park unseen.
            let workers = self.workers.lock();
            let others = workers.iter().filter(|worker| !std::ptr::eq(&***worker, own));
            let machines: Vec<_> = others.map(|worker| worker.parked.load(SeqCst)).collect();
            drop(workers);
            if !machines.contains(&std::ptr::null_mut()) {
                return Some(Stopped { world: self, machines });
            }
            self.parked.wait(&mut gate);
        }
    }
}

impl Drop for Stopped<'_> {
    fn drop(&mut self) {
        let _gate = self.world.gate.lock();
        self.world.stopping.store(false, SeqCst);
        self.world.resumed.notify_all();
    }
}
