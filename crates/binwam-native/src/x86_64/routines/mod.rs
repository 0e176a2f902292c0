//! Machine code that all units share. The ways to and from Rust are here.

mod closures;
mod floats;
mod order;
mod unify;

use binwam_machine::backend::Registers;
use binwam_machine::backend::{self, helpers, layout};

use dynasmrt::DynamicLabel;

use super::assembler::*;
use crate::translation::Translation;

#[derive(Clone, Copy)]
pub enum Routine {
    /// `extern "sysv64" fn(registers, address) -> flow`
    Enter,
    /// Returns from `Enter` with the flow in `rax`.
    Leave,
    /// Goes on from the entry point in `rax`, which has no machine code.
    GoOn,
    /// Goes on as the flow in `rax` and the address in `rdx` say, with all state in memory.
    Follow,
    /// Called with an instruction in `rax`; gives what `Follow` takes.
    RunSlowly,
    /// Likewise, for that instruction.
    CallBuiltin,
    /// Called to do [`Assembler::lower_line`]. It changes no register but `r13`.
    LowerLine,
    /// Called with terms in `rdx` and `rcx`; `eax` tells whether they unified.
    Unify,
    /// Called with terms in `rax` and `rdx`; gives the `Relation` between them in the standard order
    /// in `eax`, or sets the carry flag if that takes more than a glance.
    Order,
    /// Called with terms in `rax` and `rdx`, at least one of them a float; gives the result in
    /// `rax`, or sets the carry flag if that takes more than immediate numbers.
    AddFloats,
    SubtractFloats,
    MultiplyFloats,
    DivideFloats,
    /// Likewise; gives a `Relation`'s bit.
    CompareFloats,
    /// Likewise, with one term in `rax`. It may be an integer, except for the last three.
    SquareRoot,
    ToFloat,
    NegateFloat,
    AbsFloat,
    TruncateFloat,
    /// The first of eight, for `call/1` to `call/8`. Called with that callee in `rax`; gives the entry
    /// point to go to in `rax`, with the X registers as that expects.
    CallClosure,
}

const ROUTINES: usize = Routine::CallClosure as usize + closures::ARITIES;

pub struct Routines([usize; ROUTINES]);

/// # Safety
/// As for `Backend::run`.
pub unsafe fn enter(routines: &Routines, registers: *const Registers, address: usize) -> usize {
    let entry = std::ptr::with_exposed_provenance::<()>(routines.address(Routine::Enter));
    // SAFETY: the routine has this signature, and keeps the registers that it must.
    unsafe {
        std::mem::transmute::<*const (), unsafe extern "sysv64" fn(*const Registers, usize) -> usize>(
            entry,
        )(registers, address)
    }
}

impl Routines {
    pub fn address(&self, routine: Routine) -> usize {
        self.0[routine as usize]
    }

    pub fn call_closure(&self, added: usize) -> usize {
        self.0[Routine::CallClosure as usize + added]
    }

    pub fn placed_at(self, start: usize) -> Routines {
        Routines(self.0.map(|offset| start + offset))
    }

    /// The code, and each routine's offset in it.
    pub fn generate() -> (Translation, Routines) {
        let mut generator = Generator { asm: Assembler::new(), offsets: [0; ROUTINES] };
        generator.gates();
        generator.unify();
        generator.order();
        generator.floats();
        generator.unary_floats();
        (0..closures::ARITIES).for_each(|added| generator.call_closure(added));
        (
            generator.asm.finish(&[], &[]).expect("the routines assemble"),
            Routines(generator.offsets),
        )
    }
}

struct Generator {
    asm: Assembler,
    offsets: [usize; ROUTINES],
}

impl Generator {
    fn start(&mut self, routine: Routine) -> DynamicLabel {
        self.start_numbered(routine as usize)
    }

    fn start_numbered(&mut self, number: usize) -> DynamicLabel {
        x64!(self.asm; .align 16);
        self.offsets[number] = self.asm.offset();
        self.asm.here()
    }

    fn spill(&mut self) {
        (0..)
            .step_by(8)
            .zip(PINNED)
            .for_each(|(offset, register)| self.asm.store(15, offset, register));
        x64!(self.asm
            ; mov [BYTE r12 + HEAP_TOP], r13
            ; movq QWORD [r15 + layout::INFERENCES as i32], xmm15
        );
    }

    /// All but the X registers. Leaves `rax`, `rcx` and `rdx` alone.
    fn reload(&mut self) {
        x64!(self.asm
            ; mov r12, [r15 + layout::CARRIER as i32]
            ; mov r12, [r12 + layout::ENGINE as i32]
            ; mov r14, [BYTE r12 + HEAP_BASE]
            ; mov r13, [BYTE r12 + HEAP_TOP]
            ; movq xmm15, QWORD [r15 + layout::INFERENCES as i32]
            ; pcmpeqd xmm14, xmm14
            ; psrlq xmm14, 63
        );
    }

    fn reload_registers(&mut self) {
        (0..)
            .step_by(8)
            .zip(PINNED)
            .for_each(|(offset, register)| self.asm.load(register, 15, offset));
    }

    /// Calls a helper with the carrier, `rax` and `rdx`.
    fn call_rust(&mut self, helper: *const ()) {
        self.spill();
        x64!(self.asm
            ; mov rdi, [r15 + layout::CARRIER as i32]
            ; mov rsi, rax
            ; mov rbp, rsp
            ; and rsp, -16
        );
        self.asm.immediate(RAX, helper.expose_provenance() as u64);
        x64!(self.asm; call rax; mov rsp, rbp);
        self.reload();
    }

    fn gates(&mut self) {
        self.start(Routine::Enter);
        x64!(self.asm
            ; push rbx
            ; push rbp
            ; push r12
            ; push r13
            ; push r14
            ; push r15
            ; mov r15, rdi
            ; mov rcx, rsi
        );
        self.reload();
        let jump = self.asm.here();
        self.reload_registers();
        x64!(self.asm; mov rdx, [BYTE r12 + LEVEL]; add rdx, [BYTE r12 + CHOICES_BASE]; jmp rcx);

        self.start(Routine::Leave);
        self.spill();
        let left = self.asm.here();
        x64!(self.asm; pop r15; pop r14; pop r13; pop r12; pop rbp; pop rbx; ret);

        let go_on = self.start(Routine::GoOn);
        self.call_rust(helpers::go_on as *const ());
        self.offsets[Routine::Follow as usize] = self.asm.offset();
        x64!(self.asm
            ; cmp rax, backend::SUCCEED as i32
            ; jne >other
            ; cmp r13, [r15 + layout::LIMIT as i32]
            ; jae =>left
            // A return needs no register but X0, and backtracking none.
            ; mov rbx, [r15]
            ; mov rax, [r14 + rbx]
            ; shr rax, 16
        );
        self.asm.jump_to_entry();
        x64!(self.asm
            ; jmp =>go_on
            ; other:
            ; mov rcx, rdx
            ; test rdx, rdx
            ; jnz =>jump
            ; cmp rax, backend::FAIL as i32
            ; jne =>left
        );
        self.asm.restore_choice(Assembler::lower_line);
        x64!(self.asm; mov rax, [BYTE rdx + ALTERNATIVE]);
        self.asm.jump_to_entry();
        x64!(self.asm; jmp =>go_on);

        self.start(Routine::LowerLine);
        self.asm.lower_line();
        x64!(self.asm; ret);

        let helpers = [
            (Routine::RunSlowly, helpers::run_slowly as *const ()),
            (Routine::CallBuiltin, helpers::call_builtin as *const ()),
        ];
        for (routine, helper) in helpers {
            self.start(routine);
            self.call_rust(helper);
            self.reload_registers();
            x64!(self.asm; ret);
        }
    }
}
