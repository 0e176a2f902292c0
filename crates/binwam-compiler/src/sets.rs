//! Small sets of registers and of variables.

use std::ops::{BitAnd, BitOr, Sub};

#[derive(Clone, Copy, PartialEq, Eq, Debug)]
pub struct BitSet<const WORDS: usize>([u64; WORDS]);

pub type RegisterSet = BitSet<4>;

impl<const WORDS: usize> BitSet<WORDS> {
    pub const EMPTY: Self = BitSet([0; WORDS]);

    pub fn contains(&self, member: impl Into<usize>) -> bool {
        let member = member.into();
        self.0[member / 64] >> (member % 64) & 1 == 1
    }

    /// Adds a member, and tells whether it is new.
    pub fn insert(&mut self, member: impl Into<usize>) -> bool {
        let member = member.into();
        let new = !self.contains(member);
        self.0[member / 64] |= 1 << (member % 64);
        new
    }

    /// Removes a member, and tells whether it was there.
    pub fn remove(&mut self, member: impl Into<usize>) -> bool {
        let member = member.into();
        let present = self.contains(member);
        self.0[member / 64] &= !(1 << (member % 64));
        present
    }

    pub fn len(&self) -> usize {
        self.0.iter().map(|word| word.count_ones() as usize).sum()
    }

    pub fn is_empty(&self) -> bool {
        *self == Self::EMPTY
    }

    /// The members in ascending order.
    pub fn iter(mut self) -> impl Iterator<Item = usize> {
        let mut word = 0;
        std::iter::from_fn(move || {
            while *self.0.get(word)? == 0 {
                word += 1;
            }
            let bit = self.0[word].trailing_zeros() as usize;
            self.0[word] &= self.0[word] - 1;
            Some(word * 64 + bit)
        })
    }
}

impl<const WORDS: usize, T: Into<usize>> FromIterator<T> for BitSet<WORDS> {
    fn from_iter<I: IntoIterator<Item = T>>(members: I) -> Self {
        let mut set = Self::EMPTY;
        for member in members {
            set.insert(member);
        }
        set
    }
}

impl<const WORDS: usize> BitOr for BitSet<WORDS> {
    type Output = Self;

    fn bitor(self, other: Self) -> Self {
        BitSet(std::array::from_fn(|word| self.0[word] | other.0[word]))
    }
}

impl<const WORDS: usize> BitAnd for BitSet<WORDS> {
    type Output = Self;

    fn bitand(self, other: Self) -> Self {
        BitSet(std::array::from_fn(|word| self.0[word] & other.0[word]))
    }
}

impl<const WORDS: usize> Sub for BitSet<WORDS> {
    type Output = Self;

    fn sub(self, other: Self) -> Self {
        BitSet(std::array::from_fn(|word| self.0[word] & !other.0[word]))
    }
}
