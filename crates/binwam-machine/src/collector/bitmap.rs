//! One bit for each cell above a collection's floor.

#[derive(Default)]
pub(super) struct Bitmap(Vec<u64>);

impl Bitmap {
    /// Clears it, with room for positions up to and including `cells`.
    pub fn reset(&mut self, cells: usize) {
        let words = cells / 64 + 1;
        if words > self.0.capacity() {
            // Fresh zeroed memory costs nothing until it is touched.
            self.0 = vec![0; words];
        } else {
            self.0.clear();
            self.0.resize(words, 0);
        }
    }

    #[inline(always)]
    pub fn get(&self, position: usize) -> bool {
        self.0[position / 64] >> (position % 64) & 1 == 1
    }

    /// Sets a bit, and tells whether it was clear.
    #[inline(always)]
    pub fn set(&mut self, position: usize) -> bool {
        let (word, bit) = (&mut self.0[position / 64], 1 << (position % 64));
        let was_clear = *word & bit == 0;
        *word |= bit;
        was_clear
    }

    /// Sets `count` bits, at least one, and tells whether the last was clear.
    #[inline(always)]
    pub fn set_run(&mut self, mut position: usize, mut count: usize) -> bool {
        while position % 64 + count > 64 {
            self.0[position / 64] |= u64::MAX << (position % 64);
            (position, count) = (position / 64 * 64 + 64, position % 64 + count - 64);
        }
        let (word, last) = (&mut self.0[position / 64], 1u64 << (position % 64 + count - 1));
        let was_clear = *word & last == 0;
        *word |= (last << 1).wrapping_sub(1 << (position % 64));
        was_clear
    }

    #[inline(always)]
    pub fn clear(&mut self, position: usize) {
        self.0[position / 64] &= !(1 << (position % 64));
    }

    pub fn words(&self) -> &[u64] {
        &self.0
    }

    pub fn count(&self) -> usize {
        self.count_below(usize::MAX)
    }

    /// To within a word.
    pub fn count_below(&self, position: usize) -> usize {
        self.0
            .iter()
            .take(position / 64)
            .filter(|&&word| word != 0)
            .map(|word| word.count_ones() as usize)
            .sum()
    }
}
