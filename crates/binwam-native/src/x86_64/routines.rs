//! Machine code that all units share: the ways to and from Rust, unification, and floats.

use binwam_machine::Worker;
use binwam_machine::backend::{self, helpers, layout};
use binwam_term::Cell;
use dynasmrt::DynamicLabel;

use super::assembler::*;
use crate::tier::Translation;

/// Pairs of structures that are unified here before Rust, which is safe on cycles, takes over.
const UNIFY_BUDGET: i32 = 256;

/// The bits of the cell for 0.0, which is not encoded as other floats are.
fn float_zero() -> u64 {
    Cell::try_float(0.0).map_or(0, Cell::bits)
}

#[derive(Clone, Copy)]
pub enum Routine {
    /// `extern "sysv64" fn(worker, address) -> flow`
    Enter,
    /// Returns from `Enter` with the flow in `rax`.
    Leave,
    /// Goes on from the entry point in `rax`, which has no machine code.
    GoOn,
    /// Goes on as the flow in `rax` and the address in `rdx` say, with all state in memory.
    Follow,
    /// Called with an instruction in `rax`; gives what `Follow` takes.
    RunSlowly,
    /// Called with terms in `rdx` and `rcx`; `eax` tells whether they unified.
    Unify,
    /// Called with terms in `rax` and `rdx`, at least one of them a float; gives the result in
    /// `rax`, or sets the carry flag if that takes more than immediate numbers.
    AddFloats,
    SubtractFloats,
    MultiplyFloats,
    DivideFloats,
    /// Likewise; gives a `Relation`'s bit.
    CompareFloats,
}

const ROUTINES: usize = Routine::CompareFloats as usize + 1;

pub struct Routines([usize; ROUTINES]);

/// # Safety
/// As for `Backend::run`.
pub unsafe fn enter(routines: &Routines, worker: *const Worker, address: usize) -> usize {
    let entry = std::ptr::with_exposed_provenance::<()>(routines.address(Routine::Enter));
    // SAFETY: the routine has this signature, and keeps the registers that it must.
    unsafe {
        std::mem::transmute::<*const (), unsafe extern "sysv64" fn(*const Worker, usize) -> usize>(
            entry,
        )(worker, address)
    }
}

impl Routines {
    pub fn address(&self, routine: Routine) -> usize {
        self.0[routine as usize]
    }

    pub fn placed_at(self, start: usize) -> Routines {
        Routines(self.0.map(|offset| start + offset))
    }

    /// The code, and each routine's offset in it.
    pub fn generate() -> (Translation, Routines) {
        let mut generator = Generator { asm: Assembler::new(), offsets: [0; ROUTINES] };
        generator.gates();
        generator.unify();
        generator.floats();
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
        x64!(self.asm; .align 16);
        self.offsets[routine as usize] = self.asm.offset();
        self.asm.here()
    }

    fn spill(&mut self) {
        (0..)
            .step_by(8)
            .zip(PINNED)
            .for_each(|(offset, register)| self.asm.store(15, offset, register));
        x64!(self.asm; mov [BYTE r12 + HEAP_TOP], r13; movq QWORD [r15 + layout::INFERENCES as i32], xmm15);
    }

    /// All but the X registers. Leaves `rax`, `rcx` and `rdx` alone.
    fn reload(&mut self) {
        x64!(self.asm
            ; mov r12, [r15 + layout::CORE as i32]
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

    /// Calls a helper with the core, `rax` and `rdx`.
    fn call_rust(&mut self, helper: *const ()) {
        self.spill();
        x64!(self.asm; mov rdi, [r15 + layout::CORE as i32]; mov rsi, rax; mov rbp, rsp; and rsp, -16);
        self.asm.immediate(RAX, helper.expose_provenance() as u64);
        x64!(self.asm; call rax; mov rsp, rbp);
        self.reload();
    }

    fn gates(&mut self) {
        self.start(Routine::Enter);
        x64!(self.asm; push rbx; push rbp; push r12; push r13; push r14; push r15; mov r15, rdi; mov rcx, rsi);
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
        self.asm.restore_choice();
        x64!(self.asm; mov rax, [BYTE rdx + ALTERNATIVE]);
        self.asm.jump_to_entry();
        x64!(self.asm; jmp =>go_on);

        self.start(Routine::RunSlowly);
        self.call_rust(helpers::run_slowly as *const ());
        self.reload_registers();
        x64!(self.asm; ret);
    }

    /// Walks the two terms with `rsi` and `rdi` at the next arguments and `r8` counting those left.
    /// Structures that are interrupted wait on the stack, above `rbp`. What is too much for it is
    /// done again in Rust, which the bindings made so far do not disturb.
    fn unify(&mut self) {
        let [
            pair,
            left_done,
            right_done,
            left_head,
            both_heads,
            bind,
            swap,
            next,
            fail,
            give_up,
            done,
        ] = std::array::from_fn(|_| self.asm.label());
        self.start(Routine::Unify);
        x64!(self.asm
            ; push rsi; push rdi; push r8; push r9; push rbp; push rbx; push rdx; push rcx
            ; mov rbp, rsp
            ; xor r8d, r8d
            ; mov r9d, UNIFY_BUDGET
            ; =>pair
            ; test dl, 3
            ; jnz =>left_done
        );
        self.asm.chase(RDX, 3, left_done, left_head);
        // The left is a variable.
        x64!(self.asm; test cl, 3; jnz =>bind);
        self.asm.chase(RCX, RAX, bind, bind);
        x64!(self.asm; cmp rcx, rdx; je =>next; jb =>bind; =>swap; xchg rcx, rdx; =>bind);
        self.asm.bind(give_up);
        x64!(self.asm; jmp =>next);

        // The left is atomic.
        let attributed_or_fail = self.asm.label();
        x64!(self.asm; =>left_done; test cl, 3; jnz =>right_done);
        self.asm.chase(RCX, RAX, right_done, attributed_or_fail);
        x64!(self.asm
            ; jmp =>swap
            ; =>right_done
            ; cmp rcx, rdx
            ; jne =>fail
            ; =>next
            ; sub r8d, 1
            ; jb >outer
            ; add rsi, 8
            ; add rdi, 8
            ; mov rdx, rsi
            ; mov rcx, rdi
            // Only a last argument may be a head.
            ; test r8d, r8d
            ; jz =>pair
            ; mov rdx, [r14 + rsi]
            ; mov rcx, [r14 + rdi]
            ; cmp rdx, rcx
            ; je =>next
            ; jmp =>pair
            ; outer:
            ; mov eax, 1
            ; cmp rsp, rbp
            ; je =>done
            ; pop r8; pop rdi; pop rsi
            ; jmp =>next
        );

        // The left has a head, which is in `rbx`.
        let left_attributed_or_fail = self.asm.label();
        x64!(self.asm; =>left_head; test cl, 3; jnz =>left_attributed_or_fail);
        self.asm.chase(RCX, RAX, left_attributed_or_fail, both_heads);
        x64!(self.asm
            ; jmp =>swap
            ; =>both_heads
            ; cmp rcx, rdx
            ; je =>next
            ; cmp rax, rbx
            ; jne >different
            ; cmp al, binwam_term::atoms::LIST.bits() as i8
            ; jne =>give_up
            ; sub r9d, 1
            ; jz =>give_up
            ; test r8d, r8d
            ; jz >enter
            ; push rsi; push rdi; push r8
            ; enter:
            ; mov rsi, rdx
            ; mov rdi, rcx
            ; shr eax, 8
            ; mov r8d, eax
            ; jmp =>next
            ; different:
            ; cmp rax, ATTRIBUTED
            ; je =>give_up
            ; =>left_attributed_or_fail
            ; mov rax, rbx
            ; =>attributed_or_fail
            ; cmp rax, ATTRIBUTED
            ; je =>give_up
            ; =>fail
            ; xor eax, eax
            ; =>done
            ; lea rsp, [rbp + 16]
            ; pop rbx; pop rbp; pop r9; pop r8; pop rdi; pop rsi
            ; ret
            ; =>give_up
            ; mov rsp, rbp
            ; pop rdx; pop rax
            ; pop rbx; pop rbp; pop r9; pop r8; pop rdi; pop rsi
        );
        self.call_rust(helpers::unify as *const ());
        self.reload_registers();
        x64!(self.asm; ret);
    }

    /// Puts the number in `cell` in an SSE register. An integer that may not convert exactly goes
    /// to `refuse`, as does any other term; one that does goes on at `integer`, a float after it.
    fn load_double(&mut self, cell: u8, double: u8, integer: DynamicLabel, refuse: DynamicLabel) {
        let (atomic, float) = (self.asm.label(), self.asm.label());
        let zero = float_zero();
        x64!(self.asm; lea ecx, [BYTE Rq(cell) - 2]; test cl, 3; jz =>float; test Rb(cell), 3; jnz =>atomic);
        self.asm.chase(cell, RCX, atomic, refuse);
        x64!(self.asm
            ; jmp =>refuse
            ; =>atomic
            ; lea ecx, [BYTE Rq(cell) - 2]
            ; test cl, 3
            ; jz =>float
            ; test Rb(cell), 2
            ; jnz =>refuse
            ; sar Rq(cell), 2
            ; mov rcx, Rq(cell)
            ; sar rcx, 53
            ; inc rcx
            ; cmp rcx, 1
            ; ja =>refuse
            ; xorps Rx(double), Rx(double)
            ; cvtsi2sd Rx(double), Rq(cell)
            ; jmp =>integer
            ; =>float
            ; xorps Rx(double), Rx(double)
            ; mov rcx, QWORD zero as i64
            ; cmp Rq(cell), rcx
            ; je >zero
            ; bt Rq(cell), 63
            ; sbb Rq(cell), 0
            ; ror Rq(cell), 3
            ; movq Rx(double), Rq(cell)
            ; zero:
        );
    }

    fn floats(&mut self) {
        for routine in [
            Routine::AddFloats,
            Routine::SubtractFloats,
            Routine::MultiplyFloats,
            Routine::DivideFloats,
            Routine::CompareFloats,
        ] {
            let [left_integer, ready, refuse] = std::array::from_fn(|_| self.asm.label());
            self.start(routine);
            let general = self.asm.label();
            self.load_two_floats(general);
            self.asm.place(ready);
            self.finish_floats(routine, refuse);
            self.asm.place(general);
            self.load_double(RAX, 0, left_integer, refuse);
            self.load_double(RDX, 1, ready, refuse);
            x64!(self.asm; jmp =>ready);
            self.asm.place(left_integer);
            self.load_double(RDX, 1, refuse, refuse);
            x64!(self.asm; jmp =>ready; =>refuse; stc; ret);
        }
    }

    /// The common case, with no jump: both operands are floats, and neither is zero.
    fn load_two_floats(&mut self, other: DynamicLabel) {
        let zero = float_zero();
        for cell in [RAX, RDX] {
            x64!(self.asm; lea ecx, [BYTE Rq(cell) - 2]; test cl, 3; jnz =>other);
        }
        x64!(self.asm; mov rcx, QWORD zero as i64; cmp rax, rcx; je =>other; cmp rdx, rcx; je =>other);
        for (double, cell) in [(0u8, RAX), (1, RDX)] {
            x64!(self.asm; bt Rq(cell), 63; sbb Rq(cell), 0; ror Rq(cell), 3; movq Rx(double), Rq(cell));
        }
    }

    fn finish_floats(&mut self, routine: Routine, refuse: DynamicLabel) {
        match routine {
            Routine::AddFloats => x64!(self.asm; addsd xmm0, xmm1),
            Routine::SubtractFloats => x64!(self.asm; subsd xmm0, xmm1),
            Routine::MultiplyFloats => x64!(self.asm; mulsd xmm0, xmm1),
            Routine::DivideFloats => x64!(self.asm; divsd xmm0, xmm1),
            _ => {
                return x64!(self.asm
                    ; ucomisd xmm0, xmm1
                    ; mov eax, 2
                    ; mov ecx, 1
                    ; cmovb eax, ecx
                    ; mov ecx, 4
                    ; cmova eax, ecx
                    ; clc
                    ; ret
                );
            }
        }
        self.return_float(refuse);
    }

    /// As `Cell::try_float`, for `xmm0`.
    fn return_float(&mut self, refuse: DynamicLabel) {
        let zero = float_zero();
        x64!(self.asm
            ; movq rax, xmm0
            ; mov rcx, rax
            ; shr rcx, 60
            ; and ecx, 7
            ; sub ecx, 3
            ; cmp ecx, 1
            ; ja >unusual
            ; rol rax, 3
            ; and rax, -4
            ; or rax, 2
            ; mov rcx, QWORD zero as i64
            ; cmp rax, rcx
            ; je =>refuse
            ; clc
            ; ret
            ; unusual:
            ; test rax, rax
            ; jnz =>refuse
            ; mov rax, QWORD zero as i64
            ; ret
        );
    }
}
