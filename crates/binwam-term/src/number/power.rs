//! Powers. An exact power's size is checked before any of it is computed.

use dashu_int::UBig;
use dashu_int::fast_div::ConstDivisor;
use dashu_int::ops::{BitTest, EstimatedLog2, UnsignedAbs};

use super::{ArithError, Context, Evaluated, IBig, Number, Rational, Work, basic, integer};

/// `^`, and outside ISO mode `**`: exact where the operands and the flags allow it.
pub(super) fn power(x: &Number, y: &Number, context: &Context) -> Evaluated {
    if !context.flags.iso {
        if y.is_zero() || matches!(x, Number::Int(1)) {
            return Ok(Number::Int(1));
        }
        if matches!(x, Number::Int(0)) && y.to_f64() > 0.0 {
            return Ok(Number::Int(0));
        }
    }
    match y {
        _ if matches!(x, Number::Int(0)) && y.is_negative() => {
            of_floats(x, &Number::Int(-1), context)
        }
        Number::Float(_) | Number::Decimal(_) => of_floats(x, y, context),
        Number::Rational(exponent) => to_fraction(x, y, exponent, context),
        _ if x.is_float() => of_floats(x, y, context),
        _ if y.is_negative() && x.is_integer() && !matches!(x, Number::Int(1 | -1)) => {
            if context.flags.iso {
                Err(ArithError::Type("float", x.clone()))
            } else if context.flags.prefer_rationals {
                exact(x, &*y.integer()?, context)
            } else {
                of_floats(x, y, context)
            }
        }
        _ => exact(x, &*y.integer()?, context),
    }
}

/// The power as a float, whatever the types of the operands.
pub(super) fn of_floats(x: &Number, y: &Number, context: &Context) -> Evaluated {
    let (base, exponent) = (context.operand(x)?, context.operand(y)?);
    if base == 0.0 && exponent < 0.0 {
        let infinity = base.powf(exponent);
        return if context.flags.iso { context.float(f64::NAN) } else { context.pole(infinity) };
    }
    context.float(base.powf(exponent))
}

/// An exact base to an integer power. The base is not zero if the exponent is negative.
fn exact(x: &Number, exponent: &IBig, context: &Context) -> Evaluated {
    if let (Number::Int(base), Ok(exponent)) = (x, u32::try_from(exponent))
        && let Some(result) = base.checked_pow(exponent)
    {
        return Ok(Number::Int(result));
    }
    if let Number::Decimal(base) = x {
        return base.power(exponent, context);
    }
    let times = exponent.unsigned_abs();
    match x {
        Number::Int(-1) if !times.bit(0) => return Ok(Number::Int(1)),
        Number::Int(-1..=1) => return Ok(x.clone()),
        _ => {}
    }
    let base = x.rational(context)?;
    let times = isize::try_from(times).map_err(|_| ArithError::TooLarge)?;
    let base_bits = base.numerator().log2_bounds().1 + base.denominator().log2_bounds().1;
    context.reserve((f64::from(base_bits) * times as f64) as usize)?;
    let twos = base.numerator().trailing_zeros().max(base.denominator().trailing_zeros());
    let odd_bits = f64::from(base_bits) - twos.unwrap_or(0) as f64;
    context.afford(Work::power((odd_bits * times as f64) as usize))?;
    Ok(base.pow(if *exponent < IBig::ZERO { -times } else { times }).into())
}

/// `x` to the power `y`, which is the fraction `exponent`: exact if the root is.
fn to_fraction(x: &Number, y: &Number, exponent: &Rational, context: &Context) -> Evaluated {
    if x.is_negative() {
        if !exponent.denominator().bit(0) {
            return context.float(f64::NAN);
        }
        let magnitude = to_fraction(&basic::abs(x), y, exponent, context)?;
        let is_odd = exponent.numerator().unsigned_abs().bit(0);
        return Ok(if is_odd { basic::negate(&magnitude) } else { magnitude });
    }
    if x.is_float() {
        return of_floats(x, y, context);
    }
    context.afford(Work::long_division(x.bits()))?;
    let base = x.rational(context)?;
    if let Some(numerator) = exact_root(&base.numerator().unsigned_abs(), exponent.denominator())
        && let Some(denominator) = exact_root(base.denominator(), exponent.denominator())
    {
        context.afford(Work::common_divisor(numerator.bit_len(), denominator.bit_len()))?;
        let root = Rational::from_parts(numerator.into(), denominator);
        return exact(&root.into(), exponent.numerator(), context);
    }
    of_floats(x, y, context)
}

fn exact_root(value: &UBig, degree: &UBig) -> Option<UBig> {
    if *value <= UBig::ONE {
        return Some(value.clone());
    }
    let degree = usize::try_from(degree).ok().filter(|&degree| degree < value.bit_len())?;
    Some(value.nth_root(degree)).filter(|root| root.pow(degree) == *value)
}

/// `powm`: the power's residue, without the power.
pub(super) fn modular(
    base: &Number,
    exponent: &Number,
    modulus: &Number,
    context: &Context,
) -> Evaluated {
    base.integer().and(exponent.integer()).and(modulus.integer())?;
    let (base, exponent) = (integer::natural(base)?, integer::natural(exponent)?);
    let modulus = integer::positive(modulus)?;
    if modulus.is_one() {
        return Ok(Number::Int(0));
    }
    context.afford(Work::quotient(base.bit_len(), modulus.bit_len()))?;
    context.afford(Work::modular_power(exponent.bit_len(), modulus.bit_len().max(64)))?;
    let ring = ConstDivisor::new(modulus.into_owned());
    Ok(IBig::from(ring.reduce(base.into_owned()).pow(&exponent).residue()).into())
}

impl Number {
    /// The integer root of a positive degree, rounded toward zero, and what its power falls short by.
    pub fn root_and_remainder(
        &self,
        degree: usize,
        context: &Context,
    ) -> Result<[Number; 2], ArithError> {
        if self.is_negative() && degree.is_multiple_of(2) {
            return Err(ArithError::UNDEFINED);
        }
        let value = self.integer()?;
        if degree > self.bits() {
            let root = value.signum();
            return Ok([root.clone().into(), (&*value - root).into()]);
        }
        context.afford(Work::long_division(self.bits()))?;
        let root = value.nth_root(degree);
        let remainder = &*value - root.pow(degree);
        Ok([root.into(), remainder.into()])
    }
}
