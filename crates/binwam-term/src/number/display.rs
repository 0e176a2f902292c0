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
            Self::Decimal(decimal) => write!(out, "{decimal}"),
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
    let scientific = shortest(float.abs());
    let (digits, exponent) = scientific.split_once('e').ok_or(fmt::Error)?;
    let exponent: isize = exponent.parse().map_err(|_| fmt::Error)?;
    let digits = digits.replace('.', "");
    let sign = if float.is_sign_negative() { "-" } else { "" };
    let point = exponent.unsigned_abs() + 1;
    if (-4..0).contains(&exponent) {
        write!(out, "{sign}0.{}{digits}", "0".repeat(point - 2))
    } else if exponent >= 0 && point < digits.len() {
        write!(out, "{sign}{}.{}", &digits[..point], &digits[point..])
    } else if (0..15).contains(&exponent) {
        write!(out, "{sign}{digits:0<point$}.0")
    } else {
        write!(out, "{sign}{}.{:0<1}e{exponent:+}", &digits[..1], &digits[1..])
    }
}

/// The shortest scientific notation that reads back as `float`. Of two that are equally near,
/// it is the one that ends in an even digit, where Rust alone would choose the larger.
fn shortest(float: f64) -> String {
    let text = format!("{float:e}");
    let decimals = text.find('e').unwrap_or(0).saturating_sub("0.".len());
    if decimals < f64::DIGITS as usize {
        return text;
    }
    let even = format!("{float:.decimals$e}");
    if even.parse() == Ok(float) { even } else { text }
}
