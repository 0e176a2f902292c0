//! Templates for x86-64.
//!
//! | Register | Holds |
//! |---|---|
//! | `r15`, `r12` | the worker (X8 onwards, the limit), the engine |
//! | `r14`, `r13` | the heap's base, and H as an offset |
//! | `rbx`, `rbp`, `rsi`, `rdi`, `r8` to `r11` | X0 to X7 |
//! | `xmm15`, `xmm14` | the inference count, and 1 |
//! | `rax`, `rcx`, `rdx` | scratch; at an alternative, `rdx` is the end of the choice point |
//!
//! Code is emitted in traces, each of which knows some [`Facts`]. An instruction gets at most two
//! versions: one with the facts of the first trace to reach it, and one with none. So the main line
//! tests an integer once, while a path on which it turned out to be a float goes on generically.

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

use binwam_compiler::{Code, Instruction, Label, Operand, Register};
use binwam_term::number::Binary;
use dynasmrt::DynamicLabel;

pub use routines::{Routines, enter};

use crate::tier::Translation;
use arithmetic::Right;
use assembler::Assembler;
use routines::Routine;

/// The word at `word` that makes its jump go to `target`.
pub fn jump_word(word: usize, target: usize) -> u32 {
    target.wrapping_sub(word + 4) as u32
}

/// What a trace knows.
#[derive(Clone, Copy, Default, PartialEq)]
struct Facts {
    /// The registers below 64 that hold a small integer.
    integers: u64,
    /// The alternative of the newest choice point, if this code pushed that.
    alternative: Option<usize>,
    /// Whether this is between `Mark` and `Commit`, where a binding may yet be undone and so a
    /// register must not be replaced by its value. It is the same on every path to an instruction.
    guarded: bool,
}

impl Facts {
    fn implies(self, other: Facts) -> bool {
        other.integers & !self.integers == 0
            && other.alternative.is_none_or(|_| other.alternative == self.alternative)
    }

    fn is_integer(self, register: Register) -> bool {
        register < 64 && self.integers >> register & 1 == 1
    }

    fn set_integer(&mut self, register: Register, known: bool) {
        if register < 64 {
            self.integers = self.integers & !(1 << register) | u64::from(known) << register;
        }
    }
}

#[derive(Clone, Copy)]
struct Version {
    facts: Facts,
    label: DynamicLabel,
    emitted: bool,
}

type Deferred<'c> = Box<dyn FnOnce(&mut Translator<'c>) + 'c>;

struct Translator<'c> {
    asm: Assembler,
    routines: &'c Routines,
    code: &'c Code,
    instructions: Vec<Instruction>,
    is_target: Vec<bool>,
    versions: Vec<[Option<Version>; 2]>,
    /// Versions that have been asked for: their positions, and which of the two.
    wanted: Vec<(usize, usize)>,
    /// Code that goes out of line, with the position and facts that it belongs to.
    deferred: Vec<(DynamicLabel, usize, Facts, Deferred<'c>)>,
    /// The ways of backtracking that have been asked for: to any choice point, or a known one.
    backtracks: Vec<(Option<usize>, DynamicLabel)>,
    calls: Vec<(binwam_compiler::Callee, usize, DynamicLabel)>,
    position: usize,
    facts: Facts,
    /// Bytes that have been pushed but not yet added to H.
    pushed: i32,
}

pub fn translate(code: &Code, routines: &Routines) -> Option<Translation> {
    let instructions = code.instructions();
    let mut is_target = vec![false; instructions.len()];
    for (position, mut instruction) in instructions.iter().copied().enumerate() {
        instruction.each_operand(|operand| {
            if let Operand::Label(label) = operand {
                is_target[position.wrapping_add_signed(label.0.into())] |=
                    *label != Label::BACKTRACK;
            }
        });
    }
    let mut translator = Translator {
        asm: Assembler::new(),
        routines,
        code,
        versions: vec![[None; 2]; instructions.len()],
        instructions,
        is_target,
        wanted: Vec::new(),
        deferred: Vec::new(),
        backtracks: Vec::new(),
        calls: Vec::new(),
        position: 0,
        facts: Facts::default(),
        pushed: 0,
    };
    let landings = (0..translator.instructions.len())
        .filter(|&position| translator.instructions[position] == Instruction::LANDING);
    let landings: Vec<usize> = landings.collect();
    let entries: Vec<_> = landings
        .iter()
        .map(|&position| (position, translator.version(position + 1, Facts::default())))
        .collect();
    translator.wanted.reverse();
    translator.emit_all();
    translator.asm.finish(&entries, &translator.calls)
}

impl<'c> Translator<'c> {
    fn emit_all(&mut self) {
        loop {
            while let Some((position, which)) = self.wanted.pop() {
                if self.versions[position][which].is_some_and(|version| !version.emitted) {
                    self.trace(position, which);
                }
            }
            if self.deferred.is_empty() {
                return;
            }
            for (label, position, facts, emit) in std::mem::take(&mut self.deferred) {
                (self.position, self.facts) = (position, facts);
                self.asm.place(label);
                emit(self);
            }
        }
    }

    /// Which of an instruction's versions serves a trace with these facts. Asks for it if it is new.
    fn choose_version(&mut self, position: usize, facts: Facts) -> usize {
        let versions = &mut self.versions[position];
        let which = usize::from(versions[0].is_some_and(|first| !facts.implies(first.facts)));
        if versions[which].is_none() {
            let facts = if which == 0 {
                facts
            } else {
                Facts { guarded: facts.guarded, ..Facts::default() }
            };
            versions[which] = Some(Version { facts, label: self.asm.label(), emitted: false });
            self.wanted.push((position, which));
        }
        which
    }

    fn version(&mut self, position: usize, facts: Facts) -> DynamicLabel {
        let which = self.choose_version(position, facts);
        self.versions[position][which].expect("it has been chosen").label
    }

    /// Emits a version, and those that follow it for as long as they are new.
    fn trace(&mut self, mut position: usize, mut which: usize) {
        if self.instructions[position - 1] == Instruction::LANDING {
            x64!(self.asm; .align 16);
        }
        loop {
            let version = self.versions[position][which].as_mut().expect("it has been chosen");
            if std::mem::replace(&mut version.emitted, true) {
                return x64!(self.asm; jmp =>version.label);
            }
            self.asm.place(version.label);
            (self.position, self.facts) = (position, version.facts);
            let Some(next) = self.run_of_instructions() else { return };
            (position, which) = (next, self.choose_version(next, self.facts));
        }
    }

    /// Emits one instruction, or several that only push. Gives the position to go on from.
    fn run_of_instructions(&mut self) -> Option<usize> {
        while self.push_instruction(self.instructions[self.position]) {
            self.position += 1;
            if self.is_target[self.position] {
                self.settle_top();
                return Some(self.position);
            }
        }
        if self.pushed != 0 {
            self.settle_top();
            return Some(self.position);
        }
        match self.instructions[self.position] {
            Instruction::Jump { to } => Some(self.position_of(to)),
            instruction => {
                self.instruction(instruction);
                (!instruction.ends_block()).then_some(self.position + 1)
            }
        }
    }

    fn position_of(&self, label: Label) -> usize {
        self.position.wrapping_add_signed(label.0.into())
    }

    /// The address of the BinWAM instruction at a label, or with 0 of the present one.
    fn address_of(&self, label: Label) -> u64 {
        self.code.address(self.position_of(label)).expose_provenance() as u64
    }

    /// Where a label leads, with the facts as they are now.
    fn target(&mut self, label: Label) -> DynamicLabel {
        if label == Label::BACKTRACK {
            self.backtrack()
        } else {
            self.version(self.position_of(label), self.facts)
        }
    }

    /// A label for code that `emit` puts out of line, with the facts as they are now.
    fn defer(&mut self, emit: impl FnOnce(&mut Translator<'c>) + 'c) -> DynamicLabel {
        let label = self.asm.label();
        self.deferred.push((label, self.position, self.facts, Box::new(emit)));
        label
    }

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
        self.asm.immediate(assembler::RAX, self.address_of(Label(0)));
        self.call(Routine::RunSlowly);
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
        for written in self.instructions[self.position].registers().1.iter() {
            self.facts.set_integer(written as Register, false);
        }
    }

    /// A label that does `run_slowly` out of line.
    fn slowly(&mut self, fail: Label) -> DynamicLabel {
        self.defer(move |this| {
            this.run_slowly(fail);
            this.rejoin();
        })
    }

    /// From out of line, goes on to the next instruction.
    fn rejoin(&mut self) {
        let next = self.target(Label(1));
        x64!(self.asm; jmp =>next);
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
