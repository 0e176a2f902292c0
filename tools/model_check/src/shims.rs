//! What the protocols use of other crates, with the same interfaces, on `shuttle`'s primitives.

use std::ops::{Deref, DerefMut};
use std::sync::Arc;
use std::time::Instant;

use shuttle::sync;
use shuttle::sync::atomic::{AtomicBool, AtomicUsize};

#[derive(Clone, Copy)]
pub struct Cell;

impl Cell {
    pub const ZERO: Cell = Cell;
}

pub struct PinnedTerm;

#[derive(Clone, Copy, Default)]
pub struct Address;

/// A carrier, reduced to what the scenarios watch.
#[derive(Default)]
pub struct Carrier {
    pub uses_cells: AtomicBool,
    pub collections: AtomicUsize,
}

#[derive(Default)]
pub struct Mutex<T>(sync::Mutex<T>);

/// Empty only during a wait.
pub struct MutexGuard<'m, T>(Option<sync::MutexGuard<'m, T>>);

impl<T> Mutex<T> {
    pub fn new(value: T) -> Mutex<T> {
        Mutex(sync::Mutex::new(value))
    }

    pub fn lock(&self) -> MutexGuard<'_, T> {
        MutexGuard(Some(self.0.lock().unwrap()))
    }
}

impl<T> Deref for MutexGuard<'_, T> {
    type Target = T;

    fn deref(&self) -> &T {
        self.0.as_ref().unwrap()
    }
}

impl<T> DerefMut for MutexGuard<'_, T> {
    fn deref_mut(&mut self) -> &mut T {
        self.0.as_mut().unwrap()
    }
}

#[derive(Default)]
pub struct Condvar(sync::Condvar);

impl Condvar {
    pub fn wait<T>(&self, guard: &mut MutexGuard<T>) {
        guard.0 = Some(self.0.wait(guard.0.take().unwrap()).unwrap());
    }

    pub fn wait_while<T>(&self, guard: &mut MutexGuard<T>, mut holds: impl FnMut(&mut T) -> bool) {
        while holds(guard) {
            self.wait(guard);
        }
    }

    pub fn notify_one(&self) {
        self.0.notify_one();
    }

    pub fn notify_all(&self) {
        self.0.notify_all();
    }
}

/// Either end of a channel with room for one message.
pub struct Channel<T>(Arc<(Mutex<Option<T>>, Condvar)>);
pub use {Channel as Receiver, Channel as Sender};

pub fn bounded<T>(capacity: usize) -> (Sender<T>, Receiver<T>) {
    assert_eq!(capacity, 1);
    let shared = Arc::new((Mutex::new(None), Condvar::default()));
    (Channel(shared.clone()), Channel(shared))
}

impl<T> Channel<T> {
    pub fn try_send(&self, message: T) {
        self.0.0.lock().get_or_insert(message);
        self.0.1.notify_one();
    }
}

/// A wait for one channel, which takes the message when it selects.
pub struct Select<'c>(Option<&'c Channel<()>>);

pub struct Selected;

impl<'c> Select<'c> {
    pub fn new() -> Select<'c> {
        Select(None)
    }

    pub fn recv(&mut self, channel: &'c Channel<()>) {
        self.0 = Some(channel);
    }

    pub fn select(&mut self) -> Selected {
        let (slot, filled) = &*self.0.unwrap().0;
        filled.wait_while(&mut slot.lock(), |slot| slot.take().is_none());
        Selected
    }

    /// The deadline passes whenever the scheduler next picks this thread.
    pub fn select_deadline(&mut self, _: Instant) -> Result<Selected, ()> {
        shuttle::thread::yield_now();
        self.0.unwrap().0.0.lock().take().map(|()| Selected).ok_or(())
    }
}

impl Selected {
    pub fn recv(self, channel: &Channel<()>) -> &Channel<()> {
        channel
    }
}

/// The model's atomics are all sequentially consistent.
pub fn heavy_barrier() {}
