//! `X + Sign * Y #= Total`, with the fields of a [sum](super::sum). Holes pass from each to the other.

use super::sum::{PRODUCTS, TOTAL};
use crate::domain::Domain;
use crate::int::Int;
use crate::store::{Propagator, Pruned, Solver, Status, Var, WORD, mirrored};

pub fn run(solver: &mut Solver, propagator: Propagator) -> Pruned<Status> {
    let (x, y) = (solver.var(propagator, PRODUCTS + 1), solver.var(propagator, PRODUCTS + 3));
    let sign = solver.small(propagator.field(PRODUCTS + 2));
    link(solver, x, Image { of: y, sign: -sign, shift: solver.small(propagator.field(TOTAL)) })
}

/// `sign * of + shift`, where the sign is 1 or -1 and the shift is within the limit.
#[derive(Clone, Copy)]
pub struct Image {
    pub of: Var,
    pub sign: i64,
    pub shift: i64,
}

impl Image {
    #[inline(always)]
    fn window(self, solver: &Solver, from: i64) -> u64 {
        if self.sign > 0 {
            solver.window(self.of, from - self.shift)
        } else {
            mirrored(solver.window(self.of, self.shift - from - (WORD - 1)))
        }
    }

    fn domain(self, solver: &Solver) -> Domain {
        let domain = solver.domain(self.of);
        if self.sign > 0 { domain } else { domain.negated() }.shifted(&Int::Small(self.shift))
    }

    /// Whether it has a value in common with a variable.
    pub fn meets(self, solver: &Solver, var: Var) -> bool {
        if solver.is_dense(var) && solver.is_narrow(self.of) {
            solver
                .windows(var)
                .any(|from| solver.window(var, from) & self.window(solver, from) != 0)
        } else {
            !solver.domain(var).intersection(&self.domain(solver)).is_empty()
        }
    }

    #[inline(always)]
    fn impose(self, solver: &mut Solver, var: Var) -> Pruned {
        if solver.is_narrow(var) && solver.is_narrow(self.of) {
            let (min, max) = (solver.min(self.of), solver.max(self.of));
            let (low, high) = if self.sign > 0 { (min, max) } else { (-max, -min) };
            if solver.is_interval(self.of) || !solver.is_dense(var) {
                solver.trim(var, low + self.shift, high + self.shift)?;
            }
            if solver.is_interval(self.of) {
                return Ok(());
            }
            if solver.is_dense(var) {
                for from in solver.windows(var) {
                    solver.keep(var, from, self.window(solver, from))?;
                }
                return Ok(());
            }
        }
        solver.restrict(var, &self.domain(solver))
    }
}

/// Leaves a variable and the image of another the same values.
#[inline]
pub fn link(solver: &mut Solver, var: Var, image: Image) -> Pruned<Status> {
    let Image { of, sign, shift } = image;
    if sign > 0 && shift == 0 && !solver.is_searching {
        solver.unify(solver.term_of(var), solver.term_of(of))?;
        return Ok(Status::Entailed);
    }
    image.impose(solver, var)?;
    Image { of: var, sign, shift: -sign * shift }.impose(solver, of)?;
    Ok(Status::entailed_if(solver.has_value(var)))
}

pub fn equate(solver: &mut Solver, x: Var, y: Var) -> Pruned<Status> {
    if x == y { Ok(Status::Entailed) } else { link(solver, x, Image { of: y, sign: 1, shift: 0 }) }
}
