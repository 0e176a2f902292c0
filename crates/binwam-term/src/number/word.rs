//! Division of a big integer by a small one, without a division for each word.
//!
//! Dividing word by word is a chain of slow steps, each waiting for the one before. Here the
//! remainder comes from multiplying a block of words by the residues of their place values, all at
//! once. Less its remainder, the dividend divides exactly, which takes two multiplications a word.

use dashu_int::{DoubleWord, UBig, Word};

use super::IBig;

const BLOCK: usize = 8;

/// Below this divisor, the `BLOCK + 2` products of one step add up within a double word.
const DIVISOR_LIMIT: Word = Word::MAX / (BLOCK as Word + 2);

/// The divisor's one word, if it is small enough and the dividend long enough to gain here.
fn small_divisor(dividend: &[Word], divisor: &IBig) -> Option<Word> {
    match *divisor.as_sign_words().1 {
        [divisor] if divisor < DIVISOR_LIMIT && dividend.len() >= 3 * BLOCK => Some(divisor),
        _ => None,
    }
}

/// `dividend % divisor`, or `None` if the general method suits these operands better.
pub(super) fn remainder(dividend: &IBig, divisor: &IBig) -> Option<IBig> {
    let (sign, words) = dividend.as_sign_words();
    Some(IBig::from_parts(sign, residue(words, small_divisor(words, divisor)?).into()))
}

/// `dividend / divisor`, or `None` if the general method suits these operands better.
pub(super) fn quotient(dividend: &IBig, divisor: &IBig) -> Option<IBig> {
    let (sign, words) = dividend.as_sign_words();
    let small = small_divisor(words, divisor)?;
    let twos = small.trailing_zeros();
    let odd = small >> twos;
    let inverse = inverse(odd);
    let mut owed = residue(words, odd);
    let exact = words.iter().map(|word| {
        let (difference, borrowed) = word.overflowing_sub(owed);
        let digit = difference.wrapping_mul(inverse);
        let product = DoubleWord::from(digit) * DoubleWord::from(odd);
        owed = (product >> Word::BITS) as Word + Word::from(borrowed);
        digit
    });
    let magnitude = UBig::from_words(&exact.collect::<Vec<_>>()) >> twos as usize;
    Some(IBig::from_parts(sign * divisor.sign(), magnitude))
}

/// The word whose wrapping product with `odd` is one. An odd word is its own inverse in the three
/// lowest bits, and each step of Newton's method doubles the bits that are right.
fn inverse(odd: Word) -> Word {
    (0..5).fold(odd, |guess, _| guess.wrapping_mul(Word::wrapping_sub(2, odd.wrapping_mul(guess))))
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
