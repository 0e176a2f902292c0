//! A bounded queue that threads wait on: the protocol of hubs and message queues.
//!
//! Invariant: a thread that finds it must wait joins a `Line` under the same lock, and every change
//! that could let one go on gives the first a turn. Whoever has had a turn passes it on while there is
//! more to be had, so no wake-up is lost, even when askers want different messages.
//!
//! The one exception saves switches when tellers outnumber cores. While one teller has a streak of
//! messages, any other that finds no room *rests*: it is not woken, but looks again after a time that
//! grows with the streak, and meanwhile leaves the cores to that teller and the asker.

use std::collections::VecDeque;
use std::sync::Arc;
use std::sync::atomic::AtomicUsize;
use std::sync::atomic::Ordering::Relaxed;
use std::time::Duration;

use binwam_machine::{Line, Waker};
use parking_lot::{Mutex, MutexGuard};

/// Threads that one event wakes all together.
#[derive(Default)]
pub struct Waiters(Vec<Arc<Waker>>);

impl Waiters {
    pub fn enlist(&mut self, worker: &Arc<Waker>) {
        if !self.0.iter().any(|known| Arc::ptr_eq(known, worker)) {
            // A thread that timed out and has since ended is held by nothing else.
            self.0.retain(|known| Arc::strong_count(known) > 1);
            self.0.push(worker.clone());
        }
    }

    #[inline]
    pub fn wake_all(&mut self) {
        self.0.drain(..).for_each(|worker| worker.wake());
    }
}

/// Wakes them after a lock is released, or they would wake only to wait for it.
#[inline]
fn wake_after<T, const N: usize>(wakers: [Option<Arc<Waker>>; N], lock: MutexGuard<T>) {
    drop(lock);
    wakers.iter().flatten().for_each(|waker| waker.wake());
}

struct State<M> {
    messages: VecDeque<M>,
    is_closed: bool,
    askers: Line,
    tellers: Line,
    /// Grows with each message of one teller. It halves when another tells, and at each rest, so
    /// that resting ends when the streak does.
    streak: u32,
}

impl<M> State<M> {
    #[inline]
    fn next_asker(&self, had_turn: bool) -> Option<Arc<Waker>> {
        (had_turn && !self.messages.is_empty()).then(|| self.askers.pass_turn())?
    }
}

pub struct Mailbox<M> {
    state: Mutex<State<M>>,
    /// The number of messages, to be watched without the lock.
    length: AtomicUsize,
    /// The address of the worker that put the newest message.
    last_teller: AtomicUsize,
    capacity: AtomicUsize,
}

#[derive(Clone, Copy, PartialEq, Eq, Debug)]
pub enum Put {
    Done,
    Closed,
    /// The teller is in line, and must either sleep and look again, or give up its place.
    Full,
    /// The teller is to look again after this long.
    Crowded(Duration),
    /// The message did not pass the teller's own check.
    Withdrawn,
}

pub enum Taken<M> {
    Message(M),
    Closed,
    Nothing,
}

const SHORTEST_STREAK: u32 = 2;
const LONGEST_STREAK: u32 = 256;
const REST_PER_MESSAGE: Duration = Duration::from_micros(25);

impl<M> Mailbox<M> {
    pub fn new(capacity: usize) -> Mailbox<M> {
        let state = State {
            messages: VecDeque::new(),
            is_closed: false,
            askers: Line::default(),
            tellers: Line::default(),
            streak: 0,
        };
        Mailbox {
            state: Mutex::new(state),
            length: AtomicUsize::new(0),
            last_teller: AtomicUsize::new(0),
            capacity: AtomicUsize::new(capacity),
        }
    }

    pub fn capacity(&self) -> usize {
        self.capacity.load(Relaxed)
    }

    /// The messages that it has stay, even if they are more.
    pub fn set_capacity(&self, capacity: usize) {
        let mut state = self.state.lock();
        self.capacity.store(capacity, Relaxed);
        state.tellers.wake_all();
    }

    #[inline]
    pub fn length(&self) -> usize {
        self.length.load(Relaxed)
    }

    #[inline]
    pub fn was_last_told_by(&self, teller: &Arc<Waker>) -> bool {
        self.last_teller.load(Relaxed) == Arc::as_ptr(teller).addr()
    }

    pub fn is_closed(&self) -> bool {
        self.state.lock().is_closed
    }

    /// Adds a message if there is room and `confirm`, which runs under the lock, agrees.
    pub fn put(
        &self,
        mut message: M,
        teller: &Arc<Waker>,
        confirm: impl FnOnce(&mut M) -> bool,
    ) -> Put {
        let mut state = self.state.lock();
        let had_turn = state.tellers.look_again(teller);
        if state.is_closed {
            return Put::Closed;
        }
        if state.messages.len() >= self.capacity() {
            if !self.was_last_told_by(teller) && state.streak >= SHORTEST_STREAK {
                let rest = REST_PER_MESSAGE * state.streak;
                state.streak /= 2;
                return Put::Crowded(rest);
            }
            state.tellers.join(teller);
            return Put::Full;
        }
        if !confirm(&mut message) {
            wake_after([state.tellers.pass_turn()], state);
            return Put::Withdrawn;
        }
        state.messages.push_back(message);
        state.streak = if self.was_last_told_by(teller) {
            LONGEST_STREAK.min(state.streak + 1)
        } else {
            state.streak / 2
        };
        self.last_teller.store(Arc::as_ptr(teller).addr(), Relaxed);
        self.length.store(state.messages.len(), Relaxed);
        let has_room = state.messages.len() < self.capacity();
        let next = (had_turn && has_room).then(|| state.tellers.pass_turn()).flatten();
        wake_after([state.askers.note_change(), next], state);
        Put::Done
    }

    /// Removes the oldest message that `is_wanted`. If there is none, and it `waits`, the asker joins the line.
    pub fn take(
        &self,
        asker: &Arc<Waker>,
        waits: bool,
        is_wanted: impl FnMut(&M) -> bool,
    ) -> Taken<M> {
        let mut state = self.state.lock();
        let had_turn = state.askers.look_again(asker);
        let position = state.messages.iter().position(is_wanted);
        let message = position.and_then(|position| state.messages.remove(position));
        let next = state.next_asker(had_turn);
        if let Some(message) = message {
            self.length.store(state.messages.len(), Relaxed);
            wake_after([next, state.tellers.note_change()], state);
            return Taken::Message(message);
        }
        if state.is_closed {
            return Taken::Closed;
        }
        if waits {
            state.askers.join(asker);
        }
        wake_after([next], state);
        Taken::Nothing
    }

    /// The first result that `visit` gives, under the lock, for the messages after those that are
    /// `is_old`, which must come first. If there is none, and it `waits`, the asker joins the line.
    pub fn look<T>(
        &self,
        asker: &Arc<Waker>,
        waits: bool,
        is_old: impl FnMut(&M) -> bool,
        visit: impl FnMut(&M) -> Option<T>,
    ) -> Option<T> {
        let mut state = self.state.lock();
        let next = state.next_asker(state.askers.look_again(asker));
        let start = state.messages.partition_point(is_old);
        let found = state.messages.range(start..).find_map(visit);
        if waits && found.is_none() && !state.is_closed {
            state.askers.join(asker);
        }
        wake_after([next], state);
        found
    }

    /// Refuses further messages, and wakes everybody. Those it has can still be taken.
    pub fn close(&self) {
        let mut state = self.state.lock();
        state.is_closed = true;
        state.askers.wake_all();
        state.tellers.wake_all();
    }

    /// Drops the messages that it has.
    pub fn clear(&self) {
        let mut state = self.state.lock();
        let dropped = std::mem::take(&mut state.messages);
        self.length.store(0, Relaxed);
        state.tellers.wake_all();
        drop((state, dropped));
    }

    /// Passes each message to `visit`, under the lock.
    pub fn each(&self, visit: impl FnMut(&mut M)) {
        self.state.lock().messages.iter_mut().for_each(visit);
    }
}
