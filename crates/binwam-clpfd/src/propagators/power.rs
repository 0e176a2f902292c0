//! `X ^ Y #= Z`, on bounds.

use super::product::is_small_natural;
use crate::domain::Domain;
use crate::int::{Int, MINUS_ONE, ONE, ZERO};
use crate::store::{Pruned, Solver, Var, require};

/// A bound that would have more bits is replaced by a weaker one.
const LONGEST: usize = 1 << 16;

/// At most the power of two bounds that are not negative.
fn power_below(base: &Int, exponent: &Int) -> Int {
    base.power(exponent, LONGEST).unwrap_or_else(|| base.clone())
}

/// At least that power.
fn power_above(base: &Int, exponent: &Int) -> Int {
    base.power(exponent, LONGEST).unwrap_or(Int::Sup)
}

fn root_above(value: &Int, degree: &Int) -> Int {
    if *value == ZERO { ZERO } else { &(value - &ONE).root(degree) + &ONE }
}

pub fn narrow(solver: &mut Solver, x: Var, y: Var, z: Var) -> Pruned {
    if let Some(exponent) = solver.value(y) {
        return to_known(solver, x, &exponent, z);
    }
    if !solver.contains(x, 1) && !solver.contains(x, -1) {
        solver.at_least(y, &ZERO)?;
    }
    let ((low, high), (least, most)) = (solver.bounds(x), solver.bounds(y));
    let largest = power_above(&low.abs().max(high.abs()), &most.max(ZERO)).max(ONE);
    let smallest = match low.sign() {
        1 => power_below(&low, &least.clone().max(ZERO)),
        0 => ZERO,
        _ => -&largest,
    };
    solver.confine(z, &smallest, &largest)?;
    let result = solver.bounds(z);
    let reach = result.0.abs().max(result.1.abs());
    if low > ONE || high < MINUS_ONE {
        require(reach > ZERO)?;
        solver.at_most(y, &reach.logarithm(&low.abs().min(high.abs())))?;
    }
    if low >= ZERO && high > ONE && high.is_finite() && result.0 > ONE {
        solver.at_least(y, &(&(&result.0 - &ONE).logarithm(&high) + &ONE))?;
    }
    if result.0 > ONE {
        solver.at_least(y, &ONE)?;
        solver.exclude_range(x, MINUS_ONE, ONE)?;
    }
    if least > ZERO {
        let root = reach.root(&least);
        solver.confine(x, &-&root, &root)?;
    }
    Ok(())
}

pub fn to_known(solver: &mut Solver, x: Var, exponent: &Int, z: Var) -> Pruned {
    if *exponent == ZERO {
        return solver.fix(z, 1);
    }
    if *exponent < ZERO {
        let units = Domain::from_iter([(MINUS_ONE, MINUS_ONE), (ONE, ONE)]);
        solver.restrict(x, &units)?;
        return solver.restrict(z, &units);
    }
    if *exponent == Int::Small(2) && is_small_natural(solver, x) && solver.is_narrow(z) {
        solver.trim(z, solver.min(x).pow(2), solver.max(x).pow(2))?;
        let above = if solver.min(z) > 0 { (solver.min(z) - 1).isqrt() + 1 } else { 0 };
        return solver.trim(x, above, solver.max(z).isqrt());
    }
    if exponent.is_odd() {
        let lower = |bound: &Int| match bound.sign() {
            -1 => -&power_above(&-bound, exponent),
            _ => power_below(bound, exponent),
        };
        let (low, high) = solver.bounds(x);
        solver.confine(z, &lower(&low), &-&lower(&-&high))?;
        let lower = |bound: &Int| match bound.sign() {
            -1 => -&(-bound).root(exponent),
            _ => root_above(bound, exponent),
        };
        let (low, high) = solver.bounds(z);
        return solver.confine(x, &lower(&low), &-&lower(&-&high));
    }
    let domain = solver.domain(x);
    let sizes = domain.union(&domain.negated()).intersection(&Domain::range(ZERO, Int::Sup));
    let (least, most) = sizes.bounds();
    solver.confine(z, &power_below(least, exponent), &power_above(most, exponent))?;
    let (low, high) = solver.bounds(z);
    let roots = Domain::range(root_above(&low, exponent), high.root(exponent));
    solver.restrict(x, &roots.union(&roots.negated()))
}
