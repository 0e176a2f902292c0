//! The slow path of arithmetic instructions: the rarer functions, big numbers, and expressions that
//! are given as terms.

use binwam_compiler::{Function, In, Instruction, Out, Relation, Stage};
use binwam_term::number::{Binary, Number, Unary};
use binwam_term::{Cell, Kind};

use super::slow::after_test;
use crate::carrier::Carrier;
use crate::evaluate::Fault;
use crate::goto::Goto;

impl Carrier {
    #[inline(never)]
    pub(super) unsafe fn apply_to_one(
        &mut self,
        at: *const Instruction,
        target: Out,
        function: Unary,
        source: In,
    ) -> Goto {
        let result = function.on_cell(self.get(source), &self.task.arithmetic.flags);
        // SAFETY: the caller is running that instruction.
        unsafe { self.take_result(at, target, result) }
    }

    #[inline(never)]
    pub(super) unsafe fn apply_to_two(
        &mut self,
        at: *const Instruction,
        target: Out,
        function: Binary,
        left: In,
        right: Cell,
    ) -> Goto {
        let result = function.on_cells(self.get(left), right, &self.task.arithmetic.flags);
        // SAFETY: the caller is running that instruction.
        unsafe { self.take_result(at, target, result) }
    }

    /// With no result, runs the instruction in its full generality.
    #[inline(always)]
    unsafe fn take_result(
        &mut self,
        at: *const Instruction,
        target: Out,
        result: Option<Cell>,
    ) -> Goto {
        // SAFETY: the caller is running that instruction.
        let Some(result) = result else { return unsafe { self.run_any(at) } };
        self.set(target, result);
        Goto::at(at.wrapping_add(1))
    }

    pub(super) fn run_arithmetic(
        &mut self,
        at: *const Instruction,
        instruction: Instruction,
    ) -> Result<Goto, Fault> {
        use Instruction::*;
        let (target, stage, value) = match instruction {
            Compare { left, right, relation, fail } => {
                return Ok(after_test(at, self.holds(relation, left, self.get(right))?, fail));
            }
            CompareInteger { left, right, relation, fail } => {
                return Ok(after_test(at, self.holds(relation, left, right)?, fail));
            }
            Add { target, left, right, stage } => {
                (target, stage, self.binary(Binary::Add, left, self.get(right))?)
            }
            Subtract { target, left, right, stage } => {
                (target, stage, self.binary(Binary::Subtract, left, self.get(right))?)
            }
            Multiply { target, left, right, stage } => {
                (target, stage, self.binary(Binary::Multiply, left, self.get(right))?)
            }
            AddInteger { target, left, stage, right } => {
                (target, stage, self.binary(Binary::Add, left, right)?)
            }
            SubtractInteger { target, left, stage, right } => {
                (target, stage, self.binary(Binary::Subtract, left, right)?)
            }
            ApplyBinary { target, left, right, stage, function } => {
                (target, stage, self.binary(function, left, self.get(right))?)
            }
            ApplyInteger { target, left, stage, function, right } => {
                (target, stage, self.binary(function, left, right)?)
            }
            ApplyUnary { target, source, stage, function } => {
                let operand = self.evaluate(self.get(source))?;
                (target, stage, self.apply(Function::Unary(function), &[operand])?)
            }
            Evaluate { target, source, stage } => (target, stage, self.evaluate(self.get(source))?),
            _ => unreachable!("{} has no slow path", instruction.name()),
        };
        let cell = match value {
            _ if stage == Stage::Final => self.runtime.symbols.number_cell(value),
            Number::Int(value) if let Some(cell) = Cell::try_small(value) => cell,
            Number::Float(value) if let Some(cell) = Cell::try_float(value) => cell,
            _ => {
                let register = usize::from(target.0);
                if self.scratch.len() <= register {
                    self.scratch.resize(register + 1, Number::Int(0));
                }
                self.scratch[register] = value;
                // SAFETY: it goes to a register, from which only arithmetic reads it.
                unsafe { Cell::symbol(Kind::Scratch, target.0.into()) }
            }
        };
        self.set(target, cell);
        Ok(Goto::at(at.wrapping_add(1)))
    }

    #[inline]
    fn binary(&mut self, function: Binary, left: In, right: Cell) -> Result<Number, Fault> {
        let operands = [self.evaluate(self.get(left))?, self.evaluate(right)?];
        self.apply(Function::Binary(function), &operands)
    }

    fn holds(&mut self, relation: Relation, left: In, right: Cell) -> Result<bool, Fault> {
        Ok(relation.holds_partial(self.evaluate(self.get(left))?.compare(&self.evaluate(right)?)))
    }
}
