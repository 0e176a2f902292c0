//! The hash of a number's content: equal for identical numbers, and the same in every run.
//!
//! Every big result is hashed when it is interned, so hashing must cost less than the cheapest
//! arithmetic. It takes one multiplication for two words, in four independent lanes.

use dashu_int::Word;

use super::{IBig, Number};

/// The first fractional bits of the square roots of 2, 3, 5, 7 and 11.
const SEEDS: [u64; 4] =
    [0x6a09_e667_f3bc_c908, 0xbb67_ae85_84ca_a73b, 0x3c6e_f372_fe94_f82b, 0xa54f_f53a_5f1d_36f1];
const MULTIPLIER: u64 = 0x510e_527f_ade6_82d1;

impl Number {
    /// A hash of the type and of every bit of the value.
    pub fn content_hash(&self) -> u64 {
        let hash = match self {
            Self::Int(int) => mix(SEEDS[0], *int as u64, 0),
            Self::Float(float) => mix(SEEDS[1], float.to_bits(), 0),
            Self::Big(big) => hash_integer(big),
            Self::Decimal(decimal) => {
                mix(SEEDS[3], hash_integer(&decimal.digits), decimal.scale as u64)
            }
            Self::Rational(ratio) => {
                let denominator = hash_words(ratio.denominator().as_words());
                mix(SEEDS[2], hash_integer(ratio.numerator()), denominator)
            }
        };
        mix(SEEDS[3], hash, 0)
    }
}

/// Stirs two words into `state`, by folding the halves of their full product.
#[inline]
fn mix(state: u64, first: u64, second: u64) -> u64 {
    let product = u128::from(state ^ first) * u128::from(MULTIPLIER ^ second);
    product as u64 ^ (product >> 64) as u64
}

fn hash_integer(integer: &IBig) -> u64 {
    let hash = hash_words(integer.as_sign_words().1);
    if *integer < IBig::ZERO { !hash } else { hash }
}

#[allow(clippy::useless_conversion, reason = "a word has 32 bits on some targets")]
fn hash_words(words: &[Word]) -> u64 {
    let mut lanes = SEEDS;
    let (blocks, rest) = words.as_chunks::<8>();
    for block in blocks {
        for (index, lane) in lanes.iter_mut().enumerate() {
            *lane = mix(*lane, block[2 * index].into(), block[2 * index + 1].into());
        }
    }
    let tail = lanes.into_iter().chain(rest.iter().map(|&word| word.into()));
    tail.fold(words.len() as u64, |hash, word| mix(hash, word, 0))
}
