//! The functions that take numbers of every type: the four operations, signs, `min` and `max`.
//!
//! A result is exact unless an operand is a float, or it is a quotient that the flags make one.

use std::cmp::Ordering;

use dashu_int::ops::DivRem;

use super::{ArithError, Context, Evaluated, IBig, Number, Rational, Work, decimal};

/// Defines an operation that works in the wider type of its operands. `$check` is given the sizes
/// of two integers before the work starts.
macro_rules! widening {
    ($name:ident, $operator:tt, $checked:ident, $check:ident) => {
        pub(super) fn $name(x: &Number, y: &Number, context: &Context) -> Evaluated {
            if let (Number::Int(x), Number::Int(y)) = (x, y)
                && let Some(result) = x.$checked(*y)
            {
                Ok(Number::Int(result))
            } else if x.is_float() || y.is_float() {
                context.float(context.promote(x)? $operator context.promote(y)?)
            } else if x.is_integer() && y.is_integer() {
                $check(x.bits(), y.bits(), context)?;
                Ok((&*x.integer()? $operator &*y.integer()?).into())
            } else {
                context.reserve(x.bits() + y.bits())?;
                match decimal::operands(x, y) {
                    Some((x, y)) => {
                        context.afford(Work::long_division(x.bits() + y.bits()))?;
                        Ok(x.$name(&y).into())
                    }
                    None => {
                        context.afford(Work::common_divisor(x.bits(), y.bits()))?;
                        Ok((&*x.rational(context)? $operator &*y.rational(context)?).into())
                    }
                }
            }
        }
    };
}

widening!(add, +, checked_add, check_sum);
widening!(subtract, -, checked_sub, check_sum);
widening!(multiply, *, checked_mul, check_product);

fn check_sum(left: usize, right: usize, context: &Context) -> Result<(), ArithError> {
    context.reserve(left.max(right))
}

fn check_product(left: usize, right: usize, context: &Context) -> Result<(), ArithError> {
    context.reserve(left.saturating_add(right))?;
    context.afford(Work::product(left, right))
}

/// `/`: exact for fractions and for integers that divide evenly, except in ISO mode.
pub(super) fn divide(x: &Number, y: &Number, context: &Context) -> Evaluated {
    if x.is_float() || y.is_float() {
        return divide_floats(x, y, context);
    }
    if y.is_zero() {
        return if x.is_zero() {
            context.float(f64::NAN).map_err(|_| ArithError::ZERO_DIVISOR)
        } else {
            context.pole(f64::INFINITY.copysign(x.to_f64()))
        };
    }
    if let Some((x, y)) = decimal::operands(x, y) {
        return x.divide(&y, context);
    }
    if context.flags.iso {
        return divide_floats(x, y, context);
    }
    if context.flags.prefer_rationals || !x.is_integer() || !y.is_integer() {
        return rational_divide(x, y, context);
    }
    context.afford(Work::quotient(x.bits(), y.bits()))?;
    let (quotient, remainder) = (&*x.integer()?).div_rem(&*y.integer()?);
    if remainder.is_zero() { Ok(quotient.into()) } else { divide_floats(x, y, context) }
}

fn divide_floats(x: &Number, y: &Number, context: &Context) -> Evaluated {
    let (dividend, divisor) = (context.promote(x)?, context.promote(y)?);
    if divisor == 0.0 && dividend != 0.0 && dividend.is_finite() {
        context.pole(dividend / divisor)
    } else if divisor.is_infinite() && !x.is_float() && !context.flags.iso {
        Ok(Number::Int(0))
    } else {
        context.float(dividend / divisor)
    }
}

/// `rdiv`: the exact quotient.
pub(super) fn rational_divide(x: &Number, y: &Number, context: &Context) -> Evaluated {
    let (dividend, divisor) = (x.rational(context)?, y.rational(context)?);
    if divisor.is_zero() {
        return Err(ArithError::ZERO_DIVISOR);
    }
    context.reserve(x.bits() + y.bits())?;
    context.afford(Work::common_divisor(x.bits(), y.bits()))?;
    Ok((&*dividend / &*divisor).into())
}

pub(super) fn negate(x: &Number) -> Number {
    match x {
        Number::Int(int) => {
            int.checked_neg().map_or_else(|| (-IBig::from(*int)).into(), Number::Int)
        }
        Number::Float(float) if float.is_nan() => x.clone(),
        Number::Float(float) => Number::Float(-float),
        Number::Big(big) => (-IBig::clone(big)).into(),
        Number::Rational(ratio) => (-Rational::clone(ratio)).into(),
        Number::Decimal(decimal) => decimal.negated().into(),
    }
}

/// Whether the sign is minus, as it is for `-0.0` too.
fn has_minus(x: &Number) -> bool {
    match x {
        Number::Float(float) => float.is_sign_negative(),
        _ => x.is_negative(),
    }
}

pub(super) fn abs(x: &Number) -> Number {
    if has_minus(x) { negate(x) } else { x.clone() }
}

pub(super) fn copy_sign(x: &Number, y: &Number) -> Number {
    if has_minus(x) == has_minus(y) { x.clone() } else { negate(x) }
}

pub(super) fn sign(x: &Number) -> Number {
    match x.compare(&Number::Int(0)) {
        Some(order) if x.is_float() => Number::Float(f64::from(order as i8)),
        Some(order) => Number::Int(order as i64),
        None => x.clone(),
    }
}

pub(super) fn min(x: &Number, y: &Number) -> Number {
    extreme(x, y, Ordering::Less).clone()
}

pub(super) fn max(x: &Number, y: &Number) -> Number {
    extreme(x, y, Ordering::Greater).clone()
}

/// The operand on the `wanted` side of the other. NaN always loses, `-0.0` is below the other
/// zeros, and any other tie goes to the float.
fn extreme<'a>(x: &'a Number, y: &'a Number, wanted: Ordering) -> &'a Number {
    let first_wins = match x.compare(y).map(|order| order.then(has_minus(y).cmp(&has_minus(x)))) {
        None => y.to_f64().is_nan(),
        Some(Ordering::Equal) => x.is_float(),
        Some(order) => order == wanted,
    };
    if first_wins { x } else { y }
}
