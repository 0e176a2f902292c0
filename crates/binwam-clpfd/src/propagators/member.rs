//! `X in Domain #<==> Truth`. Fields: `X, Truth, Low, High, Low, High, ...`.

use binwam_term::Cell;

use super::Kind;
use crate::domain::Domain;
use crate::store::{DERIVED, Event, Propagator, Pruned, Solver, Status, Var};

pub fn post(solver: &mut Solver, var: Var, domain: &Domain, truth: Var) -> Pruned {
    let mut fields = vec![var.cell(), truth.cell()];
    let ends = domain.ranges().iter().flat_map(|(low, high)| [low, high]);
    fields.extend(ends.map(|end| end.cell(solver.symbols)));
    solver
        .add(Kind::Member, DERIVED, &fields, [(var, Event::Domain), (truth, Event::Value)])
        .map(drop)
}

fn domain(solver: &Solver, propagator: Propagator) -> Domain {
    let end = |field| solver.int(propagator.field(field));
    (2..solver.field_count(propagator)).step_by(2).map(|low| (end(low), end(low + 1))).collect()
}

pub fn run(solver: &mut Solver, propagator: Propagator) -> Pruned<Status> {
    let ([var, truth], domain) = (solver.vars(propagator, 0), domain(solver, propagator));
    match solver.fixed(truth) {
        Some(0) => solver.restrict(var, &domain.complement())?,
        Some(_) => solver.restrict(var, &domain)?,
        None => {
            let own = solver.domain(var);
            let common = own.intersection(&domain);
            if !common.is_empty() && common != own {
                return Ok(Status::Waiting);
            }
            solver.fix(truth, (!common.is_empty()).into())?;
        }
    }
    Ok(Status::Entailed)
}

pub fn goal(solver: &mut Solver, propagator: Propagator) -> Cell {
    let [var, truth] = solver.vars(propagator, 0).map(|var| solver.term_of(var));
    let domain = domain(solver, propagator).term(solver.heap, solver.symbols);
    let membership = solver.term("in", &[var, domain]);
    solver.term("#<==>", &[membership, truth])
}
