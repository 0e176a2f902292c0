//! Numbers as the directives of `format/2` spell them. Integers and fractions are never rounded to
//! a float on the way.

use binwam_term::number::{IBig, Number, Rational};

/// No float has a digit other than 0 this far after its point.
const FLOAT_DIGITS: usize = 1100;

/// Finding more digits than this of a number that is not a float takes long.
const MANY_DIGITS: usize = 100_000;

/// Whether `e`, `f` or `g` with this count takes long for a number whose own digits do not.
pub fn is_laborious(number: &Number, count: usize) -> bool {
    match number {
        Number::Int(_) | Number::Float(_) => false,
        _ => count > MANY_DIGITS,
    }
}

/// The spelling that the directive `e`, `f` or `g` stands for.
pub fn spelling(letter: char) -> fn(&Number, usize) -> String {
    match letter {
        'e' => exponential,
        'f' => fixed,
        _ => general,
    }
}

/// Puts `separator` between groups of `size` in the digits that `text` starts with, after any sign.
pub fn grouped(text: &str, size: usize, separator: char) -> String {
    let start = usize::from(text.starts_with('-'));
    let end = text.find('.').unwrap_or(text.len());
    let mut result = String::new();
    for (position, character) in text.char_indices() {
        if position > start && position < end && (end - position).is_multiple_of(size) {
            result.push(separator);
        }
        result.push(character);
    }
    result
}

/// An integer's text, with a point before its last `decimals` digits.
pub fn with_point(integer: &str, decimals: usize) -> String {
    if decimals == 0 {
        return integer.to_string();
    }
    let (sign, digits) = integer.split_at(usize::from(integer.starts_with('-')));
    let digits = "0".repeat((decimals + 1).saturating_sub(digits.len())) + digits;
    let (whole, fraction) = digits.split_at(digits.len() - decimals);
    format!("{sign}{whole}.{fraction}")
}

pub fn in_radix(integer: &Number, radix: usize) -> String {
    let exact = integer.to_rational().unwrap_or_default();
    exact.numerator().in_radix(radix as _).to_string()
}

/// The word for a float that is not finite.
fn special(number: &Number) -> Option<String> {
    match number {
        Number::Float(float) if !float.is_finite() => Some(float.to_string().to_lowercase()),
        _ => None,
    }
}

/// `value` times ten to the `power`, to the nearest integer; a half goes away from zero.
fn scaled(value: &Rational, power: isize) -> IBig {
    // On integers, since reducing a fraction takes quadratic time.
    let factor = IBig::from(10).pow(power.unsigned_abs());
    let (top, bottom) = (value.numerator(), IBig::from(value.denominator().clone()));
    let (top, bottom) =
        if power < 0 { (top.clone(), bottom * factor) } else { (top * factor, bottom) };
    (&top * 2 + top.signum() * &bottom) / (bottom * 2)
}

/// As C's `%.Nf`.
fn fixed(number: &Number, decimals: usize) -> String {
    match (special(number), number) {
        (Some(word), _) => word,
        (_, Number::Float(float)) => {
            let exact = decimals.min(FLOAT_DIGITS);
            format!("{float:.exact$}") + &"0".repeat(decimals - exact)
        }
        _ if number.is_integer() && decimals > 0 => format!("{number}.") + &"0".repeat(decimals),
        _ => {
            let value = number.to_rational().unwrap_or_default();
            let digits = scaled(&value, decimals as isize).to_string();
            let is_signless = number.is_negative() && digits == "0";
            with_point(if is_signless { "-0" } else { &digits }, decimals)
        }
    }
}

/// The mantissa, with this many decimals, and the exponent of a finite number.
fn scientific(number: &Number, decimals: usize) -> (String, isize) {
    if let Number::Big(_) | Number::Rational(_) | Number::Decimal(_) = number
        && number.compare(&Number::Int(0)).is_some_and(|order| order.is_ne())
    {
        let value = number.to_rational().unwrap_or_default();
        let length = |digits: &str| digits.trim_start_matches('-').len() as isize;
        let mut exponent =
            length(&value.numerator().to_string()) - length(&value.denominator().to_string()) - 1;
        loop {
            let digits = scaled(&value, decimals as isize - exponent).to_string();
            if length(&digits) <= decimals as isize + 1 {
                return (with_point(&digits, decimals), exponent);
            }
            exponent += 1;
        }
    }
    let exact = decimals.min(FLOAT_DIGITS);
    let text = match number {
        Number::Int(integer) => format!("{integer:.exact$e}"),
        _ => format!("{:.exact$e}", number.to_f64()),
    };
    let (mantissa, exponent) = text.split_once('e').unwrap_or((&text, "0"));
    (mantissa.to_string() + &"0".repeat(decimals - exact), exponent.parse().unwrap_or(0))
}

/// As C's `%.Ne`.
fn exponential(number: &Number, decimals: usize) -> String {
    special(number).unwrap_or_else(|| {
        let (mantissa, exponent) = scientific(number, decimals);
        format!("{mantissa}e{exponent:+03}")
    })
}

/// As C's `%.Ng`.
fn general(number: &Number, digits: usize) -> String {
    let trimmed = |text: String| match text.contains('.') {
        true => text.trim_end_matches('0').trim_end_matches('.').to_string(),
        false => text,
    };
    special(number).unwrap_or_else(|| {
        let decimals = digits.saturating_sub(1);
        match scientific(number, decimals) {
            (_, exponent) if (-4..=decimals as isize).contains(&exponent) => {
                trimmed(fixed(number, (decimals as isize - exponent) as usize))
            }
            (mantissa, exponent) => format!("{}e{exponent:+03}", trimmed(mantissa)),
        }
    })
}
