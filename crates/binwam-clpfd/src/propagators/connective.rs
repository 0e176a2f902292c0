//! A connective of two Boolean variables, and its truth. Fields: `Table, P, Q, Truth`.

use binwam_term::Cell;

use super::Kind;
use crate::store::{DERIVED, Event, Propagator, Pruned, Solver, Status, Var, require};

/// A truth table: bit `2 * P + Q` is the result.
pub type Table = i64;

pub const AND: Table = 0b1000;
pub const OR: Table = 0b1110;
pub const XOR: Table = 0b0110;
pub const IMPLIES: Table = 0b1011;
pub const EQUIVALENT: Table = 0b1001;
/// Its two operands are the same.
pub const NOT: Table = 0b0011;

pub const NAMES: [(&str, Table); 5] =
    [("#/\\", AND), ("#\\/", OR), ("#\\", XOR), ("#==>", IMPLIES), ("#<==>", EQUIVALENT)];

pub fn post(solver: &mut Solver, table: Table, vars: [Var; 3]) -> Pruned {
    let fields = [Cell::small(table), vars[0].cell(), vars[1].cell(), vars[2].cell()];
    solver.add(Kind::Connective, DERIVED, &fields, vars.map(|var| (var, Event::Value))).map(drop)
}

/// A set of assignments has bit `4 * Truth + 2 * P + Q`. These are the ones in which each is 1.
const IS_ONE: [u8; 3] = [0b1100_1100, 0b1010_1010, 0b1111_0000];

pub fn run(solver: &mut Solver, propagator: Propagator) -> Pruned<Status> {
    let (table, vars) = (solver.small(propagator.field(0)) as u8, solver.vars::<3>(propagator, 1));
    let mut possible = u8::MAX;
    for (own, other) in [(0, 1), (1, 2), (2, 0)] {
        match solver.fixed(vars[own]) {
            Some(0) => possible &= !IS_ONE[own],
            Some(_) => possible &= IS_ONE[own],
            None if vars[own] == vars[other] => possible &= !(IS_ONE[own] ^ IS_ONE[other]),
            None => {}
        }
    }
    let solutions = possible & (table << 4 | !table & 0b1111);
    require(solutions != 0)?;
    for (var, is_one) in vars.into_iter().zip(IS_ONE) {
        for (value, with_value) in [(0, !is_one), (1, is_one)] {
            if solutions & !with_value == 0 {
                possible &= with_value;
                solver.fix(var, value)?;
            }
        }
    }
    Ok(Status::entailed_if(solutions == possible))
}

pub fn goal(solver: &mut Solver, propagator: Propagator) -> Cell {
    let table = solver.small(propagator.field(0));
    let [p, q, truth] = solver.vars(propagator, 1).map(|var| solver.term_of(var));
    let formula = match NAMES.iter().find(|own| own.1 == table) {
        Some((name, _)) => solver.term(name, &[p, q]),
        None => solver.term("#\\", &[p]),
    };
    if table == IMPLIES && truth == Cell::small(1) {
        formula
    } else {
        solver.term("#<==>", &[formula, truth])
    }
}
