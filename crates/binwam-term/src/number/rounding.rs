//! From floats and fractions to integers, and from floats to fractions.
//!
//! Infinity and NaN round to themselves. In ISO mode the rounding functions take only floats.

use super::{ArithError, Context, Evaluated, IBig, Number, Rational, Relaxed};

#[derive(Clone, Copy)]
pub(super) enum Direction {
    /// Halves go away from zero; in ISO mode they go up.
    Nearest,
    TowardZero,
    Down,
    Up,
}

fn check_type(x: &Number, context: &Context) -> Result<(), ArithError> {
    if context.flags.iso && !x.is_float() {
        return Err(ArithError::Type("float", x.clone()));
    }
    Ok(())
}

pub(super) fn to_integer(x: &Number, direction: Direction, context: &Context) -> Evaluated {
    check_type(x, context)?;
    Ok(match (x, direction) {
        (Number::Float(float), Direction::Nearest)
            if context.flags.iso && float.fract() == -0.5 =>
        {
            round(x, Direction::Up)
        }
        _ => round(x, direction),
    })
}

/// `integer/1`, which takes any number in any mode.
pub(super) fn nearest(x: &Number) -> Number {
    round(x, Direction::Nearest)
}

fn round(x: &Number, direction: Direction) -> Number {
    match x {
        Number::Int(_) | Number::Big(_) => x.clone(),
        Number::Float(float) => from_whole_float(match direction {
            Direction::Nearest => float.round(),
            Direction::TowardZero => float.trunc(),
            Direction::Down => float.floor(),
            Direction::Up => float.ceil(),
        }),
        Number::Decimal(decimal) => round_fraction(&decimal.unreduced(), direction),
        Number::Rational(ratio) => round_fraction(ratio.as_relaxed(), direction),
    }
}

fn round_fraction(ratio: &Relaxed, direction: Direction) -> Number {
    Number::from(match direction {
        Direction::Nearest => ratio.round(),
        Direction::TowardZero => ratio.trunc(),
        Direction::Down => ratio.floor(),
        Direction::Up => ratio.ceil(),
    })
}

fn from_whole_float(whole: f64) -> Number {
    if whole.abs() < i64::MAX as f64 {
        return Number::Int(whole as i64);
    }
    Rational::try_from(whole).map_or(Number::Float(whole), Number::from)
}

pub(super) fn integer_part(x: &Number, context: &Context) -> Evaluated {
    match x {
        Number::Float(float) => context.float(float.trunc()),
        _ => to_integer(x, Direction::TowardZero, context),
    }
}

pub(super) fn fractional_part(x: &Number, context: &Context) -> Evaluated {
    check_type(x, context)?;
    match x {
        Number::Float(float) => context.float(libm::modf(*float).0),
        Number::Decimal(_) => super::basic::subtract(x, &round(x, Direction::TowardZero), context),
        _ => Ok(x.rational(context)?.fract().into()),
    }
}

fn exact_value(x: &Number) -> Result<Rational, ArithError> {
    x.to_rational().ok_or_else(|| {
        if x.to_f64().is_nan() {
            ArithError::UNDEFINED
        } else {
            ArithError::Evaluation("rational_overflow")
        }
    })
}

/// `rational/1`: the very value of a float.
pub(super) fn rational(x: &Number, context: &Context) -> Evaluated {
    Ok(if x.is_float() { exact_value(x)? } else { x.rational(context)?.into_owned() }.into())
}

/// `rationalize/1`: the first convergent of a float's continued fraction that rounds to it.
pub(super) fn rationalize(x: &Number, context: &Context) -> Evaluated {
    let Number::Float(float) = *x else { return rational(x, context) };
    let mut rest = exact_value(x)?;
    let (mut previous, mut current) = ((IBig::ZERO, IBig::ONE), (IBig::ONE, IBig::ZERO));
    loop {
        let (whole, fraction) = rest.split_at_point();
        let next = (&whole * &current.0 + previous.0, &whole * &current.1 + previous.1);
        let convergent = Rational::from_parts_signed(next.0.clone(), next.1.clone());
        if fraction.is_zero() || convergent.to_f64().value() == float {
            return Ok(convergent.into());
        }
        (previous, current, rest) = (current, next, Rational::ONE / fraction);
    }
}
