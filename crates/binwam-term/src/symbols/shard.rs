//! One shard of the interning table: an open-addressed set of table indices.
//!
//! A large set misses the cache at every probe, so each entry holds its own hash, and a probe reads
//! one line where a general table reads two. Entries lie in the order of their hashes, but for
//! collisions, so growing and sweeping go through memory in order.

use std::ops::{Deref, DerefMut, Range};

use crate::area::{HUGE_PAGE_BYTES, prefer_huge_pages};

/// Part of a content's hash, and its table index. The hash is 0 only in an empty place.
type Interned = [u32; 2];

/// Empty places. Many lie on whole huge pages, or each probe would also miss the cache of pages.
#[derive(Default)]
struct Places(Vec<Interned>, Range<usize>);

impl Places {
    fn new(least: usize) -> Places {
        const PAGE: usize = HUGE_PAGE_BYTES / size_of::<Interned>();
        if least < PAGE / 3 {
            return Places(vec![[0; 2]; least], 0..least);
        }
        // Zeroed memory costs nothing where it is not touched.
        let length = least.next_multiple_of(PAGE);
        let mut all = vec![[0; 2]; length + PAGE];
        let start = all.as_ptr().addr().wrapping_neg() % HUGE_PAGE_BYTES / size_of::<Interned>();
        prefer_huge_pages(all[start..].as_mut_ptr().cast(), length * size_of::<Interned>());
        Places(all, start..start + length)
    }
}

impl Deref for Places {
    type Target = [Interned];

    #[inline(always)]
    fn deref(&self) -> &[Interned] {
        &self.0[self.1.clone()]
    }
}

impl DerefMut for Places {
    #[inline(always)]
    fn deref_mut(&mut self) -> &mut [Interned] {
        &mut self.0[self.1.clone()]
    }
}

const LEAST_PLACES: usize = 64;

#[derive(Default)]
pub(super) struct Shard {
    /// Empty, or at most five eighths full.
    places: Places,
    count: usize,
}

impl Shard {
    /// The index that `is_wanted`, or else the one that `add` gives.
    #[inline(always)]
    pub fn find_or_add(
        &mut self,
        hash: u32,
        is_wanted: impl Fn(u32) -> bool,
        add: impl FnOnce() -> u32,
    ) -> u32 {
        if self.count * 8 >= self.places.len() * 5 {
            self.rebuild(2 * self.count, Some);
        }
        let hash = hash.max(1);
        let place = self.probe(hash, |[own, index]| own == hash && is_wanted(index));
        if self.places[place][0] == 0 {
            self.places[place] = [hash, add()];
            self.count += 1;
        }
        self.places[place][1]
    }

    /// The first place from a hash's own on that is empty or wanted.
    #[inline(always)]
    fn probe(&self, hash: u32, is_wanted: impl Fn(Interned) -> bool) -> usize {
        let mut place = ((u64::from(hash) * self.places.len() as u64) >> 32) as usize;
        while self.places[place][0] != 0 && !is_wanted(self.places[place]) {
            place = if place + 1 == self.places.len() { 0 } else { place + 1 };
        }
        place
    }

    /// Keeps the indices for which `moved` gives a new one, with room for `more` besides.
    pub fn sweep(&mut self, more: usize, moved: impl Fn(u32) -> Option<u32>) {
        let kept = self
            .places
            .iter()
            .filter(|&&[hash, index]| hash != 0 && moved(index).is_some())
            .count();
        self.rebuild(kept + more.min((self.count - kept) * 5 / 4), moved);
    }

    #[cold]
    #[inline(never)]
    fn rebuild(&mut self, room: usize, moved: impl Fn(u32) -> Option<u32>) {
        let places = Places::new((room * 8 / 5 + 1).max(LEAST_PLACES));
        self.count = 0;
        for &[hash, index] in std::mem::replace(&mut self.places, places).iter() {
            if let Some(index) = (hash != 0).then(|| moved(index)).flatten() {
                let place = self.probe(hash, |_| false);
                (self.places[place], self.count) = ([hash, index], self.count + 1);
            }
        }
    }
}
