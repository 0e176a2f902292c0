//! The emulator: one loop that dispatches on instructions, whose meanings are small methods.
//!
//! The hottest state lives in an [`Emulator`], which the compiler keeps in machine registers as
//! long as every method on it is inlined. Anything rare goes through [`Emulator::outside`] to the
//! [`Carrier`], which has the whole state.
//!
//! Invariants, which the `unsafe` blocks of this module rest on: compiled code reads only registers
//! that it has written; a reference in one is below the heap's top; and code pushes no more than
//! the heap's margin without a safepoint or a `Reserve`.

mod arithmetic;
mod choices;
mod control;
mod inspect;
mod slow;
mod slow_arithmetic;
mod unify;

use std::sync::atomic::Ordering::Relaxed;

use binwam_compiler::{In, Instruction, Label, Out};
use binwam_term::number::Binary;
use binwam_term::{Address, Cell};

pub(crate) use slow::after_test;

use crate::carrier::Carrier;
use crate::engine::Engine;
use crate::goto::Goto;
use crate::registers::Registers;

struct Emulator {
    /// P: the instruction being run.
    at: *const Instruction,
    registers: *const Registers,
    heap: *mut Cell,
    /// H, in bytes. The engine's own copy is stale while this one is in use.
    top: usize,
    engine: *mut Engine,
}

/// What the loop does after an instruction.
enum Next {
    /// Runs the instruction at `at`.
    Run,
    Backtrack,
    /// Goes on as the carrier's `goto` says. Passing that here would tie up a machine register.
    Follow,
}

impl Emulator {
    #[inline(always)]
    fn get(&self, register: In) -> Cell {
        // SAFETY: there are more than 256 registers.
        unsafe { *self.registers.cast::<Cell>().add(register.0.into()) }
    }

    #[inline(always)]
    fn set(&mut self, register: Out, cell: Cell) {
        // SAFETY: as above, and they are in an `UnsafeCell`.
        unsafe { *self.registers.cast::<Cell>().cast_mut().add(register.0.into()) = cell }
    }

    #[inline(always)]
    fn load(&self, address: Address) -> Cell {
        debug_assert!(address.bytes() < self.top);
        // SAFETY: the module's invariants.
        unsafe { *self.heap.byte_add(address.bytes()) }
    }

    #[inline(always)]
    fn store(&mut self, address: Address, cell: Cell) {
        debug_assert!(address.bytes() < self.engine().heap.cells.capacity_bytes());
        // SAFETY: the module's invariants.
        unsafe { *self.heap.byte_add(address.bytes()) = cell }
    }

    /// The term in a cell that may be an overlapped last argument.
    #[inline(always)]
    fn load_term(&self, address: Address) -> Cell {
        let cell = self.load(address);
        if cell.is_head() { Cell::reference(address) } else { cell }
    }

    #[inline(always)]
    fn top(&self) -> Address {
        self.above_top(0)
    }

    #[inline(always)]
    fn above_top(&self, bytes: usize) -> Address {
        // SAFETY: the top, and the distances in code, are whole cells.
        unsafe { Address::of_bytes(self.top.wrapping_add(bytes)) }
    }

    #[inline(always)]
    fn here(&self) -> Cell {
        Cell::reference(self.top())
    }

    #[inline(always)]
    fn push(&mut self, cell: Cell) {
        self.store(self.top(), cell);
        self.top += 8;
    }

    /// `push` for a short loop, which this keeps from being vectorized.
    #[inline(always)]
    fn push_singly(&mut self, cell: Cell) {
        debug_assert!(self.top < self.engine().heap.cells.capacity_bytes());
        // SAFETY: the module's invariants.
        unsafe { self.heap.byte_add(self.top).write_volatile(cell) };
        self.top += 8;
    }

    /// As [`binwam_term::Cells::resolve`].
    #[inline(always)]
    fn resolve(&self, term: Cell) -> (Cell, Cell) {
        term.resolve_with(|address| self.load(address))
    }

    #[inline(always)]
    #[allow(clippy::mut_from_ref)]
    fn engine(&self) -> &mut Engine {
        // SAFETY: it is the running engine, and no two of these borrows overlap.
        unsafe { &mut *self.engine }
    }

    #[inline(always)]
    #[allow(clippy::mut_from_ref)]
    fn carrier(&self) -> &mut Carrier {
        // SAFETY: `run` holds the carrier, and no two of these borrows overlap.
        unsafe { &mut *(*self.registers).carrier.load(Relaxed) }
    }

    #[inline(always)]
    fn is_at_limit(&self) -> bool {
        // SAFETY: the carrier holds the registers.
        self.top >= unsafe { &(*self.registers).limit }.load(Relaxed)
    }

    /// Runs code that needs the whole state, and may move the heap or change engines.
    #[inline(always)]
    fn outside<T>(&mut self, work: impl FnOnce(&mut Carrier) -> T) -> T {
        // SAFETY: the cells below the top have been pushed.
        unsafe { self.engine().heap.cells.set_used_bytes(self.top) };
        let result = work(self.carrier());
        self.engine = &raw mut *self.carrier().task.engine;
        (self.heap, self.top) =
            (self.engine().heap.cells.base(), self.engine().heap.cells.used_bytes());
        result
    }

    /// Has the carrier decide how to go on.
    #[inline(always)]
    fn hand_over(&mut self, work: impl FnOnce(&mut Carrier) -> Goto) -> Next {
        self.outside(|carrier| carrier.goto = work(carrier));
        Next::Follow
    }

    /// Leaves the present instruction, in its full generality, to the carrier.
    #[inline(always)]
    fn slow(&mut self) -> Next {
        std::hint::cold_path();
        let at = self.at;
        // SAFETY: it is the instruction being run.
        self.hand_over(|carrier| unsafe { carrier.run_slowly_apart(at) })
    }

    #[inline(always)]
    fn next(&mut self) -> Next {
        self.at = self.at.wrapping_add(1);
        Next::Run
    }

    #[inline(always)]
    fn jump(&mut self, label: Label) -> Next {
        self.at = self.at.wrapping_offset(label.0.into());
        Next::Run
    }

    #[inline(always)]
    fn fail(&mut self, label: Label) -> Next {
        if label == Label::BACKTRACK { Next::Backtrack } else { self.jump(label) }
    }

    #[inline(always)]
    fn require(&mut self, condition: bool, fail: Label) -> Next {
        if condition { self.next() } else { self.fail(fail) }
    }

    #[inline(always)]
    fn step(&mut self) -> Next {
        use Instruction::*;
        // SAFETY: `at` is always within live code.
        match *unsafe { &*self.at } {
            Header { .. } | Landing { .. } => self.land(),
            Execute { callee, .. } => self.execute(callee),
            CallBuiltin { .. } => self.call_builtin(),
            Proceed => self.proceed(self.at),
            PutContinuation { ref captured, code } => self.put_continuation(captured, code),
            BeginContinuation { arity, code } => self.begin_continuation(arity, code),
            EndContinuation { arity } => self.end_continuation(arity),
            Resume { arity, ref targets } => self.resume(arity, targets),
            Jump { to } => self.jump(to),
            Fail => Next::Backtrack,

            Move { target, source } => self.put(target, self.get(source)),
            MoveTwo { target, source, second_target, second_source } => {
                self.move_two([target, second_target], [source, second_source])
            }
            PutConstant { target, constant } => self.put(target, constant),
            PutStructure { target, functor } => self.put_structure(target, functor),
            PutPair { target, first, second, functor } => {
                self.put_pair(target, functor, first, second)
            }
            PushVariable { target } => self.put_structure(target, self.here()),
            PushValues { ref sources } => self.push_values(sources),
            PushConstant { constant } => self.push_cell(constant),
            PushReference { distance } => self.push_cell(Cell::reference(self.above_top(distance))),
            PushLiteral { count, cells } => self.push_literal(count, cells),
            Reserve { cells } => self.reserve(cells),

            Unify { left, right, fail } => self.unify(left, right, fail),
            GetConstant { source, fail, constant } => self.get_constant(source, constant, fail),
            GetStructure { source, target, fail, write, functor } => {
                self.get_structure(source, target, functor, fail, write)
            }
            LoadArguments { source, skip, ref targets, .. } => {
                self.load_arguments(source, skip, targets)
            }
            GetPair { source, first, second, fail, write, functor } => {
                self.get_pair(source, [first, second], functor, fail, write)
            }
            GetPairNewNew { source, first, second, fail, functor } => {
                self.get_pair_new_new(source, [first, second], functor, fail)
            }
            GetPairOldNew { source, first, second, fail, functor } => {
                self.get_pair_old_new(source, first, second, functor, fail)
            }
            GetPairOldOld { source, first, second, fail, functor } => {
                self.get_pair_old_old(source, [first, second], functor, fail)
            }

            SwitchConstant { source, other, unknown, constant } => {
                self.switch_constant(source, constant, other, unknown)
            }
            SwitchStructure { source, other, unknown, functor } => {
                self.switch_structure(source, functor, other, unknown)
            }
            SwitchPair { source, first, second, other, unknown, functor } => {
                self.switch_pair(source, [first, second], functor, other, unknown)
            }
            SwitchTable { source, bits, unknown, table } => {
                self.switch_table(source, table, bits, unknown)
            }
            SwitchType { source, test, other, unknown } => {
                self.switch_type(source, test, other, unknown)
            }
            SwitchCompare { left, right, relation, other, unknown } => {
                self.switch_compare(left, self.get(right), relation, other, unknown)
            }
            SwitchCompareInteger { left, relation, other, unknown, right } => {
                self.switch_compare(left, right, relation, other, unknown)
            }
            MayUnify { left, right, fail } => self.may_unify(left, right, fail),

            Try { size, ref saved, alternative } => self.push_choice(size, saved, alternative),
            Save { skip, ref saved } => self.save(skip, saved),
            Restore { skip, ref saved } => self.restore(skip, saved),
            Retry { ref saved, alternative } => self.retry(saved, alternative),
            Trust { ref saved } => self.trust(saved),
            GetLevel { target } => self.put(target, self.engine().level().to_cell()),
            GetLevelBelow { target } => self.put(target, self.newest_choice().previous.to_cell()),
            Cut { level } => self.cut(level),
            Mark => self.mark(),
            Commit { .. } => self.commit(),
            Undo => self.undo(),
            Wake | WakeOnce => self.unless_woken(Emulator::next),

            TestType { source, test, fail } => self.test_type(source, test, fail),
            TestIdentical { left, right, relation, fail } => {
                self.test_identical(left, self.get(right), relation, fail)
            }
            TestConstant { source, relation, fail, constant } => {
                self.test_identical(source, constant, relation, fail)
            }
            TestOrder { left, right, relation, fail } => {
                self.test_order(left, right, relation, fail)
            }
            FunctorOf { term, name, arity } => self.functor_of(term, name, arity),
            NewTerm { target, name, arity } => self.new_term(target, name, arity),
            Argument { target, position, term, fail } => {
                self.argument(target, position, term, fail)
            }
            SoftCut { .. }
            | CompareTerms { .. }
            | Functor { .. }
            | OpenBag
            | AddToBag { .. }
            | CloseBag { .. } => self.slow(),

            Add { target, left, right, .. } => {
                self.apply(Binary::Add, target, left, self.get(right))
            }
            Subtract { target, left, right, .. } => {
                self.apply(Binary::Subtract, target, left, self.get(right))
            }
            Multiply { target, left, right, .. } => {
                self.apply(Binary::Multiply, target, left, self.get(right))
            }
            AddInteger { target, left, right, .. } => {
                self.apply_integer(Binary::Add, target, left, right)
            }
            SubtractInteger { target, left, right, .. } => {
                self.apply_integer(Binary::Subtract, target, left, right)
            }
            ApplyBinary { target, left, right, function, .. } => {
                self.apply(function, target, left, self.get(right))
            }
            ApplyInteger { target, left, function, right, .. } => {
                self.apply_integer(function, target, left, right)
            }
            ApplyUnary { target, source, function, .. } => {
                self.apply_unary(function, target, source)
            }
            Evaluate { target, source, .. } => self.evaluate(target, source),
            Compare { left, right, relation, fail } => {
                self.compare(left, self.get(right), relation, fail)
            }
            CompareInteger { left, relation, fail, right } => {
                self.compare(left, right, relation, fail)
            }

            Service { .. } => self.service(),
            ResumeStep => self.resume_step(),
            RetryStep => self.retry_step(),
        }
    }
}

/// Runs until the carrier has an exit.
pub(crate) fn run(carrier: &mut Carrier, goto: Goto) {
    let registers = std::sync::Arc::as_ptr(&carrier.registers);
    carrier.goto = goto;
    let mut emulator = Emulator {
        at: std::ptr::null(),
        // Hidden, so that the compiler keeps this one pointer and not also the `Arc`'s.
        registers: std::hint::black_box(registers),
        heap: carrier.task.engine.heap.cells.base(),
        top: carrier.task.engine.heap.cells.used_bytes(),
        engine: &raw mut *carrier.task.engine,
    };
    // SAFETY: the carrier holds the registers.
    unsafe { &(*registers).carrier }.store(carrier, Relaxed);
    let mut next = Next::Follow;
    loop {
        next = match next {
            Next::Run => loop {
                match emulator.step() {
                    Next::Run => {}
                    other => break other,
                }
            },
            Next::Backtrack => emulator.backtrack(),
            Next::Follow => match emulator.carrier().goto {
                Goto::EXIT => return,
                goto => emulator.follow(goto),
            },
        };
    }
}
