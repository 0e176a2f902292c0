//! Tasks that run together use no more than a limit. Fields: `Limit`, then `Start, Duration, End, Use`
//! for each task, all narrow. Other propagators say that durations are positive and lead to the ends.
//!
//! A task certainly runs from its latest start to its earliest end. Those parts add up to a profile,
//! and each task keeps clear of the places where it has no room.

use super::borrowing;
use crate::store::{Propagator, Pruned, Solver, Status, require};

/// The times at which the certain use changes, each with the use from then on.
type Profile = Vec<(i64, i128)>;

pub fn run(solver: &mut Solver, propagator: Propagator) -> Pruned<Status> {
    borrowing(solver, |all| &mut all.profile, |solver, profile| narrow(solver, propagator, profile))
}

fn narrow(solver: &mut Solver, propagator: Propagator, profile: &mut Profile) -> Pruned<Status> {
    let limit = i128::from(solver.max(solver.var(propagator, 0)));
    let tasks = (1..solver.field_count(propagator)).step_by(4);
    let mut is_complete = true;
    profile.clear();
    for task in tasks.clone() {
        let vars @ [start, _, end, used] = solver.vars(propagator, task);
        is_complete &= vars.iter().all(|&var| solver.fixed(var).is_some());
        let (from, to, used) = (solver.max(start), solver.min(end), i128::from(solver.min(used)));
        if from < to && used > 0 {
            profile.extend([(from, used), (to, -used)]);
        }
    }
    profile.sort_unstable();
    let mut height = 0;
    for step in profile.iter_mut() {
        height += step.1;
        require(height <= limit)?;
        step.1 = height;
    }
    solver.charge(profile.len() * tasks.len() / 4);
    for task in tasks {
        let [start, duration, end, used] = solver.vars(propagator, task);
        let (length, need) = (solver.min(duration), i128::from(solver.min(used)));
        let (latest_start, earliest_end) = (solver.max(start), solver.min(end));
        let steps = profile.windows(2).map(|pair| (pair[0].0, pair[1].0, pair[0].1));
        let steps = steps.filter(|(from, to, _)| from < to);
        let is_own = |from: i64, to: i64| {
            from < earliest_end && to > latest_start && latest_start < earliest_end
        };
        if solver.fixed(used).is_none() {
            // A variable of this task may be another's too, and have risen since the profile was made.
            let own = steps.clone().filter(|&(from, to, _)| is_own(from, to));
            let others = own.map(|(.., height)| height - need).fold(0, i128::max);
            solver.trim(used, 0, (limit - others) as i64)?;
        }
        if solver.fixed(start).is_some() && solver.fixed(end).is_some() {
            continue;
        }
        let full = steps.filter(|&(from, to, height)| height + need > limit && !is_own(from, to));
        let (mut first, mut last) = (solver.min(start), solver.max(end));
        for (from, to, _) in full.clone() {
            if from < first + length && to > first {
                first = to;
            }
        }
        for (from, to, _) in full.rev() {
            if to > last - length && from < last {
                last = from;
            }
        }
        solver.trim(start, first, i64::MAX)?;
        solver.trim(end, i64::MIN, last)?;
    }
    Ok(Status::entailed_if(is_complete))
}
