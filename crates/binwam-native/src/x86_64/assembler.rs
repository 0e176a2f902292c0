//! Moving cells between registers, the heap and constants, in the shortest encodings.

use binwam_compiler::{Callee, DISCARD, Register};
use binwam_machine::backend::layout;
use binwam_term::{Cell, Kind, atoms};
use dynasmrt::x64::X64Relocation;
use dynasmrt::{DynamicLabel, DynasmApi, VecAssembler};

use crate::translation::{CallSite, Translation};

pub const RAX: u8 = 0;
pub const RCX: u8 = 1;
pub const RDX: u8 = 2;
/// H
pub const TOP: u8 = 13;
const REGISTERS: u8 = 15;

/// The machine registers of X0 onwards.
pub const PINNED: [u8; 8] = [3, 5, 6, 7, 8, 9, 10, 11];

const fn near(offset: usize) -> i8 {
    assert!(offset < 128);
    offset as i8
}

// Fields of the engine.
pub const HEAP_BASE: i8 = near(layout::HEAP_BASE);
pub const HEAP_TOP: i8 = near(layout::HEAP_TOP);
pub const HEAP_CAPACITY: i8 = near(layout::HEAP_CAPACITY);
pub const TRAIL_BASE: i8 = near(layout::TRAIL_BASE);
pub const TRAIL_TOP: i8 = near(layout::TRAIL_TOP);
pub const TRAIL_CAPACITY: i8 = near(layout::TRAIL_CAPACITY);
pub const TRAIL_LINE: i8 = near(layout::TRAIL_LINE);
pub const BOUNDARY: i8 = near(layout::BOUNDARY);
pub const WOKEN: i8 = near(layout::WOKEN);
pub const CHOICES_BASE: i8 = near(layout::CHOICES_BASE);
pub const LEVEL: i8 = near(layout::LEVEL);
pub const CHOICES_CAPACITY: i8 = near(layout::CHOICES_CAPACITY);
pub const LINE: i8 = near(layout::LINE);

// Fields of a choice point, from its end.
pub const SAVED_CONTINUATION: i8 = -near(layout::SAVED_CONTINUATION);
pub const PREVIOUS: i8 = -near(layout::PREVIOUS);
pub const SAVED_TRAIL_TOP: i8 = -near(layout::SAVED_TRAIL_TOP);
pub const SAVED_HEAP_TOP: i8 = -near(layout::SAVED_HEAP_TOP);
pub const ALTERNATIVE: i8 = -near(layout::ALTERNATIVE);

pub const ATTRIBUTED: i32 = Cell::ATTRIBUTED.bits() as i32;

/// The low byte of a symbol cell.
pub const fn low_byte(kind: Kind) -> i8 {
    Cell::tag_of(kind) as i8
}

pub const FUNCTOR_BYTE: i8 = atoms::LIST.bits() as i8;

pub struct Assembler {
    pub ops: VecAssembler<X64Relocation>,
    jumps: Vec<(usize, usize)>,
}

fn pinned(register: Register) -> Option<u8> {
    PINNED.get(usize::from(register)).copied()
}

impl Assembler {
    pub fn new() -> Assembler {
        Assembler { ops: VecAssembler::new(0), jumps: Vec::new() }
    }

    pub fn finish(
        self,
        entries: &[(usize, DynamicLabel)],
        calls: &[(Callee, usize, DynamicLabel)],
    ) -> Option<Translation> {
        let offset = |label| self.ops.labels().resolve_dynamic(label).ok().map(|offset| offset.0);
        let entries = entries
            .iter()
            .map(|&(position, label)| Some((position, offset(label)?)))
            .collect::<Option<_>>()?;
        let calls = calls.iter().map(|&(callee, word, look_up)| {
            Some((callee, CallSite { word, look_up: offset(look_up)? }))
        });
        let calls = calls.collect::<Option<_>>()?;
        Some(Translation { entries, calls, jumps: self.jumps, bytes: self.ops.finalize().ok()? })
    }

    pub fn offset(&self) -> usize {
        self.ops.offset().0
    }

    pub fn label(&mut self) -> DynamicLabel {
        self.ops.new_dynamic_label()
    }

    pub fn place(&mut self, label: DynamicLabel) {
        x64!(self; =>label);
    }

    /// A label at the present place.
    pub fn here(&mut self) -> DynamicLabel {
        let label = self.label();
        self.place(label);
        label
    }

    fn transfer(&mut self, opcode: u8, address: usize) {
        self.ops.push(opcode);
        self.jumps.push((self.offset(), address));
        self.ops.push_u32(0);
    }

    pub fn jump_to(&mut self, address: usize) {
        self.transfer(0xE9, address);
    }

    pub fn call(&mut self, address: usize) {
        self.transfer(0xE8, address);
    }

    /// Emits one no-op, so that the place `ahead` bytes after it is a multiple of 4.
    pub fn align_word(&mut self, ahead: usize) {
        let no_ops: [&[u8]; 4] = [&[], &[0x0F, 0x1F, 0x00], &[0x66, 0x90], &[0x90]];
        self.ops.extend(no_ops[(self.offset() + ahead) % 4]);
    }

    pub fn copy(&mut self, target: u8, source: u8) {
        if target != source {
            x64!(self; mov Rq(target), Rq(source));
        }
    }

    pub fn load(&mut self, target: u8, base: u8, offset: i32) {
        match i8::try_from(offset) {
            Ok(offset) => x64!(self; mov Rq(target), [BYTE Rq(base) + offset]),
            Err(_) => x64!(self; mov Rq(target), [Rq(base) + offset]),
        }
    }

    pub fn store(&mut self, base: u8, offset: i32, source: u8) {
        match i8::try_from(offset) {
            Ok(offset) => x64!(self; mov [BYTE Rq(base) + offset], Rq(source)),
            Err(_) => x64!(self; mov [Rq(base) + offset], Rq(source)),
        }
    }

    /// `target = base + offset`, leaving the flags alone.
    pub fn offset_from(&mut self, target: u8, base: u8, offset: i32) {
        match i8::try_from(offset) {
            Ok(0) => self.copy(target, base),
            Ok(offset) => x64!(self; lea Rq(target), [BYTE Rq(base) + offset]),
            Err(_) => x64!(self; lea Rq(target), [Rq(base) + offset]),
        }
    }

    pub fn load_cell(&mut self, target: u8, reference: u8, offset: i32) {
        match i8::try_from(offset) {
            Ok(offset) => x64!(self; mov Rq(target), [BYTE r14 + Rq(reference) + offset]),
            Err(_) => x64!(self; mov Rq(target), [r14 + Rq(reference) + offset]),
        }
    }

    pub fn store_cell(&mut self, reference: u8, offset: i32, source: u8) {
        match i8::try_from(offset) {
            Ok(offset) => x64!(self; mov [BYTE r14 + Rq(reference) + offset], Rq(source)),
            Err(_) => x64!(self; mov [r14 + Rq(reference) + offset], Rq(source)),
        }
    }

    /// Leaves the flags alone.
    pub fn immediate(&mut self, target: u8, value: u64) {
        if let Ok(short) = u32::try_from(value) {
            x64!(self; mov Rd(target), short as i32);
        } else {
            x64!(self; mov Rq(target), QWORD value as i64);
        }
    }

    /// Uses `rcx` for a wide constant.
    pub fn compare_with(&mut self, register: u8, value: u64) {
        if let Ok(short) = i32::try_from(value as i64) {
            x64!(self; cmp Rq(register), short);
        } else {
            self.immediate(RCX, value);
            x64!(self; cmp Rq(register), rcx);
        }
    }

    /// Copies an X register to a machine register.
    pub fn fetch(&mut self, target: u8, source: Register) {
        match pinned(source) {
            Some(source) => self.copy(target, source),
            None => self.load(target, REGISTERS, 8 * i32::from(source)),
        }
    }

    /// An X register's own machine register, or `scratch`.
    pub fn home(&self, register: Register, scratch: u8) -> u8 {
        pinned(register).unwrap_or(scratch)
    }

    /// A machine register that holds an X register: its own, or `scratch`.
    pub fn read(&mut self, source: Register, scratch: u8) -> u8 {
        let home = self.home(source, scratch);
        self.fetch(home, source);
        home
    }

    pub fn assign(&mut self, target: Register, source: u8) {
        match pinned(target) {
            Some(target) => self.copy(target, source),
            None if target == DISCARD => {}
            None => self.store(REGISTERS, 8 * i32::from(target), source),
        }
    }

    /// Sets the zero flag if a cell is a head. Uses `rcx`.
    pub fn test_head(&mut self, cell: u8) {
        x64!(self; lea ecx, [BYTE Rq(cell) + 1]; test cl, 7);
    }

    /// Sets the zero flag if a cell is a small integer. Uses `rcx`.
    pub fn test_small(&mut self, cell: u8) {
        x64!(self; lea ecx, [BYTE Rq(cell) - 1]; test cl, 3);
    }

    /// Sets the zero flag if a cell is a reference.
    pub fn test_reference(&mut self, cell: u8) {
        x64!(self; test Rb(cell), 3);
    }

    /// Dereferences the term in `term`, as far as an atomic cell, and goes to `atomic`; or as far
    /// as a reference to a head, which is then in `content`; or else falls through, at a variable.
    /// Uses no other register. The term must start as a reference.
    pub fn chase(&mut self, term: u8, content: u8, atomic: DynamicLabel, head: DynamicLabel) {
        let (again, unbound) = (self.here(), self.label());
        self.load_cell(content, term, 0);
        x64!(self
            ; cmp Rq(content), Rq(term)
            ; je BYTE =>unbound
            ; test Rb(content), 3
            ; cmovz Rq(term), Rq(content)
            ; jz BYTE =>again
            ; not Rq(content)
            ; test Rb(content), 7
            ; not Rq(content)
            ; jz =>head
            ; mov Rq(term), Rq(content)
            ; jmp =>atomic
            ; =>unbound
        );
    }

    /// Dereferences the term in `term`, whatever it is. Overwrites `scratch`.
    pub fn dereference(&mut self, term: u8, scratch: u8) {
        let done = self.label();
        self.test_reference(term);
        x64!(self; jnz =>done);
        self.chase(term, scratch, done, done);
        self.place(done);
    }

    /// Undoes the trail down to the length in `rcx`, if it is longer. Uses `rax`, `r13` and `xmm0`.
    pub fn undo_trail(&mut self) {
        x64!(self
            ; mov rax, [BYTE r12 + TRAIL_TOP]
            ; cmp rax, rcx
            ; jbe BYTE >done
            ; mov [BYTE r12 + TRAIL_TOP], rcx
            ; cmp rcx, [BYTE r12 + TRAIL_LINE]
            ; jae BYTE >lined
            ; mov [BYTE r12 + TRAIL_LINE], rcx
            ; lined:
            ; add rax, [BYTE r12 + TRAIL_BASE]
            ; add rcx, [BYTE r12 + TRAIL_BASE]
            ; again:
            ; mov r13, [rax - 16]
            ; movq xmm0, QWORD [rax - 8]
            ; movq QWORD [r14 + r13], xmm0
            ; sub rax, 16
            ; cmp rax, rcx
            ; ja BYTE <again
            ; done:
        );
    }

    /// Puts heap and trail back as the newest choice point has them, with its end in `rdx`.
    /// `lower_line` emits [`Assembler::lower_line`], or a call of it.
    pub fn restore_choice(&mut self, lower_line: impl FnOnce(&mut Assembler)) {
        x64!(self
            ; mov rdx, [BYTE r12 + LEVEL]
            ; add rdx, [BYTE r12 + CHOICES_BASE]
            ; mov rcx, [BYTE rdx + SAVED_TRAIL_TOP]
        );
        self.undo_trail();
        x64!(self
            ; mov r13, [BYTE rdx + SAVED_HEAP_TOP]
            ; cmp r13, [BYTE r12 + LINE]
            ; jae BYTE >young
        );
        lower_line(self);
        x64!(self; young:; mov [BYTE r12 + BOUNDARY], r13);
    }

    /// Brings the generation line down to the heap top in `r13`, which goes no lower than what is frozen.
    pub fn lower_line(&mut self) {
        x64!(self
            ; cmp r13, [r12 + layout::FROZEN as i32]
            ; cmovb r13, [r12 + layout::FROZEN as i32]
            ; mov [BYTE r12 + LINE], r13
            ; cmp BYTE [r12 + layout::BACKTRACKING as i32], 0
            ; je BYTE >unwatched
            ; mov BYTE [r12 + layout::BACKTRACKING as i32], layout::NOTICED as i8
            ; mov QWORD [r15 + layout::LIMIT as i32], 0
            ; unwatched:
        );
    }

    /// Jumps to the machine code of the entry point in `rax`, or falls through if it has none.
    pub fn jump_to_entry(&mut self) {
        use binwam_compiler::Instruction;
        // A call goes to a `Landing`, but a continuation or an alternative to what follows one.
        const NATIVE: i8 = Instruction::NATIVE_OFFSET as i8 - size_of::<Instruction>() as i8;
        x64!(self; mov rcx, [BYTE rax + NATIVE]; test rcx, rcx; jz BYTE >none; jmp rcx; none:);
    }

    /// Trails the variable in `rdx`, or goes to `full`. Uses `rax`.
    pub fn trail(&mut self, full: DynamicLabel) {
        x64!(self
            ; mov rax, [BYTE r12 + TRAIL_TOP]
            ; cmp rax, [BYTE r12 + TRAIL_CAPACITY]
            ; je =>full
            ; add rax, 16
            ; mov [BYTE r12 + TRAIL_TOP], rax
            ; add rax, [BYTE r12 + TRAIL_BASE]
            ; mov [rax - 16], rdx
            ; mov [rax - 8], rdx
        );
    }

    /// Binds the plain variable in `rdx` to `rcx`, or goes to `full`. Uses `rax`.
    pub fn bind(&mut self, full: DynamicLabel) {
        x64!(self; cmp rdx, [BYTE r12 + BOUNDARY]; jae BYTE >young);
        self.trail(full);
        x64!(self; young: ; mov [r14 + rdx], rcx);
    }
}
