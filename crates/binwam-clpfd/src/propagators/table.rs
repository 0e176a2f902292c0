//! A tuple is one of the rows of a relation. It keeps the rows that are still possible, and the values
//! that are in those. Fields: `Relation, Var, ..., Word, ...`, with a bit for each such row.
//!
//! All tuples share the relation, `'$fd'(Rows, Column, ..., 0)`. A column has its distinct values in
//! order, and Rows has, row by row, the place of each value among those of all columns in turn.

use binwam_term::{Address, Cell, atoms};

use super::{Kind, borrowing};
use crate::domain::Domain;
use crate::int::Int;
use crate::store::{
    Event, LIMIT, Propagator, Pruned, Solver, Status, WORD, ones, require, word_cell, word_of,
};

/// What is known of a value in a column.
const ABSENT: u8 = 0;
const PRESENT: u8 = 1;
const SUPPORTED: u8 = PRESENT | 2;

struct Relation {
    width: usize,
    height: usize,
    record: Address,
    domains: Vec<Domain>,
}

impl Relation {
    /// The rows that have this width.
    fn new(solver: &mut Solver, rows: &[Vec<Int>], width: usize) -> Pruned<Relation> {
        let rows: Vec<&Vec<Int>> = rows.iter().filter(|row| row.len() == width).collect();
        require(!rows.is_empty())?;
        let (mut places, mut fields) = (vec![Cell::ZERO; rows.len() * width], vec![Cell::ZERO]);
        let (mut domains, mut start) = (Vec::new(), 0);
        for column in 0..width {
            let mut values: Vec<&Int> = rows.iter().map(|row| &row[column]).collect();
            values.sort();
            values.dedup();
            for (number, row) in rows.iter().enumerate() {
                let place = values.partition_point(|&value| *value < row[column]);
                places[number * width + column] = Cell::count(start + place);
            }
            start += values.len();
            let cells: Vec<Cell> = values.iter().map(|value| value.cell(solver.symbols)).collect();
            fields.push(Cell::reference(solver.record(&cells)?));
            domains.push(values.iter().map(|&value| (value.clone(), value.clone())).collect());
        }
        fields[0] = Cell::reference(solver.record(&places)?);
        fields.push(Cell::ZERO);
        Ok(Relation { width, height: rows.len(), record: solver.record(&fields)?, domains })
    }
}

/// The rows of the second argument of `tuples_in/2`.
pub fn rows_of(solver: &mut Solver, relation: Cell) -> Pruned<Vec<Vec<Int>>> {
    let rows = solver.items(relation)?;
    let row = |row| solver.items(row)?.into_iter().map(|item| solver.integer(item)).collect();
    rows.into_iter().map(row).collect()
}

pub fn post(solver: &mut Solver, tuples: Cell, rows_term: Cell) -> Pruned {
    let (tuples, rows) = (solver.items(tuples)?, rows_of(solver, rows_term)?);
    let mut shared: Option<Relation> = None;
    for tuple in tuples {
        let vars = solver.vars_of(tuple)?;
        let relation = match shared.take() {
            Some(relation) if relation.width == vars.len() => relation,
            _ => Relation::new(solver, &rows, vars.len())?,
        };
        for (&var, domain) in vars.iter().zip(&relation.domains) {
            solver.restrict(var, domain)?;
        }
        let mut fields = vec![Cell::reference(relation.record)];
        fields.extend(vars.iter().map(|var| var.cell()));
        let counts = (0..relation.height).step_by(WORD as usize).map(|row| relation.height - row);
        fields.extend(counts.map(|left| word_cell((1 << left.min(WORD as usize)) - 1)));
        let alone = solver.heap.list(&[tuple], atoms::NIL);
        let goal = solver.term("tuples_in", &[alone, rows_term]);
        solver.add(Kind::Table, goal, &fields, vars.iter().map(|&var| (var, Event::Domain)))?;
        shared = Some(relation);
    }
    Ok(())
}

pub fn run(solver: &mut Solver, propagator: Propagator) -> Pruned<Status> {
    borrowing(
        solver,
        |all| &mut all.flags,
        |solver, flags| {
            borrowing(
                solver,
                |all| &mut all.starts,
                |solver, starts| narrow(solver, propagator, flags, starts),
            )
        },
    )
}

/// There is a flag for each value of each column in turn, and `starts` says where each column's begin.
fn narrow(
    solver: &mut Solver,
    propagator: Propagator,
    flags: &mut Vec<u8>,
    starts: &mut Vec<usize>,
) -> Pruned<Status> {
    let relation = solver.heap.at(propagator.field(0)).address();
    let width = solver.heap.at(relation).functor_arity() - 2;
    let part = |solver: &Solver, number: usize| solver.heap.at(relation + 1 + number).address();
    let (rows, mut twins) = (part(solver, 0) + 1, Vec::new());
    flags.clear();
    starts.clear();
    for column in 0..width {
        let (var, values) = (solver.var(propagator, 1 + column), part(solver, 1 + column));
        starts.push(flags.len());
        let places = 1..=solver.heap.at(values).functor_arity();
        for value in places.map(|place| values + place) {
            let is_member = match solver.heap.at(value).as_small() {
                Some(value) if value.abs() < LIMIT => solver.contains(var, value),
                _ => solver.has(var, &solver.int(value)),
            };
            flags.push(if is_member { PRESENT } else { ABSENT });
        }
        let twin = (0..column).find(|earlier| solver.var(propagator, 1 + earlier) == var);
        twins.extend(twin.map(|earlier| [earlier, column]));
    }
    starts.push(flags.len());
    let (flags, starts) = (&mut flags[..], &starts[..]);
    let (mut visited, mut is_possible) = (flags.len(), false);
    for field in 1 + width..solver.field_count(propagator) {
        let old = word_of(solver.heap.at(propagator.field(field)));
        let mut live = old;
        for bit in ones(old) {
            let row = rows.index() + ((field - 1 - width) * WORD as usize + bit as usize) * width;
            let places = &solver.heap.as_slice()[row..row + width];
            let value = |column: usize| {
                let place = places[column].to_count() - starts[column];
                solver.heap.at(part(solver, 1 + column) + 1 + place)
            };
            let mut fits = PRESENT;
            for place in places {
                fits &= flags[place.to_count()];
            }
            if fits != ABSENT && twins.iter().all(|&[a, b]| value(a) == value(b)) {
                for place in places {
                    flags[place.to_count()] = SUPPORTED;
                }
            } else {
                live ^= 1 << bit;
            }
            visited += width;
        }
        is_possible |= live != 0;
        if live != old {
            solver.heap.assign_small(propagator.field(field), word_cell(live));
        }
    }
    solver.charge(visited);
    require(is_possible)?;
    let mut open = 0;
    for column in 0..width {
        let (var, values) = (solver.var(propagator, 1 + column), part(solver, 1 + column));
        let own = &flags[starts[column]..starts[column + 1]];
        if solver.is_dense(var) {
            for (place, &flag) in own.iter().enumerate() {
                if flag == PRESENT {
                    solver.remove(var, solver.small(values + 1 + place))?;
                }
            }
        } else if own.contains(&PRESENT) {
            let kept = (0..own.len()).filter(|&place| own[place] == SUPPORTED);
            let kept = kept.map(|place| solver.int(values + 1 + place));
            solver.restrict(var, &kept.map(|value| (value.clone(), value)).collect())?;
        }
        open += usize::from(!solver.has_value(var));
    }
    Ok(Status::entailed_if(open <= 1))
}
