//! How long one operation on big numbers takes. Nothing can interrupt it, so a long one should
//! not run on a thread that has to stay responsive.
//!
//! An estimate depends only on the sizes of the operands, in bits. The factors are fitted to `dashu`
//! on one x86-64 core.

use super::Number;

/// An estimated time, in nanoseconds.
#[derive(Clone, Copy, Debug)]
pub struct Work(u64);

const LONG: u64 = 200_000_000;

fn log2(bits: u64) -> u64 {
    (bits | 1).ilog2().into()
}

impl Work {
    /// Multiplying: word by word, or by a transform where that is faster.
    pub(super) fn product(left: usize, right: usize) -> Work {
        let (left, right) = (left as u64, right as u64);
        let by_transform =
            left.saturating_add(right).saturating_mul(log2(left.min(right)).pow(2)) / 55;
        Work(by_transform.min(left.saturating_mul(right) / (64 * 64)))
    }

    pub(super) fn quotient(dividend: usize, divisor: usize) -> Work {
        Work::product(dividend.saturating_sub(divisor), divisor).times(5)
    }

    /// Finding a greatest common divisor, as every operation on fractions does.
    pub(super) fn common_divisor(left: usize, right: usize) -> Work {
        let (longer, shorter) = (left.max(right), left.min(right));
        let steps = (shorter as u64).saturating_pow(2) / 1400;
        Work(steps.saturating_add(Work::quotient(longer, shorter).0))
    }

    /// Raising to a power, given the size of the result without its factors of two.
    pub(super) fn power(result: usize) -> Work {
        Work::product(result / 2, result / 2).times(2)
    }

    pub(super) fn modular_power(exponent: usize, modulus: usize) -> Work {
        Work::product(modulus, modulus).times(3).times(exponent)
    }

    /// Taking a root, or bringing decimals to one scale and dividing them.
    pub(super) fn long_division(bits: usize) -> Work {
        Work::quotient(bits.saturating_mul(2), bits)
    }

    /// Turning a number into digits.
    pub fn writing(number: &Number) -> Work {
        Work(log2(number.bits() as u64).pow(2) / 4).times(number.bits())
    }

    fn times(self, count: usize) -> Work {
        Work(self.0.saturating_mul(count as u64))
    }

    pub fn is_long(self) -> bool {
        self.0 > LONG
    }
}
