//! `X + Sign * Y #\= Total`, with the fields of a [sum](super::sum). It acts as soon as either has a
//! value, without a turn in the queue.

use super::sum::{PRODUCTS, TOTAL};
use crate::int::Int;
use crate::store::{LIMIT, Propagator, Pruned, Solver, Status, Var};

const X: usize = PRODUCTS + 1;
const SIGN: usize = PRODUCTS + 2;
const Y: usize = PRODUCTS + 3;

/// One of its variables has got a value.
#[inline(always)]
pub fn react(solver: &mut Solver, propagator: Propagator, fixed: Var) -> Pruned {
    let (x, y) = (solver.var(propagator, X), solver.var(propagator, Y));
    let (sign, total) =
        (solver.small(propagator.field(SIGN)), solver.small(propagator.field(TOTAL)));
    if let Some(value) = solver.fixed(fixed) {
        let (other, value) =
            if fixed == x { (y, sign * (total - value)) } else { (x, total - sign * value) };
        if value.abs() < LIMIT {
            return solver.remove(other, value);
        }
    }
    run(solver, propagator).map(drop)
}

#[inline(never)]
pub fn run(solver: &mut Solver, propagator: Propagator) -> Pruned<Status> {
    let (x, y) = (solver.var(propagator, X), solver.var(propagator, Y));
    let [sign, total]: [Int; 2] = [SIGN, TOTAL].map(|field| solver.int(propagator.field(field)));
    if let Some(value) = solver.value(x) {
        solver.exclude(y, &(&sign * &(&total - &value)))?;
    } else if let Some(value) = solver.value(y) {
        solver.exclude(x, &(&total - &(&sign * &value)))?;
    }
    Ok(Status::Waiting)
}

pub fn is_spent(solver: &Solver, propagator: Propagator) -> bool {
    [X, Y].iter().any(|&field| solver.has_value(solver.var(propagator, field)))
}
