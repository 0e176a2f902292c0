//! The nodes of the decision tree.

use super::{Emitter, State};
use crate::ir::{Body, KeyCase, Question, Term, Var, VarSet};
use crate::{In, Instruction, Label, Out, Register, Registers};

/// The most keys that are tested one by one; more go in a hash table.
const TESTED_KEYS: usize = 3;

impl<'a> Emitter<'a, '_> {
    /// A label for a branch that is emitted later, by `branch`.
    fn label_for(&mut self, body: &Body) -> Label {
        if body.fails() { Label::BACKTRACK } else { self.assembly.label() }
    }

    fn branch(&mut self, label: Label, state: &State, body: &'a Body<'a>) {
        if label != Label::BACKTRACK {
            self.assembly.place(label);
            self.state = state.clone();
            self.body(body);
        }
    }

    pub(super) fn switch(
        &mut self,
        subject: Var,
        cases: &'a [KeyCase<'a>],
        other: &'a Body<'a>,
        unknown: &'a Body<'a>,
    ) {
        let source = self.value(Term::Var(subject));
        let state = self.state.clone();
        let unknown_label = self.label_for(unknown);
        if cases.len() > TESTED_KEYS {
            let labels: Vec<_> =
                cases.iter().map(|case| (case.key, self.assembly.label())).collect();
            self.assembly.push_table(In(source), unknown_label, &labels);
            self.body(other);
            for (case, (_, label)) in cases.iter().zip(labels) {
                self.assembly.place(label);
                self.state = state.clone();
                let targets = self.allocate_parts(source, case);
                self.load_arguments(source, 0, &targets);
                self.body(case.body);
            }
        } else {
            // Structures first: in a recursion over a list or tree they are the common case.
            let mut cases: Vec<&KeyCase> = cases.iter().collect();
            cases.sort_by_key(|case| !case.key.is_head());
            let mut next = Label::BACKTRACK;
            for (position, case) in cases.iter().enumerate() {
                if position > 0 {
                    self.assembly.place(next);
                }
                self.state = state.clone();
                next = if position + 1 == cases.len() {
                    self.label_for(other)
                } else {
                    self.assembly.label()
                };
                self.test_key(source, case, next, unknown_label);
                self.body(case.body);
            }
            self.branch(next, &state, other);
        }
        self.branch(unknown_label, &state, unknown);
    }

    fn allocate_parts(&mut self, source: Register, case: &KeyCase<'a>) -> Vec<Register> {
        self.focus(case.body, VarSet::EMPTY);
        if case.parts.len() > Registers::MAX {
            self.temporaries.insert(source);
        }
        case.parts.iter().map(|&part| self.allocate(part)).collect()
    }

    fn test_key(&mut self, source: Register, case: &KeyCase<'a>, other: Label, unknown: Label) {
        let targets = self.allocate_parts(source, case);
        self.push(match targets[..] {
            _ if !case.key.is_head() => Instruction::SwitchConstant {
                source: In(source),
                other,
                unknown,
                constant: case.key,
            },
            [first, second] => Instruction::SwitchPair {
                source: In(source),
                first: Out(first),
                second: Out(second),
                other,
                unknown,
                functor: case.key,
            },
            _ => Instruction::SwitchStructure {
                source: In(source),
                other,
                unknown,
                functor: case.key,
            },
        });
        if targets.len() != 2 {
            self.load_arguments(source, 0, &targets);
        }
    }

    pub(super) fn ask(
        &mut self,
        question: Question<'a>,
        yes: &'a Body<'a>,
        no: &'a Body<'a>,
        unknown_body: &'a Body<'a>,
    ) {
        let (other, unknown) = (self.label_for(no), self.label_for(unknown_body));
        let instruction = match question {
            Question::Type(test, subject) => Instruction::SwitchType {
                source: In(self.value(Term::Var(subject))),
                test,
                other,
                unknown,
            },
            Question::Compare(relation, left, right) => {
                let left = In(self.value(Term::Var(left)));
                match right {
                    Term::Atomic(right) => {
                        Instruction::SwitchCompareInteger { left, relation, other, unknown, right }
                    }
                    _ => Instruction::SwitchCompare {
                        left,
                        right: In(self.value(right)),
                        relation,
                        other,
                        unknown,
                    },
                }
            }
        };
        self.push(instruction);
        let state = self.state.clone();
        self.body(yes);
        self.branch(other, &state, no);
        self.branch(unknown, &state, unknown_body);
    }
}
