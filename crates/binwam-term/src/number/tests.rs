//! Tables of expected values, and seeded properties that hold for all operands.

use std::cmp::Ordering;
use std::collections::HashSet;

use super::*;

fn number(text: &str) -> Number {
    if let Some((numerator, denominator)) = text.split_once('r') {
        Rational::from_parts(numerator.parse().unwrap(), denominator.parse().unwrap()).into()
    } else if let Ok(integer) = text.parse::<IBig>() {
        integer.into()
    } else {
        Number::Float(text.parse().unwrap())
    }
}

fn find<T: Copy>(table: &[(&str, T)], name: &str) -> T {
    table.iter().find(|entry| entry.0 == name).unwrap().1
}

/// Checks cases of the form `name operand... => result`, which `|` or a line break separates.
fn check(flags: Flags, cases: &str) {
    let context = &mut Context { flags, ..Context::new() };
    for case in cases.split(['|', '\n']).filter(|case| !case.trim().is_empty()) {
        let (call, expected) = case.split_once("=>").unwrap();
        let mut words = call.split_whitespace();
        let name = words.next().unwrap();
        let result = match &words.map(number).collect::<Vec<_>>()[..] {
            [] => find(Nullary::ALL, name).apply(context),
            [x] => find(Unary::ALL, name).apply(x, context),
            [x, y] => find(Binary::ALL, name).apply(x, y, context),
            [x, y, z, ..] => find(Ternary::ALL, name).apply(x, y, z, context),
        };
        let actual = match result {
            Ok(value) => value.to_string(),
            Err(ArithError::Type(kind, culprit) | ArithError::Domain(kind, culprit)) => {
                format!("{kind}({culprit})")
            }
            Err(ArithError::Evaluation(what)) => what.to_owned(),
            Err(ArithError::TooLarge) => "too_large".to_owned(),
            Err(ArithError::TooSlow) => "too_slow".to_owned(),
        };
        assert_eq!(actual, expected.trim(), "{call}");
    }
}

#[test]
fn integers_widen_and_narrow() {
    let cases = r"
        + 9223372036854775807 1 => 9223372036854775808 | * 4294967296 4294967296 => 18446744073709551616
        - -9223372036854775808 => 9223372036854775808 | abs -9223372036854775808 => 9223372036854775808
        // -9223372036854775808 -1 => 9223372036854775808 | rem -9223372036854775808 -1 => 0
        // -7 2 => -3 | div -7 2 => -4 | mod -7 2 => 1 | mod 7 -2 => -1 | rem -7 2 => -1
        mod 1 0 => zero_divisor | mod 2.0 0 => integer(2.0) | // 1 1r2 => integer(1r2)
        << 1 64 => 18446744073709551616 | << 8 -2 => 2 | >> -5 100 => -1 | >> -5 1 => -3
        >> -1 99999999999999999999 => -1 | << 0 99999999999999999999 => 0 | \ 5 => -6
        /\ -18446744073709551617 255 => 255 | \/ 12 3 => 15 | xor -1 5 => -6 | getbit 5 2 => 1
        msb 1000 => 9 | lsb 1000 => 3 | popcount 255 => 8 | msb 0 => not_less_than_one(0)
        gcd 0 0 => 0 | gcd -12 18 => 6 | lcm -4 6 => 12 | lcm 0 3 => 0 | succ 1 => 2
        powm 2 100 1000 => 376 | powm 0 0 1 => 0 | powm 2 -3 5 => not_less_than_zero(-3)";
    check(Flags::default(), cases);
    let narrowed = Binary::Subtract
        .apply(&number("9223372036854775808"), &Number::Int(1), &mut Context::new())
        .unwrap();
    assert!(matches!(narrowed, Number::Int(i64::MAX)));
}

#[test]
fn mixed_types_follow_swi_prolog() {
    let cases = "
        / 4 2 => 2 | / 1 2 => 0.5 | / 1r2 2 => 1r4 | + 1r2 1r2 => 1 | * 1r2 1.0 => 0.5
        / 1 0 => zero_divisor | / 1 0.0 => zero_divisor | / 0 0.0 => undefined | rdiv 2 6 => 1r3
        ** 2 3 => 8 | ** 2 -1 => 0.5 | ^ -1 -3 => -1 | ^ 0 -1 => zero_divisor | ** 2.0 0 => 1
        ** 1r2 -2 => 4 | ** 4r9 3r2 => 8r27 | ** -8 1r3 => -2 | ** -8 0.5 => undefined
        ** 2 1r2 => 1.4142135623730951 | ** 2.0 10000 => float_overflow
        max 1 1.0 => 1.0 | min 1 1.0 => 1.0 | max 0 -0.0 => 0 | min 0.0 -0.0 => -0.0 | max 1 NaN => 1
        sign -1r2 => -1 | sign 2.5 => 1.0 | copysign 2 -0.0 => -2 | abs -0.0 => 0.0
        round -2.5 => -3 | round 0.49999999999999994 => 0 | round 5r2 => 3 | floor -1r3 => -1
        truncate 1e20 => 100000000000000000000 | ceiling 0.1 => 1 | truncate 3 => 3
        float_integer_part -2.5 => -2.0 | float_fractional_part -7r2 => -1r2
        rational 0.25 => 1r4 | rationalize -0.1 => -1r10 | rational inf => rational_overflow
        numerator -2r3 => -2 | denominator 5 => 1 | numerator 1.0 => rational(1.0)
        sqrt -1 => undefined | log 0 => float_overflow | log 2 8 => 3.0 | acosh 0 => undefined
        * 1e308 10 => float_overflow | cot 0 => undefined | atan2 0 0 => 0.0
        nexttoward 0 1 => 5.0e-324 | pi => 3.141592653589793";
    check(Flags::default(), cases);
}

#[test]
fn iso_mode_follows_the_standard() {
    let cases = "
        / 4 2 => 2.0 | ** 2 3 => 8.0 | ** 0 0 => 1.0 | ** 0 -1 => undefined | ^ 2 3 => 8
        ^ 2 -1 => float(2) | ^ 0 -1 => undefined | ^ 1 -1 => 1 | ^ 0 0 => 1 | ^ 2.0 0 => 1.0
        floor 3 => float(3) | float_integer_part 3 => float(3) | round -2.5 => -2 | round 2.5 => 3
        log 0 => undefined | atan2 0 0 => undefined | / 0 0 => zero_divisor";
    check(Flags { iso: true, ..Flags::default() }, cases);
}

#[test]
fn flags_choose_fractions_and_special_floats() {
    let fractions = Flags { prefer_rationals: true, ..Flags::default() };
    check(fractions, "/ 2 6 => 1r3 | ** -2 -3 => -1r8");
    let ieee = Flags {
        float_overflow: FloatMode::Ieee,
        float_zero_div: FloatMode::Ieee,
        float_undefined: FloatMode::Ieee,
        ..Flags::default()
    };
    check(ieee, "* 1e308 10 => 1.0Inf | / -1 0 => -1.0Inf | ^ 0 -1 => 1.0Inf | sqrt -1 => 1.5NaN");
    check(ieee, "/ 0 0 => 1.5NaN | - inf inf => 1.5NaN | log 0 => -1.0Inf");
}

#[test]
fn oversized_results_are_refused() {
    let cases = "
        ** 2 1099511627776 => too_large | << 1 1099511627776 => too_large
        ^ 1r2 -99999999999999999999 => too_large | >> 1 -99999999999999999999 => too_large
        ** -1 99999999999999999999 => -1 | ** 0 99999999999999999999 => 0";
    check(Flags::default(), cases);
    let context = &mut Context { max_bytes: 100, ..Context::new() };
    let fits = Binary::Power.apply(&Number::Int(2), &Number::Int(790), context).unwrap();
    assert!(matches!(Binary::Multiply.apply(&fits, &fits, context), Err(ArithError::TooLarge)));
}

#[test]
fn floats_are_written_shortest() {
    let cases = "
        + 1e10 => 10000000000.0 | + 1e15 => 1.0e+15 | + 1234567890123456.5 => 1234567890123456.5
        + 0.0001 => 0.0001 | + 0.00001 => 1.0e-5 | + -1.5e-7 => -1.5e-7 | + -0.0 => -0.0
        + 617283945061728.25 => 617283945061728.2 | + -inf => -1.0Inf | + 0.5 => 0.5";
    check(Flags::default(), cases);
    let mut random = fastrand::Rng::with_seed(1);
    for float in (0..5000).map(|_| f64::from_bits(random.u64(..))).filter(|x| x.is_finite()) {
        assert_eq!(Number::Float(float).to_string().parse(), Ok(float));
    }
}

/// Numbers of every kind, in the standard order.
fn ascending() -> Vec<Number> {
    let huge = format!("1{}", "0".repeat(700));
    let text = format!(
        "NaN -inf -{huge} -1e308 -9223372036854775809 -9223372036854775808 -8 -1 -1r3 -0.0 0.0 0
         5e-324 0.5 1r2 1.0 1 2 64 9007199254740992.0 9007199254740992 9007199254740993
         9223372036854775807 9223372036854775808 1e308 {huge}r7 {huge} inf"
    );
    text.split_whitespace().map(number).collect()
}

#[test]
fn the_standard_order_is_total_and_agrees_with_identity() {
    for (i, x) in ascending().iter().enumerate() {
        for (j, y) in ascending().iter().enumerate() {
            assert_eq!(x.standard_order(y), i.cmp(&j), "{x} and {y}");
            assert_eq!(x.identical(y), i == j);
            assert_eq!(x.content_hash() == y.content_hash(), i == j);
        }
    }
    assert_eq!(number("1").compare(&number("1.0")), Some(Ordering::Equal));
    assert_eq!(number("NaN").compare(&number("NaN")), None);
    assert_eq!(number("2.0").iso_order(&number("1")), Ordering::Less);
}

#[test]
fn every_function_gives_a_normalized_result_or_an_error() {
    let is_normalized = |result: Evaluated| match result {
        Ok(Number::Big(big)) => i64::try_from(&*big).is_err(),
        Ok(Number::Rational(ratio)) => !ratio.is_int(),
        _ => true,
    };
    let numbers = ascending();
    for (iso, prefer_rationals) in [(false, false), (true, false), (false, true)] {
        let flags = Flags { iso, prefer_rationals, ..Flags::default() };
        let context = &mut Context { flags, max_bytes: 2000, ..Context::new() };
        for x in &numbers {
            assert!(Unary::VARIANTS.iter().all(|f| is_normalized(f.apply(x, context))));
            for y in &numbers {
                assert!(Binary::VARIANTS.iter().all(|f| is_normalized(f.apply(x, y, context))));
                assert!(is_normalized(Ternary::PowMod.apply(x, &Number::Int(3), y, context)));
            }
        }
    }
}

#[test]
fn every_bit_of_a_big_integer_changes_its_hash() {
    let top = IBig::ONE << 1300;
    let hashes: HashSet<u64> =
        (0..1300).map(|bit| Number::from(&top + (IBig::ONE << bit)).content_hash()).collect();
    assert_eq!(hashes.len(), 1300);
}

#[test]
fn division_by_a_word_agrees_with_the_general_method() {
    let mut random = fastrand::Rng::with_seed(2);
    let context = &mut Context::new();
    for round in 0..3000 {
        let length = random.usize(150..500);
        let bytes: Vec<u8> =
            (0..length).map(|_| if round % 4 == 0 { u8::MAX } else { random.u8(..) }).collect();
        let magnitude = IBig::from(dashu_int::UBig::from_le_bytes(&bytes));
        let big = if random.bool() { magnitude } else { -magnitude };
        let small = random.i64(..) >> random.u32(0..64);
        if small != 0 {
            let (x, y) = (Number::from(big.clone()), Number::Int(small));
            let mut apply = |function: Binary| function.apply(&x, &y, context).unwrap();
            assert!(apply(Binary::IntDivide).identical(&(&big / IBig::from(small)).into()));
            assert!(apply(Binary::Rem).identical(&(&big % IBig::from(small)).into()));
        }
    }
}

#[test]
fn random_numbers_stay_in_range_and_follow_the_seed() {
    let draw = |bound: &Number, seed| {
        let mut context = Context::new();
        context.set_seed(seed);
        Unary::Random.apply(bound, &mut context).unwrap()
    };
    for bound in [number("3"), number("18446744073709551617")] {
        let mut seen = HashSet::new();
        for seed in 0..100 {
            let value = draw(&bound, seed);
            assert!(!value.is_negative() && value.compare(&bound) == Some(Ordering::Less));
            assert!(value.identical(&draw(&bound, seed)));
            seen.insert(value.to_string());
        }
        assert!(seen.len() >= 3);
    }
}
