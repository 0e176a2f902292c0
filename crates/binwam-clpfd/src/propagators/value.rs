//! `X #= Total #<==> Truth`, or the same with `#\=`, with the fields of a [sum](super::sum).

use super::sum::{PRODUCTS, Relation, TOTAL, relation_of, truth_of};
use crate::store::{Failed, Propagator, Pruned, Solver, Status};

pub fn run(solver: &mut Solver, propagator: Propagator) -> Pruned<Status> {
    let (var, truth) = (solver.var(propagator, PRODUCTS + 1), truth_of(solver, propagator));
    let (truth, value) = (truth.ok_or(Failed)?, solver.int(propagator.field(TOTAL)));
    let if_equal = i64::from(relation_of(solver, propagator) == Relation::Equal);
    match solver.fixed(truth) {
        Some(known) if known == if_equal => solver.assign(var, &value)?,
        Some(_) => solver.exclude(var, &value)?,
        None if !solver.has(var, &value) => solver.fix(truth, 1 - if_equal)?,
        None if solver.has_value(var) => solver.fix(truth, if_equal)?,
        None => return Ok(Status::Waiting),
    }
    Ok(Status::Entailed)
}
