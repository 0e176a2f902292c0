//! Linear constraints: their common form, and the choice of a propagator for each.
//!
//! Fields: `Relation, Total, Truth, Factor, Var, Factor, Var, ...`. They say that the sum of the
//! products stands in Relation to Total, exactly if the variable Truth is 1. Where that is required,
//! Truth is 0 and no variable.
//!
//! Invariant: no variable is in two products, and no factor is 0.

use binwam_term::Cell;
use hashbrown::HashMap;

use super::{Kind, offset};
use crate::int::{Int, MINUS_ONE, ONE, ZERO};
use crate::store::{DERIVED, Event, LIMIT, Propagator, Pruned, Solver, Var, require};

pub(super) const RELATION: usize = 0;
pub(super) const TOTAL: usize = 1;
const TRUTH: usize = 2;
pub(super) const PRODUCTS: usize = 3;

#[derive(Clone, Copy, PartialEq, Eq, Debug)]
pub enum Relation {
    Equal,
    Unequal,
    AtMost,
}

/// Products and a constant, added up.
#[derive(Clone)]
pub struct Sum {
    pub products: Vec<(Int, Var)>,
    pub constant: Int,
}

impl Sum {
    pub fn constant(constant: Int) -> Sum {
        Sum { products: Vec::new(), constant }
    }

    pub fn of(var: Var) -> Sum {
        Sum { products: vec![(ONE, var)], constant: ZERO }
    }

    pub fn as_constant(&self) -> Option<&Int> {
        self.products.is_empty().then_some(&self.constant)
    }

    pub fn plus(mut self, mut other: Sum) -> Sum {
        // The order shows in residual goals, but long sums must not take quadratic time.
        if other.products.len() > self.products.len().max(64) {
            std::mem::swap(&mut self, &mut other);
        }
        self.products.append(&mut other.products);
        self.offset(&other.constant)
    }

    pub fn minus(self, other: Sum) -> Sum {
        self.plus(other.times(&MINUS_ONE))
    }

    pub fn offset(self, amount: &Int) -> Sum {
        Sum { constant: &self.constant + amount, ..self }
    }

    pub fn times(mut self, factor: &Int) -> Sum {
        self.products.iter_mut().for_each(|product| product.0 = &product.0 * factor);
        Sum { constant: &self.constant * factor, ..self }
    }

    /// Moves variables that have values to the constant, and joins the products of each other one.
    pub fn simplified(self, solver: &Solver) -> Sum {
        let mut simple = Sum::constant(self.constant);
        let mut places = (self.products.len() > 16).then(HashMap::new);
        for (factor, var) in self.products {
            if let Some(value) = solver.value(var) {
                simple.constant = &simple.constant + &(&factor * &value);
                continue;
            }
            let end = simple.products.len();
            let place = match &mut places {
                Some(places) => *places.entry(var).or_insert(end),
                None => simple.products.iter().position(|own| own.1 == var).unwrap_or(end),
            };
            match simple.products.get_mut(place) {
                Some(earlier) => earlier.0 = &earlier.0 + &factor,
                None => simple.products.push((factor, var)),
            }
        }
        simple.products.retain(|product| product.0 != ZERO);
        simple
    }

    pub fn has_unit_factors(&self) -> bool {
        self.products.iter().all(|product| product.0.is_unit())
    }

    /// Whether no part of it can reach the limit.
    pub(super) fn is_narrow(&self, solver: &Solver) -> bool {
        let largest = |var| Int::Small(solver.max(var).max(-solver.min(var)).max(1));
        let parts = self.products.iter().map(|(factor, var)| &factor.abs() * &largest(*var));
        parts.fold(self.constant.abs(), |sum, part| &sum + &part) < Int::Small(LIMIT)
    }
}

/// A sum in relation to 0.
#[derive(Clone)]
pub struct Comparison {
    pub sum: Sum,
    pub relation: Relation,
}

impl Comparison {
    pub fn negated(self) -> Comparison {
        let Comparison { sum, relation } = self;
        match relation {
            Relation::Equal => Comparison { sum, relation: Relation::Unequal },
            Relation::Unequal => Comparison { sum, relation: Relation::Equal },
            Relation::AtMost => Comparison { sum: sum.times(&MINUS_ONE).offset(&ONE), relation },
        }
    }

    /// An equivalent one whose factors have no common divisor, and whose first factor is positive unless
    /// it is an inequality.
    pub fn simplified(self, solver: &Solver) -> Comparison {
        let (mut sum, relation) = (self.sum.simplified(solver), self.relation);
        let Some(first) = sum.products.first() else { return Comparison { sum, relation } };
        let common = |divisor: Int, product: &(Int, Var)| match divisor {
            Int::Small(1) => divisor,
            _ => divisor.gcd(&product.0),
        };
        let mut divisor = sum.products.iter().fold(first.0.abs(), common);
        if relation != Relation::AtMost {
            if sum.constant.modulo(&divisor) != ZERO {
                return Comparison { sum: Sum::constant(ONE), relation };
            }
            divisor = &divisor * &Int::Small(first.0.sign());
        }
        if divisor != ONE {
            sum.products.iter_mut().for_each(|own| own.0 = own.0.div_truncate(&divisor));
            sum.constant = sum.constant.div_ceil(&divisor);
        }
        Comparison { sum, relation }
    }

    /// What a propagator's fields say.
    pub fn read(solver: &Solver, propagator: Propagator) -> Comparison {
        let product =
            |field| (solver.int(propagator.field(field)), solver.var(propagator, field + 1));
        let products = (PRODUCTS..solver.field_count(propagator)).step_by(2).map(product).collect();
        let constant = -&solver.int(propagator.field(TOTAL));
        Comparison { sum: Sum { products, constant }, relation: relation_of(solver, propagator) }
    }
}

#[inline(always)]
pub(super) fn relation_of(solver: &Solver, propagator: Propagator) -> Relation {
    match solver.small(propagator.field(RELATION)) {
        0 => Relation::Equal,
        1 => Relation::Unequal,
        _ => Relation::AtMost,
    }
}

#[inline(always)]
pub fn truth_of(solver: &Solver, propagator: Propagator) -> Option<Var> {
    let truth = solver.heap.at(propagator.field(TRUTH));
    truth.is_reference().then(|| Var(truth.address()))
}

/// Replaces a propagator by one that suits what its variables have become.
pub fn post_again(solver: &mut Solver, propagator: Propagator) -> Pruned {
    solver.retire(propagator);
    post(solver, Comparison::read(solver, propagator), truth_of(solver, propagator))
}

/// Requires a comparison, or makes a Boolean variable its truth.
pub fn post(solver: &mut Solver, comparison: Comparison, truth: Option<Var>) -> Pruned {
    post_shown_as(solver, comparison, truth, DERIVED)
}

pub fn post_shown_as(
    solver: &mut Solver,
    comparison: Comparison,
    truth: Option<Var>,
    goal: Cell,
) -> Pruned {
    let (comparison, truth) = match truth.and_then(|truth| solver.fixed(truth)) {
        Some(0) => (comparison.negated(), None),
        Some(_) => (comparison, None),
        None => (comparison, truth),
    };
    let Comparison { sum, relation } = comparison.simplified(solver);
    let total = -&sum.constant;
    let is_simple = sum.has_unit_factors() && total.abs() < Int::Small(LIMIT);
    let (kind, event) = match (&sum.products[..], relation, truth) {
        ([], ..) => {
            let holds = match relation {
                Relation::Equal => total == ZERO,
                Relation::Unequal => total != ZERO,
                Relation::AtMost => total >= ZERO,
            };
            return truth.map_or(require(holds), |truth| solver.fix(truth, holds.into()));
        }
        (&[(_, var)], Relation::Equal, None) => return solver.assign(var, &total),
        (&[(_, var)], Relation::Unequal, None) => return solver.exclude(var, &total),
        (&[(Int::Small(1), var)], _, None) => return solver.at_most(var, &total),
        (&[(_, var)], _, None) => return solver.at_least(var, &sum.constant),
        (&[(_, x), (Int::Small(-1), y)], Relation::Equal, None)
            if is_simple && total == ZERO && !solver.is_searching =>
        {
            return offset::equate(solver, x, y).map(drop);
        }
        ([_], Relation::Equal | Relation::Unequal, _) => (Kind::Value, Event::Domain),
        ([_, _], Relation::Equal, None) if is_simple => (Kind::Offset, Event::Domain),
        ([_, _], Relation::Unequal, None) if is_simple => (Kind::Differ, Event::Value),
        _ if !sum.is_narrow(solver) => (Kind::Wide, Event::Domain),
        (_, Relation::AtMost, _) => (Kind::Linear, Event::Bounds),
        (_, Relation::Unequal, None) => (Kind::Linear, Event::Value),
        ([_, _] | [_, _, _], ..) if is_simple => (Kind::Linear, Event::Domain),
        _ => (Kind::Linear, Event::Bounds),
    };
    let symbols = solver.symbols;
    let mut fields = Vec::with_capacity(PRODUCTS + 2 * sum.products.len());
    fields.extend([Cell::count(relation as usize), total.cell(symbols)]);
    fields.push(truth.map_or(Cell::ZERO, Var::cell));
    fields.extend(sum.products.iter().flat_map(|(factor, var)| [factor.cell(symbols), var.cell()]));
    let watched = sum.products.iter().map(|product| (product.1, event));
    let watched = watched.chain(truth.map(|truth| (truth, Event::Value)));
    solver.add(kind, goal, &fields, watched).map(drop)
}
