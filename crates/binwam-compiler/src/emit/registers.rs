//! Choosing registers. A variable goes where the next call wants it, if that place is free.

use super::Emitter;
use crate::ir::{Body, Goal, Node, Primitive, Term, Var, VarSet};
use crate::{DISCARD, Register, RegisterSet};

/// How many nodes are searched for a call that takes a variable.
const LOOKAHEAD: usize = 100;

impl Emitter<'_, '_> {
    /// The register of a variable that has been met.
    pub(super) fn register(&self, variable: Var) -> Option<Register> {
        Some(self.state.registers[usize::from(variable)]).filter(|&register| register != DISCARD)
    }

    pub(super) fn register_of(&self, term: Term) -> Option<Register> {
        if let Term::Var(variable) = term { self.register(variable) } else { None }
    }

    /// The variable that a term is, if it has not been met.
    pub(super) fn unmet(&self, term: Term) -> Option<Var> {
        match term {
            Term::Var(variable) if self.register(variable).is_none() => Some(variable),
            _ => None,
        }
    }

    pub(super) fn assign(&mut self, variable: Var, register: Register) {
        self.state.registers[usize::from(variable)] = register;
    }

    pub(super) fn registers_of(&self, variables: VarSet) -> RegisterSet {
        let mut registers: RegisterSet =
            variables.iter().map(|variable| self.state.registers[variable]).collect();
        registers.remove(DISCARD);
        registers
    }

    pub(super) fn busy(&self) -> RegisterSet {
        let protected = self.pending.as_ref().map_or(RegisterSet::EMPTY, |pending| pending.saved);
        self.registers_of(self.live) | self.temporaries | protected
    }

    /// A free register that no coming call needs for an argument.
    fn spare(&mut self, busy: RegisterSet) -> Register {
        let found = (self.later.call_arity as Register + 1..DISCARD)
            .find(|&register| !busy.contains(register));
        self.out_of_registers |= found.is_none();
        found.unwrap_or(DISCARD - 1)
    }

    /// A register that is taken until the end of the goal, or until it is released.
    pub(super) fn temporary(&mut self) -> Register {
        let register = self.spare(self.busy());
        self.temporaries.insert(register);
        register
    }

    pub(super) fn release(&mut self, register: Register) {
        self.temporaries.remove(register);
    }

    /// Gives a register to a variable that is met now; `DISCARD` if it is never mentioned again.
    pub(super) fn allocate(&mut self, variable: Var) -> Register {
        if !self.needed.contains(variable) {
            return DISCARD;
        }
        let busy = self.busy();
        let register = preferred(variable, self.later, &busy, &mut { LOOKAHEAD })
            .unwrap_or_else(|| self.spare(busy));
        self.assign(variable, register);
        register
    }

    /// From here on the goal reads only these of its variables; the rest may lose their registers.
    pub(super) fn keep_only(&mut self, own: VarSet) {
        self.live = self.later.vars | own;
    }
}

/// The first free register that some call ahead takes this variable in.
fn preferred(
    variable: Var,
    body: &Body,
    busy: &RegisterSet,
    steps: &mut usize,
) -> Option<Register> {
    *steps = steps.checked_sub(1)?;
    if !body.vars.contains(variable) {
        return None;
    }
    match body.node {
        Node::Call(call, _) => (1..)
            .zip(call.args)
            .find(|(register, arg)| **arg == Term::Var(variable) && !busy.contains(*register))
            .map(|(register, _)| register),
        Node::Jump(auxiliary) => preferred(variable, auxiliary.body, busy, steps),
        Node::Goal(
            Goal {
                primitive: Primitive::Unify, args: &[Term::Var(left), Term::Var(alias)], ..
            },
            next,
        ) if left == variable => {
            preferred(variable, next, busy, steps).or_else(|| preferred(alias, next, busy, steps))
        }
        _ => {
            let mut found = None;
            body.node.each_branch(|branch| {
                found = found.or_else(|| preferred(variable, branch, busy, steps))
            });
            found
        }
    }
}
