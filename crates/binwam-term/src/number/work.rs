//! How long one operation on big numbers takes. Nothing can interrupt it, so one that would take
//! too long is refused before it starts.
//!
//! Invariant: an estimate depends only on the sizes of the operands, in bits, so a program is
//! refused on every machine or on none. The factors are fitted to `dashu` on one x86-64 core.

use super::Number;

/// An estimated time, in nanoseconds.
#[derive(Clone, Copy, Debug)]
pub struct Work(u64);

/// Each byte that a result may have buys so many nanoseconds: ten seconds for a gibibyte.
const NANOSECONDS_PER_BYTE: u64 = 10;
/// A smaller limit on memory buys as much time as this one.
const LEAST_BYTES: usize = 1 << 30;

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
    pub fn common_divisor(left: usize, right: usize) -> Work {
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

    /// Turning digits into an integer of so many bits.
    pub fn reading(bits: usize) -> Work {
        Work(log2(bits as u64).pow(2) / 8).times(bits)
    }

    /// Turning a number into digits.
    pub fn writing(number: &Number) -> Work {
        Work::reading(number.bits()).times(2)
    }

    fn times(self, count: usize) -> Work {
        Work(self.0.saturating_mul(count as u64))
    }

    /// Whether it may be done where a result may take so many bytes.
    pub fn is_allowed(self, max_bytes: usize) -> bool {
        self.0 / NANOSECONDS_PER_BYTE <= max_bytes.max(LEAST_BYTES) as u64
    }
}
