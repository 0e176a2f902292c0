//! The routine that compares two terms in the standard order, where that is quickly decided: by
//! small integers, by the first bytes of texts, or by such arguments of two like structures.

use binwam_compiler::Relation;
use binwam_machine::backend::layout;
use binwam_term::{Kind, prefixes};
use dynasmrt::DynamicLabel;

use super::{Generator, Routine};
use crate::x86_64::assembler::*;

/// Pairs of arguments that are compared here before Rust, which is safe on cycles, takes over.
const ORDER_BUDGET: i32 = 64;

impl Generator {
    /// Walks the two terms with `rsi` and `rdi` at the present arguments and `r8` counting those
    /// left. It enters only last arguments, and so needs no stack.
    pub(super) fn order(&mut self) {
        let [pair, next, different, structures, decided, done, refuse] =
            std::array::from_fn(|_| self.asm.label());
        self.start(Routine::Order);
        x64!(self.asm
            ; push rsi; push rdi; push r8; push r9
            ; cmp QWORD [BYTE r12 + WOKEN], 0
            ; jne =>refuse
            ; xor r8d, r8d
            ; mov r9d, ORDER_BUDGET
            ; =>pair
        );
        self.asm.dereference(RAX, RCX);
        self.asm.dereference(RDX, RCX);
        x64!(self.asm
            ; cmp rax, rdx
            ; jne =>different
            ; test r8d, r8d
            ; jnz =>next
            ; mov eax, Relation::EQUAL.0 as i32
            ; jmp =>done
            ; =>structures
            ; test dl, 3
            ; jnz =>refuse
            ; test r8d, r8d
            ; jnz =>refuse
            ; mov r8, [r14 + rax]
            ; cmp r8, [r14 + rdx]
            ; jne =>refuse
            ; cmp r8b, FUNCTOR_BYTE
            ; jne =>refuse
            ; shr r8d, 8
            ; jz =>refuse
            ; mov rsi, rax
            ; mov rdi, rdx
            ; =>next
            ; sub r9d, 1
            ; jz =>refuse
            ; sub r8d, 1
            ; add rsi, 8
            ; add rdi, 8
            ; mov rax, rsi
            ; mov rdx, rdi
            ; jmp =>pair
            ; =>different
            ; test al, 3
            ; jz =>structures
            ; lea ecx, [rax - 1]
            ; lea esi, [rdx - 1]
            ; or ecx, esi
            ; test cl, 3
            ; jz =>decided
        );
        self.load_prefixes(refuse);
        x64!(self.asm
            ; =>decided
            ; cmp rax, rdx
            ; je =>refuse
            ; mov eax, Relation::LESS.0 as i32
            ; mov ecx, Relation::GREATER.0 as i32
            ; cmovg eax, ecx
            ; =>done
            ; pop r9; pop r8; pop rdi; pop rsi
            ; clc
            ; ret
            ; =>refuse
            ; pop r9; pop r8; pop rdi; pop rsi
            ; stc
            ; ret
        );
    }

    /// Replaces two atoms, or two strings, in `rax` and `rdx` by the prefixes of their texts.
    fn load_prefixes(&mut self, refuse: DynamicLabel) {
        x64!(self.asm
            ; cmp al, dl
            ; jne =>refuse
            ; cmp al, low_byte(Kind::Atom)
            ; je BYTE >texts
            ; cmp al, low_byte(Kind::String)
            ; jne =>refuse
            ; texts:
            ; mov rsi, [r15 + layout::CARRIER as i32]
            ; mov rsi, [rsi + layout::PREFIXES as i32]
        );
        for symbol in [RAX, RDX] {
            x64!(self.asm
                ; shr Rq(symbol), 32
                ; add Rq(symbol), 1 << prefixes::FIRST_SEGMENT_BITS
                ; bsr rcx, Rq(symbol)
                ; btr Rq(symbol), rcx
                ; imul Rq(symbol), Rq(symbol), prefixes::ENTRY_BYTES as i32
                ; add Rq(symbol), [rsi + rcx * 8 - 8 * prefixes::FIRST_SEGMENT_BITS as i32]
                ; mov Rd(symbol), [Rq(symbol) + prefixes::OFFSET as i32]
            );
        }
    }
}
