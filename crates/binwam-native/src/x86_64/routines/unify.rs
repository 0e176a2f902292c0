//! The routine that unifies any two terms.

use binwam_machine::backend::helpers;

use super::{Generator, Routine};
use crate::x86_64::assembler::*;

/// Pairs of structures that are unified here before Rust, which is safe on cycles, takes over.
const UNIFY_BUDGET: i32 = 256;

impl Generator {
    /// Walks the two terms with `rsi` and `rdi` at the next arguments and `r8` counting those left.
    /// Structures that are interrupted wait on the stack, above `rbp`. What is too much for it is
    /// done again in Rust, which the bindings made so far do not disturb.
    pub(super) fn unify(&mut self) {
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
            ; cmp al, FUNCTOR_BYTE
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
}
