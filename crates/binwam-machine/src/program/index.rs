//! Hash indexes on the arguments of a clause store, built when a call first has a use for one.
//!
//! Keys are hashes, so a bucket may hold clauses that do not match. A clause with a variable in one of
//! the index's columns is in every bucket.

use std::sync::atomic::Ordering::{Acquire, Relaxed, Release};
use std::sync::atomic::{AtomicPtr, AtomicU64, AtomicUsize};

use super::graveyard::Retired;
use super::keys::{Column, Head, Purpose, key};
use super::list::{List, Slot};
use super::{Clause, End};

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
    pub columns: Vec<Column>,
    pub purpose: Purpose,
    buckets: AtomicPtr<Buckets>,
    keys: AtomicUsize,
    /// The clauses that have no key: what a key without a bucket matches.
    unkeyed: Bucket,
    /// How often such a clause has been put in a bucket since the index was built.
    copies: AtomicUsize,
    copies_when_built: usize,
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
    pub fn build(columns: Vec<Column>, purpose: Purpose, slots: &[Slot]) -> Box<Index> {
        let buckets = AtomicPtr::new(Box::into_raw(Buckets::with_room_for(0)));
        let mut index = Box::new(Index {
            columns,
            purpose,
            buckets,
            keys: AtomicUsize::new(0),
            unkeyed: Bucket::default(),
            copies: AtomicUsize::new(0),
            copies_when_built: 0,
        });
        let mut unseen = Vec::new();
        // A reader that could see an erased clause finds that the generation has changed.
        for clause in slots.iter().map(Slot::clause).filter(|clause| !clause.is_erased()) {
            index.add(clause, End::Back, &mut unseen);
            unseen.clear();
        }
        index.copies_when_built = index.copies.swap(0, Relaxed);
        index
    }

    /// Whether clauses without a key have made it too large for a store of this many.
    #[inline]
    pub fn is_bloated(&self, clauses: usize) -> bool {
        self.copies.load(Relaxed) > self.copies_when_built + 16 * clauses + 4096
    }

    fn count_copies(&self, copies: usize) {
        self.copies.store(self.copies.load(Relaxed) + copies, Relaxed);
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
        let Some(key) = key(&self.columns, &Head::of(clause, self.purpose)) else {
            self.count_copies(self.keys.load(Relaxed));
            return self.used_buckets().for_each(|bucket| bucket.add(clause, end, retired));
        };
        let (bucket, found) = self.buckets().probe(key);
        if !found {
            match self.unkeyed.candidates() {
                Candidates::One(unkeyed) => bucket.add(unkeyed, End::Back, retired),
                Candidates::Many(slots) => {
                    self.count_copies(slots.len());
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
