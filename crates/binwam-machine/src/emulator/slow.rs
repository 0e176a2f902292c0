//! Instructions in their full generality: errors, attributed variables, full areas.

use std::cmp::Ordering;

use binwam_compiler::{HEAP_MARGIN, In, Instruction, Label, Out, Relation};
use binwam_term::{Cell, atoms};

use crate::call::primitives::order_atom;
use crate::carrier::Carrier;
use crate::engine::Level;
use crate::evaluate::Fault;
use crate::goto::Goto;
use crate::registers::Guard;
use crate::{Call, Error, Place};

#[inline(always)]
pub(crate) fn after_test(at: *const Instruction, succeeded: bool, fail: Label) -> Goto {
    match (succeeded, fail) {
        (true, _) => Goto::at(at.wrapping_add(1)),
        (false, Label::BACKTRACK) => Goto::FAIL,
        (false, label) => Goto::at(at.wrapping_offset(label.0.into())),
    }
}

impl Carrier {
    #[inline(never)]
    pub fn unify(&mut self, left: Cell, right: Cell) -> bool {
        let unified = self.task.engine.heap.unify(left, right);
        if !self.task.engine.heap.woken.is_empty() {
            self.ask_attention();
        }
        unified
    }

    #[cold]
    pub fn bind_attributed(&mut self, variable: Cell, value: Cell) {
        self.task.engine.heap.bind_attributed(variable.address(), value);
        self.ask_attention();
    }

    #[inline(always)]
    pub(super) fn get(&self, register: In) -> Cell {
        self.task.engine.heap.follow(self.register(register.0.into()))
    }

    #[inline(always)]
    pub(super) fn set(&mut self, register: Out, cell: Cell) {
        self.registers()[usize::from(register.0)] = cell;
    }

    /// # Safety
    /// `at` must be the instruction that is to run next.
    #[inline(always)]
    pub unsafe fn run_slowly(&mut self, at: *const Instruction) -> Goto {
        use Instruction::*;
        // SAFETY: the caller's promise.
        unsafe {
            // Those that come often have ways of their own, for when no hook is waiting to run.
            match *at {
                _ if !self.task.engine.heap.woken.is_empty() => self.run_any(at),
                CompareTerms { target, left, right } => {
                    let ordering = self.order_of(left, right);
                    self.set(target, order_atom(ordering));
                    Goto::at(at.add(1))
                }
                TestOrder { left, right, relation, fail } => {
                    after_test(at, relation.holds(self.order_of(left, right)), fail)
                }
                TestIdentical { left, right, relation, fail } => after_test(
                    at,
                    self.are_identical(left, right) == (relation == Relation::EQUAL),
                    fail,
                ),
                AddToBag { source } => self.gather(at, source),
                ApplyUnary { target, source, function, .. } => {
                    self.apply_to_one(at, target, function, source)
                }
                ApplyBinary { target, left, right, function, .. } => {
                    self.apply_to_two(at, target, function, left, self.get(right))
                }
                ApplyInteger { target, left, function, right, .. } => {
                    self.apply_to_two(at, target, function, left, right)
                }
                _ => self.run_any(at),
            }
        }
    }

    /// Keeps that code out of the emulator's loop.
    #[inline(never)]
    pub(super) unsafe fn run_slowly_apart(&mut self, at: *const Instruction) -> Goto {
        // SAFETY: the caller's promise.
        unsafe { self.run_slowly(at) }
    }

    #[inline(never)]
    fn order_of(&mut self, left: In, right: In) -> Ordering {
        self.compare(self.get(left), self.get(right))
    }

    #[inline(never)]
    fn are_identical(&mut self, left: In, right: In) -> bool {
        let (left, right) = (self.get(left), self.get(right));
        self.task.engine.heap.identical(left, right)
    }

    #[inline(never)]
    unsafe fn gather(&mut self, at: *const Instruction, answer: In) -> Goto {
        match self.add_to_bag(self.get(answer)) {
            Ok(()) => Goto::at(at.wrapping_add(1)),
            Err(error) => {
                // SAFETY: the caller is running that instruction.
                self.raise_at(error, Some(atoms::FINDALL.functor(3)), unsafe { Place::at(at) })
            }
        }
    }

    #[inline(never)]
    pub(super) unsafe fn run_any(&mut self, at: *const Instruction) -> Goto {
        use Instruction::*;
        // SAFETY: the caller's promise.
        let instruction = unsafe { *at };
        // These only lack room, or are within a unification, where no hook may run yet.
        match instruction {
            Reserve { cells } => self.task.engine.heap.cells.reserve(cells + HEAP_MARGIN),
            Try { size, .. } => {
                self.task.engine.choices.reserve(usize::from(size) + 5);
                self.area_grew();
            }
            GetConstant { source, fail, constant } => {
                return after_test(at, self.unify(self.get(source), constant), fail);
            }
            GetStructure { .. }
            | GetPair { .. }
            | GetPairNewNew { .. }
            | GetPairOldNew { .. }
            | GetPairOldOld { .. } => {
                self.task.engine.heap.trail.reserve(1);
            }
            // SAFETY: every other instruction that comes here starts a goal.
            _ => return unsafe { self.run_goal(at) },
        }
        Goto::at(at)
    }

    unsafe fn run_goal(&mut self, at: *const Instruction) -> Goto {
        // SAFETY: the caller's promise.
        let instruction = unsafe { *at };
        if !self.task.engine.heap.woken.is_empty() {
            // SAFETY: the caller's promise.
            return unsafe { self.wake_before(at, instruction == Instruction::WakeOnce) }
                .unwrap_or(Goto::at(at));
        }
        let (outcome, culprit) = match instruction {
            // SAFETY: the caller's promise.
            Instruction::Cut { .. } | Instruction::Commit { .. } | Instruction::Argument { .. } => unsafe {
                (self.run_control(at), atoms::ARG.functor(3))
            },
            Instruction::Compare { relation, .. }
            | Instruction::CompareInteger { relation, .. } => {
                (self.run_arithmetic(at, instruction), relation.arithmetic_name().functor(2))
            }
            Instruction::Functor { .. }
            | Instruction::FunctorOf { .. }
            | Instruction::NewTerm { .. } => (
                self.run_functor(at, instruction).map_err(|error| (error, None)),
                atoms::FUNCTOR.functor(3),
            ),
            _ if self.run_infallible(instruction) => return Goto::at(at.wrapping_add(1)),
            _ => (self.run_arithmetic(at, instruction), atoms::IS.functor(2)),
        };
        outcome.unwrap_or_else(|(error, function)| {
            // SAFETY: the caller's promise.
            self.raise_at(error, function.or(Some(culprit)), unsafe { Place::at(at) })
        })
    }

    /// Runs an instruction if it can neither fail nor raise an error, and tells whether it was one.
    fn run_infallible(&mut self, instruction: Instruction) -> bool {
        match instruction {
            Instruction::SoftCut { level } => {
                let level = Level::from_cell(self.get(level));
                if self.task.engine.real_level(level) == level {
                    self.task.engine.soft_cut_checked(level);
                }
            }
            Instruction::OpenBag => self.task.engine.extras().bags.open(),
            Instruction::CloseBag { target } => {
                let list = self.close_bag();
                self.set(target, list);
            }
            _ => return false,
        }
        true
    }

    /// Instructions that may have to call a goal before the next one runs.
    unsafe fn run_control(&mut self, at: *const Instruction) -> Result<Goto, Fault> {
        let next = at.wrapping_add(1);
        // SAFETY: the caller's promise.
        let level = match unsafe { *at } {
            Instruction::Argument { target, position, term, fail } => {
                let (position, term) = (self.get(position), self.get(term));
                let argument = self.task.engine.heap.new_var();
                if self.task.engine.heap.is_var(position) && !self.settings.arithmetic.iso {
                    self.set(target, argument);
                    // SAFETY: the next instruction starts a goal or a unification.
                    unsafe { self.suspend(next) };
                    let goal =
                        self.task.engine.heap.structure(atoms::ARG, &[position, term, argument]);
                    self.push_goal(atoms::SYSTEM, goal);
                    return Ok(Goto::SUCCEED);
                }
                let found = Call::new(self, atoms::USER)
                    .argument(position, term)
                    .map_err(|error| (error, None))?;
                found.inspect(|&argument| self.set(target, argument));
                return Ok(after_test(at, found.is_some(), fail));
            }
            Instruction::Cut { level } => Level::from_cell(self.get(level)),
            _ => {
                debug_assert_eq!(self.guard().heap_top, Guard::HAS_CHOICE);
                Level(self.guard().trail_top)
            }
        };
        let level = self.task.engine.real_level(level);
        if self.task.engine.cleanup_level <= level {
            self.task.engine.cut_to(level);
            return Ok(Goto::at(next));
        }
        // SAFETY: the next instruction starts a goal.
        unsafe { self.suspend(next) };
        Ok(self.cut(level))
    }

    fn run_functor(
        &mut self,
        at: *const Instruction,
        instruction: Instruction,
    ) -> Result<Goto, Error> {
        let mut succeeded = (true, Label::BACKTRACK);
        match instruction {
            Instruction::Functor { term, name, arity, fail } => {
                let [term, name, arity] = [term, name, arity].map(|register| self.get(register));
                succeeded = (Call::new(self, atoms::USER).functor(term, name, arity)?, fail);
            }
            Instruction::FunctorOf { term, name, arity } => {
                let term = self.get(term);
                let parts = Call::new(self, atoms::USER).name_and_arity(term)?;
                self.set(name, parts.0);
                self.set(arity, parts.1);
            }
            Instruction::NewTerm { target, name, arity } => {
                let (name, arity) = (self.get(name), self.get(arity));
                let term = Call::new(self, atoms::USER).new_term(name, arity)?;
                self.set(target, term);
            }
            _ => unreachable!("the caller has matched these"),
        }
        Ok(after_test(at, succeeded.0, succeeded.1))
    }
}
