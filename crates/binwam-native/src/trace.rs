//! Tracing: the order in which a predicate's blocks are emitted, on any processor.
//!
//! A trace starts at a version that is wanted, and follows the main line until that ends or joins
//! code that is there already. Templates ask for the versions that they branch to, and defer what
//! is rare; that goes after all the traces.

use binwam_compiler::{Callee, Code, Instruction, Label, Register};

use crate::facts::Facts;
use crate::plan::{Plan, destination};
use crate::versions::{Key, Versions};

/// An assembler with its templates.
pub trait Processor: Sized {
    /// A label in machine code.
    type Place: Copy;
    /// The routines that all units share.
    type Routines;

    fn label(&mut self) -> Self::Place;
    fn place(&mut self, label: Self::Place);
    fn jump(&mut self, label: Self::Place);
    /// Pads up to where an entry point had best start.
    fn align_entry(&mut self);

    /// Emits an instruction that is no `Jump` and that `emit_push` does not take.
    fn emit(translator: &mut Translator<Self>, instruction: Instruction);
    /// Emits an instruction if it only pushes, and tells whether it was one.
    fn emit_push(translator: &mut Translator<Self>, instruction: Instruction) -> bool;
    /// Adds what has been pushed to H.
    fn settle_top(translator: &mut Translator<Self>);
}

/// Code that goes out of line, with the position and facts that it belongs to.
struct Deferred<'c, P: Processor> {
    label: P::Place,
    position: usize,
    facts: Facts,
    emit: Emit<'c, P>,
}

type Emit<'c, P> = Box<dyn FnOnce(&mut Translator<'c, P>) + 'c>;

/// A call's callee, the offset of its jump's word, and the code that looks the callee up.
pub type Call<Place> = (Callee, usize, Place);

pub struct Translator<'c, P: Processor> {
    pub asm: P,
    pub routines: &'c P::Routines,
    pub plan: Plan<'c>,
    pub facts: Facts,
    /// Bytes that have been pushed but not yet added to H.
    pub pushed: i32,
    pub calls: Vec<Call<P::Place>>,
    position: usize,
    versions: Versions<P::Place>,
    deferred: Vec<Deferred<'c, P>>,
    /// The ways of backtracking that have been asked for: to any choice point, or a known one.
    backtracks: Vec<(Option<usize>, P::Place)>,
}

/// A unit that has been emitted, with its labels still to be resolved.
pub struct Traced<P: Processor> {
    pub asm: P,
    /// Each `Landing`'s position, and its entry point.
    pub entries: Vec<(usize, P::Place)>,
    pub calls: Vec<Call<P::Place>>,
}

pub fn trace<P: Processor>(code: &Code, asm: P, routines: &P::Routines) -> Traced<P> {
    let plan = Plan::new(code);
    let landings = plan.landings();
    let mut translator = Translator {
        asm,
        routines,
        versions: Versions::new(plan.instructions.len()),
        plan,
        facts: Facts::default(),
        pushed: 0,
        calls: Vec::new(),
        position: 0,
        deferred: Vec::new(),
        backtracks: Vec::new(),
    };
    let entries = landings
        .into_iter()
        .map(|position| (position, translator.version(position + 1, Facts::default())))
        .collect();
    translator.versions.keep_order();
    translator.emit_all();
    Traced { asm: translator.asm, entries, calls: translator.calls }
}

impl<'c, P: Processor> Translator<'c, P> {
    fn emit_all(&mut self) {
        loop {
            while let Some(key) = self.versions.next_wanted() {
                self.trace(key);
            }
            if self.deferred.is_empty() {
                return;
            }
            for Deferred { label, position, facts, emit } in std::mem::take(&mut self.deferred) {
                (self.position, self.facts) = (position, facts);
                self.asm.place(label);
                emit(self);
            }
        }
    }

    fn choose_version(&mut self, position: usize, facts: Facts) -> Key {
        self.versions.choose(position, facts, || self.asm.label())
    }

    /// The version of the instruction at a position that serves these facts.
    pub fn version(&mut self, position: usize, facts: Facts) -> P::Place {
        let key = self.choose_version(position, facts);
        self.versions.get(key).label
    }

    /// Emits a version, and those that follow it for as long as they are new.
    fn trace(&mut self, mut key: Key) {
        if self.plan.is_entry(key.position) {
            self.asm.align_entry();
        }
        loop {
            let version = self.versions.get(key);
            if std::mem::replace(&mut version.emitted, true) {
                return self.asm.jump(version.label);
            }
            self.asm.place(version.label);
            (self.position, self.facts) = (key.position, version.facts);
            let Some(next) = self.run_of_instructions() else { return };
            key = self.choose_version(next, self.facts);
        }
    }

    fn present(&self) -> Instruction {
        self.plan.instructions[self.position]
    }

    /// Emits one instruction, or several that only push. Gives the position to go on from.
    fn run_of_instructions(&mut self) -> Option<usize> {
        while P::emit_push(self, self.present()) {
            self.position += 1;
            if self.plan.is_target(self.position) {
                P::settle_top(self);
                return Some(self.position);
            }
        }
        if self.pushed != 0 {
            P::settle_top(self);
            return Some(self.position);
        }
        match self.present() {
            Instruction::Jump { to } => Some(self.position_of(to)),
            instruction => {
                P::emit(self, instruction);
                (!instruction.ends_block()).then_some(self.position + 1)
            }
        }
    }

    pub fn position_of(&self, label: Label) -> usize {
        destination(self.position, label)
    }

    /// The address of the BinWAM instruction at a label, or with 0 of the present one.
    pub fn address_of(&self, label: Label) -> u64 {
        self.plan.code.address(self.position_of(label)).expose_provenance() as u64
    }

    /// Where a label leads, with the facts as they are now.
    pub fn target(&mut self, label: Label) -> P::Place {
        if label == Label::BACKTRACK {
            self.backtrack()
        } else {
            self.version(self.position_of(label), self.facts)
        }
    }

    /// Each unit has its own code to backtrack, so that the processor can predict where that
    /// leads; and where the alternative is known, it leads straight there.
    pub fn backtrack(&mut self) -> P::Place {
        let alternative = self.facts.alternative;
        if let Some(&(_, label)) = self.backtracks.iter().find(|known| known.0 == alternative) {
            return label;
        }
        let label = self.defer(|this| P::emit(this, Instruction::Fail));
        self.backtracks.push((alternative, label));
        label
    }

    /// A label for code that `emit` puts out of line, with the facts as they are now.
    pub fn defer(&mut self, emit: impl FnOnce(&mut Self) + 'c) -> P::Place {
        let (label, position, facts) = (self.asm.label(), self.position, self.facts);
        self.deferred.push(Deferred { label, position, facts, emit: Box::new(emit) });
        label
    }

    /// From out of line, goes on to the next instruction.
    pub fn rejoin(&mut self) {
        let next = self.target(Label(1));
        self.asm.jump(next);
    }

    /// Forgets what was known of the registers that the present instruction writes.
    pub fn forget_written(&mut self) {
        for written in self.present().registers().1.iter() {
            self.facts.set_integer(written as Register, false);
        }
    }
}
