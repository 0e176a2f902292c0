//! The functions on integers alone: division, bits and divisors.
//!
//! Negative integers behave as two's complement with endless leading ones. Types are checked,
//! from left to right, before values.

use std::borrow::Cow;

use dashu_int::ops::{BitTest, DivRem, Gcd, UnsignedAbs};
use dashu_int::{UBig, Word};

use super::{ArithError, Context, Evaluated, IBig, Number, Work, basic, word};

type Operand<'a> = Cow<'a, IBig>;

fn division_operands<'a>(
    x: &'a Number,
    y: &'a Number,
    context: &Context,
) -> Result<(Operand<'a>, Operand<'a>), ArithError> {
    let operands = (x.integer()?, y.integer()?);
    if y.is_zero() {
        return Err(ArithError::ZERO_DIVISOR);
    }
    context.afford(Work::quotient(x.bits(), y.bits())).map(|()| operands)
}

/// `//`: rounds toward zero.
pub(super) fn divide(x: &Number, y: &Number, context: &Context) -> Evaluated {
    if let (Number::Int(x), Number::Int(y)) = (x, y)
        && let Some(quotient) = x.checked_div(*y)
    {
        return Ok(Number::Int(quotient));
    }
    let (dividend, divisor) = division_operands(x, y, context)?;
    Ok(word::quotient(&dividend, &divisor).unwrap_or_else(|| &*dividend / &*divisor).into())
}

/// `div`: rounds down.
pub(super) fn floor_divide(x: &Number, y: &Number, context: &Context) -> Evaluated {
    let (dividend, divisor) = division_operands(x, y, context)?;
    let (quotient, remainder) = (&*dividend).div_rem(&*divisor);
    let was_rounded_up = !remainder.is_zero() && x.is_negative() != y.is_negative();
    Ok(if was_rounded_up { quotient - IBig::ONE } else { quotient }.into())
}

/// `rem`: has the sign of the dividend.
pub(super) fn remainder(x: &Number, y: &Number, context: &Context) -> Evaluated {
    if let (Number::Int(x), Number::Int(y)) = (x, y)
        && let Some(remainder) = x.checked_rem(*y)
    {
        return Ok(Number::Int(remainder));
    }
    let (dividend, divisor) = division_operands(x, y, context)?;
    Ok(word::remainder(&dividend, &divisor).unwrap_or_else(|| &*dividend % &*divisor).into())
}

/// `mod`: has the sign of the divisor.
pub(super) fn modulo(x: &Number, y: &Number, context: &Context) -> Evaluated {
    let remainder = remainder(x, y, context)?;
    if remainder.is_zero() || remainder.is_negative() == y.is_negative() {
        return Ok(remainder);
    }
    Ok((&*remainder.integer()? + &*y.integer()?).into())
}

/// The direction of a shift by a positive distance.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Toward {
    Left,
    Right,
}

pub(super) fn shift(x: &Number, y: &Number, toward: Toward, context: &Context) -> Evaluated {
    let value = x.integer()?;
    let distance = usize::try_from((&*y.integer()?).unsigned_abs()).unwrap_or(usize::MAX);
    if value.is_zero() {
        Ok(Number::Int(0))
    } else if (toward == Toward::Left) != y.is_negative() {
        context.reserve(value.bit_len().saturating_add(distance))?;
        Ok((&*value << distance).into())
    } else if distance > x.bits() {
        Ok(Number::Int(-i64::from(x.is_negative())))
    } else {
        Ok((&*value >> distance).into())
    }
}

pub(super) fn bitwise(
    x: &Number,
    y: &Number,
    small: impl Fn(i64, i64) -> i64,
    big: impl Fn(&IBig, &IBig) -> IBig,
) -> Evaluated {
    match (x, y) {
        (Number::Int(x), Number::Int(y)) => Ok(Number::Int(small(*x, *y))),
        _ => Ok(big(&*x.integer()?, &*y.integer()?).into()),
    }
}

pub(super) fn bit_not(x: &Number) -> Evaluated {
    Ok((!&*x.integer()?).into())
}

/// The operand of a function on the integers from zero up.
pub(super) fn natural(x: &Number) -> Result<Cow<'_, UBig>, ArithError> {
    unsigned(x)?.ok_or_else(|| ArithError::Domain("not_less_than_zero", x.clone()))
}

/// The operand of a function on the integers from one up.
pub(super) fn positive(x: &Number) -> Result<Cow<'_, UBig>, ArithError> {
    let value = unsigned(x)?.filter(|value| !value.is_zero());
    value.ok_or_else(|| ArithError::Domain("not_less_than_one", x.clone()))
}

fn unsigned(x: &Number) -> Result<Option<Cow<'_, UBig>>, ArithError> {
    Ok(match x.integer()? {
        Cow::Borrowed(value) => value.as_ubig().map(Cow::Borrowed),
        Cow::Owned(value) => UBig::try_from(value).ok().map(Cow::Owned),
    })
}

pub(super) fn msb(x: &Number) -> Evaluated {
    Ok(Number::Int(positive(x)?.bit_len() as i64 - 1))
}

pub(super) fn lsb(x: &Number) -> Evaluated {
    Ok(Number::Int(positive(x)?.trailing_zeros().unwrap_or(0) as i64))
}

pub(super) fn popcount(x: &Number) -> Evaluated {
    Ok(Number::Int(natural(x)?.count_ones() as i64))
}

pub(super) fn get_bit(x: &Number, y: &Number) -> Evaluated {
    x.integer().and(y.integer())?;
    let (value, index) = (natural(x)?, natural(y)?);
    Ok(Number::Int(usize::try_from(&*index).is_ok_and(|index| value.bit(index)).into()))
}

pub(super) fn gcd(x: &Number, y: &Number, context: &Context) -> Evaluated {
    let (left, right) = (x.integer()?, y.integer()?);
    if left.is_zero() && right.is_zero() {
        return Ok(Number::Int(0));
    }
    context.afford(Work::common_divisor(x.bits(), y.bits()))?;
    Ok(IBig::from((&*left).gcd(&*right)).into())
}

pub(super) fn lcm(x: &Number, y: &Number, context: &Context) -> Evaluated {
    let common = gcd(x, y, context)?;
    if common.is_zero() {
        return Ok(common);
    }
    Ok(basic::abs(&basic::multiply(&divide(x, &common, context)?, y, context)?))
}

/// An integer from zero up to `x`, which is left out. Each is equally likely.
pub(super) fn random(x: &Number, context: &mut Context) -> Evaluated {
    let bound = positive(x)?;
    if let Number::Int(bound) = x {
        return Ok(Number::Int(context.random.i64(0..*bound)));
    }
    loop {
        let words: Vec<Word> =
            bound.as_words().iter().map(|_| context.random.u64(..) as Word).collect();
        let mut candidate = UBig::from_words(&words);
        candidate.clear_high_bits(bound.bit_len());
        if candidate < *bound {
            return Ok(IBig::from(candidate).into());
        }
    }
}
