//! Integers of any size, with the two infinities that bound domains.

use std::cmp::Ordering;
use std::ops::{Add, Mul, Neg, Sub};

use binwam_term::number::{IBig, Number};
use binwam_term::{Cell, Symbols, atoms};
use dashu_int::ops::{BitTest, UnsignedAbs};

/// Invariant: `Big` never fits an `i64`.
#[derive(Clone, PartialEq, Eq, Debug)]
pub enum Int {
    Inf,
    Small(i64),
    Big(IBig),
    Sup,
}

use Int::{Big, Inf, Small, Sup};

pub const ZERO: Int = Small(0);
pub const ONE: Int = Small(1);
pub const MINUS_ONE: Int = Small(-1);

impl From<IBig> for Int {
    fn from(big: IBig) -> Int {
        i64::try_from(&big).map_or(Big(big), Small)
    }
}

impl Int {
    /// An integer, `inf` or `sup`, dereferenced.
    #[inline]
    pub fn of_bound(cell: Cell, symbols: &Symbols) -> Option<Int> {
        match cell {
            atoms::INF => Some(Inf),
            atoms::SUP => Some(Sup),
            _ => Int::of(cell, symbols),
        }
    }

    /// An integer, dereferenced.
    #[inline]
    pub fn of(cell: Cell, symbols: &Symbols) -> Option<Int> {
        if let Some(value) = cell.as_small() {
            return Some(Small(value));
        }
        match cell.is_integer().then(|| symbols.number(cell))?? {
            Number::Int(value) => Some(Small(value)),
            Number::Big(big) => Some(Big(IBig::clone(&big))),
            _ => None,
        }
    }

    pub fn cell(&self, symbols: &Symbols) -> Cell {
        match self {
            Inf => atoms::INF,
            Small(value) => symbols.integer(*value),
            Big(big) => symbols.number_cell(big.clone().into()),
            Sup => atoms::SUP,
        }
    }

    /// The value of one that is finite.
    pub fn big(&self) -> IBig {
        match self {
            Small(value) => IBig::from(*value),
            Big(big) => big.clone(),
            Inf | Sup => unreachable!("an infinity has no digits"),
        }
    }

    #[inline]
    pub fn is_finite(&self) -> bool {
        !matches!(self, Inf | Sup)
    }

    #[inline]
    pub fn is_unit(&self) -> bool {
        matches!(self, Small(1 | -1))
    }

    pub fn is_odd(&self) -> bool {
        self.modulo(&Small(2)) == ONE
    }

    #[inline]
    pub fn sign(&self) -> i64 {
        match self {
            Inf => -1,
            Small(value) => value.signum(),
            Big(big) if *big < IBig::ZERO => -1,
            Big(_) | Sup => 1,
        }
    }

    pub fn abs(&self) -> Int {
        if self.sign() < 0 { -self } else { self.clone() }
    }

    /// The length of the magnitude; 0 for an infinity.
    pub fn bits(&self) -> usize {
        match self {
            Small(value) => (64 - value.unsigned_abs().leading_zeros()) as usize,
            Big(big) => big.unsigned_abs().bit_len(),
            Inf | Sup => 0,
        }
    }

    fn infinity(sign: i64) -> Int {
        match sign {
            0 => ZERO,
            ..0 => Inf,
            _ => Sup,
        }
    }

    /// The quotient towards zero. The divisor is not 0.
    pub fn div_truncate(&self, divisor: &Int) -> Int {
        match (self, divisor) {
            (Small(a), Small(b)) if *a != i64::MIN => Small(a / b),
            (Inf | Sup, _) => Int::infinity(self.sign() * divisor.sign()),
            (_, Inf | Sup) => ZERO,
            _ => (self.big() / divisor.big()).into(),
        }
    }

    pub fn div_floor(&self, divisor: &Int) -> Int {
        let quotient = self.div_truncate(divisor);
        let is_above = self.sign() * divisor.sign() < 0 && &quotient * divisor != *self;
        if is_above { &quotient - &ONE } else { quotient }
    }

    pub fn div_ceil(&self, divisor: &Int) -> Int {
        -&(-self).div_floor(divisor)
    }

    /// The remainder with the sign of the divisor. Both are finite.
    pub fn modulo(&self, divisor: &Int) -> Int {
        self - &(&self.div_floor(divisor) * divisor)
    }

    pub fn gcd(&self, other: &Int) -> Int {
        let (mut a, mut b) = (self.abs(), other.abs());
        while b != ZERO {
            (b, a) = (a.modulo(&b), b);
        }
        a
    }

    /// The power to an exponent that is not negative, unless it is infinite or may have more bits than
    /// `most`. The exponent of -1 is finite.
    pub fn power(&self, exponent: &Int, most: usize) -> Option<Int> {
        match (self, exponent) {
            (_, Small(0)) | (Small(1), _) => Some(ONE),
            (Small(0), _) => Some(ZERO),
            (Small(-1), _) => Some(if exponent.is_odd() { MINUS_ONE } else { ONE }),
            (Small(_) | Big(_), &Small(exponent)) => {
                let exponent = usize::try_from(exponent).ok()?;
                (self.bits().checked_mul(exponent)? <= most)
                    .then(|| self.big().pow(exponent).into())
            }
            _ => None,
        }
    }

    /// The root of one that is not negative, rounded down. The degree is positive.
    pub fn root(&self, degree: &Int) -> Int {
        match (self, degree) {
            (Sup | Small(0), _) | (_, Small(1)) => self.clone(),
            (_, &Small(degree)) if (degree as usize) < self.bits() => {
                IBig::from(self.big().unsigned_abs().nth_root(degree as usize)).into()
            }
            _ => ONE,
        }
    }

    /// The logarithm of one that is positive, rounded down. The base is finite, and at least 2.
    pub fn logarithm(&self, base: &Int) -> Int {
        match self {
            Sup => Sup,
            _ => Small(self.big().unsigned_abs().ilog(&base.big().unsigned_abs()) as i64),
        }
    }
}

impl Ord for Int {
    #[inline]
    fn cmp(&self, other: &Int) -> Ordering {
        let rank = |int: &Int| match int {
            Small(_) => 0,
            Big(_) => int.sign(),
            Inf | Sup => 2 * int.sign(),
        };
        match (self, other) {
            (Small(a), Small(b)) => a.cmp(b),
            (Big(a), Big(b)) => a.cmp(b),
            _ => rank(self).cmp(&rank(other)),
        }
    }
}

impl PartialOrd for Int {
    #[inline]
    fn partial_cmp(&self, other: &Int) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl Neg for &Int {
    type Output = Int;

    #[inline]
    fn neg(self) -> Int {
        match self {
            Inf => Sup,
            Sup => Inf,
            Small(value) if *value != i64::MIN => Small(-value),
            _ => (-self.big()).into(),
        }
    }
}

/// Of two opposite infinities, the first wins.
impl Add for &Int {
    type Output = Int;

    #[inline]
    fn add(self, other: &Int) -> Int {
        match (self, other) {
            (Small(a), Small(b)) => {
                a.checked_add(*b).map_or_else(|| Big(self.big() + other.big()), Small)
            }
            (Inf | Sup, _) => self.clone(),
            (_, Inf | Sup) => other.clone(),
            _ => (self.big() + other.big()).into(),
        }
    }
}

impl Sub for &Int {
    type Output = Int;

    #[inline]
    fn sub(self, other: &Int) -> Int {
        self + &-other
    }
}

/// Zero times an infinity is zero.
impl Mul for &Int {
    type Output = Int;

    #[inline]
    fn mul(self, other: &Int) -> Int {
        match (self, other) {
            (Small(a), Small(b)) => {
                a.checked_mul(*b).map_or_else(|| Big(self.big() * other.big()), Small)
            }
            (Inf | Sup, _) | (_, Inf | Sup) => Int::infinity(self.sign() * other.sign()),
            _ => (self.big() * other.big()).into(),
        }
    }
}
