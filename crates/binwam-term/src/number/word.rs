//! The remainder of a big integer by a small one, without a division for each word.
//!
//! Dividing word by word is a chain in which each step waits for the one before. Here a block of
//! words is instead multiplied by the residues of their place values, all at once.

use dashu_int::{DoubleWord, Word};

use super::IBig;

const BLOCK: usize = 8;

/// Below this divisor, the `BLOCK + 2` products of one step add up within a double word.
const DIVISOR_LIMIT: Word = Word::MAX / (BLOCK as Word + 2);

/// `dividend % divisor`, if the one is long enough and the other small enough to gain by it.
pub(super) fn remainder(dividend: &IBig, divisor: &IBig) -> Option<IBig> {
    let (sign, words) = dividend.as_sign_words();
    match *divisor.as_sign_words().1 {
        [divisor] if divisor < DIVISOR_LIMIT && words.len() >= 3 * BLOCK => {
            Some(IBig::from_parts(sign, residue(words, divisor).into()))
        }
        _ => None,
    }
}

fn residue(words: &[Word], divisor: Word) -> Word {
    let reduce = |value: DoubleWord| (value % DoubleWord::from(divisor)) as Word;
    let append = |high: Word, low: &Word| {
        reduce(DoubleWord::from(high) << Word::BITS | DoubleWord::from(*low))
    };
    let mut places = [1; BLOCK + 2];
    for index in 1..places.len() {
        places[index] = append(places[index - 1], &0);
    }
    let weigh = |word: Word, place: usize| DoubleWord::from(word) * DoubleWord::from(places[place]);

    let (blocks, top) = words.as_chunks::<BLOCK>();
    // Congruent to the words seen so far, from the most significant down.
    let mut sum = DoubleWord::from(top.iter().rev().fold(0, append));
    for block in blocks.iter().rev() {
        let fresh: DoubleWord = (0..BLOCK).map(|place| weigh(block[place], place)).sum();
        sum = fresh + weigh(sum as Word, BLOCK) + weigh((sum >> Word::BITS) as Word, BLOCK + 1);
    }
    reduce(sum)
}
