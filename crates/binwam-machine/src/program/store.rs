//! A predicate's clauses, under the logical update view. Readers take no lock.
//!
//! Every change has a generation. A call sees the clauses that were there at the generation when
//! it began. Erased clauses stay in the lists until they outnumber the others; then the lists are
//! made afresh, and the old ones go to the graveyard with them.

use std::sync::Arc;
use std::sync::atomic::Ordering::{Acquire, Relaxed, Release, SeqCst};
use std::sync::atomic::{AtomicBool, AtomicPtr, AtomicU64, AtomicUsize};

use binwam_term::{Cell, RawHeap};
use parking_lot::{Mutex, MutexGuard};

use super::Clause;
use super::graveyard::Retired;
use super::index::{Candidates, Index};
use super::keys::{Column, Goal, Purpose, key};
use super::list::{List, Slot};
use super::plans::{Plan, Plans, Shape, shape_of};

/// The most clauses that are searched without an index.
const FEW: usize = 8;
/// Erased clauses that even a small store puts up with.
const TOLERATED: usize = 32;

/// Where a clause is added.
#[derive(Clone, Copy, PartialEq, Eq, Debug)]
pub enum End {
    Front,
    Back,
}

#[derive(Default)]
pub(super) struct Writer {
    erased: usize,
    /// Boxed because plans hold their addresses.
    #[allow(clippy::vec_box)]
    indexes: Vec<Box<Index>>,
    /// What has been replaced, for the caller to take to the graveyard.
    pub retired: Vec<Retired>,
}

#[derive(Default)]
pub(super) struct Store {
    /// Owns one count of each of its clauses.
    list: AtomicPtr<List>,
    plans: AtomicPtr<Plans>,
    generation: AtomicU64,
    /// The generation of the latest erasure.
    last_erasure: AtomicU64,
    live: AtomicUsize,
    /// Whether it has had a clause that calls can tell more about than `clause/2` can.
    has_patterns: AtomicBool,
    writer: Mutex<Writer>,
}

/// The clauses that a call has yet to try.
#[derive(Clone, Copy)]
pub(super) struct Cursor<'s> {
    pub slots: &'s [Slot],
    pub generation: u64,
}

/// Whether a head and a goal agree in the principal cells of their arguments.
#[inline(always)]
fn may_match(clause: &Clause, heap: &RawHeap, arguments: &[Cell]) -> bool {
    arguments.iter().enumerate().all(|(position, &argument)| {
        let wanted = heap.resolve(argument).1;
        if wanted.is_reference() || wanted == Cell::ATTRIBUTED {
            return true;
        }
        let own = clause.principal(position);
        own == wanted || own.is_reference() || own == Cell::ATTRIBUTED
    })
}

impl Store {
    #[inline]
    pub fn live(&self) -> usize {
        self.live.load(Relaxed)
    }

    #[inline(always)]
    pub fn generation(&self) -> u64 {
        self.generation.load(Acquire)
    }

    pub fn lock(&self) -> MutexGuard<'_, Writer> {
        self.writer.lock()
    }

    #[inline(always)]
    fn slots(&self) -> &[Slot] {
        // SAFETY: a list that has been replaced lasts until the world next stops.
        unsafe { self.list.load(Acquire).as_ref() }.map_or(&[], List::filled)
    }

    pub fn clauses(&self) -> Vec<Arc<Clause>> {
        let _writer = self.lock();
        self.clauses_locked()
    }

    pub fn clauses_locked(&self) -> Vec<Arc<Clause>> {
        self.slots()
            .iter()
            .filter(|slot| !slot.clause().is_erased())
            .map(|slot| share(slot.clause()))
            .collect()
    }

    pub fn last_clause(&self) -> Option<Arc<Clause>> {
        let _writer = self.lock();
        self.slots().iter().map(Slot::clause).rfind(|clause| !clause.is_erased()).map(share)
    }

    pub fn nth_clause(&self, position: usize) -> Option<Arc<Clause>> {
        let writer = self.lock();
        if writer.erased == 0 {
            return self.slots().get(position).map(|slot| share(slot.clause()));
        }
        let mut live = self.slots().iter().map(Slot::clause).filter(|clause| !clause.is_erased());
        live.nth(position).map(share)
    }

    /// The first clause that may match, and a cursor that starts at the second if there is one.
    #[inline]
    pub fn start(
        &self,
        heap: &RawHeap,
        arguments: &[Cell],
        purpose: Purpose,
    ) -> Option<(&Clause, Cursor<'_>)> {
        loop {
            let generation = self.generation();
            let candidates = self.candidates(heap, arguments, purpose);
            // Lists that are newer than the generation might lack clauses that it has.
            if self.generation() != generation {
                continue;
            }
            return match candidates {
                Candidates::One(clause) => Some((clause, Cursor { slots: &[], generation }))
                    .filter(|_| is_visible(clause, generation)),
                Candidates::Many(slots) => self.take_first(
                    self.seek(Cursor { slots, generation }, heap, arguments),
                    heap,
                    arguments,
                ),
            };
        }
    }

    /// Splits a cursor that starts at a possible match as `start` does.
    #[inline]
    pub fn take_first<'s>(
        &self,
        cursor: Cursor<'s>,
        heap: &RawHeap,
        arguments: &[Cell],
    ) -> Option<(&'s Clause, Cursor<'s>)> {
        let (first, slots) = cursor.slots.split_first()?;
        Some((first.clause(), self.seek(Cursor { slots, ..cursor }, heap, arguments)))
    }

    /// Moves a cursor on to a clause that may match, or to the end.
    #[inline]
    fn seek<'s>(
        &self,
        Cursor { mut slots, generation }: Cursor<'s>,
        heap: &RawHeap,
        arguments: &[Cell],
    ) -> Cursor<'s> {
        while let Some(slot) = slots.first() {
            let clause = slot.clause();
            if clause.erased.load(Acquire) <= generation {
                slots = &slots[self.erased_run(slots, generation)..];
            } else if clause.born <= generation && may_match(clause, heap, arguments) {
                break;
            } else {
                slots = &slots[1..];
            }
        }
        Cursor { slots, generation }
    }

    /// How many slots can be skipped, given that the first can.
    fn erased_run(&self, slots: &[Slot], generation: u64) -> usize {
        let mut run = 0;
        while let Some(slot) =
            slots.get(run).filter(|slot| slot.clause().erased.load(Acquire) <= generation)
        {
            run += slot.erased_run.load(Acquire).max(1) as usize;
        }
        // A noted run may include clauses that were erased only after this call began.
        if self.last_erasure.load(SeqCst) > generation {
            return 1;
        }
        slots[0].erased_run.store(run.try_into().unwrap_or(0), Release);
        run.min(slots.len())
    }

    #[inline(always)]
    fn candidates(&self, heap: &RawHeap, arguments: &[Cell], purpose: Purpose) -> Candidates<'_> {
        if self.live() <= FEW {
            return Candidates::Many(self.slots());
        }
        let purpose = if self.has_patterns.load(Relaxed) { purpose } else { Purpose::Inspection };
        let goal = Goal(heap, arguments);
        let plan = self.plan(shape_of(heap, arguments), purpose, arguments.len());
        let deeper = if plan.goes_deeper { self.deep_candidates(plan, &goal) } else { None };
        deeper
            .or_else(|| self.indexed(plan, &goal))
            .unwrap_or_else(|| Candidates::Many(self.slots()))
    }

    #[inline(always)]
    fn indexed(&self, plan: Plan, goal: &Goal) -> Option<Candidates<'_>> {
        // SAFETY: indexes that have been replaced last until the world next stops.
        let index = unsafe { plan.index.as_ref() }?;
        Some(index.candidates(key(&index.columns, goal)?))
    }

    /// Most goals have all that the best index needs, and so need not look at each deep column.
    #[inline(never)]
    fn deep_candidates(
        &self,
        Plan { shape, purpose, .. }: Plan,
        goal: &Goal,
    ) -> Option<Candidates<'_>> {
        let (plans, arity) = (self.plans()?, goal.1.len());
        self.indexed(self.plan(plans.deepest_shape(shape, purpose), purpose, arity), goal).or_else(
            || {
                let shape =
                    plans.deepened(shape, purpose, |column| column.add_to(0, goal).is_some());
                self.indexed(self.plan(shape, purpose, arity), goal)
            },
        )
    }

    /// Whether no call has had an index on anything but the first argument's principal cell, which is all
    /// that compiled code is sure to switch on.
    pub fn needs_only_first_argument(&self) -> bool {
        let first = [Column::of_argument(0)];
        self.lock().indexes.iter().all(|index| index.columns == first)
    }

    #[inline(always)]
    fn plans(&self) -> Option<&Plans> {
        // SAFETY: plans that have been replaced last until the world next stops.
        unsafe { self.plans.load(Acquire).as_ref() }
    }

    #[inline(always)]
    fn plan(&self, shape: Shape, purpose: Purpose, arity: usize) -> Plan {
        let known = self.plans().and_then(|plans| plans.find(shape, purpose));
        known.unwrap_or_else(|| self.new_plan(shape, purpose, arity))
    }

    #[cold]
    fn new_plan(&self, shape: Shape, purpose: Purpose, arity: usize) -> Plan {
        let mut writer = self.lock();
        let mut plans = self.plans().cloned().unwrap_or_default();
        let (columns, goes_deeper) = plans.choose(shape, purpose, arity, self.slots());
        let mut plan = Plan { shape, purpose, index: std::ptr::null(), goes_deeper };
        if !columns.is_empty() {
            let indexes = &mut writer.indexes;
            let known =
                indexes.iter().position(|own| own.columns == columns && own.purpose == purpose);
            let position = known.unwrap_or_else(|| {
                indexes.push(Index::build(columns, purpose, self.slots()));
                indexes.len() - 1
            });
            plan.index = &raw const *indexes[position];
        }
        plans.made.push(plan);
        self.set_plans(&mut writer, Box::into_raw(Box::new(plans)));
        plan
    }

    fn set_plans(&self, writer: &mut Writer, plans: *mut Plans) {
        let old = self.plans.swap(plans, Release);
        if !old.is_null() {
            // SAFETY: the store owned them.
            writer.retired.push(Retired::Plans(unsafe { Box::from_raw(old) }));
        }
    }

    /// Also forgets the plans, which were made for a list of another size.
    fn set_list(&self, writer: &mut Writer, list: Box<List>) {
        let old = self.list.swap(Box::into_raw(list), Release);
        if !old.is_null() {
            // SAFETY: the store owned it.
            writer.retired.push(Retired::List(unsafe { Box::from_raw(old) }));
        }
        self.set_plans(writer, std::ptr::null_mut());
    }

    pub fn add(&self, writer: &mut Writer, end: End, make: impl FnOnce(u64) -> Clause) -> &Clause {
        if writer.indexes.iter().any(|index| index.is_bloated(self.live())) {
            self.sweep(writer);
        }
        let generation = self.generation() + 1;
        // SAFETY: the list takes this count, and the graveyard holds it afterwards.
        let clause = unsafe { &*Arc::into_raw(Arc::new(make(generation))) };
        if clause.has_pattern {
            self.has_patterns.store(true, Relaxed);
        }
        // SAFETY: the store owns its list.
        let larger = match unsafe { self.list.load(Relaxed).as_ref() } {
            Some(list) => list.add(clause, end),
            None => Some(List::new(&[clause], end, false)),
        };
        if let Some(larger) = larger {
            self.set_list(writer, larger);
        }
        for index in &writer.indexes {
            index.add(clause, end, &mut writer.retired);
        }
        self.live.store(self.live() + 1, Relaxed);
        self.generation.store(generation, Release);
        clause
    }

    /// Tells whether the clause was still there.
    pub fn erase(&self, writer: &mut Writer, clause: &Clause) -> bool {
        if clause.is_erased() {
            return false;
        }
        let generation = self.generation() + 1;
        self.last_erasure.store(generation, Release);
        clause.erased.store(generation, Release);
        self.live.store(self.live() - 1, Relaxed);
        self.generation.store(generation, Release);
        writer.erased += 1;
        if writer.erased > TOLERATED + 3 * self.live() {
            self.sweep(writer);
        }
        true
    }

    /// Sweeps if that costs little for each erased clause, or little at all.
    pub fn sweep_if_cheap(&self, writer: &mut Writer) {
        if writer.erased > 0 && self.live() < 1024 + 8 * writer.erased {
            self.sweep(writer);
        }
    }

    fn sweep(&self, writer: &mut Writer) {
        let (erased, live): (Vec<_>, Vec<_>) =
            self.slots().iter().map(Slot::pointer).partition(|&clause| {
                // SAFETY: the list holds a count of it.
                unsafe { &*clause }.is_erased()
            });
        self.set_list(writer, List::new(&live, End::Back, live.len() < TOLERATED));
        // SAFETY: the counts pass from the old list to the graveyard.
        let clauses = erased.into_iter().map(|clause| unsafe { Arc::from_raw(clause) }).collect();
        let indexes = std::mem::take(&mut writer.indexes);
        writer.retired.push(Retired::Swept { clauses, indexes, generation: self.generation() });
        writer.erased = 0;
    }
}

#[inline(always)]
pub(super) fn is_visible(clause: &Clause, generation: u64) -> bool {
    clause.born <= generation && generation < clause.erased.load(Acquire)
}

/// Another count of a clause.
pub(super) fn share(clause: &Clause) -> Arc<Clause> {
    // SAFETY: every clause is made in an `Arc`, of which a list or the graveyard has a count.
    unsafe {
        Arc::increment_strong_count(clause);
        Arc::from_raw(clause)
    }
}

impl Drop for Store {
    fn drop(&mut self) {
        // SAFETY: the store owns its plans, its list, and a count of each clause in it.
        unsafe {
            self.slots().iter().for_each(|slot| drop(Arc::from_raw(slot.pointer())));
            if let list = *self.list.get_mut()
                && !list.is_null()
            {
                drop(Box::from_raw(list));
            }
            if let plans = *self.plans.get_mut()
                && !plans.is_null()
            {
                drop(Box::from_raw(plans));
            }
        }
    }
}
