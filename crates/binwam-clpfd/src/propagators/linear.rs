//! A [sum](super::sum) whose parts all stay within the limit, so that machine words do. It narrows
//! bounds, and passes holes on too once two variables with unit factors are all that is left.

use super::offset::{self, Image};
use super::sum::{PRODUCTS, Relation, TOTAL, relation_of, truth_of};
use crate::store::{Propagator, Pruned, Solver, Status, Var, require};

/// The products of one propagator, each multiplied by `sign`.
#[derive(Clone, Copy)]
struct Products {
    propagator: Propagator,
    count: usize,
    sign: i64,
}

/// What the products can add up to, and how far the loosest of them can vary.
struct Extent {
    low: i64,
    high: i64,
    widest: i64,
    /// How many have no value.
    open: usize,
}

impl Products {
    #[inline(always)]
    fn get(self, solver: &Solver, number: usize) -> (i64, Var) {
        let field = PRODUCTS + 2 * number;
        let factor = self.sign * solver.small(self.propagator.field(field));
        (factor, solver.var(self.propagator, field + 1))
    }

    #[inline(always)]
    fn extent(self, solver: &Solver) -> Extent {
        let mut extent = Extent { low: 0, high: 0, widest: 0, open: 0 };
        for number in 0..self.count {
            let (factor, var) = self.get(solver, number);
            let ends = (factor * solver.min(var), factor * solver.max(var));
            let (low, high) = (ends.0.min(ends.1), ends.0.max(ends.1));
            extent.low += low;
            extent.high += high;
            extent.widest = extent.widest.max(high - low);
            extent.open += usize::from(low != high);
        }
        extent
    }

    /// The first two products without values, and what they must add up to.
    #[inline(always)]
    fn remainder(self, solver: &Solver, mut total: i64) -> ([Option<(i64, Var)>; 2], i64) {
        let mut open = [None; 2];
        for number in 0..self.count {
            let (factor, var) = self.get(solver, number);
            match solver.fixed(var) {
                Some(value) => total -= factor * value,
                None => open[usize::from(open[0].is_some())] = Some((factor, var)),
            }
        }
        (open, total)
    }

    /// Lets no product be more than `rise` above its least, or more than `fall` below its greatest.
    #[inline(always)]
    fn tighten(self, solver: &mut Solver, mut rise: i64, mut fall: i64) -> Pruned {
        for number in 0..self.count {
            let (factor, var) = self.get(solver, number);
            let (min, max, size) = (solver.min(var), solver.max(var), factor.abs());
            if size * (max - min) <= rise.min(fall) {
                continue;
            }
            let (up, down) =
                if factor > 0 { (&mut rise, &mut fall) } else { (&mut fall, &mut rise) };
            let steps = |room: i64| if size == 1 { room } else { room / size };
            solver.trim(var, max - steps(*down), min + steps(*up))?;
            *up -= size * (solver.min(var) - min);
            *down -= size * (max - solver.max(var));
            require(rise >= 0 && fall >= 0)?;
        }
        Ok(())
    }
}

pub fn run(solver: &mut Solver, propagator: Propagator) -> Pruned<Status> {
    let count = (solver.field_count(propagator) - PRODUCTS) / 2;
    let products = Products { propagator, count, sign: 1 };
    let (relation, total) =
        (relation_of(solver, propagator), solver.small(propagator.field(TOTAL)));
    let holds = match truth_of(solver, propagator).map(|truth| (truth, solver.fixed(truth))) {
        None => true,
        Some((_, Some(known))) => known != 0,
        Some((truth, None)) => {
            let Some(holds) = decide(solver, products, relation, total) else {
                return Ok(Status::Waiting);
            };
            return solver.fix(truth, holds.into()).map(|()| Status::Entailed);
        }
    };
    match (relation, holds) {
        (Relation::Equal, true) | (Relation::Unequal, false) => equal(solver, products, total),
        (Relation::Equal, false) | (Relation::Unequal, true) => unequal(solver, products, total),
        (Relation::AtMost, true) => at_most(solver, products, total),
        (Relation::AtMost, false) => at_most(solver, Products { sign: -1, ..products }, -total - 1),
    }
}

/// The variable and the image that two open products with unit factors make equal.
#[inline(always)]
fn as_offset(solver: &Solver, products: Products, total: i64) -> Option<(Var, Image)> {
    match products.remainder(solver, total) {
        ([Some((a @ (1 | -1), x)), Some((b @ (1 | -1), y))], rest) => {
            Some((x, Image { of: y, sign: -a * b, shift: a * rest }))
        }
        _ => None,
    }
}

#[inline(always)]
fn equal(solver: &mut Solver, products: Products, total: i64) -> Pruned<Status> {
    const ROUNDS: usize = 8;
    for _ in 0..ROUNDS {
        let Extent { low, high, widest, open } = products.extent(solver);
        let (rise, fall) = (total - low, high - total);
        require(rise >= 0 && fall >= 0)?;
        if open == 2
            && products.count <= 3
            && let Some((var, image)) = as_offset(solver, products, total)
        {
            return offset::link(solver, var, image);
        }
        if widest <= rise.min(fall) {
            return Ok(Status::entailed_if(open == 0));
        }
        products.tighten(solver, rise, fall)?;
    }
    Ok(Status::Unfinished)
}

#[inline(always)]
fn at_most(solver: &mut Solver, products: Products, total: i64) -> Pruned<Status> {
    let Extent { low, high, widest, open } = products.extent(solver);
    require(low <= total)?;
    if widest > total - low {
        products.tighten(solver, total - low, high - low)?;
    }
    Ok(Status::entailed_if(high <= total || open == 1))
}

fn unequal(solver: &mut Solver, products: Products, total: i64) -> Pruned<Status> {
    match products.remainder(solver, total) {
        ([None, _], rest) => require(rest != 0)?,
        ([Some((factor, var)), None], rest) if rest % factor == 0 => {
            solver.remove(var, rest / factor)?
        }
        ([_, None], _) => {}
        _ => return Ok(Status::Waiting),
    }
    Ok(Status::Entailed)
}

/// Whether the relation holds, if that is certain.
#[inline(always)]
fn decide(solver: &Solver, products: Products, relation: Relation, total: i64) -> Option<bool> {
    let Extent { low, high, open, .. } = products.extent(solver);
    if relation == Relation::AtMost {
        return (high <= total || low > total).then_some(high <= total);
    }
    let may_be_equal = (low..=high).contains(&total)
        && match open {
            1 => match products.remainder(solver, total) {
                ([Some((factor, var)), _], rest) => {
                    rest % factor == 0 && solver.contains(var, rest / factor)
                }
                _ => true,
            },
            2 => as_offset(solver, products, total)
                .is_none_or(|(var, image)| image.meets(solver, var)),
            _ => true,
        };
    (!may_be_equal || open == 0).then_some(may_be_equal == (relation == Relation::Equal))
}
