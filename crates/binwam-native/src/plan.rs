//! The plan for a predicate: its instructions, where they are entered, and where paths join.
//!
//! A *position* is the number of an instruction within its unit.

use binwam_compiler::{Code, Instruction, Label, Operand};

pub struct Plan<'c> {
    pub code: &'c Code,
    pub instructions: Vec<Instruction>,
    is_target: Vec<bool>,
}

/// The position that a label of the instruction at `from` leads to.
pub fn destination(from: usize, label: Label) -> usize {
    from.wrapping_add_signed(label.0.into())
}

impl<'c> Plan<'c> {
    pub fn new(code: &'c Code) -> Plan<'c> {
        let instructions = code.instructions();
        let mut is_target = vec![false; instructions.len()];
        for (position, mut instruction) in instructions.iter().copied().enumerate() {
            instruction.each_operand(|operand| {
                if let Operand::Label(label) = operand {
                    is_target[destination(position, *label)] |= *label != Label::BACKTRACK;
                }
            });
        }
        Plan { code, instructions, is_target }
    }

    /// The positions of the `Landing`s. An entry point follows each.
    pub fn landings(&self) -> Vec<usize> {
        (0..self.instructions.len()).filter(|&position| self.is_entry(position + 1)).collect()
    }

    pub fn is_entry(&self, position: usize) -> bool {
        self.instructions[position - 1] == Instruction::LANDING
    }

    /// Whether a label leads here.
    pub fn is_target(&self, position: usize) -> bool {
        self.is_target[position]
    }
}
