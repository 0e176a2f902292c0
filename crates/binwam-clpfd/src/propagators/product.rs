//! `X * Y #= Z`, on bounds.

use crate::domain::{Domain, Range};
use crate::int::{Int, MINUS_ONE, ONE};
use crate::store::{Pruned, Solver, Var};

/// The least of `down` and the greatest of `up`, over the four pairs of ends.
pub fn hull(
    a: &Range,
    b: &Range,
    down: impl Fn(&Int, &Int) -> Int,
    up: impl Fn(&Int, &Int) -> Int,
) -> Range {
    let corners = [(&a.0, &b.0), (&a.0, &b.1), (&a.1, &b.0), (&a.1, &b.1)];
    let low = corners.iter().map(|(a, b)| down(a, b)).fold(Int::Sup, Int::min);
    (low, corners.iter().map(|(a, b)| up(a, b)).fold(Int::Inf, Int::max))
}

/// The negative and the positive part of a range, if it has them.
pub fn without_zero((low, high): Range) -> impl Iterator<Item = Range> {
    let parts = [(low.clone(), high.clone().min(MINUS_ONE)), (low.max(ONE), high)];
    parts.into_iter().filter(|(low, high)| low <= high)
}

/// Whether two such variables multiply within the limit, with no signs to mind.
#[inline]
pub fn is_small_natural(solver: &Solver, var: Var) -> bool {
    solver.min(var) >= 0 && solver.max(var) < 1 << 30
}

pub fn narrow(solver: &mut Solver, x: Var, y: Var, z: Var) -> Pruned {
    if is_small_natural(solver, x) && is_small_natural(solver, y) && solver.is_narrow(z) {
        return narrow_naturals(solver, x, y, z);
    }
    let (low, high) = hull(&solver.bounds(x), &solver.bounds(y), |a, b| a * b, |a, b| a * b);
    solver.confine(z, &low, &high)?;
    for (factor, other) in [(x, y), (y, x)] {
        if !solver.contains(z, 0) {
            solver.remove(factor, 0)?;
        } else if solver.contains(other, 0) {
            continue;
        }
        let product = solver.bounds(z);
        let quotient = |part| hull(&product, &part, Int::div_ceil, Int::div_floor);
        let quotients: Domain = without_zero(solver.bounds(other)).map(quotient).collect();
        solver.restrict(factor, &quotients)?;
    }
    Ok(())
}

fn narrow_naturals(solver: &mut Solver, x: Var, y: Var, z: Var) -> Pruned {
    solver.trim(z, solver.min(x) * solver.min(y), solver.max(x) * solver.max(y))?;
    for (factor, other) in [(x, y), (y, x)] {
        let (least, most) = (solver.min(other), solver.max(other));
        let low = if most > 0 { (solver.min(z) + most - 1) / most } else { 0 };
        let is_bounded = least > 0 || solver.min(z) > 0;
        solver.trim(
            factor,
            low,
            if is_bounded { solver.max(z) / least.max(1) } else { i64::MAX },
        )?;
    }
    Ok(())
}
