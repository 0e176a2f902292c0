//! The functions on floats whose special cases differ from those of IEEE 754.

use super::{Context, Evaluated, Number, basic};

/// At zero the standard calls a logarithm undefined, where SWI-Prolog sees an overflow.
pub(super) fn logarithm(x: &Number, function: fn(f64) -> f64, context: &Context) -> Evaluated {
    let x = context.operand(x)?;
    context.float(if x == 0.0 && context.flags.iso { f64::NAN } else { function(x) })
}

pub(super) fn logarithm_in_base(base: &Number, x: &Number, context: &Context) -> Evaluated {
    let natural = |x| logarithm(x, f64::ln, context);
    basic::divide(&natural(x)?, &natural(base)?, context)
}

/// The standard gives the origin no angle.
pub(super) fn atan2(y: &Number, x: &Number, context: &Context) -> Evaluated {
    let (y, x) = (context.operand(y)?, context.operand(x)?);
    context.float(if context.flags.iso && y == 0.0 && x == 0.0 { f64::NAN } else { y.atan2(x) })
}

/// A float strictly between zero and one.
pub(super) fn random(context: &mut Context) -> f64 {
    const STEPS: u64 = 1 << f64::MANTISSA_DIGITS;
    context.random.u64(1..STEPS) as f64 / STEPS as f64
}
