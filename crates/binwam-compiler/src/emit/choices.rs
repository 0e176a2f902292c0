//! Choices, with a choice point only where one is needed.
//!
//! The first branch starts with nothing saved: while its goals are pure, failing is a jump. At the
//! first goal with an effect, the choice is settled in one of two ways. If only goals without calls
//! lie between there and the cut, they form a guard (`Mark`, then `Commit` or `Undo`). Otherwise
//! `Try` pushes a choice point with just the registers that the second branch reads.

use super::{Emitter, EntryPoint};
use crate::ir::{Body, Goal, Node, Primitive, Term, Var, VarSet, vars_of};
use crate::{Entry, In, Ins, Instruction, Label, Out, Outs, Register, RegisterSet, Registers};

pub(super) struct Pending {
    level: Var,
    /// The registers that the second branch reads, which the first must leave alone.
    pub saved: RegisterSet,
    /// The ways into the second branch; none if it only fails.
    entrances: Option<Entrances>,
    /// Whether the first branch reaches its cut without a call.
    is_guard: bool,
    has_effects: bool,
}

#[derive(Clone, Copy)]
struct Entrances {
    jumped: Label,
    undone: Label,
    backtracked: Label,
}

/// Whether `body` reaches a cut to `level` through goals that a guard can hold.
fn is_guard(level: Var, mut body: &Body, has_alternative: bool) -> bool {
    let (mut has_bound, mut met) = (false, VarSet::EMPTY);
    while let Node::Goal(goal @ Goal { primitive, args, .. }, next) = body.node {
        // Hooks that run in between may leave choices, and only a real cut can remove those.
        if !has_alternative && has_bound && goal.may_follow_hooks() {
            return false;
        }
        has_bound |= goal.may_bind(met);
        met = met | vars_of(args);
        match primitive {
            Primitive::Cut => return args == [Term::Var(level)],
            // With an unbound position it enumerates, and only a real cut can stop that.
            Primitive::Argument if !has_alternative && args[0].principal().is_none() => {
                return false;
            }
            // Likewise if the program has come to define a built-in's name.
            Primitive::Builtin { assigns, .. } if assigns || !has_alternative => return false,
            Primitive::GetLevel
            | Primitive::SoftCut
            | Primitive::OpenBag
            | Primitive::AddToBag
            | Primitive::CloseBag => return false,
            _ => body = next,
        }
    }
    false
}

impl<'a> Emitter<'a, '_> {
    /// Emits the first branch and the ways into the second. Gives the second, if it can be reached.
    pub(super) fn or(
        &mut self,
        level: Var,
        first: &'a Body<'a>,
        second: &'a Body<'a>,
    ) -> Option<&'a Body<'a>> {
        self.settle_choice();
        let saved = self.registers_of(second.vars);
        let entrances = (!second.fails()).then(|| Entrances {
            jumped: self.assembly.label(),
            undone: self.assembly.label(),
            backtracked: self.assembly.label(),
        });
        let mut state = self.state.clone();
        self.pending = Some(Pending {
            level,
            saved,
            entrances,
            is_guard: is_guard(level, first, entrances.is_some()),
            has_effects: false,
        });
        let Some(Entrances { jumped, undone, backtracked }) = entrances else { return Some(first) };
        self.body(first);

        state.pushed = self.assembly.note(jumped).max(state.pushed);
        self.state = state;
        if self.assembly.is_used(backtracked) {
            self.assembly.note_clause(second.clause.or(first.clause));
            self.push(Instruction::LANDING);
            self.note_alternative(backtracked, second, saved);
            self.assembly.place(backtracked);
            let registers = listed(saved);
            for (chunk, registers) in registers.chunks(Registers::MAX).enumerate().skip(1) {
                self.push(Instruction::Restore {
                    skip: (chunk * Registers::MAX) as u8,
                    saved: Outs(Registers::new(registers)),
                });
            }
            self.push(Instruction::Trust {
                saved: Outs(Registers::new(&registers[..registers.len().min(Registers::MAX)])),
            });
        } else if self.assembly.is_used(undone) {
            self.assembly.place(undone);
            self.push(Instruction::Undo);
        } else if !self.assembly.is_used(jumped) {
            return None;
        }
        if self.assembly.is_used(jumped) {
            self.assembly.place(jumped);
        } else {
            self.state.may_have_woken = false;
        }
        Some(second)
    }

    fn note_alternative(&mut self, label: Label, body: &'a Body<'a>, saved: RegisterSet) {
        let Some(entries) = &mut self.entries else { return };
        let held = |register: usize| {
            let variables = body.vars.iter();
            let variables =
                variables.filter(|&own| usize::from(self.state.registers[own]) == register);
            variables.map(|own| Var(own as u16)).collect()
        };
        entries.push(EntryPoint { label, body, cells: saved.iter().map(held).collect() });
    }

    /// Where a goal goes when it fails.
    pub(super) fn fail_label(&mut self) -> Label {
        let Some(Pending { entrances: Some(entrances), has_effects, .. }) = self.pending else {
            return Label::BACKTRACK;
        };
        if has_effects { entrances.undone } else { entrances.jumped }
    }

    pub(super) fn fail(&mut self) {
        // Hooks may have side effects, or raise an exception.
        if self.pending.as_ref().is_none_or(|pending| !pending.has_effects) {
            self.wake();
        }
        let to = self.fail_label();
        self.pending = None;
        self.push(if to == Label::BACKTRACK {
            Instruction::Fail
        } else {
            Instruction::Jump { to }
        });
    }

    pub(super) fn wake(&mut self) {
        if std::mem::take(&mut self.state.may_have_woken) {
            self.push(Instruction::Wake);
        }
    }

    /// Prepares for a goal that is not pure.
    pub(super) fn before_effect(&mut self, goal: Goal<'a>) {
        match self.pending {
            Some(Pending { is_guard: true, has_effects: false, entrances, .. })
                if goal.primitive != Primitive::Cut =>
            {
                self.wake();
                if entrances.is_some() {
                    self.push(Instruction::Mark);
                }
                self.pending =
                    self.pending.take().map(|pending| Pending { has_effects: true, ..pending });
            }
            Some(Pending { is_guard: false, entrances, .. }) => {
                if let (Primitive::Unify, &[left, right], Some(entrances)) =
                    (goal.primitive, goal.args, entrances)
                    && let (Some(left), Some(right)) =
                        (self.register_of(left), self.register_of(right))
                {
                    self.push(Instruction::MayUnify {
                        left: In(left),
                        right: In(right),
                        fail: entrances.jumped,
                    });
                }
                self.settle_choice();
            }
            _ => {}
        }
    }

    /// Has the pending choice's second branch allow for the cells pushed until now.
    pub(super) fn note_pushed(&mut self) {
        if let Some(Pending { entrances: Some(entrances), .. }) = self.pending {
            let most = self.assembly.note(entrances.jumped).max(self.state.pushed);
            self.assembly.set_note(entrances.jumped, most);
        }
    }

    /// Pushes the pending choice's choice point, if there is one.
    pub(super) fn settle_choice(&mut self) {
        let Some(Pending { level, saved, entrances, .. }) = self.pending.take() else { return };
        let cuts = self.live.contains(level);
        if entrances.is_some() || cuts {
            self.wake();
        }
        if let Some(entrances) = entrances {
            let registers = listed(saved);
            let mut chunks = registers.chunks(Registers::MAX).map(Registers::new);
            let first = Ins(chunks.next().unwrap_or(Registers::new(&[])));
            self.push(Instruction::Try {
                size: registers.len() as u8,
                saved: first,
                alternative: Entry(entrances.backtracked),
            });
            for (chunk, registers) in (1..).zip(chunks) {
                self.push(Instruction::Save {
                    skip: (chunk * Registers::MAX) as u8,
                    saved: Ins(registers),
                });
            }
        }
        if cuts {
            self.needed.insert(level);
            let target = Out(self.allocate(level));
            self.push(if entrances.is_some() {
                Instruction::GetLevelBelow { target }
            } else {
                Instruction::GetLevel { target }
            });
        }
    }

    pub(super) fn get_level(&mut self, level: Var) {
        if self.needed.contains(level) {
            self.wake();
            let target = Out(self.allocate(level));
            self.push(Instruction::GetLevel { target });
        }
    }

    pub(super) fn cut(&mut self, level: Var) {
        let Some(Pending { entrances, has_effects, .. }) = self.pending.take() else {
            let level = In(self.value(Term::Var(level)));
            self.state.may_have_woken = false;
            return self.push(Instruction::Cut { level });
        };
        if has_effects {
            self.state.may_have_woken = false;
            self.push(entrances.map_or(Instruction::WakeOnce, |entrances| Instruction::Commit {
                undo: entrances.undone,
            }));
        }
        self.get_level(level);
    }
}

fn listed(registers: RegisterSet) -> Vec<Register> {
    registers.iter().map(|register| register as Register).collect()
}
