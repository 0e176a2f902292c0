//! Propagators, and the lists in which variables keep those that watch them.
//!
//! ```text
//! '$fd'(Head, Goal, Field, ..., 0)      Head = kind << 4 | queue << 2 | state
//! '$fd'(Count, Propagator, ..., 0)      with room to grow
//! ```
//!
//! Invariant: a propagator watches every variable in its fields that had no value when it was made.
//! Being queued is not trailed, since the queue is emptied before any backtracking; retiring is.

use binwam_term::{Address, Cell, atoms};

use super::{Pruned, Solver, Var};
use crate::propagators::Kind;

/// For a propagator's goal: it is made from the fields.
pub const DERIVED: Cell = Cell::ZERO;
/// For a propagator's goal: another's says it all.
pub const HIDDEN: Cell = atoms::NIL;

const HEAD: usize = 1;
const GOAL: usize = 2;

const STATE: i64 = 0b11;
const QUEUED: i64 = 1;
const RETIRED: i64 = 2;
/// Retired, because a residual goal now stands for it.
const SHOWN: i64 = 3;

#[derive(Clone, Copy, PartialEq, Eq, Debug)]
pub struct Propagator(pub Address);

impl Propagator {
    pub fn cell(self) -> Cell {
        Cell::reference(self.0)
    }

    /// Fields count from 0.
    #[inline(always)]
    pub fn field(self, number: usize) -> Address {
        self.0 + GOAL + 1 + number
    }
}

/// What a propagator waits for, with the place of that list in a variable. A value is also a change
/// of bounds, and that is a change of the domain.
#[derive(Clone, Copy, PartialEq, Eq, Debug)]
pub enum Event {
    Value = 5,
    Bounds = 6,
    Domain = 7,
}

impl Event {
    pub const ALL: [Event; 3] = [Event::Value, Event::Bounds, Event::Domain];
}

#[derive(Clone, Copy, PartialEq, Eq, Debug)]
pub enum Status {
    Waiting,
    /// It could do more, after the others have had their turn.
    Unfinished,
    /// It holds whatever values the variables take.
    Entailed,
}

impl Status {
    #[inline(always)]
    pub fn entailed_if(condition: bool) -> Status {
        if condition { Status::Entailed } else { Status::Waiting }
    }
}

impl Solver<'_> {
    /// Makes a propagator, which will run once, and then at each of these events.
    pub fn add(
        &mut self,
        kind: Kind,
        goal: Cell,
        fields: &[Cell],
        watched: impl IntoIterator<Item = (Var, Event)>,
    ) -> Pruned<Propagator> {
        let head = Cell::count((kind as usize) << 4 | kind.queue(fields.len()) << 2);
        let propagator = Propagator(self.record(&[&[head, goal], fields, &[Cell::ZERO]].concat())?);
        for (var, event) in watched {
            if !self.has_value(var) {
                self.watch(var, event, propagator)?;
            }
        }
        self.schedule(propagator);
        Ok(propagator)
    }

    pub(super) fn watch(&mut self, var: Var, event: Event, propagator: Propagator) -> Pruned {
        let list = self.heap.at(var.0 + event as usize);
        let count = self.watchers(var, event).len();
        if count > 0 && count + 2 < self.heap.at(list.address()).functor_arity() {
            self.heap.assign_field(list.address(), count + 2, propagator.cell());
            self.heap.assign_small(list.address() + 1, Cell::count(count + 1));
            return Ok(());
        }
        let mut fields = vec![Cell::ZERO];
        let watchers = self.watchers(var, event).map(|place| self.watcher(place));
        fields.extend(watchers.filter(|&own| self.live_kind(own).is_some()).map(Propagator::cell));
        fields.push(propagator.cell());
        fields[0] = Cell::count(fields.len() - 1);
        fields.resize(2 * fields.len(), Cell::ZERO);
        let longer = self.record(&fields)?;
        self.heap.assign_field(var.0, event as usize, Cell::reference(longer));
        Ok(())
    }

    /// The places to ask [`Solver::watcher`] for, the oldest first.
    #[inline(always)]
    pub fn watchers(&self, var: Var, event: Event) -> std::ops::Range<usize> {
        let list = self.heap.at(var.0 + event as usize);
        if !list.is_reference() {
            return 0..0;
        }
        let first = list.address().index() + 2;
        first..first + self.small(list.address() + 1) as usize
    }

    #[inline(always)]
    pub fn watcher(&self, place: usize) -> Propagator {
        Propagator(self.heap.at(Address::of_index(place)).address())
    }

    #[inline(always)]
    pub(super) fn wake(&mut self, var: Var, event: Event) {
        for place in self.watchers(var, event) {
            self.schedule(self.watcher(place));
        }
    }

    #[inline(always)]
    pub fn schedule(&mut self, propagator: Propagator) {
        let head = self.small(propagator.0 + HEAD);
        if head & STATE == 0 {
            self.heap.overwrite_small(propagator.0 + HEAD, Cell::small(head | QUEUED));
            self.work.queues[(head >> 2 & 3) as usize].push_back(propagator);
        }
    }

    #[inline(always)]
    pub(super) fn unmark(&mut self, propagator: Propagator) {
        let head = self.small(propagator.0 + HEAD);
        if head & STATE == QUEUED {
            self.heap.overwrite_small(propagator.0 + HEAD, Cell::small(head ^ QUEUED));
        }
    }

    #[inline]
    pub fn retire(&mut self, propagator: Propagator) {
        self.unmark(propagator);
        let head = self.small(propagator.0 + HEAD);
        self.heap.assign_small(propagator.0 + HEAD, Cell::small(head | RETIRED));
    }

    pub fn retire_as_shown(&mut self, propagator: Propagator) {
        self.unmark(propagator);
        let head = self.small(propagator.0 + HEAD);
        self.heap.assign_small(propagator.0 + HEAD, Cell::small(head | SHOWN));
    }

    /// Whether a variable is in some residual goal, now or to come.
    pub fn is_mentioned(&self, var: Var) -> bool {
        let mut places = Event::ALL.into_iter().flat_map(|event| self.watchers(var, event));
        places.any(|place| self.small(self.watcher(place).0 + HEAD) & STATE == SHOWN)
            || self.constraints(var).next().is_some()
    }

    /// Runs a propagator that has left the queue. One that finishes its own work stays marked
    /// meanwhile, and so does not wake itself.
    #[inline(always)]
    pub(super) fn execute(&mut self, propagator: Propagator) -> Pruned {
        let Some(kind) = self.live_kind(propagator) else { return Ok(()) };
        if !kind.is_idempotent() {
            self.unmark(propagator);
        }
        let status = kind.run(self, propagator);
        if kind.is_idempotent() {
            self.unmark(propagator);
        }
        match status? {
            Status::Waiting => {}
            Status::Unfinished => self.schedule(propagator),
            Status::Entailed => self.retire(propagator),
        }
        Ok(())
    }

    #[inline(always)]
    pub fn live_kind(&self, propagator: Propagator) -> Option<Kind> {
        let head = self.small(propagator.0 + HEAD);
        (head & RETIRED == 0).then(|| Kind::ALL[(head >> 4) as usize])
    }

    pub fn goal(&self, propagator: Propagator) -> Cell {
        self.heap.at(propagator.0 + GOAL)
    }

    #[inline(always)]
    pub(super) fn arity(&self, propagator: Propagator) -> usize {
        self.heap.at(propagator.0).functor_arity()
    }

    #[inline(always)]
    pub fn field_count(&self, propagator: Propagator) -> usize {
        self.arity(propagator) - GOAL - 1
    }

    /// The variable in a field.
    #[inline(always)]
    pub fn var(&self, propagator: Propagator, field: usize) -> Var {
        Var(self.heap.at(propagator.field(field)).address())
    }

    /// The variables in `N` fields in a row.
    #[inline(always)]
    pub fn vars<const N: usize>(&self, propagator: Propagator, first: usize) -> [Var; N] {
        std::array::from_fn(|offset| self.var(propagator, first + offset))
    }

    pub(super) fn set_var(&mut self, propagator: Propagator, field: usize, var: Var) {
        self.heap.assign_field(propagator.0, GOAL + 1 + field, var.cell());
    }

    /// The propagators that still constrain a variable, the newest of each event first.
    pub fn constraints(&self, var: Var) -> impl Iterator<Item = Propagator> {
        let places =
            Event::ALL.into_iter().rev().flat_map(move |event| self.watchers(var, event).rev());
        places.map(|place| self.watcher(place)).filter(|&propagator| {
            self.live_kind(propagator).is_some_and(|kind| !kind.is_spent(self, propagator))
        })
    }
}
