//! The carriers of a runtime, and stopping them all.
//!
//! A thread is either running, and then reaches a safepoint soon, or parked, and then touches no
//! cell until it has unparked. The world is stopped when all are parked but the one that stops it.
//!
//! Invariant: a thread marks itself running *before* it reads `stopping`, and the stopper sets
//! `stopping` *before* it reads the marks, so at least one of them sees the other.

use std::collections::HashMap;
use std::sync::atomic::AtomicBool;
use std::sync::atomic::Ordering::{Relaxed, SeqCst};
use std::sync::{Arc, Weak};

use parking_lot::{Condvar, Mutex};

use crate::barrier::heavy_barrier;
use crate::carrier::Carrier;
use crate::registers::{Registers, Request};
use crate::waker::Waker;

#[derive(Default)]
pub(crate) struct World {
    members: Mutex<Vec<Arc<Registers>>>,
    /// Their tasks, by address.
    wakers: Mutex<HashMap<usize, Weak<Waker>>>,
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
    pub carriers: Vec<*mut Carrier>,
}

impl World {
    /// Adds a carrier, parked.
    pub fn join(&self, registers: &Arc<Registers>, carrier: *mut Carrier) {
        registers.carrier.store(carrier, Relaxed);
        registers.parked.store(carrier, SeqCst);
        self.members.lock().push(registers.clone());
    }

    /// Removes a carrier that is running.
    pub fn leave(&self, registers: &Arc<Registers>) {
        self.members.lock().retain(|other| !Arc::ptr_eq(other, registers));
        self.announce();
    }

    pub fn add_task(&self, waker: &Arc<Waker>) {
        self.wakers.lock().insert(Arc::as_ptr(waker).addr(), Arc::downgrade(waker));
    }

    pub fn remove_task(&self, waker: &Arc<Waker>) {
        self.wakers.lock().remove(&Arc::as_ptr(waker).addr());
    }

    pub fn waker_at(&self, address: usize) -> Option<Arc<Waker>> {
        self.wakers.lock().get(&address)?.upgrade()
    }

    pub fn request_of_all(&self, request: Request) {
        let members = self.members.lock();
        members
            .iter()
            .for_each(|registers| _ = registers.requests.fetch_or(request as u32, SeqCst));
        // Whoever asks has a carrier of its own, so a lone one cannot be in the middle of a switch.
        if members.len() > 1 {
            heavy_barrier();
        }
        members.iter().for_each(|registers| registers.limit.store(0, SeqCst));
    }

    pub fn want_collection(&self) {
        self.wanted.store(true, SeqCst);
        self.request_of_all(Request::Collection);
    }

    pub fn threads(&self) -> usize {
        self.members.lock().len()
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
    pub fn park(&self, registers: &Registers, carrier: *mut Carrier) {
        registers.parked.store(carrier, SeqCst);
        self.announce();
    }

    /// Waits until the world is not stopped.
    #[inline]
    pub fn unpark(&self, registers: &Registers) {
        loop {
            let carrier = registers.parked.swap(std::ptr::null_mut(), SeqCst);
            if !self.is_stopping() {
                return;
            }
            self.park(registers, carrier);
            self.resumed.wait_while(&mut self.gate.lock(), |_| self.is_stopping());
        }
    }

    /// Stops every other thread. Gives nothing if another is already doing so; the caller must
    /// then park.
    pub fn stop(&self, own: &Registers) -> Option<Stopped<'_>> {
        if self.stopping.swap(true, SeqCst) {
            return None;
        }
        let _span = tracing::info_span!("world stop").entered();
        self.request_of_all(Request::Collection);
        let mut gate = self.gate.lock();
        loop {
            // The list stays locked while it is read, so no thread can add one and park unseen.
            let members = self.members.lock();
            let others = members.iter().filter(|registers| !std::ptr::eq(&***registers, own));
            let carriers: Vec<_> = others.map(|registers| registers.parked.load(SeqCst)).collect();
            drop(members);
            if !carriers.contains(&std::ptr::null_mut()) {
                return Some(Stopped { world: self, carriers });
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
