//! The goals that would post a variable's constraints again, in the forms that SWI-Prolog gives them.

use binwam_term::Cell;

use crate::domain::Domain;
use crate::int::{Int, ONE, ZERO};
use crate::propagators::sum::{Comparison, Relation, truth_of};
use crate::propagators::{Kind, connective, function, member};
use crate::store::{DERIVED, HIDDEN, Propagator, Solver, Var};

/// Retires each propagator that it describes, so that no other variable repeats it. The caller must
/// therefore backtrack afterwards, as `copy_term/3` does.
pub fn goals_of(solver: &mut Solver, var: Var) -> Vec<Cell> {
    let (domain, mut goals) = (solver.domain(var), Vec::new());
    if domain != Domain::range(Int::Inf, Int::Sup) || !solver.is_mentioned(var) {
        let domain = domain.term(solver.heap, solver.symbols);
        goals.push(solver.term("in", &[solver.term_of(var), domain]));
    }
    for propagator in solver.constraints(var).collect::<Vec<_>>() {
        let goal = match (solver.live_kind(propagator), solver.goal(propagator)) {
            (None, _) | (_, HIDDEN) => continue,
            (Some(Kind::Member), _) => member::goal(solver, propagator),
            (Some(Kind::Connective), _) => connective::goal(solver, propagator),
            (Some(Kind::Function), _) => function::goal(solver, propagator),
            (Some(kind), DERIVED) if kind.is_sum() => sum_goal(solver, propagator),
            (_, goal) => goal,
        };
        solver.retire_as_shown(propagator);
        goals.push(goal);
    }
    goals
}

fn sum_goal(solver: &mut Solver, propagator: Propagator) -> Cell {
    let (comparison, truth) = (Comparison::read(solver, propagator), truth_of(solver, propagator));
    match truth.map(|truth| (truth, solver.fixed(truth))) {
        None | Some((_, Some(1))) => comparison_goal(solver, comparison),
        Some((_, Some(_))) => comparison_goal(solver, comparison.negated()),
        Some((truth, None)) => {
            let goal = comparison_goal(solver, comparison);
            solver.term("#<==>", &[goal, solver.term_of(truth)])
        }
    }
}

type Side = Vec<(Int, Var)>;

/// The products with positive factors go on the left, and the others on the right.
fn comparison_goal(solver: &mut Solver, comparison: Comparison) -> Cell {
    let Comparison { sum, relation } = comparison.simplified(solver);
    let is_plain = sum.has_unit_factors();
    let (left, right): (Side, Side) = sum.products.into_iter().partition(|own| own.0 > ZERO);
    let right: Side = right.into_iter().map(|(factor, var)| (-&factor, var)).collect();
    let (total, size) = (-&sum.constant, sum.constant.abs());
    let is_pair = is_plain && left.len() == 1 && right.len() == 1;
    let is_alone = |side: &Side| matches!(side[..], [(Int::Small(1), _)]);
    let name = ["#=", "#\\=", "#=<"][relation as usize];
    let (name, first, second) = match relation {
        Relation::AtMost if left.is_empty() => ("#>=", (right, ZERO), (left, sum.constant)),
        Relation::AtMost if is_pair && total == ZERO => ("#>=", (right, ZERO), (left, ZERO)),
        Relation::AtMost if is_pair => (name, (left, ZERO), (right, total)),
        _ if right.is_empty() => (name, (left, ZERO), (right, total)),
        Relation::Equal if is_pair && total > ZERO => (name, (right, size), (left, ZERO)),
        Relation::Equal if total == ZERO && is_alone(&left) && !is_pair => {
            (name, (right, ZERO), (left, ZERO))
        }
        Relation::Unequal
            if total < ZERO && is_pair || total == ZERO && is_alone(&right) && !is_pair =>
        {
            (name, (right, ZERO), (left, size))
        }
        _ if total < ZERO => (name, (left, size), (right, ZERO)),
        _ => (name, (left, ZERO), (right, total)),
    };
    let sides = [first, second].map(|(products, constant)| expression(solver, products, &constant));
    solver.term(name, &sides)
}

fn expression(solver: &mut Solver, products: Side, constant: &Int) -> Cell {
    let mut parts = Vec::new();
    for (factor, var) in products {
        let product = [factor.cell(solver.symbols), solver.term_of(var)];
        parts.push(if factor == ONE { product[1] } else { solver.term("*", &product) });
    }
    parts.extend((*constant != ZERO).then(|| constant.cell(solver.symbols)));
    parts.into_iter().reduce(|sum, part| solver.term("+", &[sum, part])).unwrap_or(Cell::ZERO)
}
