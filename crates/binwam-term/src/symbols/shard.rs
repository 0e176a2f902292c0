//! One shard of the interning table: a hash set of table indices.

use hashbrown::HashTable;

/// A table index with part of its content's hash, so that a probe seldom reads the table.
#[derive(Clone, Copy)]
struct Interned {
    index: u32,
    hash: u32,
}

#[inline(always)]
fn spread(hash: u32) -> u64 {
    u64::from(hash) << 32 | u64::from(hash)
}

#[derive(Default)]
pub(super) struct Shard(HashTable<Interned>);

impl Shard {
    /// The index that `is_wanted`, or else the one that `add` gives.
    #[inline(always)]
    pub fn find_or_add(
        &mut self,
        hash: u32,
        is_wanted: impl Fn(u32) -> bool,
        add: impl FnOnce() -> u32,
    ) -> u32 {
        let matches = |found: &Interned| found.hash == hash && is_wanted(found.index);
        if let Some(found) = self.0.find(spread(hash), matches) {
            return found.index;
        }
        let index = add();
        self.0.insert_unique(spread(hash), Interned { index, hash }, |old| spread(old.hash));
        index
    }

    /// Keeps the indices for which `moved` gives a new one.
    pub fn sweep(&mut self, moved: impl Fn(u32) -> Option<u32>) {
        self.0.retain(|old| moved(old.index).inspect(|&index| old.index = index).is_some());
    }

    /// As `sweep`, where most go. Emptying and refilling leaves no tombstones for later probes to
    /// wade through. There stays room for `more`.
    pub fn refill(&mut self, more: usize, moved: impl Fn(u32) -> Option<u32>) {
        let before = self.0.len();
        let renewed = |old: Interned| Some(Interned { index: moved(old.index)?, ..old });
        let kept: Vec<Interned> = self.0.drain().filter_map(renewed).collect();
        self.0.shrink_to(before.min(2 * kept.len() + more), |old| spread(old.hash));
        for own in kept {
            self.0.insert_unique(spread(own.hash), own, |old| spread(old.hash));
        }
    }
}
