//! What must be saved to suspend code in the middle of a clause.
//!
//! Hooks of attributed variables and cleanup handlers run at points that are not calls. That is
//! rare, so the code carries no tables for it: the answer is worked out from the instructions.

use crate::{Instruction, Label, Operand, RegisterSet};

pub struct Suspension {
    /// The registers that may be read before they are written, X0 aside.
    pub live: RegisterSet,
    /// Inside a guard, its `Undo`.
    pub undo: Option<*const Instruction>,
}

/// # Safety
/// `start` must point into compiled code that is alive, and not into its indexing.
pub unsafe fn suspension_at(start: *const Instruction) -> Suspension {
    let mut live = RegisterSet::EMPTY;
    let mut seen: Vec<(*const Instruction, RegisterSet)> = Vec::new();
    let mut paths = vec![(start, RegisterSet::EMPTY)];
    while let Some((mut at, mut written)) = paths.pop() {
        if seen.iter().any(|(place, earlier)| *place == at && (*earlier - written).is_empty()) {
            continue;
        }
        seen.push((at, written));
        loop {
            // SAFETY: every path through compiled code stays inside it.
            let mut instruction = unsafe { *at };
            let (read, writes) = instruction.registers();
            live = live | (read - written);
            instruction.each_operand(|operand| match operand {
                Operand::Label(&mut label) if label != Label::BACKTRACK => {
                    paths.push((at.wrapping_offset(label.0.into()), written))
                }
                _ => {}
            });
            if instruction.ends_block() {
                break;
            }
            (at, written) = (at.wrapping_add(1), written | writes);
        }
    }
    live.remove(crate::CONTINUATION);
    // SAFETY: the caller's promise.
    Suspension { live, undo: unsafe { enclosing_undo(start) } }
}

/// A guard is straight-line code, so its `Commit` lies ahead, before any other `Mark`.
unsafe fn enclosing_undo(mut at: *const Instruction) -> Option<*const Instruction> {
    loop {
        // SAFETY: the walk stops at the end of the block.
        match unsafe { *at } {
            Instruction::Commit { undo } => return Some(at.wrapping_offset(undo.0.into())),
            Instruction::Mark => return None,
            other if other.ends_block() => return None,
            _ => at = at.wrapping_add(1),
        }
    }
}

impl Instruction {
    /// The registers that it reads, and those that it writes, X0's implicit uses aside.
    pub fn registers(mut self) -> (RegisterSet, RegisterSet) {
        let set = |registers: &[u8]| registers.iter().copied().collect::<RegisterSet>();
        let (mut read, mut written) = (RegisterSet::EMPTY, RegisterSet::EMPTY);
        if let Instruction::Execute { arity, .. } = self {
            read = (1..=arity).collect();
        }
        self.each_operand(|operand| match operand {
            Operand::In(register) => _ = read.insert(register.0),
            Operand::Out(register) => _ = written.insert(register.0),
            Operand::Ins(list) => read = read | set(list.0.as_slice()),
            Operand::Outs(list) => written = written | set(list.0.as_slice()),
            Operand::Captured(captured) => {
                (read, written) = (set(captured.split().0), set(captured.split().1))
            }
            _ => {}
        });
        (read, written)
    }
}
