//! Decimals: exact numbers that remember how many digits follow their point.
//!
//! Sums, differences, products and natural powers of decimals and integers are exact. Only a
//! quotient or an explicit change of scale rounds, and halves then go to the even digit.

use std::cmp::Ordering;
use std::fmt::{self, Display, Formatter};
use std::sync::Arc;

use dashu_int::UBig;
use dashu_int::ops::{BitTest, DivRem, EstimatedLog2, UnsignedAbs};

use super::{ArithError, Context, Evaluated, IBig, Number, Rational, Relaxed, Work};

/// The number `digits / 10^scale`. `1.10d` and `1.1d` are equal in value, but not identical.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Decimal {
    pub digits: IBig,
    pub scale: usize,
}

fn ten_to(power: usize) -> IBig {
    IBig::from(10).pow(power)
}

/// At least the bits that so many digits take.
fn bits_of(digits: usize) -> usize {
    digits.saturating_mul(10) / 3
}

/// The integer nearest to a quotient, with halves going to the even one.
fn rounded_quotient(dividend: &IBig, divisor: &IBig) -> IBig {
    let (quotient, remainder) = dividend.div_rem(divisor);
    match (remainder.unsigned_abs() << 1).cmp(&divisor.unsigned_abs()) {
        Ordering::Less => quotient,
        Ordering::Equal if !(&quotient).unsigned_abs().bit(0) => quotient,
        _ => quotient + dividend.signum() * divisor.signum(),
    }
}

impl Decimal {
    /// Reads an optional sign, digits, and perhaps a point and more digits.
    pub fn parse(text: &str) -> Option<Decimal> {
        let unsigned = text.strip_prefix(['-', '+']).unwrap_or(text);
        let (whole, fraction) = unsigned
            .split_once('.')
            .map_or((unsigned, None), |(whole, fraction)| (whole, Some(fraction)));
        let is_digits =
            |part: &str| !part.is_empty() && part.bytes().all(|byte| byte.is_ascii_digit());
        if !is_digits(whole) || !fraction.is_none_or(is_digits) {
            return None;
        }
        let fraction = fraction.unwrap_or_default();
        let digits = IBig::from(UBig::from_str_radix(&[whole, fraction].concat(), 10).ok()?);
        Some(Decimal {
            digits: if text.starts_with('-') { -digits } else { digits },
            scale: fraction.len(),
        })
    }

    pub fn negated(&self) -> Decimal {
        Decimal { digits: -&self.digits, scale: self.scale }
    }

    pub(super) fn to_rational(&self) -> Rational {
        Rational::from_parts_signed(self.digits.clone(), ten_to(self.scale))
    }

    pub(super) fn unreduced(&self) -> Relaxed {
        Relaxed::from_parts_signed(self.digits.clone(), ten_to(self.scale))
    }

    /// What [`Self::to_rational`] takes.
    pub(super) fn reducing(&self) -> Work {
        Work::common_divisor(self.digits.bit_len(), bits_of(self.scale))
    }

    /// About how many bits it takes as a fraction.
    pub(super) fn bits(&self) -> usize {
        self.digits.bit_len().saturating_add(bits_of(self.scale))
    }

    /// Its digits at a scale that is not smaller.
    fn at_scale(&self, scale: usize) -> IBig {
        &self.digits * ten_to(scale - self.scale)
    }

    pub(super) fn add(&self, other: &Decimal) -> Decimal {
        let scale = self.scale.max(other.scale);
        Decimal { digits: self.at_scale(scale) + other.at_scale(scale), scale }
    }

    pub(super) fn subtract(&self, other: &Decimal) -> Decimal {
        self.add(&other.negated())
    }

    pub(super) fn multiply(&self, other: &Decimal) -> Decimal {
        Decimal { digits: &self.digits * &other.digits, scale: self.scale + other.scale }
    }

    /// The quotient by a decimal that is not zero, to the significant digits that the flags ask
    /// for, or to a whole number if that has more. Zeros at its end are dropped, down to the scale
    /// that the operands suggest.
    pub(super) fn divide(&self, other: &Decimal, context: &Context) -> Evaluated {
        let wanted = context.flags.decimal_digits.max(1);
        let bits = (self.bits() + other.bits()).saturating_add(bits_of(wanted));
        context.reserve(bits)?;
        context.afford(Work::long_division(bits))?;
        let (least_scale, common) =
            (self.scale.saturating_sub(other.scale), self.scale.max(other.scale));
        let (dividend, divisor) = (self.at_scale(common), other.at_scale(common));
        if dividend.is_zero() {
            return Ok(Decimal { digits: dividend, scale: least_scale }.into());
        }
        // The quotient's first digit is `leading` places before the point.
        let (above, below) = ((&dividend).unsigned_abs(), (&divisor).unsigned_abs());
        let mut leading =
            above.ilog(&UBig::from(10u8)) as isize - below.ilog(&UBig::from(10u8)) as isize;
        let shifted = |value: &UBig, places: isize| value * ten_to(places.max(0).unsigned_abs());
        leading += isize::from(shifted(&above, -leading) >= shifted(&below, leading));
        let scale = wanted.saturating_add_signed(-leading);
        let mut quotient =
            Decimal { digits: rounded_quotient(&(dividend * ten_to(scale)), &divisor), scale };
        let mut step = scale.next_power_of_two();
        while step > 0 {
            if quotient.scale >= least_scale + step {
                let (digits, remainder) = (&quotient.digits).div_rem(ten_to(step));
                if remainder.is_zero() {
                    quotient = Decimal { digits, scale: quotient.scale - step };
                }
            }
            step /= 2;
        }
        Ok(quotient.into())
    }

    pub(super) fn power(&self, exponent: &IBig, context: &Context) -> Evaluated {
        let times = usize::try_from(exponent.unsigned_abs()).map_err(|_| ArithError::TooLarge)?;
        let bits = f64::from(self.digits.log2_bounds().1.max(1.0)) + bits_of(self.scale) as f64;
        let bits = (bits * times as f64) as usize;
        context.reserve(bits)?;
        context.afford(Work::long_division(bits))?;
        let power = Decimal { digits: self.digits.pow(times), scale: self.scale * times };
        if *exponent >= IBig::ZERO {
            Ok(power.into())
        } else {
            super::basic::divide(&Number::Int(1), &power.into(), context)
        }
    }
}

impl From<Decimal> for Number {
    fn from(decimal: Decimal) -> Number {
        Number::Decimal(Arc::new(decimal))
    }
}

impl Display for Decimal {
    fn fmt(&self, out: &mut Formatter) -> fmt::Result {
        let (sign, digits) = (
            if self.digits < IBig::ZERO { "-" } else { "" },
            (&self.digits).unsigned_abs().to_string(),
        );
        let digits = "0".repeat((self.scale + 1).saturating_sub(digits.len())) + &digits;
        let (whole, fraction) = digits.split_at(digits.len() - self.scale);
        write!(out, "{sign}{whole}{}{fraction}d", if fraction.is_empty() { "" } else { "." })
    }
}

/// Both operands as decimals, if one is a decimal and the other a decimal or an integer.
pub(super) fn operands(x: &Number, y: &Number) -> Option<(Arc<Decimal>, Arc<Decimal>)> {
    let exact = |number: &Number| match number {
        Number::Decimal(decimal) => Some(decimal.clone()),
        _ => Some(Arc::new(Decimal { digits: number.integer().ok()?.into_owned(), scale: 0 })),
    };
    if matches!(x, Number::Decimal(_)) || matches!(y, Number::Decimal(_)) {
        exact(x).zip(exact(y))
    } else {
        None
    }
}

/// `decimal/1`: a float gives the fewest digits that identify it, and a fraction is divided out.
pub(super) fn convert(x: &Number, context: &Context) -> Evaluated {
    let whole = |digits: IBig| Decimal { digits, scale: 0 };
    match x {
        Number::Decimal(_) => Ok(x.clone()),
        Number::Float(float) => {
            Decimal::parse(&float.to_string()).map(Number::from).ok_or(ArithError::UNDEFINED)
        }
        Number::Rational(ratio) => whole(ratio.numerator().clone())
            .divide(&whole(ratio.denominator().clone().into()), context),
        _ => Ok(whole(x.integer()?.into_owned()).into()),
    }
}

/// `decimal/2`: the nearest decimal with so many digits after its point.
pub(super) fn with_scale(x: &Number, places: &Number, context: &Context) -> Evaluated {
    let scale =
        usize::try_from(&*super::integer::natural(places)?).map_err(|_| ArithError::TooLarge)?;
    let bits = bits_of(scale).saturating_add(x.bits());
    context.reserve(bits)?;
    context.afford(Work::long_division(bits))?;
    let x = if x.is_float() { &convert(x, context)? } else { x };
    let value = x.unreduced().ok_or(ArithError::UNDEFINED)?;
    let digits =
        rounded_quotient(&(value.numerator() * ten_to(scale)), value.denominator().as_ibig());
    Ok(Decimal { digits, scale }.into())
}
