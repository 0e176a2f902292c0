//! One shard of the interning table: an open-addressed set of table indices.
//!
//! A large set misses the cache at every probe, so each entry holds its own hash, and a probe reads
//! one line where a general table reads two. Entries lie in the order of their hashes, but for
//! collisions, so growing and sweeping go through memory in order.

/// A table index with part of its content's hash, which is never 0.
#[derive(Clone, Copy, Default)]
struct Interned {
    hash: u32,
    index: u32,
}

const LEAST_PLACES: usize = 64;

#[derive(Default)]
pub(super) struct Shard {
    /// Empty, or at most five eighths full.
    places: Vec<Interned>,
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
        let place = self.probe(hash, |found| found.hash == hash && is_wanted(found.index));
        if self.places[place].hash == 0 {
            self.places[place] = Interned { hash, index: add() };
            self.count += 1;
        }
        self.places[place].index
    }

    /// The first place from a hash's own on that is empty or wanted.
    #[inline(always)]
    fn probe(&self, hash: u32, is_wanted: impl Fn(Interned) -> bool) -> usize {
        let mut place = ((u64::from(hash) * self.places.len() as u64) >> 32) as usize;
        while self.places[place].hash != 0 && !is_wanted(self.places[place]) {
            place = if place + 1 == self.places.len() { 0 } else { place + 1 };
        }
        place
    }

    /// Keeps the indices for which `moved` gives a new one, with room for `more` besides.
    pub fn sweep(&mut self, more: usize, moved: impl Fn(u32) -> Option<u32>) {
        let kept =
            self.places.iter().filter(|old| old.hash != 0 && moved(old.index).is_some()).count();
        self.rebuild(kept + more.min((self.count - kept) * 5 / 4), moved);
    }

    #[cold]
    #[inline(never)]
    fn rebuild(&mut self, room: usize, moved: impl Fn(u32) -> Option<u32>) {
        let places = vec![Interned::default(); (room * 8 / 5 + 1).max(LEAST_PLACES)];
        self.count = 0;
        for Interned { hash, index } in std::mem::replace(&mut self.places, places) {
            if let Some(index) = (hash != 0).then(|| moved(index)).flatten() {
                let place = self.probe(hash, |_| false);
                (self.places[place], self.count) = (Interned { hash, index }, self.count + 1);
            }
        }
    }
}
