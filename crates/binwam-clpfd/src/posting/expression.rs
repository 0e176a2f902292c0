//! Arithmetic expressions. What is linear becomes one sum, and each other function a propagator with a
//! new variable for its result.

use binwam_machine::Error;
use binwam_term::{Cell, Compound, View};

use crate::int::{Int, MINUS_ONE, ONE, ZERO};
use crate::propagators::function::{self, Function};
use crate::propagators::sum::{self, Comparison, Relation, Sum};
use crate::store::{DERIVED, Failed, HIDDEN, Pruned, Solver, Var};

/// A shift by no more than this many places is a product or a quotient.
const LONGEST_SHIFT: i64 = 1 << 16;

#[derive(Clone, Copy)]
enum Operation {
    Add,
    Subtract,
    Negate,
    Complement,
    Apply(Function, usize),
}

enum Job {
    Read(Cell),
    /// Its operands are the latest results.
    Do(Operation),
}

/// Reads the expressions of one comparison.
#[derive(Default)]
pub struct Reader {
    /// Within a formula a function may lack a value. These say that each such one has one.
    pub conditions: Option<Vec<Var>>,
}

impl Reader {
    /// If the outermost function is not linear, its result goes straight to `target`.
    fn read(&mut self, solver: &mut Solver, term: Cell, target: Option<Var>) -> Pruned<Sum> {
        let View::Compound(_) = solver.heap.view(term) else { return leaf(solver, term) };
        let (mut jobs, mut results) = (Vec::with_capacity(8), Vec::with_capacity(4));
        let mut size = 0usize;
        jobs.push(Job::Read(term));
        while let Some(job) = jobs.pop() {
            size += 1;
            if size == 1 << 10 && solver.heap.is_cyclic(term) {
                return Err(solver.raise(Error::Domain("clpfd_expression", term)));
            }
            let result = match job {
                Job::Read(part) => match solver.heap.view(part) {
                    View::Compound(compound) => match operation(solver, compound) {
                        Some(operation) => {
                            jobs.push(Job::Do(operation));
                            jobs.extend(solver.heap.args(compound).rev().map(Job::Read));
                            continue;
                        }
                        None => marked(solver, compound)?,
                    },
                    _ => leaf(solver, part)?,
                },
                Job::Do(operation) => self.perform(
                    solver,
                    operation,
                    &mut results,
                    target.filter(|_| jobs.is_empty()),
                )?,
            };
            results.push(result);
        }
        solver.charge(8 * size);
        results.pop().ok_or(Failed)
    }

    fn perform(
        &mut self,
        solver: &mut Solver,
        operation: Operation,
        operands: &mut Vec<Sum>,
        target: Option<Var>,
    ) -> Pruned<Sum> {
        let mut operand = || operands.pop().ok_or(Failed);
        let last = operand()?;
        match operation {
            Operation::Add => Ok(operand()?.plus(last)),
            Operation::Subtract => Ok(operand()?.minus(last)),
            Operation::Negate => Ok(last.times(&MINUS_ONE)),
            Operation::Complement => Ok(last.offset(&ONE).times(&MINUS_ONE)),
            Operation::Apply(function, 1) => self.apply(solver, function, last, None, target),
            Operation::Apply(function, _) => {
                self.apply(solver, function, operand()?, Some(last), target)
            }
        }
    }

    fn apply(
        &mut self,
        solver: &mut Solver,
        function: Function,
        x: Sum,
        y: Option<Sum>,
        target: Option<Var>,
    ) -> Pruned<Sum> {
        let (x, y) = (x.simplified(solver), y.map(|y| y.simplified(solver)));
        let known = (x.as_constant().cloned(), y.as_ref().unwrap_or(&x).as_constant().cloned());
        match (function, known) {
            (_, (Some(x), Some(y))) => match function.apply(solver, &x, &y)? {
                Some(value) => return Ok(Sum::constant(value)),
                None if self.conditions.is_none() => return Err(Failed),
                None => {}
            },
            (Function::Times, (None, Some(factor))) => return Ok(x.times(&factor)),
            (Function::Times, (Some(factor), None)) => return Ok(y.ok_or(Failed)?.times(&factor)),
            (Function::Power, (None, Some(Int::Small(1)))) => return Ok(x),
            (
                Function::Left | Function::Right,
                (None, Some(Int::Small(places @ 0..=LONGEST_SHIFT))),
            ) => {
                let scale = Int::Small(2).power(&Int::Small(places), usize::MAX).ok_or(Failed)?;
                let function =
                    if function == Function::Left { Function::Times } else { Function::Div };
                return self.apply(solver, function, x, Some(Sum::constant(scale)), target);
            }
            _ => {}
        }
        let x = variable_for(solver, x)?;
        let y = y.map_or(Ok(x), |y| variable_for(solver, y))?;
        let z = target.unwrap_or_else(|| solver.new_var(&Int::Inf, &Int::Sup));
        let defined = match &mut self.conditions {
            Some(conditions) if !function.is_total(solver, x, y) => {
                let defined = solver.new_boolean();
                conditions.push(defined);
                if function.divides() && function != Function::Rdiv {
                    let nonzero = Comparison { sum: Sum::of(y), relation: Relation::Unequal };
                    sum::post(solver, nonzero, Some(defined))?;
                }
                defined
            }
            _ => solver.constant(&ONE),
        };
        function::post(solver, function, [x, y, z, defined])?;
        Ok(Sum::of(z))
    }

    /// Reads both sides of the comparison with this name, if there is one.
    pub fn comparison(
        &mut self,
        solver: &mut Solver,
        name: &str,
        [left, right]: [Cell; 2],
    ) -> Pruned<Option<Comparison>> {
        let (relation, is_turned, gap) = match name {
            "#=" => (Relation::Equal, false, ZERO),
            "#\\=" => (Relation::Unequal, false, ZERO),
            "#=<" => (Relation::AtMost, false, ZERO),
            "#<" => (Relation::AtMost, false, ONE),
            "#>=" => (Relation::AtMost, true, ZERO),
            "#>" => (Relation::AtMost, true, ONE),
            _ => return Ok(None),
        };
        let (left, right) = (self.read(solver, left, None)?, self.read(solver, right, None)?);
        let difference = if is_turned { right.minus(left) } else { left.minus(right) };
        Ok(Some(Comparison { sum: difference.offset(&gap), relation }))
    }
}

fn operation(solver: &Solver, compound: Compound) -> Option<Operation> {
    Some(match (solver.symbols.text(compound.name()), compound.arity()) {
        ("+", 2) => Operation::Add,
        ("-", 2) => Operation::Subtract,
        ("-", 1) => Operation::Negate,
        ("\\", 1) => Operation::Complement,
        (name, arity) => Operation::Apply(Function::named(name, arity)?, arity),
    })
}

fn leaf(solver: &mut Solver, term: Cell) -> Pruned<Sum> {
    let term = solver.heap.follow(term);
    match Int::of(term, solver.symbols) {
        Some(value) => Ok(Sum::constant(value)),
        None if solver.heap.is_var(term) => solver.var_of(term).map(Sum::of),
        None => Err(solver.raise(Error::Domain("clpfd_expression", term))),
    }
}

/// `#(X)` and `?(X)` say that X is an integer, and no expression.
fn marked(solver: &mut Solver, compound: Compound) -> Pruned<Sum> {
    match (solver.symbols.text(compound.name()), compound.arity()) {
        ("#" | "?", 1) => solver.var_of(solver.heap.arg(compound, 0)).map(Sum::of),
        _ => leaf(solver, compound.term()),
    }
}

fn equate(solver: &mut Solver, left: Sum, right: Sum) -> Pruned {
    sum::post(solver, Comparison { sum: left.minus(right), relation: Relation::Equal }, None)
}

/// A variable that equals a simplified sum.
fn variable_for(solver: &mut Solver, sum: Sum) -> Pruned<Var> {
    match sum.products[..] {
        [] => Ok(solver.constant(&sum.constant)),
        [(Int::Small(1), var)] if sum.constant == ZERO => Ok(var),
        _ => {
            let (mut low, mut high) = (sum.constant.clone(), sum.constant.clone());
            for (factor, var) in &sum.products {
                let (min, max) = solver.bounds(*var);
                let ends = (factor * &min, factor * &max);
                low = &low + (&ends.0).min(&ends.1);
                high = &high + (&ends.0).max(&ends.1);
            }
            if low == high {
                return Ok(solver.constant(&low));
            }
            let var = solver.new_var(&low, &high);
            equate(solver, sum, Sum::of(var)).map(|()| var)
        }
    }
}

/// Requires the comparison with this name.
pub fn compare(solver: &mut Solver, name: Cell, sides: [Cell; 2]) -> Pruned {
    let text = solver.symbols.text(name);
    for [one, other] in [sides, [sides[1], sides[0]]] {
        if text == "#=" && solver.heap.is_var(one) {
            return define(solver, one, other);
        }
        if text == "#\\=" && keep_apart(solver, one, other)? {
            return Ok(());
        }
    }
    match Reader::default().comparison(solver, text, sides)? {
        Some(comparison) => sum::post(solver, comparison, None),
        None => Err(solver.raise(Error::Domain("scalar_product_relation", name))),
    }
}

/// `Variable #= Expression`, which often needs no record for the one or no variable for the other.
fn define(solver: &mut Solver, variable: Cell, expression: Cell) -> Pruned {
    let is_function = match solver.heap.view(expression) {
        View::Compound(compound) => {
            matches!(operation(solver, compound), Some(Operation::Apply(..)))
        }
        _ => false,
    };
    let is_open = is_function && !solver.heap.is_ground(expression);
    let target = if is_open { Some(solver.var_of(variable)?) } else { None };
    let sum = Reader::default().read(solver, expression, target)?;
    if let Some(value) = sum.as_constant()
        && solver.known_var(variable).is_none()
    {
        return solver.unify(variable, value.cell(solver.symbols));
    }
    let var = solver.var_of(variable)?;
    equate(solver, Sum::of(var), sum)
}

/// Makes two disequalities of `abs(X - Y) #\= Distance`, and tells whether it had that form.
fn keep_apart(solver: &mut Solver, magnitude: Cell, distance: Cell) -> Pruned<bool> {
    let View::Compound(outer) = solver.heap.view(magnitude) else { return Ok(false) };
    let (Some(Operation::Apply(Function::Abs, _)), Some(steps @ 1..)) =
        (operation(solver, outer), solver.heap.follow(distance).as_small())
    else {
        return Ok(false);
    };
    let sum = Reader::default().read(solver, solver.heap.arg(outer, 0), None)?.simplified(solver);
    let goals = match sum.products.len() == 2 && sum.has_unit_factors() {
        true => [solver.term("#\\=", &[magnitude, distance]), HIDDEN],
        false => [DERIVED; 2],
    };
    for (goal, offset) in goals.into_iter().zip([steps, -steps]) {
        let sum = sum.clone().offset(&Int::Small(offset));
        sum::post_shown_as(solver, Comparison { sum, relation: Relation::Unequal }, None, goal)?;
    }
    Ok(true)
}
