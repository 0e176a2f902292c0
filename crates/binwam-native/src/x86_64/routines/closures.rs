//! The routines for `call/N`, which find a goal's predicate in the thread's cache of look-ups.
//!
//! Whatever is not there, or is unusual, goes to the built-in with nothing changed. That fills the
//! cache, for the next time.

use binwam_compiler::Register;
use binwam_machine::backend::layout;
use binwam_term::{Cell, Kind, atoms};
use dynasmrt::DynamicLabel;

use super::{Generator, Routine};
use crate::x86_64::assembler::*;

pub(super) const ARITIES: usize = 8;

/// The most arguments that a goal may have of its own: they are loaded into machine registers.
const OWN_ARGUMENTS: usize = PINNED.len() - 1;
/// The `Module:` prefixes that are taken off. Without a bound, a cycle of them would never end.
const PREFIXES: usize = 2;

/// X0's machine register, which is saved on the stack meanwhile.
const SPARE: u8 = PINNED[0];
/// What turns an atom into its functor of arity 0, and what adds one to a functor's arity.
const TO_FUNCTOR: i32 = (atoms::NIL.functor(0).bits() - atoms::NIL.bits()) as i32;
const ONE_ARGUMENT: i32 = (atoms::NIL.functor(1).bits() - atoms::NIL.functor(0).bits()) as i32;

impl Generator {
    pub(super) fn call_closure(&mut self, added: usize) {
        let refuse = self.asm.label();
        self.start_numbered(Routine::CallClosure as usize + added);
        x64!(self.asm
            ; push rax
            ; push Rq(SPARE)
            ; test BYTE [rax + layout::ROUTE as i32], layout::ROUTE_IS_BUILTIN as i8
            ; je =>refuse
            ; mov rax, [rax + layout::MODULE as i32]
        );
        self.strip_modules(refuse);
        x64!(self.asm
            ; cmp ecx, (OWN_ARGUMENTS as i32 + 1) * ONE_ARGUMENT
            ; jae =>refuse
            ; add rcx, added as i32 * ONE_ARGUMENT
        );
        self.look_up(refuse);
        x64!(self.asm; pop Rq(SPARE); add rsp, 8; paddq xmm15, xmm14; shr ecx, 8);
        for own in 0..=OWN_ARGUMENTS {
            let other = self.asm.label();
            x64!(self.asm; cmp ecx, (own + added) as i32; jne =>other);
            self.load_goal(own as Register, added as Register);
            x64!(self.asm; ret; =>other);
        }
        x64!(self.asm
            ; =>refuse
            ; pop Rq(SPARE)
            ; pop rax
            ; mov rax, [rax + layout::ENTRY as i32]
            ; ret
        );
    }

    /// Puts the goal in X1, less its prefixes, in `rdx`, its functor in `rcx`, and its module in `rax`.
    fn strip_modules(&mut self, refuse: DynamicLabel) {
        let (atomic, structure, found) = (self.asm.label(), self.asm.label(), self.asm.label());
        self.asm.fetch(RDX, 1);
        x64!(self.asm; test dl, 3; jnz =>atomic);
        for stripped in 0..=PREFIXES {
            let (head, module) = (self.asm.label(), self.asm.label());
            self.asm.chase(RDX, RCX, atomic, head);
            x64!(self.asm; jmp =>refuse; =>head);
            self.asm.immediate(SPARE, atoms::QUALIFIED.bits());
            x64!(self.asm; cmp rcx, Rq(SPARE); jne =>structure);
            if stripped == PREFIXES {
                x64!(self.asm; jmp =>refuse);
                break;
            }
            x64!(self.asm; mov rax, [BYTE r14 + rdx + 8]; add rdx, 16; test al, 3; jnz =>module);
            self.asm.chase(RAX, RCX, module, refuse);
            x64!(self.asm; =>module; cmp al, low_byte(Kind::Atom); jne =>refuse);
        }
        x64!(self.asm
            ; =>structure
            ; cmp cl, FUNCTOR_BYTE
            ; je =>found
            ; jmp =>refuse
            ; =>atomic
            ; cmp dl, low_byte(Kind::Atom)
            ; jne =>refuse
            ; lea rcx, [rdx + TO_FUNCTOR]
            ; =>found
        );
    }

    /// Replaces the module in `rax` by the entry point of its predicate with the functor in `rcx`.
    fn look_up(&mut self, refuse: DynamicLabel) {
        let (multiplier, past) = (self.asm.label(), self.asm.label());
        x64!(self.asm
            ; mov Rq(SPARE), rax
            ; ror Rq(SPARE), layout::GOAL_MODULE_TURN as i8
            ; xor Rq(SPARE), rcx
            ; imul Rq(SPARE), [=>multiplier]
            ; shr Rq(SPARE), 64 - layout::GOAL_BITS as i8
            ; shl Rq(SPARE), size_of::<Cell>().ilog2() as i8
            ; add Rq(SPARE), [r15 + layout::CARRIER as i32]
            ; mov Rq(SPARE), [Rq(SPARE) + layout::GOALS as i32]
            ; test Rq(SPARE), Rq(SPARE)
            ; jz =>refuse
            ; cmp rcx, [Rq(SPARE) + layout::FUNCTOR as i32]
            ; jne =>refuse
            ; cmp rax, [Rq(SPARE) + layout::MODULE as i32]
            ; je =>past
            ; jmp =>refuse
            ; =>multiplier
            ; .u64 layout::GOAL_MULTIPLIER
            ; =>past
            ; mov rax, [Rq(SPARE) + layout::ENTRY as i32]
        );
    }

    /// Moves the added arguments behind the goal's own, and loads those from `rdx`. Uses `rcx`.
    fn load_goal(&mut self, own: Register, added: Register) {
        for step in 0..added {
            let position = if own == 0 { step } else { added - 1 - step };
            let value = self.asm.read(2 + position, RCX);
            self.asm.assign(own + 1 + position, value);
        }
        for position in 1..=own {
            self.asm.load_cell(PINNED[usize::from(position)], RDX, 8 * i32::from(position));
        }
        if own > 0 {
            let last = PINNED[usize::from(own)];
            self.asm.offset_from(RDX, RDX, 8 * i32::from(own));
            self.asm.test_head(last);
            x64!(self.asm; cmovz Rq(last), rdx);
        }
    }
}
