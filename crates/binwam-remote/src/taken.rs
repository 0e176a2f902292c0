//! The terms that were taken from a hub last.
//!
//! A broker saves acknowledgements with a short delay, so one that is killed delivers a few terms
//! again. After a break, the processes of a hub therefore tell each other what they took last, and
//! each drops the deliveries that it knows to be taken. A cluster may forget as much when one of its
//! servers dies, which breaks only some connections; there they tell each other all the time.

use std::collections::{HashSet, VecDeque};
use std::time::{Duration, Instant};

/// A message's sequence number and time, which are the same at each delivery.
pub type Identity = (u64, u64);

const REMEMBERED: usize = 16_384;
/// Far more than the delay with which a broker saves.
const RECENT: Duration = Duration::from_secs(2);
/// So many fit in 2 KB.
const IN_A_NOTICE: usize = 48;

#[derive(Default)]
pub struct Taken {
    known: HashSet<Identity>,
    /// With the time, if it was this handle that took it.
    order: VecDeque<(Identity, Option<Instant>)>,
    /// How many of the last in `order` have come since [`Taken::news`].
    fresh: usize,
}

fn notices(identities: impl Iterator<Item = Identity>) -> Vec<String> {
    let lines: Vec<_> = identities.map(|(place, time)| format!("{place} {time}\n")).collect();
    lines.chunks(IN_A_NOTICE).map(<[String]>::concat).collect()
}

impl Taken {
    pub fn has(&self, identity: Identity) -> bool {
        self.known.contains(&identity)
    }

    pub fn add(&mut self, identity: Identity, when: Option<Instant>) {
        if self.known.insert(identity) {
            self.order.push_back((identity, when));
            self.fresh = REMEMBERED.min(self.fresh + 1);
        }
        if self.order.len() > REMEMBERED {
            self.order.pop_front().map(|(oldest, _)| self.known.remove(&oldest));
        }
    }

    /// What this handle took last, with a line for each term.
    pub fn notices(&self) -> Vec<String> {
        let mut own =
            self.order.iter().rev().filter_map(|&(it, when)| Some((it, when?))).peekable();
        let Some(&(_, last)) = own.peek() else { return Vec::new() };
        let recent = own.take_while(|&(_, when)| last - when < RECENT);
        notices(recent.map(|(it, _)| it))
    }

    /// As [`Taken::notices`], for what this handle has taken since the last call.
    pub fn news(&mut self) -> Vec<String> {
        let fresh = self.order.iter().rev().take(std::mem::take(&mut self.fresh));
        notices(fresh.filter_map(|&(it, when)| when.map(|_| it)))
    }

    pub fn learn(&mut self, notice: &[u8]) {
        for line in String::from_utf8_lossy(notice).lines() {
            let (place, time) = line.split_once(' ').unwrap_or_default();
            if let (Ok(place), Ok(time)) = (place.parse(), time.parse()) {
                self.add((place, time), None);
            }
        }
    }
}
