//! `X + Sign * Y #\= Total`, with the fields of a [sum](super::sum). It acts as soon as either has a
//! value, without a turn in the queue.

use super::sum::{PRODUCTS, TOTAL};
use crate::int::Int;
use crate::store::{Propagator, Pruned, Solver, Status, Var, WORD};

const X: usize = PRODUCTS + 1;
const SIGN: usize = PRODUCTS + 2;
const Y: usize = PRODUCTS + 3;

/// The values that disequalities in a row take from one variable, which go in one change.
pub struct Losses {
    var: Var,
    /// Where the window starts that has the whole domain.
    from: i64,
    bits: u64,
}

impl Losses {
    #[inline(always)]
    pub fn none(var: Var) -> Losses {
        Losses { var, from: 0, bits: 0 }
    }

    #[inline(always)]
    pub fn settle(&self, solver: &mut Solver) -> Pruned {
        if self.bits == 0 { Ok(()) } else { solver.keep(self.var, self.from, !self.bits) }
    }
}

/// One of its variables has got a value. The caller must settle the losses in the end.
#[inline(always)]
pub fn react(
    solver: &mut Solver,
    propagator: Propagator,
    fixed: Var,
    losses: &mut Losses,
) -> Pruned {
    let Some(value) = solver.fixed(fixed) else { return run(solver, propagator).map(drop) };
    let (x, y) = (solver.var(propagator, X), solver.var(propagator, Y));
    let (sign, total) =
        (solver.small(propagator.field(SIGN)), solver.small(propagator.field(TOTAL)));
    let (other, value) =
        if fixed == x { (y, sign * (total - value)) } else { (x, total - sign * value) };
    if other != losses.var {
        let from = solver.min(other);
        if solver.max(other) - from >= WORD || !solver.is_narrow(other) {
            return solver.exclude(other, &Int::Small(value));
        }
        losses.settle(solver)?;
        *losses = Losses { var: other, from, bits: 0 };
    }
    let bit = (value - losses.from) as u64;
    losses.bits |= u64::from(bit < WORD as u64) << (bit % 64);
    Ok(())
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
