//! `zcompare/3`: binds the first argument of its goal once the order is certain. Fields: `A, B`.

use binwam_term::{Cell, atoms};

use crate::store::{Propagator, Pruned, Solver, Status};

pub fn run(solver: &mut Solver, propagator: Propagator) -> Pruned<Status> {
    let Some([order, ..]) =
        solver.heap.matching::<3>(solver.goal(propagator), solver.symbols.atom("zcompare"))
    else {
        return Ok(Status::Entailed);
    };
    let [a, b] = solver.vars(propagator, 0);
    let (left, right) = (solver.bounds(a), solver.bounds(b));
    let known: Cell = if left.1 < right.0 {
        atoms::LESS
    } else if left.0 > right.1 {
        atoms::GREATER
    } else if a == b || solver.has_value(a) && left == right {
        atoms::EQUALS
    } else {
        return Ok(Status::entailed_if(!solver.heap.is_var(order)));
    };
    solver.unify(order, known).map(|()| Status::Entailed)
}
