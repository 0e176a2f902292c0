//! Arithmetic, as three-address instructions on registers.

use binwam_term::number::Binary;

use super::Emitter;
use crate::ir::Term;
use crate::{Function, In, Instruction, Out, Register, Relation, Stage};

fn small(term: Term) -> Option<binwam_term::Cell> {
    term.principal().filter(|cell| cell.is_small())
}

impl<'a> Emitter<'a, '_> {
    pub(super) fn is(&mut self, result: Term<'a>, expression: Term<'a>) {
        let operation = self.operation(expression, Stage::Final);
        self.with_result(result, |emitter, target| emitter.push(operation(target)));
    }

    pub(super) fn compare(&mut self, relation: Relation, left: Term<'a>, right: Term<'a>) {
        let fail = self.fail_label();
        let instruction = match (small(left), small(right)) {
            (_, Some(right)) => {
                Instruction::CompareInteger { left: In(self.operand(left)), relation, fail, right }
            }
            (Some(left), _) => Instruction::CompareInteger {
                left: In(self.operand(right)),
                relation: relation.mirrored(),
                fail,
                right: left,
            },
            _ => Instruction::Compare {
                left: In(self.operand(left)),
                right: In(self.operand(right)),
                relation,
                fail,
            },
        };
        self.push(instruction);
    }

    /// A register with the expression's value, or with a term that the instruction evaluates itself.
    fn operand(&mut self, expression: Term<'a>) -> Register {
        if !matches!(expression, Term::Structure(..)) {
            return self.value(expression);
        }
        let outer = self.temporaries;
        let operation = self.operation(expression, Stage::Intermediate);
        self.temporaries = outer;
        let target = self.temporary();
        self.push(operation(Out(target)));
        target
    }

    /// Emits what an expression's operands need, and gives its own instruction but for the target.
    fn operation(
        &mut self,
        expression: Term<'a>,
        stage: Stage,
    ) -> impl FnOnce(Out) -> Instruction + use<> {
        let target = Out(0);
        let function = expression
            .principal()
            .filter(|cell| cell.is_functor())
            .and_then(|functor| self.functions.get(functor));
        let mut instruction = match (function, expression) {
            // The operand of `decimal/1` may be a text, which only the evaluator takes as one.
            (Some(Function::Unary(function)), Term::Structure(_, &[source]))
                if function != binwam_term::number::Unary::Decimal =>
            {
                Instruction::ApplyUnary {
                    target,
                    source: In(self.operand(source)),
                    stage,
                    function,
                }
            }
            (Some(Function::Binary(function)), Term::Structure(_, &[left, right])) => {
                let swap =
                    matches!(function, Binary::Add | Binary::Multiply) && small(left).is_some();
                let (left, right) = if swap { (right, left) } else { (left, right) };
                let left = In(self.operand(left));
                match (function, small(right)) {
                    (Binary::Add, Some(right)) => {
                        Instruction::AddInteger { target, left, stage, right }
                    }
                    (Binary::Subtract, Some(right)) => {
                        Instruction::SubtractInteger { target, left, stage, right }
                    }
                    (_, Some(right)) => {
                        Instruction::ApplyInteger { target, left, stage, function, right }
                    }
                    (Binary::Add, None) => {
                        Instruction::Add { target, left, right: In(self.operand(right)), stage }
                    }
                    (Binary::Subtract, None) => Instruction::Subtract {
                        target,
                        left,
                        right: In(self.operand(right)),
                        stage,
                    },
                    (Binary::Multiply, None) => Instruction::Multiply {
                        target,
                        left,
                        right: In(self.operand(right)),
                        stage,
                    },
                    (_, None) => Instruction::ApplyBinary {
                        target,
                        left,
                        right: In(self.operand(right)),
                        stage,
                        function,
                    },
                }
            }
            (_, Term::Atomic(constant)) if constant.is_number() => {
                Instruction::PutConstant { target, constant }
            }
            _ => Instruction::Evaluate { target, source: In(self.value(expression)), stage },
        };
        move |target| {
            instruction.each_operand(|operand| {
                if let crate::Operand::Out(own) = operand {
                    *own = target;
                }
            });
            instruction
        }
    }
}
