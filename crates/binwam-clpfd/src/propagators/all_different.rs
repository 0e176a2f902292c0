//! No two of the fields are equal. It acts as soon as one has a value, without a turn in the queue.
//!
//! Invariant: no variable is in two fields.

use crate::store::{Propagator, Pruned, Solver, Status, Var};

/// One of its variables has got a value.
#[inline]
pub fn react(solver: &mut Solver, propagator: Propagator, fixed: Var) -> Pruned {
    let fields = 0..solver.field_count(propagator);
    solver.charge(fields.len());
    if let Some(value) = solver.fixed(fixed) {
        for field in fields {
            let other = solver.var(propagator, field);
            if other != fixed {
                solver.remove(other, value)?;
            }
        }
    } else if let Some(value) = solver.value(fixed) {
        for field in fields {
            let other = solver.var(propagator, field);
            if other != fixed {
                solver.exclude(other, &value)?;
            }
        }
    }
    Ok(())
}

pub fn run(solver: &mut Solver, propagator: Propagator) -> Pruned<Status> {
    for field in 0..solver.field_count(propagator) {
        let var = solver.var(propagator, field);
        if solver.has_value(var) {
            react(solver, propagator, var)?;
        }
    }
    Ok(Status::Waiting)
}

pub fn is_spent(solver: &Solver, propagator: Propagator) -> bool {
    let is_open = |&field: &usize| !solver.has_value(solver.var(propagator, field));
    (0..solver.field_count(propagator)).filter(is_open).nth(1).is_none()
}
