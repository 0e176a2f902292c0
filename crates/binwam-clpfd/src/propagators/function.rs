//! `Z` is a function of `X` and `Y`. Fields: `Function, X, Y, Z, Defined`; one of one argument has it twice.
//!
//! Defined is the constant 1, except within a formula. There it says whether the function has a value
//! for X and Y, and Z is 0 if not.

use binwam_machine::Error;
use binwam_term::Cell;
use binwam_term::number::IBig;
use dashu_int::ops::UnsignedAbs;

use super::{Kind, division, power, product};
use crate::domain::Domain;
use crate::int::{Int, ONE, ZERO};
use crate::store::{DERIVED, Event, Propagator, Pruned, Solver, Status, Var, WORD, mirrored};

/// The most bits in a power.
const LONGEST: usize = 1 << 28;

macro_rules! functions {
    ($($function:ident = $name:literal / $arity:literal,)*) => {
        /// Saved engines hold these numbers, so a new function goes last.
        #[derive(Clone, Copy, PartialEq, Eq, Debug)]
        pub enum Function { $($function,)* }

        const FUNCTIONS: &[(Function, &str, usize)] = &[$((Function::$function, $name, $arity),)*];
    };
}

functions! {
    Times = "*" / 2,
    Quotient = "//" / 2,
    Div = "div" / 2,
    Rdiv = "rdiv" / 2,
    Mod = "mod" / 2,
    Rem = "rem" / 2,
    Power = "^" / 2,
    Min = "min" / 2,
    Max = "max" / 2,
    Abs = "abs" / 1,
    And = "/\\" / 2,
    Or = "\\/" / 2,
    Xor = "xor" / 2,
    Left = "<<" / 2,
    Right = ">>" / 2,
    Msb = "msb" / 1,
    Lsb = "lsb" / 1,
    Popcount = "popcount" / 1,
}

use Function::*;

impl Function {
    pub fn named(name: &str, arity: usize) -> Option<Function> {
        FUNCTIONS.iter().find(|own| (own.1, own.2) == (name, arity)).map(|own| own.0)
    }

    pub fn divides(self) -> bool {
        matches!(self, Quotient | Div | Rdiv | Mod | Rem)
    }

    /// Whether it has a value for all that the variables may become.
    pub fn is_total(self, solver: &Solver, x: Var, y: Var) -> bool {
        match self {
            Quotient | Div | Mod | Rem => !solver.contains(y, 0),
            Rdiv => false,
            Power => solver.min(y) >= 0,
            Msb | Lsb => solver.min(x) > 0,
            Popcount => solver.min(x) >= 0,
            Times | Min | Max | Abs | And | Or | Xor | Left | Right => true,
        }
    }

    /// Its value, if it has one.
    pub fn apply(self, solver: &mut Solver, x: &Int, y: &Int) -> Pruned<Option<Int>> {
        let mut power = |base: &Int, exponent: &Int| {
            base.power(exponent, LONGEST).ok_or_else(|| solver.raise(Error::Resource("memory")))
        };
        let count = |count: usize| IBig::from(count).into();
        Ok(Some(match self {
            _ if self.divides() && *y == ZERO => return Ok(None),
            Rdiv if x.modulo(y) != ZERO => return Ok(None),
            Power if *y < ZERO && !x.is_unit() => return Ok(None),
            Msb | Lsb if *x <= ZERO => return Ok(None),
            Popcount if *x < ZERO => return Ok(None),
            Times => x * y,
            Quotient | Rdiv => x.div_truncate(y),
            Div => x.div_floor(y),
            Mod => x.modulo(y),
            Rem => x - &(&x.div_truncate(y) * y),
            Power => power(x, &y.abs())?,
            Min => x.min(y).clone(),
            Max => x.max(y).clone(),
            Abs => x.abs(),
            And => (x.big() & y.big()).into(),
            Or => (x.big() | y.big()).into(),
            Xor => (x.big() ^ y.big()).into(),
            Left | Right if *x == ZERO => ZERO,
            Left | Right if (self == Left) == (*y >= ZERO) => x * &power(&Int::Small(2), &y.abs())?,
            Left | Right => x.div_floor(&power(&Int::Small(2), &y.abs().min(count(x.bits())))?),
            Msb => count(x.bits() - 1),
            Lsb => count(x.big().trailing_zeros().unwrap_or(0)),
            Popcount => count(x.big().unsigned_abs().count_ones()),
        }))
    }
}

pub fn post(solver: &mut Solver, function: Function, vars: [Var; 4]) -> Pruned {
    let [x, y, z, defined] = vars.map(Var::cell);
    let fields = [Cell::count(function as usize), x, y, z, defined];
    let watched = vars.into_iter().enumerate().filter(|&(place, var)| place != 1 || var != vars[0]);
    let event = if matches!(function, Min | Max) { Event::Bounds } else { Event::Domain };
    solver.add(Kind::Function, DERIVED, &fields, watched.map(|(_, var)| (var, event))).map(drop)
}

pub fn run(solver: &mut Solver, propagator: Propagator) -> Pruned<Status> {
    let function = FUNCTIONS[solver.small(propagator.field(0)) as usize].0;
    let [x, y, z, defined] = solver.vars(propagator, 1);
    if let (Some(x), Some(y)) = (solver.value(x), solver.value(y)) {
        let value = function.apply(solver, &x, &y)?;
        solver.fix(defined, value.is_some().into())?;
        return solver.assign(z, &value.unwrap_or(ZERO)).map(|()| Status::Entailed);
    }
    if solver.min(defined) == 0 {
        if !function.is_total(solver, x, y) {
            return Ok(Status::Waiting);
        }
        solver.fix(defined, 1)?;
    }
    solver.charge(32);
    if function.divides() {
        solver.remove(y, 0)?;
    }
    match function {
        Times if x == y => power::to_known(solver, x, &Int::Small(2), z)?,
        Times => product::narrow(solver, x, y, z)?,
        Rdiv => product::narrow(solver, z, y, x)?,
        Quotient | Div => division::quotient(solver, function == Div, x, y, z)?,
        Mod => division::modulus(solver, x, y, z)?,
        Rem => division::remainder(solver, x, y, z)?,
        Power => power::narrow(solver, x, y, z)?,
        Min | Max => extremum(solver, function == Max, x, y, z)?,
        Abs => magnitude(solver, x, z)?,
        Msb | Lsb | Popcount => {
            solver.at_least(x, if function == Popcount { &ZERO } else { &ONE })?;
            solver.at_least(z, &ZERO)?;
        }
        And | Or | Xor | Left | Right => {}
    }
    // A square or an absolute value says no more once X has only values that fit.
    let is_even = function == Abs
        || function == Times && x == y
        || function == Power && solver.fixed(y).is_some_and(|power| power > 0 && power % 2 == 0);
    let is_settled = is_even && x != z && solver.has_value(z) && {
        let ((low, high), value) = (solver.bounds(x), solver.value(z));
        let second = if function == Power { solver.bounds(y).0 } else { high.clone() };
        solver.size(x) == 2 && low == -&high && function.apply(solver, &high, &second)? == value
    };
    Ok(Status::entailed_if(is_settled))
}

/// The maximum is the minimum with all signs turned.
fn extremum(solver: &mut Solver, is_max: bool, x: Var, y: Var, z: Var) -> Pruned {
    let turned = |(low, high): (Int, Int)| if is_max { (-&high, -&low) } else { (low, high) };
    let (a, b) = (turned(solver.bounds(x)), turned(solver.bounds(y)));
    let (low, high) = turned(((&a.0).min(&b.0).clone(), a.1.min(b.1)));
    solver.confine(z, &low, &high)?;
    let least = turned(solver.bounds(z));
    for (var, rival) in [(x, b.0), (y, a.0)] {
        let most = if rival > least.1 { least.1.clone() } else { Int::Sup };
        let (low, high) = turned((least.0.clone(), most));
        solver.confine(var, &low, &high)?;
    }
    Ok(())
}

fn magnitude(solver: &mut Solver, x: Var, z: Var) -> Pruned {
    const NEGATIVE: i64 = 1 - WORD;
    if solver.min(x) >= NEGATIVE && solver.max(x) < WORD {
        solver.confine(z, &ZERO, &Int::Small(WORD - 1))?;
        solver.keep(z, 0, solver.window(x, 0) | mirrored(solver.window(x, NEGATIVE)))?;
        solver.keep(x, 0, solver.window(z, 0))?;
        return solver.keep(x, NEGATIVE, mirrored(solver.window(z, 0)));
    }
    let either_sign = |domain: Domain| domain.union(&domain.negated());
    solver.at_least(z, &ZERO)?;
    solver.restrict(z, &either_sign(solver.domain(x)))?;
    solver.restrict(x, &either_sign(solver.domain(z)))
}

pub fn goal(solver: &mut Solver, propagator: Propagator) -> Cell {
    let (function, name, arity) = FUNCTIONS[solver.small(propagator.field(0)) as usize];
    let [x, y, z, defined] = solver.vars(propagator, 1).map(|var| solver.term_of(var));
    let applied = match function {
        Times if x == y => solver.term("^", &[x, Cell::small(2)]),
        _ => solver.term(name, &[x, y][..arity]),
    };
    let comes_first = matches!(function, Times | Power) || function.divides();
    let equation = solver.term("#=", &if comes_first { [applied, z] } else { [z, applied] });
    if defined == Cell::small(1) {
        return equation;
    }
    // An expression equals itself exactly if it has a value.
    let has_value = solver.term("#=", &[applied, applied]);
    let definition = solver.term("#<==>", &[has_value, defined]);
    let is_zero = solver.term("#=", &[z, Cell::ZERO]);
    let cases =
        [solver.term("#==>", &[defined, equation]), solver.term("#\\/", &[defined, is_zero])];
    let cases = solver.term("#/\\", &cases);
    solver.term("#/\\", &[definition, cases])
}
