//! Number tokens: integers in any radix, character codes, floats, rationals and decimals.

use binwam_term::number::{Decimal, Number, Rational};
use dashu_int::{IBig, UBig};
use nom::Parser;
use nom::branch::alt;
use nom::bytes::complete::{tag, take_while1};
use nom::character::complete::{char, digit1, one_of};
use nom::combinator::{opt, recognize};

use super::quoted::escape;
use super::{Lexed, Spelling, Tokenizer, failure};
use crate::error::{ErrorKind, Fault};
use crate::{Dialect, ReadOptions};

/// The number that is the whole of `text`, for `number_codes/2` and its like.
///
/// Layout and comments may precede it, and nothing may follow it. `atom_number/2` also refuses
/// the leading layout, which is for its caller to check.
pub fn parse_number(text: &str, dialect: Dialect) -> Result<Number, ErrorKind> {
    let tokens = Tokenizer::new(text, &ReadOptions::new(dialect));
    signed_number(tokens).map_err(|fault| match fault.kind {
        ErrorKind::FloatOverflow => ErrorKind::FloatOverflow,
        _ => ErrorKind::IllegalNumber,
    })
}

fn signed_number(mut tokens: Tokenizer) -> Result<Number, Fault> {
    let iso = tokens.spelling.iso;
    tokens.peek()?;
    let negative = tokens.take_adjacent('-');
    if negative && iso && !tokens.rest.starts_with('/') {
        tokens.peek()?;
    } else if !negative && !iso {
        tokens.take_adjacent('+');
    }
    match number(tokens.rest, tokens.spelling)? {
        ("", number) => Ok(if negative { negated(number) } else { number }),
        (rest, _) => Err(ErrorKind::IllegalNumber.at(rest)),
    }
}

/// The number with the opposite sign.
pub(crate) fn negated(number: Number) -> Number {
    match number {
        Number::Int(int) => {
            int.checked_neg().map_or_else(|| (-IBig::from(int)).into(), Number::Int)
        }
        Number::Float(float) if float.is_nan() => number,
        Number::Float(float) => Number::Float(-float),
        Number::Big(big) => (-&*big).into(),
        Number::Rational(ratio) => (-&*ratio).into(),
        Number::Decimal(decimal) => decimal.negated().into(),
    }
}

/// A number without a sign.
#[inline]
pub(super) fn number(input: &str, spelling: Spelling) -> Lexed<'_, Number> {
    let (rest, digits) = digit1(input)?;
    match (rest.as_bytes().first(), digits.parse()) {
        (Some(b',' | b')' | b']'), Ok(int)) => Ok((rest, Number::Int(int))),
        _ => number_after_digits(input, digits, rest, spelling),
    }
}

fn number_after_digits<'t>(
    input: &'t str,
    digits: &str,
    rest: &'t str,
    spelling: Spelling,
) -> Lexed<'t, Number> {
    let radix = match (digits, rest.as_bytes().first()) {
        ("0", Some(b'\'')) => match character_code(&rest[1..], spelling)? {
            (after, Some(character)) => return Ok((after, Number::Int(character as i64))),
            _ => None,
        },
        ("0", Some(b'b')) => Some(2),
        ("0", Some(b'o')) => Some(8),
        ("0", Some(b'x')) => Some(16),
        (_, Some(b'\'')) if !spelling.iso && !digits.starts_with('0') => {
            digits.parse().ok().filter(|n| (2..=36).contains(n))
        }
        _ => None,
    };
    if let Some(radix) = radix
        && starts_with_digit(&rest[1..], radix)
    {
        return integer(&rest[1..], radix, spelling);
    }
    if radix.is_some() && digits == "0" && !spelling.iso {
        return failure(ErrorKind::IllegalNumber, input);
    }
    if let Some((after, decimal)) = decimal(input).filter(|_| !spelling.iso) {
        return Ok((after, decimal.into()));
    }
    if let (after, Some(float)) = float(input, rest, spelling)? {
        return Ok((after, Number::Float(float)));
    }
    let (rest, whole) = integer(input, 10, spelling)?;
    match rest.strip_prefix('r') {
        Some(after) if !spelling.iso && starts_with_digit(after, 10) => {
            let (after, denominator) = integer(after, 10, spelling)?;
            match whole.to_rational().zip(denominator.to_rational()) {
                Some((over, under)) if under != Rational::ZERO => {
                    Ok((after, (over / under).into()))
                }
                _ => failure(ErrorKind::IllegalNumber, input),
            }
        }
        _ => Ok((rest, whole)),
    }
}

/// A decimal such as `3.30d`, unless the `d` starts a word, as in `7div 2`.
fn decimal(input: &str) -> Option<(&str, Decimal)> {
    let rest =
        input.trim_start_matches(|character: char| character.is_ascii_digit() || character == '.');
    let after = rest
        .strip_prefix('d')
        .filter(|after| !after.starts_with(|next: char| next.is_alphanumeric() || next == '_'))?;
    Some((after, Decimal::parse(&input[..input.len() - rest.len()])?))
}

fn starts_with_digit(text: &str, radix: u32) -> bool {
    text.starts_with(|character: char| character.is_digit(radix))
}

/// What follows `0'`, or `None` if the quote opens an atom instead.
fn character_code(input: &str, spelling: Spelling) -> Lexed<'_, Option<char>> {
    let mut characters = input.chars();
    match characters.next() {
        None => failure(ErrorKind::EndOfFile, input),
        Some('\\') if spelling.escapes => escape(input, spelling),
        Some('\'') if input.starts_with("''") => Ok((&input[2..], Some('\''))),
        Some('\'') if spelling.iso => Ok((input, None)),
        Some(control) if spelling.iso && control.is_ascii_control() => {
            failure(ErrorKind::ControlInQuoted(control), input)
        }
        character => Ok((characters.as_str(), character)),
    }
}

/// Digits, which SWI-Prolog lets one group as in `1_000_000` and `1 000 000`.
fn integer(input: &str, radix: u32, spelling: Spelling) -> Lexed<'_, Number> {
    let mut digits = take_while1(|character: char| character.is_digit(radix));
    let (mut rest, first) = digits.parse_complete(input)?;
    let mut all = std::borrow::Cow::Borrowed(first);
    while let Some(next) = next_group(rest, radix, spelling) {
        let (after, group) = digits.parse_complete(next)?;
        all.to_mut().push_str(group);
        rest = after;
    }
    if let Ok(int) = i64::from_str_radix(&all, radix) {
        return Ok((rest, Number::Int(int)));
    }
    match UBig::from_str_radix(&all, radix) {
        Ok(big) => Ok((rest, IBig::from(big).into())),
        Err(_) => failure(ErrorKind::IllegalNumber, input),
    }
}

/// The text after a separator of digit groups, if one comes next.
fn next_group(input: &str, radix: u32, spelling: Spelling) -> Option<&str> {
    let mut tokens = Tokenizer { rest: input, spelling };
    if spelling.iso {
        return None;
    } else if tokens.take_adjacent('_') {
        tokens.peek().ok()?;
    } else if radix > 10 || !tokens.take_adjacent(' ') {
        return None;
    }
    // Digits before a quote start a number of their own, as in `0'a`.
    let after = tokens.rest.trim_start_matches(|character: char| character.is_digit(radix));
    (after.len() < tokens.rest.len() && !after.starts_with('\'')).then_some(tokens.rest)
}

/// The float that `input` starts with, if its first digits, which end at `rest`, begin one.
fn float<'t>(input: &'t str, rest: &'t str, spelling: Spelling) -> Lexed<'t, Option<f64>> {
    let (rest, fraction) = opt((char('.'), digit1)).parse_complete(rest)?;
    let (rest, exponent) =
        opt(recognize((one_of("eE"), opt(one_of("+-")), digit1))).parse_complete(rest)?;
    if fraction.is_none() && (exponent.is_none() || spelling.iso) {
        return Ok((input, None));
    }
    let Ok(value) = input[..input.len() - rest.len()].parse::<f64>() else {
        return failure(ErrorKind::IllegalNumber, input);
    };
    match opt(alt((tag("Inf"), tag("NaN")))).parse_complete(rest)? {
        (after, Some(special)) if !spelling.iso && exponent.is_none() => match special {
            "Inf" => Ok((after, Some(f64::INFINITY))),
            _ if 1.0 < value && value < 2.0 => Ok((after, Some(f64::NAN))),
            _ => failure(ErrorKind::IllegalNumber, input),
        },
        _ if value.is_infinite() => failure(ErrorKind::FloatOverflow, input),
        _ => Ok((rest, Some(value))),
    }
}
