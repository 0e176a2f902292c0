//! The set that finds a symbol by its content: open addressing, one word a symbol.
//!
//! ```text
//! | 32 bits of the content's hash, the lowest set | table index |      0 is a vacancy
//! ```
//!
//! Threads add to it side by side, each with one compare-and-swap, so a new symbol costs one cache
//! line. The hash's high bits choose the place, so rebuilding writes in order.
//!
//! Invariant: a word changes only from vacant to taken, and every addition has been paid for with
//! [`Interned::lend_room`], so a probe always ends at a vacancy.

use std::sync::atomic::Ordering::{Acquire, Relaxed, Release};
use std::sync::atomic::{AtomicU64, AtomicUsize};

/// The additions that one loan allows.
const LOAN: usize = 128;
const LEAST_ROOM: usize = 8 * LOAN;

pub(super) struct Interned {
    words: Box<[AtomicU64]>,
    /// How many more additions may be lent.
    room: AtomicUsize,
}

/// Where a probe for a content ended without finding it.
pub(super) struct Vacancy {
    tag: u32,
    place: usize,
}

#[inline(always)]
fn word_of(tag: u32, index: u32) -> u64 {
    u64::from(tag) << 32 | u64::from(index)
}

#[inline(always)]
fn tag_of(word: u64) -> u32 {
    (word >> 32) as u32
}

impl Default for Interned {
    fn default() -> Interned {
        Interned::with_room(LEAST_ROOM)
    }
}

impl Interned {
    /// It is at most two thirds full.
    fn with_room(room: usize) -> Interned {
        // SAFETY: zero is a valid `AtomicU64`.
        let mut words: Box<[AtomicU64]> =
            unsafe { Box::new_zeroed_slice(room + room / 2).assume_init() };
        crate::prefer_huge_pages(words.as_mut_ptr().cast(), size_of_val(&*words));
        Interned { words, room: AtomicUsize::new(room) }
    }

    #[inline(always)]
    fn home(&self, tag: u32) -> usize {
        ((u128::from(word_of(tag, 0)) * self.words.len() as u128) >> 64) as usize
    }

    #[inline(always)]
    fn after(&self, place: usize) -> usize {
        if place + 1 == self.words.len() { 0 } else { place + 1 }
    }

    /// The index that `is_wanted`, among those of contents with this hash.
    #[inline(always)]
    pub fn find(&self, hash: u64, is_wanted: impl Fn(u32) -> bool) -> Result<u32, Vacancy> {
        let tag = tag_of(hash) | 1;
        self.probe(tag, self.home(tag), is_wanted)
    }

    #[inline(always)]
    fn probe(
        &self,
        tag: u32,
        mut place: usize,
        is_wanted: impl Fn(u32) -> bool,
    ) -> Result<u32, Vacancy> {
        loop {
            match self.words[place].load(Acquire) {
                0 => return Err(Vacancy { tag, place }),
                word if tag_of(word) == tag && is_wanted(word as u32) => return Ok(word as u32),
                _ => place = self.after(place),
            }
        }
    }

    /// Adds `index` and gives it, unless another thread has meanwhile added one that `is_wanted`.
    #[inline(always)]
    pub fn add(&self, mut vacancy: Vacancy, index: u32, is_wanted: impl Fn(u32) -> bool) -> u32 {
        let word = word_of(vacancy.tag, index);
        while self.words[vacancy.place].compare_exchange(0, word, Release, Relaxed).is_err() {
            std::hint::cold_path();
            match self.probe(vacancy.tag, vacancy.place, &is_wanted) {
                Ok(rival) => return rival,
                Err(further) => vacancy = further,
            }
        }
        index
    }

    /// A number of additions that the caller may make. It is 0 if the set must be rebuilt first.
    #[cold]
    pub fn lend_room(&self) -> usize {
        self.room.fetch_update(Relaxed, Relaxed, |room| room.checked_sub(LOAN)).map_or(0, |_| LOAN)
    }

    pub fn is_full(&self) -> bool {
        self.room.load(Relaxed) < LOAN
    }

    /// Keeps the indices for which `moved` gives a new one, and ends all loans. There is then room
    /// for as many in all as `wanted` gives for the numbers before and after.
    pub fn rebuild(
        &mut self,
        moved: impl Fn(u32) -> Option<u32>,
        wanted: impl FnOnce(usize, usize) -> usize,
    ) {
        let mut old = std::mem::take(&mut self.words);
        let (mut before, mut kept) = (0, 0);
        // Without a branch, which would be guessed wrong half the time.
        for place in 0..old.len() {
            let word = *old[place].get_mut();
            *old[before].get_mut() = word;
            before += usize::from(word != 0);
        }
        for place in 0..before {
            let word = *old[place].get_mut();
            if let Some(index) = moved(word as u32) {
                *old[kept].get_mut() = word_of(tag_of(word), index);
                kept += 1;
            }
        }
        let (room, had) = (wanted(before, kept).max(kept + LEAST_ROOM), old.len() / 3 * 2);
        if kept < had / 2 && (had / 2..had + had / 8).contains(&room) {
            // Symbols that die young come and go in the same memory, with no page faults.
            let copy = old[..kept].iter_mut().map(|word| AtomicU64::new(*word.get_mut())).collect();
            self.words = std::mem::replace(&mut old, copy);
            self.words.fill_with(AtomicU64::default);
            *self.room.get_mut() = had;
        } else {
            *self = Interned::with_room(room);
        }
        *self.room.get_mut() -= kept;
        for word in old[..kept].iter_mut().map(|word| *word.get_mut()) {
            let mut place = self.home(tag_of(word));
            while *self.words[place].get_mut() != 0 {
                place = self.after(place);
            }
            *self.words[place].get_mut() = word;
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn vacancy(set: &Interned, hash: u64) -> Vacancy {
        set.find(hash, |_| false).expect_err("nothing is wanted")
    }

    #[test]
    fn a_probe_wraps_round_the_end_also_after_rebuilding() {
        let mut set = Interned::default();
        for index in 0..10 {
            assert_eq!(set.add(vacancy(&set, u64::MAX), index, |_| false), index);
        }
        set.rebuild(|index| (index % 2 == 0).then_some(index + 100), |_, kept| kept);
        let found: Vec<u32> =
            (0..200).filter_map(|index| set.find(u64::MAX, |own| own == index).ok()).collect();
        assert_eq!(found, [100, 102, 104, 106, 108]);
    }

    #[test]
    fn of_two_that_saw_one_vacancy_the_second_takes_the_first_if_it_is_equal() {
        let set = Interned::default();
        let [first, equal, other] = [(); 3].map(|()| vacancy(&set, 0));
        assert_eq!(set.add(first, 0, |_| false), 0);
        assert_eq!(set.add(equal, 1, |own| own == 0), 0);
        assert_eq!(set.add(other, 2, |_| false), 2);
        assert!(set.find(0, |own| own == 1).is_err());
        assert_eq!(set.find(0, |own| own == 2).ok(), Some(2));
    }

    #[test]
    fn loans_end_before_the_vacancies_do() {
        let set = Interned::default();
        let lent: usize =
            std::iter::repeat_with(|| set.lend_room()).take_while(|&loan| loan > 0).sum();
        assert!(set.is_full() && lent > 0 && lent < set.words.len());
    }
}
