//! Tasks that wait their turn, so that a change wakes one of them and not all.
//!
//! A place is *waiting* until it is either *picked*, which wakes its task, or *left*. A task leaves its
//! place by looking again, or when something distracts it: a signal, an exception, or luck in another line.
//!
//! Invariant: no turn is lost. A task that was picked looks again, and then its caller passes the turn on
//! if there is more to be had; or it is distracted, and then the turn passes at once.

use std::collections::VecDeque;
use std::sync::atomic::Ordering::{Relaxed, SeqCst};
use std::sync::atomic::{AtomicU8, AtomicUsize};
use std::sync::{Arc, Weak};

use parking_lot::Mutex;

use crate::waker::Waker;

const WAITING: u8 = 0;
const PICKED: u8 = 1;
const LEFT: u8 = 2;

pub(crate) struct Place {
    waker: Weak<Waker>,
    line: Weak<Places>,
    state: AtomicU8,
    /// How many changes there had been when the task last looked.
    seen: u64,
}

#[derive(Default)]
struct Places {
    /// The oldest first. Those that have been left are dropped when they come up.
    queue: Mutex<VecDeque<Arc<Place>>>,
    length: AtomicUsize,
}

/// It belongs to whatever is waited for, and is used under that thing's lock.
#[derive(Default)]
pub struct Line {
    places: Option<Arc<Places>>,
    changes: u64,
}

impl Places {
    /// Picks the first task that waits, if it has seen fewer than so many changes.
    fn pick(&self, changes: u64) -> Option<Arc<Waker>> {
        let mut queue = self.queue.lock();
        let mut picked = None;
        while picked.is_none()
            && let Some(place) = queue.pop_front_if(|first| first.seen < changes)
        {
            if place.state.compare_exchange(WAITING, PICKED, SeqCst, SeqCst).is_ok() {
                picked = place.waker.upgrade();
            }
        }
        self.length.store(queue.len(), Relaxed);
        picked
    }
}

impl Place {
    /// Leaves without looking again.
    pub(crate) fn give_up(&self) {
        if self.state.swap(LEFT, SeqCst) == PICKED
            && let Some(next) = self.line.upgrade().and_then(|line| line.pick(u64::MAX))
        {
            next.wake();
        }
    }
}

impl Line {
    /// Puts a task at the end. It must then sleep, and afterwards call [`Line::look_again`].
    pub fn join(&mut self, waker: &Arc<Waker>) {
        let places = self.places.get_or_insert_default();
        let place = Arc::new(Place {
            waker: Arc::downgrade(waker),
            line: Arc::downgrade(places),
            state: AtomicU8::new(WAITING),
            seen: self.changes,
        });
        waker.hold_place(place.clone());
        let mut queue = places.queue.lock();
        if queue.len() == queue.capacity() {
            queue.retain(|place| place.state.load(SeqCst) == WAITING);
            let room = queue.len();
            queue.reserve(room);
        }
        queue.push_back(place);
        places.length.store(queue.len(), Relaxed);
    }

    /// Takes a task out of the line, as it looks at what that is for. Tells whether it had a turn.
    #[inline]
    pub fn look_again(&self, waker: &Waker) -> bool {
        let own = self.places.as_ref().map(Arc::as_ptr);
        let place = waker.take_place(|place| Some(place.line.as_ptr()) == own);
        place.is_some_and(|place| place.state.swap(LEFT, SeqCst) == PICKED)
    }

    /// Notes a change, and gives the task to wake for it.
    #[inline]
    #[must_use]
    pub fn note_change(&mut self) -> Option<Arc<Waker>> {
        self.changes += 1;
        self.pass_turn()
    }

    /// The next task to wake, among those that have not looked since the last change.
    #[inline]
    #[must_use]
    pub fn pass_turn(&self) -> Option<Arc<Waker>> {
        self.places.as_ref().filter(|places| places.length.load(Relaxed) > 0)?.pick(self.changes)
    }

    pub fn wake_all(&mut self) {
        self.changes += 1;
        while let Some(waker) = self.pass_turn() {
            waker.wake();
        }
    }
}
