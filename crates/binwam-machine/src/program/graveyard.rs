//! Clauses, lists and code that have been replaced, and that an engine may still reach.
//!
//! A running thread may hold any of them between two safepoints. Across a safepoint only
//! continuations and choice points can, and the symbol collector's trace finds those.

use std::collections::BTreeSet;
use std::sync::Arc;
use std::sync::atomic::Ordering::Relaxed;

use binwam_compiler::Code;
use binwam_term::Cell;

use super::index::{Buckets, Index};
use super::list::List;
use super::plans::Plans;
use super::predicate::Unit;
use super::store::Writer;
use super::{Clause, Predicate, Program};
use crate::image::Residual;
use crate::{Statistics, Step};

pub(super) enum Retired {
    List(Box<List>),
    Buckets(Box<Buckets>),
    Plans(#[allow(dead_code)] Box<Plans>),
    Unit(Box<Unit>),
    Residual(Box<Residual>),
    /// Erased clauses that left a store's lists at a generation, and the indexes that had them.
    Swept {
        clauses: Vec<Arc<Clause>>,
        #[allow(clippy::vec_box)]
        indexes: Vec<Box<Index>>,
        generation: u64,
    },
}

impl Retired {
    fn bytes(&self) -> usize {
        match self {
            Retired::List(list) => list.bytes(),
            Retired::Buckets(buckets) => buckets.bytes(),
            Retired::Plans(_) => 64,
            Retired::Residual(residual) => size_of::<Residual>() + residual.clause.bytes(),
            Retired::Unit(unit) => unit.code.as_deref().map_or(0, Code::bytes) + 64,
            Retired::Swept { clauses, indexes, .. } => clauses
                .iter()
                .map(|clause| clause.bytes())
                .chain(indexes.iter().map(|index| index.bytes()))
                .sum(),
        }
    }
}

#[derive(Default)]
pub(super) struct Graveyard(Vec<(*const Predicate, Retired)>);

/// What the live engines can still reach.
#[derive(Default)]
pub(crate) struct InUse {
    /// Addresses within code, and within lists of clauses.
    addresses: BTreeSet<usize>,
    /// The predicate and generation of each cursor.
    cursors: BTreeSet<(*const Predicate, u64)>,
    /// Addresses that were noted lately, which spares most look-ups.
    recent: [[usize; 8]; 8],
}

impl InUse {
    pub fn note_address(&mut self, address: usize) {
        self.addresses.insert(address);
    }

    pub fn note_continuations(&mut self, cells: &[Cell]) {
        for address in cells.iter().filter(|cell| cell.is_continuation()).map(|head| head.code()) {
            let recent = &mut self.recent.as_flattened_mut()[address / 16 % 64];
            if std::mem::replace(recent, address) != address {
                self.note_address(address);
            }
        }
    }

    pub(super) fn note_cursor(&mut self, predicate: &Predicate, generation: u64) {
        self.cursors.insert((predicate, generation));
    }

    fn runs(&self, code: Option<&Code>) -> bool {
        code.is_some_and(|code| self.addresses.range(code.addresses()).next().is_some())
    }

    /// Whether a cursor that began between two generations is still open.
    fn reads(&self, predicate: *const Predicate, from: u64, to: u64) -> bool {
        self.cursors.range((predicate, from)..=(predicate, to)).next().is_some()
    }
}

impl Program {
    /// Takes over what a change to a predicate has replaced.
    #[inline]
    pub(super) fn bury(&self, predicate: &Predicate, writer: &mut Writer) {
        if !writer.retired.is_empty() {
            let bytes = writer.retired.iter().map(Retired::bytes).sum();
            self.graveyard.lock().0.extend(
                writer.retired.drain(..).map(|retired| (std::ptr::from_ref(predicate), retired)),
            );
            self.symbols.note_growth(bytes);
        }
    }

    /// Keeps a residual for as long as an engine reaches its step, from the next safepoint on.
    pub(crate) fn adopt(&self, residual: Box<Residual>) -> &'static Step {
        let (address, retired) = (residual.addresses().start, Retired::Residual(residual));
        self.symbols.note_growth(retired.bytes());
        self.graveyard.lock().0.push((std::ptr::null(), retired));
        // SAFETY: it is boxed, and the caller puts the step only in frames and choice points.
        unsafe { &*std::ptr::with_exposed_provenance(address) }
    }

    /// Readies the graveyard for a collection, and tells whether there is anything in it. The
    /// world must be stopped.
    pub(crate) fn gather_garbage(&self) -> bool {
        for predicate in self.all_predicates() {
            let mut writer = predicate.store.lock();
            predicate.store.sweep_if_cheap(&mut writer);
            self.bury(predicate, &mut writer);
        }
        !self.graveyard.lock().0.is_empty()
    }

    /// Frees what is not in use, and tells whether that unpinned any clause's symbols. The world
    /// must be stopped.
    pub(crate) fn free_garbage(&self, in_use: &InUse, statistics: &Statistics) -> bool {
        let graves = &mut self.graveyard.lock().0;
        let mut freed = 0;
        let mut is_kept = |code: Option<&Code>| {
            let runs = in_use.runs(code);
            freed += code.filter(|_| !runs).map_or(0, Code::bytes);
            runs
        };
        graves.retain(|(_, retired)| match retired {
            Retired::List(list) => in_use.addresses.range(list.addresses()).next().is_some(),
            Retired::Unit(unit) => is_kept(unit.code.as_deref()),
            Retired::Residual(own) => in_use.addresses.range(own.addresses()).next().is_some(),
            Retired::Buckets(_) | Retired::Plans(_) => false,
            Retired::Swept { .. } => true,
        });
        let mut unpinned = 0;
        graves.retain_mut(|(predicate, retired)| {
            let Retired::Swept { clauses, indexes, generation } = retired else { return true };
            indexes.retain(|index| {
                in_use.reads(*predicate, 0, *generation)
                    && index
                        .lists()
                        .any(|list| in_use.addresses.range(list.addresses()).next().is_some())
            });
            clauses.retain(|clause| {
                // A cursor's list may have a clause that was being added as the cursor was made.
                let kept = Arc::strong_count(clause) > 1
                    || in_use.reads(*predicate, clause.born - 1, *generation)
                    || is_kept(clause.code.get().and_then(Option::as_deref));
                if !kept {
                    self.symbols.unpin(clause.term().as_slice());
                    unpinned += clause.bytes();
                }
                kept
            });
            !(clauses.is_empty() && indexes.is_empty())
        });
        statistics.program_bytes.fetch_sub(freed + unpinned, Relaxed);
        unpinned > 0
    }
}
