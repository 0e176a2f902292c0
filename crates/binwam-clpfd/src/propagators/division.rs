//! Quotients and remainders `Z` of `X` by `Y`, on bounds. Zero has been taken out of `Y`.

use super::product::{hull, without_zero};
use crate::domain::Range;
use crate::int::{Int, ONE, ZERO};
use crate::store::{Pruned, Solver, Var};

fn largest((low, high): &Range) -> Int {
    low.abs().max(high.abs())
}

fn around(parts: impl Iterator<Item = Range>) -> Range {
    parts.fold((Int::Sup, Int::Inf), |all, part| (all.0.min(part.0), all.1.max(part.1)))
}

/// The dividends that have these quotients by these positive divisors.
fn dividends(floors: bool, (low, high): &Range, (least, most): &Range) -> Range {
    let first = match low.sign() {
        1 => low * least,
        _ if floors => low * most,
        _ => &(&(low - &ONE) * most) + &ONE,
    };
    let last = match high.sign() {
        0 | 1 => &(&(high + &ONE) * most) - &ONE,
        _ if floors => &(&(high + &ONE) * least) - &ONE,
        _ => high * least,
    };
    (first, last)
}

pub fn quotient(solver: &mut Solver, floors: bool, x: Var, y: Var, z: Var) -> Pruned {
    let divide = if floors { Int::div_floor } else { Int::div_truncate };
    let (dividend, divisor) = (solver.bounds(x), solver.bounds(y));
    let parts = || without_zero(divisor.clone());
    let (low, high) = around(parts().map(|part| hull(&dividend, &part, divide, divide)));
    solver.confine(z, &low, &high)?;
    let quotient = solver.bounds(z);
    let (low, high) = around(parts().map(|part| {
        if part.0 > ZERO {
            return dividends(floors, &quotient, &part);
        }
        let (low, high) = dividends(floors, &quotient, &(-&part.1, -&part.0));
        (-&high, -&low)
    }));
    solver.confine(x, &low, &high)?;
    if quotient.0 > ZERO || !floors && quotient.1 < ZERO {
        let most = largest(&dividend).div_floor(&quotient.0.abs().min(quotient.1.abs()));
        solver.confine(y, &-&most, &most)?;
    }
    if dividend.0 >= ZERO && quotient.0 > ZERO {
        solver.at_least(y, &ONE)?;
    }
    if dividend.0 >= ZERO && divisor.0 > ZERO && quotient.1 >= ZERO {
        solver.at_least(y, &(&dividend.0.div_floor(&(&quotient.1 + &ONE)) + &ONE))?;
    }
    Ok(())
}

pub fn modulus(solver: &mut Solver, x: Var, y: Var, z: Var) -> Pruned {
    let ((first, last), divisor) = (solver.bounds(x), solver.bounds(y));
    solver.confine(z, &(&divisor.0 + &ONE).min(ZERO), &(&divisor.1 - &ONE).max(ZERO))?;
    if first >= ZERO && divisor.0 > ZERO {
        solver.at_most(z, &last)?;
        solver.at_least(x, &solver.bounds(z).0)?;
    }
    let (low, high) = solver.bounds(z);
    if low > ZERO {
        solver.at_least(y, &(&low + &ONE))?;
    } else if high < ZERO {
        solver.at_most(y, &(&high - &ONE))?;
    }
    let Some(divisor) = solver.value(y).filter(|_| low.is_finite() && high.is_finite()) else {
        return Ok(());
    };
    // Each bound of X moves to the nearest value whose remainder is within those of Z.
    let period = divisor.abs();
    if first.is_finite() {
        let rest = first.modulo(&divisor);
        if rest < low || rest > high {
            solver.at_least(x, &(&first + &(&low - &rest).modulo(&period)))?;
        }
    }
    if last.is_finite() {
        let rest = last.modulo(&divisor);
        if rest < low || rest > high {
            solver.at_most(x, &(&last - &(&rest - &high).modulo(&period)))?;
        }
    }
    if first.is_finite()
        && last.is_finite()
        && first.div_floor(&divisor) == last.div_floor(&divisor)
    {
        solver.confine(z, &first.modulo(&divisor), &last.modulo(&divisor))?;
    }
    Ok(())
}

pub fn remainder(solver: &mut Solver, x: Var, y: Var, z: Var) -> Pruned {
    let ((first, last), divisor) = (solver.bounds(x), solver.bounds(y));
    if first >= ZERO && divisor.0 > ZERO || last <= ZERO && divisor.1 < ZERO {
        return modulus(solver, x, y, z);
    }
    let most = &largest(&divisor) - &ONE;
    solver.confine(z, &first.min(ZERO).max(-&most), &last.max(ZERO).min(most))?;
    match solver.bounds(z) {
        (low, _) if low > ZERO => solver.at_least(x, &low),
        (_, high) if high < ZERO => solver.at_most(x, &high),
        _ => Ok(()),
    }
}
