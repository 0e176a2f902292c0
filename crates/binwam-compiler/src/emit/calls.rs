//! Calls, continuations, and the auxiliary clauses that they lead to.

use super::{Block, Emitter, EntryPoint, State};
use crate::ir::{Auxiliary, Body, Call, Term, Var, VarSet, vars_of};
use crate::{
    CONTINUATION, Captured, Entry, Frame, HEAP_MARGIN, In, Ins, Instruction, Out, Outs, Register,
    RegisterSet, Registers,
};

/// Cells that the paths into a join may have pushed.
const PUSHED_AT_JOIN: usize = HEAP_MARGIN / 2;

impl<'a> Emitter<'a, '_> {
    pub(super) fn call(
        &mut self,
        call: Call<'a>,
        continuation: Option<&'a Auxiliary<'a>>,
        body: &'a Body<'a>,
    ) {
        self.settle_choice();
        if let Some(auxiliary) = continuation {
            self.put_continuation(auxiliary, vars_of(call.args), body);
        }
        self.focus_on_terms(call.args, body);
        self.load((1..).zip(call.args.iter().copied()).collect());
        self.push(Instruction::Execute { arity: call.args.len() as u8, callee: call.callee });
    }

    pub(super) fn jump(&mut self, auxiliary: &'a Auxiliary<'a>) {
        self.settle_choice();
        let number = self.refer_to(auxiliary);
        let (targets, to) = (self.blocks[number].registers.clone(), self.blocks[number].joined);
        self.load(
            targets
                .into_iter()
                .zip(auxiliary.parameters.iter().map(|&parameter| Term::Var(parameter)))
                .collect(),
        );
        if self.state.pushed > PUSHED_AT_JOIN {
            self.push(Instruction::Reserve { cells: 0 });
        }
        self.push(Instruction::Jump { to });
    }

    /// An auxiliary clause's number. The first reference decides where its parameters arrive.
    fn refer_to(&mut self, auxiliary: &'a Auxiliary<'a>) -> usize {
        if let Some(number) = auxiliary.number.get() {
            return number;
        }
        let outer = (
            std::mem::replace(&mut self.state, State::new()),
            self.later,
            self.live,
            self.needed,
            self.temporaries,
        );
        self.focus(auxiliary.body, VarSet::EMPTY);
        let registers =
            auxiliary.parameters.iter().map(|&parameter| self.allocate(parameter)).collect();
        (self.state, self.later, self.live, self.needed, self.temporaries) = outer;
        let (resumed, joined) = (self.assembly.label(), self.assembly.label());
        self.blocks.push(Block { auxiliary, registers, resumed, joined });
        auxiliary.number.set(Some(self.blocks.len() - 1));
        self.blocks.len() - 1
    }

    /// Emits an auxiliary clause. A path not yet emitted may still resume it, so it allows for that.
    pub(super) fn block(&mut self, number: usize) {
        let Block { auxiliary, resumed, joined, .. } = self.blocks[number];
        let registers = self.blocks[number].registers.clone();
        let (first, others) = registers.split_at(registers.len().min(Registers::MAX));
        self.assembly.note_clause(auxiliary.body.clause);
        self.push(Instruction::LANDING);
        self.assembly.place(resumed);
        if let Some(entries) = &mut self.entries {
            let cells = auxiliary.parameters.iter().map(|&parameter| vec![parameter]).collect();
            entries.push(EntryPoint { label: resumed, body: auxiliary.body, cells });
        }
        if auxiliary.gathers || auxiliary.levels.iter().any(|levels| !levels.is_empty()) {
            let [cuts, soft_cuts] = auxiliary.levels.map(|levels| levels.iter().copied().collect());
            self.assembly.describe(resumed, Frame { cuts, soft_cuts, gathers: auxiliary.gathers });
        }
        self.load_arguments(CONTINUATION, first.len(), others);
        self.push(Instruction::Resume {
            arity: (registers.len() as u8).wrapping_add(1),
            targets: Outs(Registers::new(first)),
        });
        self.assembly.place(joined);
        self.state = State::new();
        if auxiliary.is_join {
            (self.state.pushed, self.state.may_have_woken) = (PUSHED_AT_JOIN, true);
        }
        for (&parameter, &register) in auxiliary.parameters.iter().zip(&registers) {
            self.assign(parameter, register);
        }
        self.body(auxiliary.body);
    }

    fn put_continuation(
        &mut self,
        auxiliary: &'a Auxiliary<'a>,
        arguments: VarSet,
        body: &'a Body<'a>,
    ) {
        let number = self.refer_to(auxiliary);
        let code = Entry(self.blocks[number].resumed);
        let parameters = auxiliary.parameters;
        let met = parameters
            .iter()
            .rposition(|&parameter| self.register(parameter).is_some())
            .map_or(0, |last| last + 1);
        self.focus(body, VarSet::EMPTY);
        let mut registers: Vec<Register> =
            parameters[..met].iter().map(|&parameter| self.value(Term::Var(parameter))).collect();
        (self.live, self.needed) = (arguments, arguments);
        registers.extend(parameters[met..].iter().map(|&parameter| self.allocate(parameter)));
        self.out_of_registers |= registers.len() >= usize::from(u8::MAX);
        self.reserve(registers.len() + 2);
        if registers.len() <= Registers::MAX {
            let captured = Captured {
                registers: Registers::new(&registers),
                fresh: (registers.len() - met) as u8,
            };
            return self.push(Instruction::PutContinuation { captured, code });
        }
        let arity = (registers.len() as u8).wrapping_add(1);
        self.push(Instruction::BeginContinuation { arity, code });
        for chunk in registers[..met].chunks(Registers::MAX) {
            self.push(Instruction::PushValues { sources: Ins(Registers::new(chunk)) });
        }
        for &register in &registers[met..] {
            self.push(Instruction::PushVariable { target: Out(register) });
        }
        self.push(Instruction::EndContinuation { arity });
    }

    /// Puts each term in its register, as if all at once.
    fn load(&mut self, wanted: Vec<(Register, Term<'a>)>) {
        let mut wanted: Vec<(Register, Term, VarSet)> =
            wanted.into_iter().map(|(target, term)| (target, term, vars_of(&[term]))).collect();
        // Structures first, so that a new variable is made inside one if it can be.
        wanted.sort_by_key(|(_, term, _)| !matches!(term, Term::Structure(..)));
        let targets: RegisterSet = wanted.iter().map(|(target, ..)| *target).collect();
        let (mut once, mut repeated) = (VarSet::EMPTY, VarSet::EMPTY);
        for (_, term, _) in &wanted {
            term.each_var(&mut |variable| _ = once.insert(variable) || repeated.insert(variable));
        }
        self.needed = repeated;
        while !wanted.is_empty() {
            self.live = wanted.iter().fold(VarSet::EMPTY, |live, (.., vars)| live | *vars);
            let read = self.registers_of(self.live);
            let is_ready = |position: usize| {
                let (target, term, _) = wanted[position];
                let others = || {
                    wanted
                        .iter()
                        .enumerate()
                        .filter(|(other, _)| *other != position)
                        .fold(VarSet::EMPTY, |live, (_, (.., vars))| live | *vars)
                };
                !read.contains(target)
                    || self.register_of(term) == Some(target)
                    || self.is_put_at_once(term) && !self.registers_of(others()).contains(target)
            };
            let Some(position) = (0..wanted.len()).find(|&position| is_ready(position)) else {
                self.evict(wanted[0].0, targets);
                continue;
            };
            let (target, term, _) = wanted.remove(position);
            self.temporaries.insert(target);
            match self.register_of(term) {
                Some(source) if source == target => {}
                Some(source) => {
                    self.push(Instruction::Move { target: Out(target), source: In(source) })
                }
                None => self.put(target, term),
            }
        }
    }

    /// Moves what a register holds out of the way, to one that is not among `targets`.
    fn evict(&mut self, source: Register, targets: RegisterSet) {
        let loaded = self.temporaries;
        self.temporaries = loaded | targets;
        let target = self.temporary();
        self.temporaries = loaded;
        self.push(Instruction::Move { target: Out(target), source: In(source) });
        for variable in self.live.iter().map(|number| Var(number as u16)) {
            if self.register(variable) == Some(source) {
                self.assign(variable, target);
            }
        }
    }
}
