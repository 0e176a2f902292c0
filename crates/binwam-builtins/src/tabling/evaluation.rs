//! The tables that one engine is filling, and the order in which their consumers run.
//!
//! ```text
//! subgoals     | a | b | c | d | e |     incomplete, oldest first
//! generators     a       c       e       those that still have their choice point
//! ready        | of a    | of c  | of e  consumers that have answers to take, a queue for each
//! ```
//!
//! A generator *leads* if nothing from its subgoal up depends on an older one. A leader runs its
//! queue dry and completes all those subgoals. Any other leaves them, and its queue, to the
//! generator below. No answer leaves a component before that is complete.
//!
//! Invariant: code runs only on behalf of subgoals from the newest generator's up.

use std::sync::Arc;

use binwam_machine::{Attachment, Call, Continuation, Predicate};
use binwam_term::{Cell, Visitor};
use hashbrown::HashMap;

use super::answers::{Answers, Table};
use super::ledger::Ledger;
use super::store::{self, Store};
use super::tokens::Encoder;
use crate::database::predicates::Key;

/// How many subgoals there stays room for between evaluations.
const KEPT_SUBGOALS: usize = 1024;

/// A call that waits for the answers of an incomplete table.
pub struct Consumer {
    /// It carries the call's template.
    pub continuation: Continuation,
    /// How far it has read.
    pub place: usize,
    /// The subgoal that it finds answers for.
    pub owner: u32,
}

#[derive(Default)]
pub struct Consumers {
    pub all: Vec<Consumer>,
    /// Those that have taken every answer so far.
    pub idle: Vec<u32>,
}

pub struct Subgoal {
    pub answers: Answers,
    pub consumers: Option<Box<Consumers>>,
    /// Its store's position among the evaluation's, and its number there.
    pub store: u32,
    number: u32,
    epoch: u32,
    /// Tells it from others that have had its position.
    serial: u16,
    /// Whether its first answer is its only one.
    pub is_ground: bool,
}

pub struct Generator {
    /// The level of its choice point.
    pub level: usize,
    pub subgoal: u32,
    /// The oldest subgoal that anything from its own up depends on.
    pub oldest: u32,
    /// Where its queue starts, and the first entry that has not been taken.
    start: u32,
    next: u32,
}

pub struct Evaluation {
    pub subgoals: Vec<Subgoal>,
    pub generators: Vec<Generator>,
    /// A subgoal's position, and that of one of its consumers.
    pub ready: Vec<(u32, u32)>,
    /// The position of each subgoal, by its store's and its number.
    pub positions: HashMap<(u32, u32), u32>,
    pub stores: Vec<Arc<Store>>,
    store_positions: HashMap<Key, u32>,
    /// The thread that `store_positions` holds for, by the address of its worker.
    thread: usize,
    serial: u16,
    /// The bytes of answers and consumers.
    pub bytes: usize,
    pub encoder: Encoder,
    pub ledger: Ledger,
}

impl Consumer {
    pub fn bytes(&self) -> usize {
        size_of::<Consumer>() + self.continuation.bytes()
    }
}

impl Evaluation {
    pub fn new(call: &Call) -> Evaluation {
        Evaluation {
            subgoals: Vec::new(),
            generators: Vec::new(),
            ready: Vec::new(),
            positions: HashMap::new(),
            stores: Vec::new(),
            store_positions: HashMap::new(),
            thread: 0,
            serial: 0,
            bytes: 0,
            encoder: Encoder::default(),
            ledger: Ledger::new(call.runtime),
        }
    }

    /// The position of a predicate's store, if it is tabled.
    #[inline]
    pub fn store_for(&mut self, call: &mut Call, predicate: &Predicate) -> Option<u32> {
        let (key, thread) = (Key::of(predicate), Arc::as_ptr(call.waker()).addr());
        if std::mem::replace(&mut self.thread, thread) != thread {
            self.forget_stores();
        }
        self.store_positions.get(&key).copied().or_else(|| self.find_store(call, key))
    }

    #[cold]
    fn find_store(&mut self, call: &mut Call, key: Key) -> Option<u32> {
        let store = store::store_of(call, key)?;
        let known = self.stores.iter().position(|known| Arc::ptr_eq(known, &store));
        let position = known.unwrap_or_else(|| {
            self.stores.push(store);
            self.stores.len() - 1
        });
        self.store_positions.insert(key, position as u32);
        Some(position as u32)
    }

    /// Has every store looked up again.
    #[cold]
    pub fn forget_stores(&mut self) {
        self.store_positions.clear();
        if self.subgoals.is_empty() {
            self.stores.clear();
        }
    }

    /// Adds a subgoal with its generator, whose level is yet to be set. Gives the name by which
    /// steps know it.
    #[inline]
    pub fn begin(
        &mut self,
        [store, number, epoch]: [u32; 3],
        answers: Answers,
        is_ground: bool,
    ) -> Cell {
        let (position, start) = (self.subgoals.len() as u32, self.ready.len() as u32);
        self.serial = self.serial.wrapping_add(1);
        let serial = self.serial;
        self.subgoals.push(Subgoal {
            answers,
            consumers: None,
            store,
            number,
            epoch,
            serial,
            is_ground,
        });
        self.generators.push(Generator {
            level: 0,
            subgoal: position,
            oldest: position,
            start,
            next: start,
        });
        self.positions.insert((store, number), position);
        self.report();
        Cell::small(i64::from(serial) << 32 | i64::from(position))
    }

    /// The position of a named subgoal, unless that has been given up.
    #[inline]
    pub fn position(&self, name: Cell) -> Option<usize> {
        let (serial, position) =
            ((name.as_small()? >> 32) as u16, name.as_small()? as u32 as usize);
        self.subgoals.get(position).filter(|subgoal| subgoal.serial == serial).map(|_| position)
    }

    /// Notes that what is running depends on a subgoal.
    #[inline]
    pub fn depend_on(&mut self, position: u32) {
        if let Some(newest) = self.generators.last_mut() {
            newest.oldest = newest.oldest.min(position);
        }
    }

    /// Takes the next entry off the newest generator's queue.
    #[inline]
    pub fn take_ready(&mut self) -> Option<(u32, u32)> {
        let newest = self.generators.last_mut()?;
        let entry = *self.ready.get(newest.next as usize)?;
        newest.next += 1;
        if 2 * (newest.next - newest.start) as usize >= self.ready.len() - newest.start as usize {
            self.ready.drain(newest.start as usize..newest.next as usize);
            newest.next = newest.start;
        }
        Some(entry)
    }

    /// Leaves the newest generator's subgoals and queue to the one below.
    pub fn merge(&mut self) {
        let Some(Generator { oldest, start, next, .. }) = self.generators.pop() else { return };
        self.ready.drain(start as usize..next as usize);
        self.depend_on(oldest);
    }

    /// Takes the newest subgoal off, and gives its store the table that `finish` makes of it.
    #[inline]
    fn pop(&mut self, finish: impl FnOnce(Answers, &Ledger) -> Option<Table>) {
        let Some(Subgoal { answers, consumers, store, number, epoch, .. }) = self.subgoals.pop()
        else {
            return;
        };
        self.positions.remove(&(store, number));
        let consumers = consumers.iter().flat_map(|consumers| &consumers.all);
        self.bytes -= answers.bytes() + consumers.map(Consumer::bytes).sum::<usize>();
        let table = finish(answers, &self.ledger);
        self.stores[store as usize].subgoals.lock().end(number, epoch, table);
    }

    /// Completes the newest generator's subgoals. `read` sees its own table.
    pub fn complete(&mut self, read: impl FnOnce(&Table)) {
        let Some(leader) = self.generators.pop() else { return };
        while self.subgoals.len() > leader.subgoal as usize + 1 {
            self.pop(|answers, ledger| Some(answers.complete(ledger)));
        }
        self.pop(|answers, ledger| Some(answers.complete(ledger)).inspect(read));
        self.settle();
    }

    /// Gives up the newest generator's subgoals, and the consumers that work for them.
    #[cold]
    pub fn abandon(&mut self) {
        let Some(generator) = self.generators.pop() else { return };
        while self.subgoals.len() > generator.subgoal as usize {
            self.pop(|answers, ledger| {
                answers.discard(ledger);
                None
            });
        }
        self.ready.truncate(generator.start as usize);
        let older = self.subgoals[generator.oldest as usize..].iter_mut();
        for Consumers { all, idle } in older.filter_map(|subgoal| subgoal.consumers.as_deref_mut())
        {
            while let Some(consumer) = all.pop_if(|last| last.owner >= generator.subgoal) {
                self.bytes -= consumer.bytes();
            }
            idle.retain(|&consumer| (consumer as usize) < all.len());
        }
        self.settle();
    }

    #[inline]
    fn settle(&mut self) {
        if self.subgoals.is_empty()
            && self.subgoals.capacity().max(self.ready.capacity()) > KEPT_SUBGOALS
        {
            (self.subgoals, self.generators, self.ready, self.positions) = Default::default();
        }
        self.report();
    }

    #[inline]
    pub fn report(&mut self) {
        let each = size_of::<Subgoal>() + size_of::<Generator>() + 2 * size_of::<[u32; 3]>();
        self.ledger.report(self.bytes + self.subgoals.len() * each);
    }
}

impl Attachment for Evaluation {
    fn visit_cells(&mut self, visitor: &mut Visitor) {
        for consumers in self.subgoals.iter_mut().filter_map(|subgoal| subgoal.consumers.as_mut()) {
            consumers
                .all
                .iter_mut()
                .for_each(|consumer| consumer.continuation.visit_cells(visitor));
        }
    }

    fn is_in_use(&self) -> bool {
        !self.generators.is_empty()
    }

    fn unwound(&mut self, level: usize) {
        while self.generators.last().is_some_and(|newest| newest.level > level) {
            self.abandon();
        }
    }
}

impl Drop for Evaluation {
    fn drop(&mut self) {
        while !self.generators.is_empty() {
            self.abandon();
        }
    }
}
