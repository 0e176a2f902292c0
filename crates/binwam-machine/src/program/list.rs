//! A sequence of clauses that readers walk without a lock.
//!
//! ```text
//!  |  room for asserta  | low ... clauses, some erased ... high |  room for assertz  |
//! ```
//!
//! Invariant: a filled slot never changes. A full list is replaced by a larger copy, and a reader
//! goes on in the list that it started in.

use std::sync::atomic::Ordering::{Acquire, Relaxed, Release};
use std::sync::atomic::{AtomicPtr, AtomicU32, AtomicUsize};

use super::{Clause, End};

#[derive(Default)]
pub(super) struct Slot {
    clause: AtomicPtr<Clause>,
    /// How many slots from this one on are known to hold erased clauses. It is what keeps queues
    /// and stacks of clauses linear.
    pub erased_run: AtomicU32,
}

impl Slot {
    #[inline(always)]
    pub fn clause(&self) -> &Clause {
        // SAFETY: readers look only at filled slots, and the graveyard keeps what they can reach.
        unsafe { &*self.clause.load(Relaxed) }
    }

    pub fn pointer(&self) -> *const Clause {
        self.clause.load(Relaxed)
    }
}

pub(super) struct List {
    slots: Box<[Slot]>,
    low: AtomicUsize,
    high: AtomicUsize,
}

impl List {
    /// A list of these clauses, with room to double at one end.
    pub fn new(clauses: &[*const Clause], room_at: End, room_at_both: bool) -> Box<List> {
        let room = clauses.len().max(2);
        let before = if room_at == End::Front || room_at_both { room } else { 0 };
        let after = if room_at == End::Back || room_at_both { room } else { 0 };
        let mut slots: Box<[Slot]> =
            (0..before + clauses.len() + after).map(|_| Slot::default()).collect();
        for (slot, clause) in slots[before..].iter_mut().zip(clauses) {
            *slot.clause.get_mut() = clause.cast_mut();
        }
        Box::new(List { slots, low: before.into(), high: (before + clauses.len()).into() })
    }

    /// The slots that are filled now.
    #[inline(always)]
    pub fn filled(&self) -> &[Slot] {
        &self.slots[self.low.load(Acquire)..self.high.load(Acquire)]
    }

    /// Adds a clause, under the store's lock. If there is no room, gives the list that replaces this.
    pub fn add(&self, clause: *const Clause, end: End) -> Option<Box<List>> {
        let (low, high) = (self.low.load(Relaxed), self.high.load(Relaxed));
        let (slot, bound, moved) = match end {
            End::Front if low > 0 => (low - 1, &self.low, low - 1),
            End::Back if high < self.slots.len() => (high, &self.high, high + 1),
            _ => {
                let clauses: Vec<_> = self.filled().iter().map(Slot::pointer).collect();
                let larger = List::new(&clauses, end, low > 0 || high < self.slots.len());
                larger.add(clause, end);
                return Some(larger);
            }
        };
        self.slots[slot].clause.store(clause.cast_mut(), Relaxed);
        bound.store(moved, Release);
        None
    }

    pub fn addresses(&self) -> std::ops::Range<usize> {
        let range = self.slots.as_ptr_range();
        range.start.addr()..range.end.addr()
    }

    pub fn bytes(&self) -> usize {
        size_of::<List>() + size_of_val(&*self.slots)
    }
}
