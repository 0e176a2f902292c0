//! Goals that need no call.

use super::Emitter;
use crate::ir::{Body, Goal, Primitive, Term, Var, VarSet, vars_of};
use crate::{CONTINUATION, DIRECT_ARITY, In, Instruction, Out, Register, Relation};

impl<'a> Emitter<'a, '_> {
    pub(super) fn goal(&mut self, goal: Goal<'a>, next: &'a Body<'a>) {
        self.focus_on_terms(goal.args, next);
        if self.follows_hooks(goal) {
            self.wake();
        }
        if !self.is_pure(goal) {
            self.before_effect(goal);
        }
        match (goal.primitive, goal.args) {
            (Primitive::Unify, &[left, right]) => self.unify(left, right),
            (Primitive::Is, &[result, expression]) => self.is(result, expression),
            (Primitive::Compare(relation), &[left, right]) => self.compare(relation, left, right),
            (Primitive::Order(relation), &[left, right]) => self.order(relation, left, right),
            (Primitive::Type(test), &[term]) => {
                let source = In(self.value(term));
                let fail = self.fail_label();
                self.push(Instruction::TestType { source, test, fail });
            }
            (Primitive::CompareTerms, &[order, left, right]) => {
                let (left, right) = (In(self.value(left)), In(self.value(right)));
                self.with_result(order, |emitter, target| {
                    emitter.push(Instruction::CompareTerms { target, left, right })
                });
            }
            (Primitive::Functor, &[term, name, arity]) => self.functor(term, name, arity),
            (Primitive::Argument, &[position, term, argument]) => {
                let (position, term, fail) =
                    (In(self.value(position)), In(self.value(term)), self.fail_label());
                self.with_result(argument, |emitter, target| {
                    emitter.push(Instruction::Argument { target, position, term, fail })
                });
            }
            (Primitive::GetLevel, &[Term::Var(level)]) => self.get_level(level),
            (Primitive::Cut, &[Term::Var(level)]) => self.cut(level),
            (Primitive::SoftCut, &[level]) => {
                let level = In(self.value(level));
                self.push(Instruction::SoftCut { level });
                self.state.may_have_woken = false;
            }
            (Primitive::OpenBag, []) => {
                self.wake();
                self.push(Instruction::OpenBag);
            }
            (Primitive::AddToBag, &[template]) => {
                self.wake();
                let source = In(self.value(template));
                self.push(Instruction::AddToBag { source });
            }
            (Primitive::CloseBag, &[list]) => self.with_result(list, |emitter, target| {
                emitter.push(Instruction::CloseBag { target })
            }),
            (Primitive::Builtin { callee, .. }, args) => {
                let mut operands = [In(CONTINUATION); DIRECT_ARITY];
                // Structures first, so that a new variable is made inside one if it can be.
                for is_structure in [true, false] {
                    for (operand, &arg) in operands.iter_mut().zip(args) {
                        if matches!(arg, Term::Structure(..)) == is_structure {
                            *operand = In(self.value(arg));
                        }
                    }
                }
                let ([first, second, third, fourth], fail) = (operands, self.fail_label());
                let arity = args.len() as u8;
                self.push(Instruction::CallBuiltin {
                    arity,
                    first,
                    second,
                    third,
                    fourth,
                    fail,
                    callee,
                });
                self.state.may_have_woken = true;
            }
            _ => unreachable!("normalize gives each primitive its own number of arguments"),
        }
    }

    /// As `focus`, for a goal with these arguments.
    pub(super) fn focus_on_terms(&mut self, terms: &[Term], later: &'a Body<'a>) {
        let (mut own, mut repeated) = (VarSet::EMPTY, VarSet::EMPTY);
        for term in terms {
            term.each_var(&mut |variable| _ = own.insert(variable) || repeated.insert(variable));
        }
        self.focus(later, own);
        self.needed = self.needed | repeated;
    }

    /// Whether a term is a variable that is met here and nowhere else among a goal's arguments.
    fn is_new(&self, term: Term, args: &[Term]) -> bool {
        let Some(variable) = self.unmet(term) else { return false };
        let mut mentions = 0;
        args.iter()
            .for_each(|arg| arg.each_var(&mut |other| mentions += usize::from(other == variable)));
        mentions == 1
    }

    /// Whether a program could tell that a goal ran before the hooks of variables that are woken: it
    /// may bind or fail, or it reads an argument. The others wake them wherever it matters.
    fn follows_hooks(&self, goal: Goal) -> bool {
        goal.may_follow_hooks()
            && !(matches!(goal.primitive, Primitive::Unify | Primitive::Is) && self.is_pure(goal))
    }

    /// Whether a goal leaves nothing to undo, and has at most one solution.
    fn is_pure(&self, goal: Goal) -> bool {
        let new = |position: usize| self.is_new(goal.args[position], goal.args);
        match goal.primitive {
            Primitive::Type(_) | Primitive::Order(_) | Primitive::Compare(_) => true,
            Primitive::Unify => {
                new(0) || new(1) || goal.args[0] == goal.args[1] && vars_of(goal.args).is_empty()
            }
            Primitive::Is | Primitive::CompareTerms => new(0),
            Primitive::Functor => new(0) || new(1) && new(2),
            Primitive::Argument => matches!(goal.args[0], Term::Atomic(_)) && new(2),
            _ => false,
        }
    }

    fn unify(&mut self, left: Term<'a>, right: Term<'a>) {
        let args = [left, right];
        let left_first = self.is_new(left, &args)
            || !self.is_new(right, &args)
                && (self.register_of(left).is_some() || right.principal().is_some());
        let (left, right) = if left_first { (left, right) } else { (right, left) };
        match left {
            Term::Var(variable) if self.is_new(left, &args) => self.name(variable, right),
            _ if left == right && vars_of(&args).is_empty() => {}
            _ => {
                let source = self.value(left);
                self.keep_only(vars_of(&[right]));
                self.get(source, right);
            }
        }
    }

    /// Makes a new variable stand for a term.
    fn name(&mut self, variable: Var, term: Term<'a>) {
        if !self.needed.contains(variable) {
            return;
        }
        if let Some(register) = self.register_of(term) {
            return self.assign(variable, register);
        }
        if self.is_put_at_once(term) {
            self.keep_only(VarSet::EMPTY);
        }
        let target = self.allocate(variable);
        self.put(target, term);
    }

    /// Has `produce` emit an instruction whose inputs are ready, and unifies its output with `result`.
    pub(super) fn with_result(&mut self, result: Term<'a>, produce: impl FnOnce(&mut Self, Out)) {
        self.keep_only(vars_of(&[result]));
        self.temporaries = crate::RegisterSet::EMPTY;
        match self.unmet(result) {
            Some(variable) => {
                let target = self.allocate(variable);
                produce(self, Out(target));
            }
            None => {
                let target = self.temporary();
                produce(self, Out(target));
                self.get(target, result);
            }
        }
    }

    fn order(&mut self, relation: Relation, left: Term<'a>, right: Term<'a>) {
        let fail = self.fail_label();
        let instruction = match (relation, left, right) {
            (Relation::EQUAL | Relation::UNEQUAL, term, Term::Atomic(constant))
            | (Relation::EQUAL | Relation::UNEQUAL, Term::Atomic(constant), term) => {
                Instruction::TestConstant { source: In(self.value(term)), relation, fail, constant }
            }
            (Relation::EQUAL | Relation::UNEQUAL, ..) => Instruction::TestIdentical {
                left: In(self.value(left)),
                right: In(self.value(right)),
                relation,
                fail,
            },
            _ => Instruction::TestOrder {
                left: In(self.value(left)),
                right: In(self.value(right)),
                relation,
                fail,
            },
        };
        self.push(instruction);
    }

    fn functor(&mut self, term: Term<'a>, name: Term<'a>, arity: Term<'a>) {
        let args = [term, name, arity];
        if self.is_new(term, &args) {
            let (name, arity) = (In(self.value(name)), In(self.value(arity)));
            self.with_result(term, |emitter, target| {
                emitter.push(Instruction::NewTerm { target, name, arity })
            });
        } else if self.is_new(name, &args) || self.is_new(arity, &args) {
            // With a new variable for either, the term can only be taken apart.
            let term = In(self.value(term));
            let results = [name, arity].map(|result| match self.unmet(result) {
                Some(variable) => (self.allocate(variable), None),
                None => (self.temporary(), Some(result)),
            });
            self.push(Instruction::FunctorOf {
                term,
                name: Out(results[0].0),
                arity: Out(results[1].0),
            });
            self.get_each(results);
        } else {
            let [term, name, arity] = args.map(|arg| In(self.value(arg)));
            let fail = self.fail_label();
            self.push(Instruction::Functor { term, name, arity, fail });
            self.state.may_have_woken = true;
        }
    }

    fn get_each(&mut self, results: [(Register, Option<Term<'a>>); 2]) {
        for (register, term) in results {
            if let Some(term) = term {
                self.get(register, term);
            }
        }
    }
}
