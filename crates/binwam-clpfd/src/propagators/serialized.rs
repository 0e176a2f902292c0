//! No two tasks overlap. Fields: `Start, Duration, ...`, where the durations are constants.
//!
//! A task cannot start where it would end after another's latest start, and yet begin before that
//! one's earliest end.

use crate::int::ONE;
use crate::store::{Propagator, Pruned, Solver, Status, require};

pub fn run(solver: &mut Solver, propagator: Propagator) -> Pruned<Status> {
    let tasks = (0..solver.field_count(propagator)).step_by(2);
    let is_open = |&task: &usize| !solver.has_value(solver.var(propagator, task));
    let open = tasks.clone().filter(is_open).count();
    solver.charge(tasks.len() * tasks.len());
    for task in tasks.clone() {
        let [start, duration] = solver.vars(propagator, task);
        let ((earliest, latest), duration) = (solver.bounds(start), solver.bounds(duration).0);
        let (after, until) = (&latest + &ONE, &(&earliest + &duration) - &ONE);
        for other in tasks.clone().filter(|&other| other != task) {
            let [other_start, other_duration] = solver.vars(propagator, other);
            let other_duration = solver.bounds(other_duration).0;
            require(other_start != start || duration.sign() * other_duration.sign() == 0)?;
            let from = &after - &other_duration;
            if from <= until {
                solver.exclude_range(other_start, from, until.clone())?;
            }
        }
    }
    Ok(Status::entailed_if(open <= 1))
}
