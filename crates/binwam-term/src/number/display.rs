//! Numbers in Prolog syntax. What is written reads back as the same number.

use std::fmt::{self, Display, Formatter};

use super::Number;

impl Display for Number {
    fn fmt(&self, out: &mut Formatter) -> fmt::Result {
        match self {
            Self::Int(int) => write!(out, "{int}"),
            Self::Float(float) => write_float(*float, out),
            Self::Big(big) => write!(out, "{big}"),
            Self::Rational(ratio) => write!(out, "{}r{}", ratio.numerator(), ratio.denominator()),
        }
    }
}

/// Writes the fewest digits that identify `float`, with an exponent if it is very small or large.
fn write_float(float: f64, out: &mut Formatter) -> fmt::Result {
    if float.is_nan() {
        return out.write_str("1.5NaN");
    }
    if float.is_infinite() {
        return out.write_str(if float < 0.0 { "-1.0Inf" } else { "1.0Inf" });
    }
    let is_whole = float.fract() == 0.0;
    if float == 0.0 || (float.abs() >= 1e-4 && (float.abs() < 1e15 || !is_whole)) {
        return write!(out, "{float}{}", if is_whole { ".0" } else { "" });
    }
    let scientific = format!("{float:e}");
    let (digits, exponent) = scientific.split_once('e').ok_or(fmt::Error)?;
    let fraction = if digits.contains('.') { "" } else { ".0" };
    let sign = if exponent.starts_with('-') { "" } else { "+" };
    write!(out, "{digits}{fraction}e{sign}{exponent}")
}
