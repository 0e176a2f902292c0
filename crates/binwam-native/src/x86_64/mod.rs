//! Templates for x86-64.
//!
//! | Register | Holds |
//! |---|---|
//! | `r15`, `r12` | the registers (X8 onwards, the limit), the engine |
//! | `r14`, `r13` | the heap's base, and H as an offset |
//! | `rbx`, `rbp`, `rsi`, `rdi`, `r8` to `r11` | X0 to X7 |
//! | `xmm15`, `xmm14` | the inference count, and 1 |
//! | `rax`, `rcx`, `rdx` | scratch; at an alternative, `rdx` is the end of the choice point |

// `dynasm!` converts every register operand, whatever its type.
#![allow(clippy::useless_conversion)]

/// `dynasm!` on an [`Assembler`].
macro_rules! x64 {
    ($assembler:expr $(; $($line:tt)*)?) => {{
        #[allow(unused_imports)]
        use dynasmrt::{DynasmApi, DynasmLabelApi};
        let ops = &mut $assembler.ops;
        dynasmrt::dynasm!(ops ; .arch x64 $(; $($line)*)?)
    }};
}

mod arithmetic;
mod assembler;
mod choices;
mod control;
mod inspect;
mod routines;
mod unify;

use binwam_compiler::{Code, Instruction, Label, Register};
use binwam_term::number::Binary;
use dynasmrt::DynamicLabel;

pub use routines::{Routines, enter};

use crate::trace::{self, Processor, Traced};
use crate::translation::Translation;
use arithmetic::Right;
use assembler::Assembler;
use routines::Routine;

/// The word at `word` that makes its jump go to `target`.
pub fn jump_word(word: usize, target: usize) -> u32 {
    target.wrapping_sub(word + 4) as u32
}

type Translator<'c> = trace::Translator<'c, Assembler>;

pub fn translate(code: &Code, routines: &Routines) -> Option<Translation> {
    let Traced { asm, entries, calls } = trace::trace(code, Assembler::new(), routines);
    asm.finish(&entries, &calls)
}

impl Processor for Assembler {
    type Place = DynamicLabel;
    type Routines = Routines;

    fn label(&mut self) -> DynamicLabel {
        Assembler::label(self)
    }

    fn place(&mut self, label: DynamicLabel) {
        Assembler::place(self, label);
    }

    fn jump(&mut self, label: DynamicLabel) {
        x64!(self; jmp =>label);
    }

    fn align_entry(&mut self) {
        x64!(self; .align 16);
    }

    fn emit(translator: &mut Translator, instruction: Instruction) {
        translator.instruction(instruction);
    }

    fn emit_push(translator: &mut Translator, instruction: Instruction) -> bool {
        translator.push_instruction(instruction)
    }

    fn settle_top(translator: &mut Translator) {
        translator.settle_top();
    }
}

impl Translator<'_> {
    fn jump_to(&mut self, routine: Routine) {
        self.asm.jump_to(self.routines.address(routine));
    }

    fn call(&mut self, routine: Routine) {
        self.asm.call(self.routines.address(routine));
    }

    /// A label that hands the present instruction, not yet begun, to the emulator.
    fn emulated(&mut self) -> DynamicLabel {
        self.defer(Translator::emulate)
    }

    fn emulate(&mut self) {
        self.asm.immediate(assembler::RAX, self.address_of(Label(0)));
        self.jump_to(Routine::Leave);
    }

    /// Has the machine run the present instruction, and goes on natively if that is what follows.
    fn run_slowly(&mut self, fail: Label) {
        self.run_in_machine(Routine::RunSlowly, fail);
    }

    fn run_in_machine(&mut self, routine: Routine, fail: Label) {
        self.asm.immediate(assembler::RAX, self.address_of(Label(0)));
        self.call(routine);
        let elsewhere = self.defer(move |this| {
            let failed = this.target(fail);
            this.asm.immediate(
                assembler::RCX,
                if fail == Label::BACKTRACK { 0 } else { this.address_of(fail) },
            );
            x64!(this.asm; cmp rax, rcx; jne >other; test rax, rax; jnz =>failed; other:);
            this.jump_to(Routine::Follow);
        });
        self.asm.immediate(assembler::RCX, self.address_of(Label(1)));
        x64!(self.asm; cmp rax, rcx; jne =>elsewhere);
        self.forget_written();
    }

    /// A label that does `run_slowly` out of line.
    fn slowly(&mut self, fail: Label) -> DynamicLabel {
        self.defer(move |this| {
            this.run_slowly(fail);
            this.rejoin();
        })
    }

    /// Sets a register from a machine register.
    fn assign(&mut self, target: Register, source: u8) {
        self.asm.assign(target, source);
        self.facts.set_integer(target, false);
    }

    fn instruction(&mut self, instruction: Instruction) {
        use Instruction::*;
        match instruction {
            Execute { callee, .. } => self.execute(callee),
            CallBuiltin { fail, .. } => self.run_in_machine(Routine::CallBuiltin, fail),
            Proceed => self.proceed(),
            Resume { arity, targets } => self.resume(arity, targets),
            Fail => self.fail(),
            Move { target, source } => self.copy(target, source),
            MoveTwo { target, source, second_target, second_source } => {
                self.copy(target, source);
                self.copy(second_target, second_source);
            }
            PutConstant { target, constant } => self.put_constant(target, constant),
            Reserve { cells } => self.reserve(cells),

            Unify { left, right, fail } => self.unify(left, right, fail),
            GetConstant { source, fail, constant } => self.get_constant(source, constant, fail),
            GetStructure { source, target, fail, write, functor } => {
                self.get_structure(source, target, functor, fail, write)
            }
            LoadArguments { source, skip, targets, to_last } => {
                self.load_arguments(source, skip, targets, to_last)
            }
            GetPair { source, first, second, fail, write, functor } => {
                self.get_pair(source, [first, second], functor, fail, write)
            }
            GetPairNewNew { source, first, second, fail, functor } => {
                self.get_simple_pair(source, [Err(first), Err(second)], functor, fail)
            }
            GetPairOldNew { source, first, second, fail, functor } => {
                self.get_simple_pair(source, [Ok(first), Err(second)], functor, fail)
            }
            GetPairOldOld { source, first, second, fail, functor } => {
                self.get_simple_pair(source, [Ok(first), Ok(second)], functor, fail)
            }

            SwitchConstant { source, other, unknown, constant } => {
                self.switch_constant(source, constant, other, unknown)
            }
            SwitchStructure { source, other, unknown, functor } => {
                self.switch_functor(source, functor, other, unknown);
                self.assign(source.0, assembler::RDX);
            }
            SwitchPair { source, first, second, other, unknown, functor } => {
                self.switch_functor(source, functor, other, unknown);
                self.load_pair([first, second], functor);
            }
            SwitchTable { source, bits, unknown, table } => {
                self.switch_table(source, table, bits, unknown)
            }
            SwitchType { source, test, other, unknown } => {
                self.test_type(source, test, other, Some(unknown))
            }
            SwitchCompare { left, right, relation, other, unknown } => {
                self.compare(left, Right::Register(right), relation, other, Some(unknown))
            }
            SwitchCompareInteger { left, relation, other, unknown, right } => {
                self.compare(left, Right::Integer(right), relation, other, Some(unknown))
            }
            MayUnify { left, right, fail } => self.may_unify(left, right, fail),

            Try { size, saved, alternative } => self.push_choice(size, saved, alternative),
            Save { skip, saved } => self.save(skip, saved),
            Restore { skip, saved } => self.restore(skip, saved),
            Retry { saved, alternative } => self.retry(saved, alternative),
            Trust { saved } => self.trust(saved),
            GetLevel { target } => self.get_level(target, false),
            GetLevelBelow { target } => self.get_level(target, true),
            Cut { level } => self.cut(level),
            Mark => self.mark(),
            Commit { .. } => self.commit(),
            Undo => self.undo(),
            Wake | WakeOnce => self.unless_woken(),

            TestType { source, test, fail } => self.test_type(source, test, fail, None),
            TestIdentical { left, right, relation, fail } => {
                self.test_identical(left, right, relation, fail)
            }
            TestConstant { source, relation, fail, constant } => {
                self.test_constant(source, constant, relation, fail)
            }
            TestOrder { left, right, relation, fail } => {
                self.test_order(left, right, relation, fail)
            }
            CompareTerms { target, left, right } => self.compare_terms(target, left, right),
            FunctorOf { term, name, arity } => self.functor_of(term, name, arity),
            NewTerm { target, name, arity } => self.new_term(target, name, arity),
            Argument { target, position, term, fail } => {
                self.argument(target, position, term, fail)
            }
            Functor { fail, .. } => self.run_slowly(fail),
            OpenBag | AddToBag { .. } | CloseBag { .. } => self.run_slowly(Label::BACKTRACK),
            SoftCut { .. } => {
                self.facts.alternative = None;
                self.run_slowly(Label::BACKTRACK);
            }

            Add { target, left, right, .. } => {
                self.apply(Binary::Add, target, left, Right::Register(right))
            }
            Subtract { target, left, right, .. } => {
                self.apply(Binary::Subtract, target, left, Right::Register(right))
            }
            Multiply { target, left, right, .. } => {
                self.apply(Binary::Multiply, target, left, Right::Register(right))
            }
            AddInteger { target, left, right, .. } => {
                self.apply(Binary::Add, target, left, Right::Integer(right))
            }
            SubtractInteger { target, left, right, .. } => {
                self.apply(Binary::Subtract, target, left, Right::Integer(right))
            }
            ApplyBinary { target, left, right, function, .. } => {
                self.apply(function, target, left, Right::Register(right))
            }
            ApplyInteger { target, left, function, right, .. } => {
                self.apply(function, target, left, Right::Integer(right))
            }
            ApplyUnary { target, source, function, .. } => {
                self.apply_unary(function, target, source)
            }
            Evaluate { target, source, .. } => self.evaluate(target, source),
            Compare { left, right, relation, fail } => {
                self.compare(left, Right::Register(right), relation, fail, None)
            }
            CompareInteger { left, relation, fail, right } => {
                self.compare(left, Right::Integer(right), relation, fail, None)
            }

            Jump { .. }
            | PutContinuation { .. }
            | BeginContinuation { .. }
            | EndContinuation { .. }
            | PutStructure { .. }
            | PutPair { .. }
            | PushVariable { .. }
            | PushValues { .. }
            | PushConstant { .. }
            | PushReference { .. }
            | PushLiteral { .. } => {
                unreachable!("run_of_instructions takes these")
            }
            Header { .. } | Landing { .. } | Service { .. } | ResumeStep | RetryStep => {
                unreachable!("no trace reaches these")
            }
        }
    }
}
