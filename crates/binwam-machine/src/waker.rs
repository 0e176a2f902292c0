//! What other threads hold of a task: the way to wake it and to signal it. Its address is the task's
//! identity.

use std::collections::VecDeque;
use std::sync::Arc;
use std::sync::atomic::AtomicBool;
use std::sync::atomic::Ordering::Relaxed;
use std::time::Instant;

use binwam_term::PinnedTerm;
use crossbeam_channel::{Receiver, Select, Sender};
use parking_lot::Mutex;

use crate::line::Place;
use crate::registers::{Registers, Request};

pub struct Waker {
    /// Those of the carrier that runs the task.
    registers: Option<Arc<Registers>>,
    signals: Mutex<VecDeque<PinnedTerm>>,
    bell: (Sender<()>, Receiver<()>),
    /// Its places in lines. Only the task itself touches these.
    places: Mutex<VecDeque<Arc<Place>>>,
    has_places: AtomicBool,
}

impl Waker {
    /// One without a task, for a host's thread that only waits to be woken.
    pub fn waiter() -> Arc<Waker> {
        Waker::new(None)
    }

    pub(crate) fn new(registers: Option<Arc<Registers>>) -> Arc<Waker> {
        Arc::new(Waker {
            registers,
            signals: Mutex::default(),
            bell: crossbeam_channel::bounded(1),
            places: Mutex::default(),
            has_places: AtomicBool::new(false),
        })
    }

    /// Stops the task at its next safepoint.
    pub(crate) fn request(&self, request: Request) {
        self.registers.iter().for_each(|registers| registers.request(request));
    }

    /// As `request`, for one that is repeated anyway, and so may be overlooked for a while.
    pub(crate) fn remind(&self, request: Request) {
        self.registers.iter().for_each(|registers| registers.remind(request));
    }

    /// Has the task call a goal, once, at its next safepoint, and ends any wait that it is in.
    /// An exception from the goal is raised in whatever the task was running.
    pub fn signal(&self, goal: PinnedTerm) {
        self.signals.lock().push_back(goal);
        self.request(Request::Signal);
        self.wake();
    }

    /// Whether a signal has yet to run. For waits that [`Waker::wake`] cannot end.
    pub fn has_signal(&self) -> bool {
        !self.signals.lock().is_empty()
    }

    /// Ends the task's current [`crate::Call::wait`], or else its next.
    pub fn wake(&self) {
        let _ = self.bell.0.try_send(());
    }

    /// Until [`Waker::wake`] or the deadline. The thread must not be running a machine.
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

    /// The oldest signal that has yet to run.
    pub(crate) fn take_signal(&self) -> Option<PinnedTerm> {
        let signal = self.signals.lock().pop_front();
        signal.inspect(|_| self.give_up_places())
    }

    pub(crate) fn hold_place(&self, place: Arc<Place>) {
        self.places.lock().push_back(place);
        self.has_places.store(true, Relaxed);
    }

    #[inline]
    pub(crate) fn take_place(
        &self,
        is_wanted: impl FnMut(&Arc<Place>) -> bool,
    ) -> Option<Arc<Place>> {
        let mut places = self.has_places.load(Relaxed).then(|| self.places.lock())?;
        let position = places.iter().position(is_wanted)?;
        self.has_places.store(places.len() > 1, Relaxed);
        places.remove(position)
    }

    /// For a task that has joined any [`Line`](crate::Line), and will not look again after all.
    #[inline]
    pub fn give_up_places(&self) {
        while let Some(place) = self.take_place(|_| true) {
            place.give_up();
        }
    }

    /// Calls that the task has made, and retries of built-ins.
    pub fn inferences(&self) -> u64 {
        self.registers.as_ref().map_or(0, |registers| registers.inferences())
    }
}
