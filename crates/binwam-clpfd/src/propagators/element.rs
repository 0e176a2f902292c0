//! The item at a position, counted from 1, equals a value. Fields: `Position, Value, Item, ...`.

use super::{borrowing, offset};
use crate::domain::Domain;
use crate::int::{Int, ONE};
use crate::store::{Propagator, Pruned, Solver, Status, Var, WORD, ones};

pub fn run(solver: &mut Solver, propagator: Propagator) -> Pruned<Status> {
    let [position, value] = solver.vars(propagator, 0);
    solver.confine(position, &ONE, &Int::Small(solver.field_count(propagator) as i64 - 2))?;
    if let Some(known) = solver.fixed(position) {
        return offset::equate(solver, value, item(solver, propagator, known));
    }
    if !solver.is_dense(value) {
        let (own, mut reached) = (solver.domain(value), Vec::new());
        keep_positions(solver, propagator, |solver, item| {
            let common = solver.domain(item).intersection(&own);
            reached.extend_from_slice(common.ranges());
            !common.is_empty()
        })?;
        solver.restrict(value, &Domain::from_iter(reached))?;
        return Ok(Status::Waiting);
    }
    borrowing(
        solver,
        |all| &mut all.words,
        |solver, reached| {
            let (min, windows) = (solver.min(value), solver.windows(value));
            reached.clear();
            reached.extend(solver.windows(value).map(|_| 0));
            keep_positions(solver, propagator, |solver, item| {
                if let Some(known) = solver.fixed(item) {
                    let fits = solver.contains(value, known);
                    if fits {
                        reached[((known - min) / WORD) as usize] |= 1 << ((known - min) % WORD);
                    }
                    return fits;
                }
                let mut any = 0;
                for (number, word) in reached.iter_mut().enumerate() {
                    let from = min + WORD * number as i64;
                    let common = solver.window(item, from) & solver.window(value, from);
                    (*word, any) = (*word | common, any | common);
                }
                any != 0
            })?;
            windows.zip(&*reached).try_for_each(|(from, &word)| solver.keep(value, from, word))
        },
    )?;
    Ok(Status::Waiting)
}

fn item(solver: &Solver, propagator: Propagator, position: i64) -> Var {
    solver.var(propagator, 1 + position as usize)
}

/// Takes away the positions whose items do not fit.
#[inline(always)]
fn keep_positions(
    solver: &mut Solver,
    propagator: Propagator,
    mut fits: impl FnMut(&Solver, Var) -> bool,
) -> Pruned {
    let position = solver.var(propagator, 0);
    for from in solver.windows(position) {
        let fitting = ones(solver.window(position, from))
            .filter(|bit| fits(solver, item(solver, propagator, from + bit)));
        let kept = fitting.fold(0, |word, bit| word | 1 << bit);
        solver.keep(position, from, kept)?;
    }
    Ok(())
}
