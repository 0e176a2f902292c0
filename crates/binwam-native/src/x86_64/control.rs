//! Calls and returns, moves, and the instructions that only push.

use binwam_compiler::{
    CONTINUATION, Callee, DISCARD, Entry, HEAP_MARGIN, In, Instruction, Out, Outs, Register,
};
use binwam_machine::backend::{self, layout};
use binwam_term::Cell;

use super::Translator;
use super::assembler::*;
use super::routines::Routine;

/// The longest literal that is pushed cell by cell, without a loop.
const UNROLLED_CELLS: usize = 32;

impl Translator<'_> {
    pub(super) fn execute(&mut self, callee: Callee) {
        let look_up = self.defer(move |this| {
            this.asm.immediate(RAX, callee.0 as u64);
            match backend::added_arguments(callee) {
                Some(added) => this.asm.call(this.routines.call_closure(added)),
                None => this.asm.load(RAX, RAX, layout::ENTRY as i32),
            }
            x64!(this.asm
                ; mov rcx, [BYTE rax + Instruction::NATIVE_OFFSET as i8]
                ; test rcx, rcx
                ; jz BYTE >none
                ; jmp rcx
                ; none:
            );
            this.jump_to(Routine::GoOn);
        });
        const COUNT_AND_COMPARE_BYTES: usize = 5 + 7;
        self.asm.align_word(COUNT_AND_COMPARE_BYTES + 2);
        x64!(self.asm
            ; paddq xmm15, xmm14
            ; cmp r13, [DWORD r15 + layout::LIMIT as i32]
            ; jb =>look_up
        );
        self.calls.push((callee, self.asm.offset() - 4, look_up));
        x64!(self.asm; psubq xmm15, xmm14);
        self.emulate();
    }

    pub(super) fn proceed(&mut self) {
        let at_limit = self.emulated();
        x64!(self.asm
            ; cmp r13, [r15 + layout::LIMIT as i32]
            ; jae =>at_limit
            ; mov rax, [r14 + rbx]
            ; shr rax, 16
        );
        self.asm.jump_to_entry();
        self.jump_to(Routine::GoOn);
    }

    pub(super) fn resume(&mut self, arity: u8, targets: Outs) {
        let frame = PINNED[0];
        for (offset, &target) in (8..).step_by(8).zip(targets.0.as_slice()) {
            self.load_argument(target, frame, offset);
        }
        self.asm.load_cell(frame, frame, 8 * i32::from(arity));
    }

    /// Loads a cell that is no head. Uses `rax`.
    pub(super) fn load_argument(&mut self, target: Register, structure: u8, offset: i32) {
        if target != DISCARD {
            let home = self.asm.home(target, RAX);
            self.asm.load_cell(home, structure, offset);
            self.assign(target, home);
        }
    }

    pub(super) fn copy(&mut self, target: Out, source: In) {
        let known = self.facts.is_integer(source.0);
        let value = self.asm.read(source.0, self.asm.home(target.0, RAX));
        self.asm.assign(target.0, value);
        self.facts.set_integer(target.0, known);
    }

    pub(super) fn put_constant(&mut self, target: Out, constant: Cell) {
        let home = self.asm.home(target.0, RAX);
        self.asm.immediate(home, constant.bits());
        self.asm.assign(target.0, home);
        self.facts.set_integer(target.0, constant.is_small());
    }

    pub(super) fn reserve(&mut self, cells: usize) {
        let (again, grow) = (self.asm.here(), self.asm.label());
        x64!(self.asm
            ; lea rax, [r13 + (8 * (cells + HEAP_MARGIN)) as i32]
            ; cmp rax, [BYTE r12 + HEAP_CAPACITY]
            ; ja =>grow
        );
        self.defer(move |this| {
            this.asm.place(grow);
            this.asm.immediate(RAX, this.address_of(binwam_compiler::Label(0)));
            this.call(Routine::RunSlowly);
            x64!(this.asm; jmp =>again);
        });
    }

    pub(super) fn settle_top(&mut self) {
        self.asm.offset_from(TOP, TOP, std::mem::take(&mut self.pushed));
    }

    pub(super) fn push(&mut self, value: u8) {
        self.asm.store_cell(TOP, self.pushed, value);
        self.pushed += 8;
    }

    pub(super) fn push_register(&mut self, source: Register) {
        let value = self.asm.read(source, RAX);
        self.push(value);
    }

    /// A reference among these cells is a distance.
    fn push_fixed(&mut self, cell: Cell) {
        if cell.is_reference() {
            self.asm.offset_from(RAX, TOP, self.pushed + cell.bits() as i32);
        } else {
            self.asm.immediate(RAX, cell.bits());
        }
        self.push(RAX);
    }

    /// Makes a register refer to the cell at an offset from H. Gives where the reference is.
    fn refer(&mut self, target: Register, offset: i32) -> u8 {
        let home = self.asm.home(target, RAX);
        self.asm.offset_from(home, TOP, offset);
        self.assign(target, home);
        home
    }

    pub(super) fn push_variable(&mut self, target: Register) {
        let variable = self.refer(target, self.pushed);
        self.push(variable);
    }

    fn push_continuation_head(&mut self, code: Entry, arity: usize) {
        // SAFETY: the compiler made that entry point for this frame.
        self.push_fixed(unsafe {
            Cell::continuation(self.address_of(code.0) as usize, arity as u8)
        });
    }

    fn end_continuation(&mut self, arity: usize) {
        self.push_register(CONTINUATION);
        self.refer(CONTINUATION, self.pushed - 8 * (arity as i32 + 1));
    }

    fn push_long_literal(&mut self, cells: &[Cell]) {
        self.settle_top();
        self.asm.immediate(RDX, cells.as_ptr().expose_provenance() as u64);
        x64!(self.asm
            ; mov ecx, cells.len() as i32
            ; again:
            ; mov rax, [rdx]
            ; test al, 3
            ; jnz BYTE >fixed
            ; add rax, r13
            ; fixed:
            ; mov [r14 + r13], rax
            ; add rdx, 8
            ; add r13, 8
            ; sub ecx, 1
            ; jnz BYTE <again
        );
    }

    /// Emits an instruction if it only pushes, and tells whether it was one.
    pub(super) fn push_instruction(&mut self, instruction: Instruction) -> bool {
        use Instruction::*;
        match instruction {
            PutContinuation { captured, code } => {
                let (values, fresh) = captured.split();
                let arity = values.len() + fresh.len() + 1;
                self.push_continuation_head(code, arity);
                values.iter().for_each(|&source| self.push_register(source));
                fresh.iter().for_each(|&target| self.push_variable(target));
                self.end_continuation(arity);
            }
            BeginContinuation { arity, code } => self.push_continuation_head(code, arity.into()),
            EndContinuation { arity } => self.end_continuation(arity.into()),
            PutStructure { target, functor } => {
                self.refer(target.0, self.pushed);
                self.push_fixed(functor);
            }
            PutPair { target, first, second, functor } => {
                self.push_fixed(functor);
                self.push_register(first.0);
                self.push_register(second.0);
                self.refer(target.0, self.pushed - 24);
            }
            PushVariable { target } => self.push_variable(target.0),
            PushValues { sources } => {
                sources.0.as_slice().iter().for_each(|&source| self.push_register(source))
            }
            PushConstant { constant } => self.push_fixed(constant),
            PushReference { distance } => {
                self.push_fixed(Cell::reference(binwam_term::Address::of_index(distance / 8)))
            }
            PushLiteral { cells, .. } => match self.plan.code.literal(cells) {
                cells if cells.len() > UNROLLED_CELLS => self.push_long_literal(cells),
                cells => cells.iter().for_each(|&cell| self.push_fixed(cell)),
            },
            _ => return false,
        }
        true
    }
}
