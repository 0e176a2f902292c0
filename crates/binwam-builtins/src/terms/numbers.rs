//! Predicates on numbers: counting, and arithmetic with several results or directions.

use std::cmp::Ordering;
use std::num::FpCategory;

use binwam_machine::{Call, Error, Flow, Outcome, Portable, Step, builtins};
use binwam_term::number::{Binary, IBig, Number};
use binwam_term::{Cell, Kind, atoms};

use super::most_general;

const ONE: Number = Number::Int(1);

/// An integer of any size.
#[inline]
fn integer(call: &Call, term: Cell) -> Result<Number, Error> {
    if term.is_integer() { call.number_of(term) } else { Err(call.expected("integer", term)) }
}

#[inline]
fn optional_integer(call: &Call, term: Cell) -> Result<Option<Number>, Error> {
    (!call.is_var(term)).then(|| integer(call, term)).transpose()
}

fn apply(call: &mut Call, function: Binary, x: &Number, y: &Number) -> Result<Cell, Error> {
    let (x, y) = (x.clone(), y.clone());
    let number = call.calculate(move |context| function.apply(&x, &y, context))?;
    Ok(call.symbols.number_cell(number))
}

fn unify_result(call: &mut Call, term: Cell, function: Binary, x: &Number, y: &Number) -> Outcome {
    let result = apply(call, function, x, y)?;
    call.unify(term, result)
}

fn unify_pair(call: &mut Call, first: usize, values: [Cell; 2]) -> Outcome {
    let [left, right] = [call.arg(first), call.arg(first + 1)];
    Ok((call.unified(left, values[0]) && call.unified(right, values[1])).into())
}

/// Its cells are those of `between/3`, with the next value in place of the lowest.
static COUNT: Step = Step::new(|call| {
    let [low, high, value] = call.arguments();
    count_from(call, low, high, value)
});

/// `low` is an integer; `high` is one that is not less, or an atom for no limit.
#[inline(always)]
fn count_from(call: &mut Call, low: Cell, high: Cell, value: Cell) -> Outcome {
    if low != high {
        let next = match low.as_small() {
            Some(small) => call.symbols.integer(small + 1),
            None => apply(call, Binary::Add, &integer(call, low)?, &ONE)?,
        };
        call.push_choice(&COUNT, &[next, high, value]);
    }
    call.unify(value, low)
}

static REPEAT: Step = Step::new(repeat);

fn float(call: &Call, position: usize) -> Result<f64, Error> {
    match call.symbols.number(call.arg(position)) {
        Some(Number::Float(float)) => Ok(float),
        _ => Err(call.expected("float", call.arg(position))),
    }
}

pub(super) static STEPS: [Portable; 2] =
    [Portable::Named(&COUNT, "between", "ttt"), Portable::Named(&REPEAT, "repeat", "")];

builtins! {
    /// repeat: succeeds again and again.
    "repeat"/0 => fn repeat(call) {
        call.push_choice(&REPEAT, &[]);
        Ok(Flow::SUCCEED)
    }

    /// between(+Low, +High, ?Value): Value is an integer from Low to High, which may be `inf`.
    "between"/3 => fn between(call) {
        let [low, high, value] = call.arguments();
        if let (Some(first), Some(last)) = (low.as_small(), high.as_small()) {
            if let Some(value) = value.as_small() {
                return Ok((first..=last).contains(&value).into());
            } else if call.is_var(value) {
                if first > last {
                    return Ok(Flow::FAIL);
                }
                let enumeration = call.structure(atoms::COUNT, &[low, high, value]);
                return call.solve_in(atoms::SYSTEM, enumeration);
            }
        }
        let first = integer(call, low)?;
        let is_endless = high.is_atom() && matches!(call.symbols.text(high), "inf" | "infinite");
        let last = (!is_endless).then(|| integer(call, high)).transpose()?;
        let within = |value: &Number| {
            let at_most = |x: &Number, y| x.compare(y) != Some(Ordering::Greater);
            at_most(&first, value) && last.as_ref().is_none_or(|last| at_most(value, last))
        };
        match optional_integer(call, value)? {
            Some(value) => Ok(within(&value).into()),
            None if within(&first) => count_from(call, low, high, value),
            None => Ok(Flow::FAIL),
        }
    }

    /// succ(?Before, ?After): After is one more than Before, which is not negative.
    #[kind = Determinate]
    "succ"/2 => fn succ(call) {
        let [before, after] = call.arguments();
        if let Some(small @ 0..) = before.as_small() && call.is_var(after) {
            return call.unify(after, call.symbols.integer(small + 1));
        }
        let natural = |term| match optional_integer(call, term)? {
            Some(number) if number.is_negative() => Err(Error::Domain("not_less_than_zero", term)),
            number => Ok(number),
        };
        match (natural(before)?, natural(after)?) {
            (Some(number), _) => unify_result(call, after, Binary::Add, &number, &ONE),
            (None, Some(Number::Int(0))) => Ok(Flow::FAIL),
            (None, Some(number)) => unify_result(call, before, Binary::Subtract, &number, &ONE),
            (None, None) => Err(Error::Instantiation),
        }
    }

    /// plus(?Left, ?Right, ?Sum): Sum is Left + Right, of which any two are integers.
    #[kind = Determinate]
    "plus"/3 => fn plus(call) {
        let [left, right, sum] = call.arguments();
        if let (Some(x), Some(y)) = (left.as_small(), right.as_small()) && call.is_var(sum) {
            return call.unify(sum, call.symbols.integer(x + y));
        }
        match (
            optional_integer(call, left)?,
            optional_integer(call, right)?,
            optional_integer(call, sum)?,
        ) {
            (Some(x), Some(y), _) => unify_result(call, sum, Binary::Add, &x, &y),
            (Some(x), None, Some(total)) => unify_result(call, right, Binary::Subtract, &total, &x),
            (None, Some(y), Some(total)) => unify_result(call, left, Binary::Subtract, &total, &y),
            _ => Err(Error::Instantiation),
        }
    }

    /// divmod(+Dividend, +Divisor, -Quotient, -Remainder): the results of `div` and of `mod`.
    #[kind = Determinate]
    "divmod"/4 => fn divmod(call) {
        let (x, y) = (integer(call, call.arg(0))?, integer(call, call.arg(1))?);
        let results =
            [apply(call, Binary::FloorDivide, &x, &y)?, apply(call, Binary::Mod, &x, &y)?];
        unify_pair(call, 2, results)
    }

    /// nth_integer_root_and_remainder(+N, +Integer, -Root, -Remainder): Integer is Root^N + Remainder,
    /// with Root as far from zero as it can be.
    "nth_integer_root_and_remainder"/4 => fn nth_root(call) {
        let degree = usize::try_from(call.integer(0)?).ok().filter(|&degree| degree > 0);
        let degree = degree.ok_or(Error::Domain("not_less_than_one", call.arg(0)))?;
        let symbols = call.symbols;
        let value = integer(call, call.arg(1))?;
        let results = call.calculate(move |context| value.root_and_remainder(degree, context))?;
        unify_pair(call, 2, results.map(|number| symbols.number_cell(number)))
    }

    /// rational(@Term): Term is an integer or a fraction.
    #[kind = Determinate]
    "rational"/1 => fn is_rational(call) {
        Ok((call.arg(0).is_integer() || call.arg(0).is(Kind::Rational)).into())
    }

    /// rational(@Term, ?Numerator, ?Denominator): Term is the rational number with these lowest terms.
    #[kind = Determinate]
    "rational"/3 => fn rational_parts(call) {
        let symbols = call.symbols;
        match symbols.number(call.arg(0)) {
            Some(Number::Rational(ratio)) => {
                let parts = [ratio.numerator().clone(), IBig::from(ratio.denominator().clone())];
                unify_pair(call, 1, parts.map(|part| symbols.number_cell(part.into())))
            }
            Some(number) if number.is_integer() => {
                unify_pair(call, 1, [call.arg(0), Cell::small(1)])
            }
            _ => Ok(Flow::FAIL),
        }
    }

    /// float_class(+Float, ?Class): Class is nan, infinite, zero, subnormal or normal.
    "float_class"/2 => fn float_class(call) {
        let class = match float(call, 0)?.classify() {
            FpCategory::Nan => "nan",
            FpCategory::Infinite => "infinite",
            FpCategory::Zero => "zero",
            FpCategory::Subnormal => "subnormal",
            FpCategory::Normal => "normal",
        };
        call.unify_atom(1, class)
    }

    /// float_parts(+Float, ?Mantissa, ?Base, ?Exponent): Float is Mantissa * 2^Exponent, with the
    /// magnitude of Mantissa from 0.5 up to 1.
    "float_parts"/4 => fn float_parts(call) {
        let (mantissa, exponent) = libm::frexp(float(call, 0)?);
        if !call.unified(call.arg(1), call.symbols.float(mantissa)) {
            return Ok(Flow::FAIL);
        }
        unify_pair(call, 2, [Cell::small(2), Cell::small(exponent.into())])
    }

    /// bounded_number(?Low, ?High, +Number): Low and High are the neighbours of a finite Number, or
    /// if given, lie below and above it.
    "bounded_number"/3 => fn bounded_number(call) {
        let (number, symbols) = (call.number(2)?, call.symbols);
        if !call.is_var(call.arg(0)) || !call.is_var(call.arg(1)) {
            let below = |x: &Number, y: &Number| x.compare(y) == Some(Ordering::Less);
            return Ok(
                (below(&call.number(0)?, &number) && below(&number, &call.number(1)?)).into()
            );
        }
        let bounds = match number.to_f64() {
            _ if number.is_integer() => [
                apply(call, Binary::Subtract, &number, &ONE)?,
                apply(call, Binary::Add, &number, &ONE)?,
            ],
            near if near.is_finite() => {
                [symbols.float(near.next_down()), symbols.float(near.next_up())]
            }
            _ => return Ok(Flow::FAIL),
        };
        unify_pair(call, 0, bounds)
    }

    /// set_random(+Option): seed(Seed) or state(State) restarts this thread's random numbers.
    "set_random"/1 => fn set_random(call) {
        let option = call.arg(0);
        let given =
            ["seed", "state"].into_iter().find_map(|name| call.matching(option, call.atom(name)));
        let Some([seed]) = given else {
            call.functor_of(option)?;
            return Err(Error::Domain("random_option", option));
        };
        let seed = match call.symbols.number(seed) {
            Some(Number::Int(seed)) => seed as u64,
            Some(number) => number.content_hash(),
            None if seed == call.atom("random") => binwam_term::number::Context::new().seed(),
            None => return Err(call.expected("seed", seed)),
        };
        call.arithmetic().set_seed(seed);
        Ok(Flow::SUCCEED)
    }

    /// random_property(?Property): state(State) is what set_random/1 needs to resume from here.
    "random_property"/1 => fn random_property(call) {
        let state = call.arithmetic().seed() as i64;
        let property = call.term("state", &[call.symbols.integer(state)]);
        call.unify_arg(0, property)
    }

    /// current_arithmetic_function(?Head): Head is a term that is/2 can evaluate.
    "current_arithmetic_function"/1 => fn current_arithmetic_function(call) {
        let head = call.strip_module(atoms::USER, call.arg(0)).1;
        let mut functors: Vec<Cell> =
            call.runtime.functions.functors().chain([atoms::ROUND_TOWARD.functor(2)]).collect();
        if !call.is_var(head) {
            return Ok(functors.contains(&call.functor_of(head)?).into());
        }
        functors.sort_by_key(|functor| (call.symbols.text(*functor), functor.arity()));
        let heads: Vec<Cell> =
            functors.into_iter().map(|functor| most_general(call, functor)).collect();
        call.unify_each(head, &heads)
    }
}
