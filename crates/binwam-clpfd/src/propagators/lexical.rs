//! One list does not come after another. Fields: `Strict, X, Y, X, Y, ...`, where Strict is 1 if they
//! may not be equal either.

use crate::int::{Int, ONE, ZERO};
use crate::store::{Propagator, Pruned, Solver, Status, require};

pub fn run(solver: &mut Solver, propagator: Propagator) -> Pruned<Status> {
    let is_strict = solver.min(solver.var(propagator, 0)) > 0;
    let pairs = (1..solver.field_count(propagator)).step_by(2);
    let pairs = pairs.map(|field| solver.vars(propagator, field));
    let is_tied =
        |&[x, y]: &[_; 2]| x == y || solver.has_value(x) && solver.value(x) == solver.value(y);
    let mut undecided = pairs.filter(|pair| !is_tied(pair));
    let Some([x, y]) = undecided.next() else {
        return require(!is_strict).map(|()| Status::Entailed);
    };
    // The first pair must differ if the best that the others can do is too much.
    let best = undecided.map(|[x, y]| solver.bounds(x).0.cmp(&solver.bounds(y).1));
    let must_differ = { best }.find(|order| order.is_ne()).map_or(is_strict, |order| order.is_gt());
    let gap: Int = if must_differ { ONE } else { ZERO };
    solver.at_most(x, &(&solver.bounds(y).1 - &gap))?;
    solver.at_least(y, &(&solver.bounds(x).0 + &gap))?;
    Ok(Status::entailed_if(solver.bounds(x).1 < solver.bounds(y).0))
}
