//! Hubs, as a thread without a machine uses them.

use std::sync::Arc;

use binwam_machine::Waker;
use binwam_term::{Cell, Symbols};

use super::hubs::{Hub, next_look};
use super::mailbox::{Put, Taken};
use super::portable::PortableTerm;
use super::waiting::Deadline;

thread_local! {
    static WAITER: Arc<Waker> = Waker::waiter();
}

/// A hub that is shared, and so holds only portable terms.
#[derive(Clone)]
pub struct HubLink(pub(super) Arc<Hub>);

pub enum Told {
    Done,
    Stopped,
    TimedOut,
}

pub enum Heard {
    Term(PortableTerm),
    Ball(PortableTerm),
    Stopped,
    TimedOut,
}

/// A destructor may run after the thread's own has gone.
fn waiter() -> Arc<Waker> {
    WAITER.try_with(Arc::clone).unwrap_or_else(|_| Waker::waiter())
}

impl HubLink {
    pub fn new(capacity: usize) -> HubLink {
        HubLink(Arc::new(Hub::shared(capacity)))
    }

    /// The hub behind a handle, if [`HubLink::new`] made it.
    pub fn behind(handle: Cell, symbols: &Symbols) -> Option<HubLink> {
        symbols.shared_object::<Hub>(handle).filter(|hub| hub.is_hosts).map(HubLink)
    }

    pub fn handle(&self, symbols: &Symbols) -> Cell {
        symbols.handle(&self.0)
    }

    pub fn identity(&self) -> usize {
        Arc::as_ptr(&self.0).addr()
    }

    /// Blocks for at most `seconds`.
    pub fn tell(&self, term: &PortableTerm, seconds: f64) -> Told {
        let (deadline, waiter) = (Deadline::after(seconds), waiter());
        loop {
            match self.0.offer_portable(term.clone(), &waiter) {
                Put::Done => return Told::Done,
                Put::Closed => return Told::Stopped,
                _ if deadline.has_passed() => {
                    waiter.give_up_places();
                    return Told::TimedOut;
                }
                put => waiter.sleep(deadline.min(next_look(put)).instant()),
            }
        }
    }

    /// Blocks for at most `seconds`.
    pub fn ask(&self, seconds: f64) -> Heard {
        let (deadline, waiter) = (Deadline::after(seconds), waiter());
        loop {
            let waits = !deadline.has_passed();
            match self.0.mailbox.take(&waiter, waits, |_| true) {
                Taken::Message(message) => {
                    let (term, is_ball) = message.into_portable();
                    return if is_ball { Heard::Ball(term) } else { Heard::Term(term) };
                }
                Taken::Closed => return Heard::Stopped,
                Taken::Nothing if !waits => return Heard::TimedOut,
                Taken::Nothing => waiter.sleep(deadline.instant()),
            }
        }
    }

    pub fn stop(&self) {
        self.0.stop();
    }
}
