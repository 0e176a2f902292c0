//! How many of the items equal each key. Fields: `N`, then N items, then `Key, Count, ...`. The keys
//! are different constants, and the items have no other values.

use crate::int::Int;
use crate::store::{Propagator, Pruned, Solver, Status, require};

pub fn run(solver: &mut Solver, propagator: Propagator) -> Pruned<Status> {
    let size = solver.min(solver.var(propagator, 0));
    let items = 1..1 + size as usize;
    let pairs = (items.end..solver.field_count(propagator)).step_by(2);
    let mut is_open = false;
    for pair in pairs.clone() {
        let [key, count] = solver.vars(propagator, pair);
        let key = solver.bounds(key).0;
        let (mut certain, mut possible) = (0, 0);
        for item in items.clone().map(|field| solver.var(propagator, field)) {
            if solver.has(item, &key) {
                possible += 1;
                certain += i64::from(solver.has_value(item));
            }
        }
        solver.charge(items.len());
        is_open |= certain < possible;
        // The count may be one of the items, so they are narrowed first, as they were counted.
        let (is_full, needs_all) = (solver.max(count) <= certain, solver.min(count) >= possible);
        for field in items.clone().filter(|_| certain < possible && (is_full || needs_all)) {
            let item = solver.var(propagator, field);
            if !solver.has_value(item) && solver.has(item, &key) {
                if is_full { solver.exclude(item, &key)? } else { solver.assign(item, &key)? }
            }
        }
        solver.confine(count, &Int::Small(certain), &Int::Small(possible))?;
    }
    let (mut rise, mut fall) = (size, -size);
    for count in pairs.clone().map(|pair| solver.var(propagator, pair + 1)) {
        (rise, fall) = (rise - solver.min(count), fall + solver.max(count));
    }
    require(rise >= 0 && fall >= 0)?;
    for pair in pairs {
        let count = solver.var(propagator, pair + 1);
        let (min, max) = (solver.min(count), solver.max(count));
        if max - min > rise.min(fall) {
            // One at a time, since a count may stand for several keys.
            solver.trim(count, max - fall, min + rise)?;
            return Ok(Status::Unfinished);
        }
    }
    Ok(Status::entailed_if(!is_open))
}
