//! Formulas: constraints joined by connectives. Each part has a Boolean variable for its truth.

use binwam_machine::Error;
use binwam_term::{Cell, View};

use super::expression::{Reader, compare};
use crate::domain::Domain;
use crate::int::{Int, ONE, ZERO};
use crate::propagators::connective::{self, AND, EQUIVALENT, IMPLIES, NAMES, NOT, OR, Table};
use crate::propagators::{member, sum, table};
use crate::store::{Pruned, Solver, Var};

/// The formulas that are yet to be posted, each with its truth.
type Pending = Vec<(Cell, Var)>;

pub fn require_formula(solver: &mut Solver, formula: Cell) -> Pruned {
    let (mut pending, mut size) = (vec![(formula, solver.constant(&ONE))], 0usize);
    while let Some((part, truth)) = pending.pop() {
        size += 1;
        if size == 1 << 10 && solver.heap.is_cyclic(formula) {
            return Err(solver.raise(Error::Domain("clpfd_reifiable_expression", formula)));
        }
        post(solver, part, truth, &mut pending)?;
    }
    Ok(())
}

/// The variable that a formula is, if it is no more than one, or 0 or 1.
fn as_boolean(solver: &mut Solver, formula: Cell) -> Pruned<Option<Var>> {
    let term = match solver.heap.view(formula) {
        View::Var(term) => term,
        View::Atomic(term) if matches!(term.as_small(), Some(0 | 1)) => term,
        View::Compound(mark)
            if mark.arity() == 1 && matches!(solver.symbols.text(mark.name()), "#" | "?") =>
        {
            solver.heap.arg(mark, 0)
        }
        _ => return Ok(None),
    };
    let var = solver.var_of(term)?;
    solver.confine(var, &ZERO, &ONE).map(|()| Some(var))
}

fn truth_of(solver: &mut Solver, formula: Cell, pending: &mut Pending) -> Pruned<Var> {
    Ok(as_boolean(solver, formula)?.unwrap_or_else(|| {
        let truth = solver.new_boolean();
        pending.push((formula, truth));
        truth
    }))
}

fn post(solver: &mut Solver, formula: Cell, truth: Var, pending: &mut Pending) -> Pruned {
    if let Some(var) = as_boolean(solver, formula)? {
        let sum = sum::Sum::of(var).minus(sum::Sum::of(truth));
        return sum::post(solver, sum::Comparison { sum, relation: sum::Relation::Equal }, None);
    }
    let malformed = Error::Domain("clpfd_reifiable_expression", formula);
    let View::Compound(compound) = solver.heap.view(formula) else {
        return Err(solver.raise(malformed));
    };
    let name = solver.symbols.text(compound.name());
    let sides = match compound.arity() {
        1 if name == "#\\" => return negate(solver, solver.heap.arg(compound, 0), truth, pending),
        2 => [0, 1].map(|side| solver.heap.arg(compound, side)),
        _ => return Err(solver.raise(malformed)),
    };
    if let Some(&(_, table)) = NAMES.iter().find(|own| own.0 == name) {
        return join(solver, table, sides, truth, pending);
    }
    match name {
        "#<==" => join(solver, IMPLIES, [sides[1], sides[0]], truth, pending),
        "in" => {
            let var = solver.var_of(sides[0])?;
            let domain = Domain::parse(solver.heap, solver.symbols, sides[1]);
            let domain = domain.map_err(|error| solver.raise(error))?;
            member::post(solver, var, &domain, truth)
        }
        "tuples_in" if solver.fixed(truth) == Some(1) => table::post(solver, sides[0], sides[1]),
        "tuples_in" => spelled_out(solver, sides).map(|formula| pending.push((formula, truth))),
        "#=" | "#\\=" | "#<" | "#>" | "#=<" | "#>=" if solver.fixed(truth) == Some(1) => {
            compare(solver, compound.name(), sides)
        }
        _ => {
            let mut reader = Reader { conditions: Some(Vec::new()) };
            let comparison = reader.comparison(solver, name, sides)?;
            let comparison = comparison.ok_or_else(|| solver.raise(malformed))?;
            // A comparison is false if one of its functions has no value.
            let mut truth = truth;
            for condition in reader.conditions.into_iter().flatten() {
                let rest = solver.new_boolean();
                connective::post(solver, AND, [condition, rest, truth])?;
                truth = rest;
            }
            sum::post(solver, comparison, Some(truth))
        }
    }
}

fn negate(solver: &mut Solver, formula: Cell, truth: Var, pending: &mut Pending) -> Pruned {
    if let Some(known) = solver.fixed(truth) {
        pending.push((formula, solver.constant(&Int::Small(1 - known))));
        return Ok(());
    }
    let inner = truth_of(solver, formula, pending)?;
    connective::post(solver, NOT, [inner, inner, truth])
}

fn join(
    solver: &mut Solver,
    table: Table,
    [p, q]: [Cell; 2],
    truth: Var,
    pending: &mut Pending,
) -> Pruned {
    match (table, solver.fixed(truth)) {
        (AND, Some(1)) | (OR, Some(0)) => pending.extend([(q, truth), (p, truth)]),
        (EQUIVALENT, Some(1)) => match as_boolean(solver, p)? {
            Some(shared) => pending.push((q, shared)),
            None => {
                let shared = truth_of(solver, q, pending)?;
                pending.push((p, shared));
            }
        },
        _ => {
            let second = truth_of(solver, q, pending)?;
            let first = truth_of(solver, p, pending)?;
            connective::post(solver, table, [first, second, truth])?;
        }
    }
    Ok(())
}

/// A formula that says that each tuple equals one of the rows.
fn spelled_out(solver: &mut Solver, [tuples, relation]: [Cell; 2]) -> Pruned<Cell> {
    let fold = |solver: &mut Solver, name, parts: Vec<Cell>, otherwise| {
        parts
            .into_iter()
            .reduce(|a, b| solver.term(name, &[a, b]))
            .unwrap_or(Cell::small(otherwise))
    };
    let (rows, mut all) = (table::rows_of(solver, relation)?, Vec::new());
    for tuple in solver.items(tuples)? {
        let (vars, mut any) = (solver.vars_of(tuple)?, Vec::new());
        for row in rows.iter().filter(|row| row.len() == vars.len()) {
            let equation = |(&var, value): (&Var, &Int)| {
                solver.term("#=", &[solver.term_of(var), value.cell(solver.symbols)])
            };
            let equations = vars.iter().zip(row).map(equation).collect();
            any.push(fold(solver, "#/\\", equations, 1));
        }
        all.push(fold(solver, "#\\/", any, 0));
    }
    Ok(fold(solver, "#/\\", all, 1))
}
