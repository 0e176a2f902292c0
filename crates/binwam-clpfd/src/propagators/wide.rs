//! A [sum](super::sum) with parts that are big or unbounded. It gives way to a quicker propagator as
//! soon as there is one.

use super::sum::{self, Comparison, Relation, Sum, truth_of};
use crate::domain::Range;
use crate::int::{Int, ZERO};
use crate::store::{Propagator, Pruned, Solver, Status, require};

/// A total of bounds, from which any one of them can be taken out again.
struct Total {
    finite: Int,
    infinities: usize,
    infinity: Int,
}

impl Total {
    fn of<'i>(constant: &Int, bounds: impl Iterator<Item = &'i Int>, infinity: Int) -> Total {
        let mut total = Total { finite: constant.clone(), infinities: 0, infinity };
        for bound in bounds {
            if bound.is_finite() {
                total.finite = &total.finite + bound;
            } else {
                total.infinities += 1;
            }
        }
        total
    }

    fn without(&self, bound: &Int) -> Int {
        match (self.infinities, bound.is_finite()) {
            (0, _) => &self.finite - bound,
            (1, false) => self.finite.clone(),
            _ => self.infinity.clone(),
        }
    }
}

fn ranges(solver: &Solver, sum: &Sum) -> Vec<Range> {
    let range = |(factor, var): &(Int, _)| {
        let (min, max) = solver.bounds(*var);
        let ends = (factor * &min, factor * &max);
        if factor.sign() > 0 { ends } else { (ends.1, ends.0) }
    };
    sum.products.iter().map(range).collect()
}

pub fn run(solver: &mut Solver, propagator: Propagator) -> Pruned<Status> {
    let Comparison { sum, relation } = Comparison::read(solver, propagator);
    let truth = truth_of(solver, propagator);
    let open = sum.products.iter().filter(|product| !solver.has_value(product.1)).count();
    solver.charge(16 * sum.products.len());
    if open < sum.products.len().min(3)
        || truth.is_some_and(|truth| solver.has_value(truth))
        || sum.is_narrow(solver)
    {
        return sum::post_again(solver, propagator).map(|()| Status::Waiting);
    }
    let ranges = ranges(solver, &sum);
    let lows = Total::of(&sum.constant, ranges.iter().map(|range| &range.0), Int::Inf);
    let highs = Total::of(&sum.constant, ranges.iter().map(|range| &range.1), Int::Sup);
    let (low, high) = (lows.without(&ZERO), highs.without(&ZERO));
    let certain = match relation {
        Relation::AtMost => (high <= ZERO || low > ZERO).then_some(high <= ZERO),
        _ => (low > ZERO || high < ZERO).then_some(relation == Relation::Unequal),
    };
    if let Some(holds) = certain {
        truth.map_or(require(holds), |truth| solver.fix(truth, holds.into()))?;
        return Ok(Status::Entailed);
    }
    if truth.is_none() && relation != Relation::Unequal {
        for ((factor, var), (low, high)) in sum.products.iter().zip(&ranges) {
            let most = -&lows.without(low);
            let least = if relation == Relation::Equal { -&highs.without(high) } else { Int::Inf };
            let (below, above) = if factor.sign() > 0 { (least, most) } else { (most, least) };
            solver.confine(*var, &below.div_ceil(factor), &above.div_floor(factor))?;
        }
    }
    Ok(Status::Waiting)
}
