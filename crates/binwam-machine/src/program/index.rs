//! Hash indexes on the arguments of a clause store, built when a call first has a use for one.
//!
//! An index is on a set of *columns*. Column N is the principal cell of argument N; column
//! `ARGUMENTS + N` adds that of the argument's own first argument. Keys are hashes, so a bucket may
//! hold clauses that do not match. A clause with a variable in a column is in every bucket.

use std::sync::atomic::Ordering::{Acquire, Relaxed, Release};
use std::sync::atomic::{AtomicPtr, AtomicU64, AtomicUsize};

use binwam_term::{Cell, Cells};

use super::graveyard::Retired;
use super::list::{List, Slot};
use super::{Clause, End};

/// How many leading arguments can be indexed.
const ARGUMENTS: usize = 16;
/// How many clauses are looked at to judge an index.
const SAMPLE: usize = 1024;
/// An expected number of candidates that is not worth improving on.
const GOOD_ENOUGH: f64 = 3.0;

pub(super) type Columns = u32;

fn each_column(mut columns: Columns) -> impl Iterator<Item = usize> {
    std::iter::from_fn(move || {
        let column = (columns != 0).then(|| columns.trailing_zeros() as usize)?;
        columns &= columns - 1;
        Some(column)
    })
}

/// A term's constant or functor; nothing for a variable.
#[inline(always)]
pub(super) fn principal(cells: &Cells, term: Cell) -> Option<Cell> {
    Some(cells.resolve(term).1)
        .filter(|&content| !content.is_reference() && content != Cell::ATTRIBUTED)
}

#[inline(always)]
fn mix(hash: u64, cell: Cell) -> u64 {
    let product = u128::from(hash ^ cell.bits()) * 0x9E37_79B9_7F4A_7C15;
    product as u64 ^ (product >> 64) as u64
}

#[inline(always)]
fn column_key(hash: u64, cells: &Cells, argument: Cell, deep: bool) -> Option<u64> {
    let outer = principal(cells, argument)?;
    if !deep || !outer.is_head() || outer.arity() == 0 {
        return Some(mix(hash, outer));
    }
    let inner = principal(cells, Cell::reference(cells.follow(argument).address() + 1))?;
    Some(mix(mix(hash, outer), inner))
}

/// The key of a goal or head in these columns, which is never 0; nothing if one is unbound.
#[inline(always)]
pub(super) fn key(
    columns: Columns,
    cells: &Cells,
    argument: impl Fn(usize) -> Cell,
) -> Option<u64> {
    let add =
        |hash, column| column_key(hash, cells, argument(column % ARGUMENTS), column >= ARGUMENTS);
    each_column(columns).try_fold(0, add).map(|hash| hash | 1 << 63)
}

fn clause_key(columns: Columns, clause: &Clause) -> Option<u64> {
    let head = clause.head()?;
    key(columns, clause.term(), |position| clause.term().arg(head, position))
}

/// The columns in which a goal's arguments are bound. A deep one only counts for a structure.
#[inline]
pub(super) fn bound_columns(cells: &Cells, arguments: &[Cell]) -> Columns {
    let mut columns = 0;
    for (position, &argument) in arguments.iter().take(ARGUMENTS).enumerate() {
        let Some(outer) = principal(cells, argument) else { continue };
        columns |= 1 << position;
        if outer.is_head() && column_key(0, cells, argument, true).is_some() {
            columns |= 1 << (ARGUMENTS + position);
        }
    }
    columns
}

/// Estimates how many clauses a look-up in these columns would give.
fn expected_candidates(columns: Columns, sample: &[&Clause], total: usize) -> f64 {
    let mut keys: Vec<u64> =
        sample.iter().filter_map(|clause| clause_key(columns, clause)).collect();
    keys.sort_unstable();
    let (size, unkeyed) = (sample.len() as f64, (sample.len() - keys.len()) as f64);
    let equal_pairs: usize =
        keys.chunk_by(|a, b| a == b).map(|run| run.len() * (run.len() - 1)).sum();
    let everywhere = unkeyed / size * total as f64;
    // Those clauses are copied into every bucket, which only a few of them can afford.
    if everywhere * (total as f64 - everywhere) > 16.0 * total as f64 + 4096.0 {
        return f64::INFINITY;
    }
    1.0 + everywhere + equal_pairs as f64 / (size * size) * total as f64
}

/// The best columns to index among those that are bound; 0 if none would help.
pub(super) fn choose(bound: Columns, slots: &[Slot]) -> Columns {
    // Scattered, not strided, so that a regular pattern in the clauses cannot hide from the sample.
    let share = slots.len().div_ceil(SAMPLE) as u64;
    let picked = slots
        .iter()
        .enumerate()
        .filter(|(position, _)| mix(0, Cell::count(*position)).is_multiple_of(share));
    let sample: Vec<&Clause> = picked.map(|(_, slot)| slot.clause()).collect();
    let (mut chosen, mut candidates) = (0, slots.len() as f64);
    while candidates > GOOD_ENOUGH {
        let mut best = (0, candidates * 0.7);
        for columns in each_column(bound & !chosen).map(|column| chosen | 1 << column) {
            let expected = expected_candidates(columns, &sample, slots.len());
            if expected < best.1 && best.1 > GOOD_ENOUGH.min(candidates * 0.69) {
                best = (columns, expected);
            }
        }
        if best.0 == 0 {
            break;
        }
        (chosen, candidates) = best;
    }
    chosen
}

/// One clause, or with the low bit set a list that the index owns.
#[derive(Default)]
struct Bucket {
    key: AtomicU64,
    content: AtomicPtr<Clause>,
}

/// An open-addressed table, at most three quarters full.
pub(super) struct Buckets(Box<[Bucket]>);

impl Buckets {
    fn with_room_for(keys: usize) -> Box<Buckets> {
        let count = (keys * 4 / 3 + 4).next_power_of_two();
        let mut buckets = Vec::<Bucket>::with_capacity(count);
        binwam_term::prefer_huge_pages(buckets.as_mut_ptr().cast(), count * size_of::<Bucket>());
        buckets.resize_with(count, Bucket::default);
        Box::new(Buckets(buckets.into()))
    }

    /// The bucket with this key, or the empty one where it would go, and whether it is the former.
    #[inline(always)]
    fn probe(&self, key: u64) -> (&Bucket, bool) {
        let mut position = key as usize;
        loop {
            let bucket = &self.0[position & (self.0.len() - 1)];
            match bucket.key.load(Acquire) {
                0 => return (bucket, false),
                found if found == key => return (bucket, true),
                _ => position += 1,
            }
        }
    }

    pub fn bytes(&self) -> usize {
        size_of_val(&*self.0)
    }
}

pub(super) enum Candidates<'s> {
    One(&'s Clause),
    Many(&'s [Slot]),
}

pub(super) struct Index {
    pub columns: Columns,
    buckets: AtomicPtr<Buckets>,
    keys: AtomicUsize,
    /// The clauses that have no key: what a key without a bucket matches.
    unkeyed: Bucket,
}

fn as_list(content: *mut Clause) -> Option<*mut List> {
    (content.addr() & 1 == 1).then(|| content.map_addr(|address| address - 1).cast())
}

fn list_content(list: Box<List>) -> *mut Clause {
    Box::into_raw(list).cast::<Clause>().map_addr(|address| address + 1)
}

impl Bucket {
    #[inline(always)]
    fn candidates(&self) -> Candidates<'_> {
        let content = self.content.load(Acquire);
        // SAFETY: the graveyard keeps whatever a reader can have loaded until the reader is done.
        unsafe {
            match as_list(content) {
                Some(list) => Candidates::Many((*list).filled()),
                None => content.as_ref().map_or(Candidates::Many(&[]), Candidates::One),
            }
        }
    }

    fn add(&self, clause: *const Clause, end: End, retired: &mut Vec<Retired>) {
        let content = self.content.load(Relaxed);
        let replacement = match as_list(content) {
            None if content.is_null() => clause.cast_mut(),
            None => {
                let list = List::new(&[content], end, false);
                list.add(clause, end);
                list_content(list)
            }
            // SAFETY: the bucket owns its list, and gives it up when it is replaced.
            Some(list) => unsafe {
                let Some(larger) = (*list).add(clause, end) else { return };
                retired.push(Retired::List(Box::from_raw(list)));
                list_content(larger)
            },
        };
        self.content.store(replacement, Release);
    }
}

impl Index {
    pub fn build(columns: Columns, slots: &[Slot]) -> Box<Index> {
        let buckets = AtomicPtr::new(Box::into_raw(Buckets::with_room_for(0)));
        let index = Box::new(Index {
            columns,
            buckets,
            keys: AtomicUsize::new(0),
            unkeyed: Bucket::default(),
        });
        let mut unseen = Vec::new();
        for slot in slots {
            index.add(slot.clause(), End::Back, &mut unseen);
            unseen.clear();
        }
        index
    }

    #[inline(always)]
    fn buckets(&self) -> &Buckets {
        // SAFETY: a table that has been replaced lasts until the world next stops.
        unsafe { &*self.buckets.load(Acquire) }
    }

    #[inline(always)]
    pub fn candidates(&self, key: u64) -> Candidates<'_> {
        match self.buckets().probe(key) {
            (bucket, true) => bucket.candidates(),
            _ => self.unkeyed.candidates(),
        }
    }

    fn used_buckets(&self) -> impl Iterator<Item = &Bucket> {
        self.buckets()
            .0
            .iter()
            .filter(|bucket| bucket.key.load(Relaxed) != 0)
            .chain([&self.unkeyed])
    }

    pub fn lists(&self) -> impl Iterator<Item = &List> {
        // SAFETY: the index owns its lists.
        self.used_buckets()
            .filter_map(|bucket| as_list(bucket.content.load(Relaxed)))
            .map(|list| unsafe { &*list })
    }

    /// Under the store's lock.
    pub fn add(&self, clause: &Clause, end: End, retired: &mut Vec<Retired>) {
        let Some(key) = clause_key(self.columns, clause) else {
            return self.used_buckets().for_each(|bucket| bucket.add(clause, end, retired));
        };
        let (bucket, found) = self.buckets().probe(key);
        if !found {
            match self.unkeyed.candidates() {
                Candidates::One(unkeyed) => bucket.add(unkeyed, End::Back, retired),
                Candidates::Many(slots) => {
                    slots.iter().for_each(|slot| bucket.add(slot.pointer(), End::Back, retired))
                }
            }
        }
        bucket.add(clause, end, retired);
        if !found {
            bucket.key.store(key, Release);
            let keys = self.keys.load(Relaxed) + 1;
            self.keys.store(keys, Relaxed);
            if keys * 4 >= self.buckets().0.len() * 3 {
                self.grow(retired);
            }
        }
    }

    fn grow(&self, retired: &mut Vec<Retired>) {
        let larger = Buckets::with_room_for(self.buckets().0.len());
        for old in self.buckets().0.iter().filter(|bucket| bucket.key.load(Relaxed) != 0) {
            let new = larger.probe(old.key.load(Relaxed)).0;
            new.key.store(old.key.load(Relaxed), Relaxed);
            new.content.store(old.content.load(Relaxed), Relaxed);
        }
        // SAFETY: the index owned the old table.
        retired.push(Retired::Buckets(unsafe {
            Box::from_raw(self.buckets.swap(Box::into_raw(larger), Release))
        }));
    }

    pub fn bytes(&self) -> usize {
        self.buckets().bytes()
    }
}

impl Drop for Index {
    fn drop(&mut self) {
        // SAFETY: the index owns its table and the lists in it.
        unsafe {
            self.used_buckets()
                .filter_map(|bucket| as_list(bucket.content.load(Relaxed)))
                .for_each(|list| drop(Box::from_raw(list)));
            drop(Box::from_raw(*self.buckets.get_mut()));
        }
    }
}
