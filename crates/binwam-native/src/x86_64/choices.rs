//! Choice points, backtracking, cuts and guards.

use binwam_compiler::{DISCARD, Entry, In, Ins, Out, Outs};
use binwam_machine::backend::layout;

use super::Translator;
use super::assembler::*;
use super::routines::Routine;
use crate::facts::Facts;

/// Where a slot is, from the end of its choice point.
fn slot(number: usize) -> i32 {
    -((layout::FRAME + 8 * (number + 1)) as i32)
}

impl Translator<'_> {
    pub(super) fn fail(&mut self) {
        let routine = self.routines.address(super::Routine::LowerLine);
        self.asm.restore_choice(|asm| asm.call(routine));
        match self.facts.alternative {
            Some(position) => {
                let alternative = self.version(position, Facts::default());
                x64!(self.asm; jmp =>alternative);
            }
            None => {
                x64!(self.asm; mov rax, [BYTE rdx + ALTERNATIVE]);
                self.asm.jump_to_entry();
                self.jump_to(Routine::GoOn);
            }
        }
    }

    pub(super) fn push_choice(&mut self, size: u8, saved: Ins, alternative: Entry) {
        let full = self.emulated();
        x64!(self.asm; mov rax, [BYTE r12 + LEVEL]);
        self.asm.offset_from(RDX, RAX, 8 * i32::from(size) + layout::FRAME as i32);
        x64!(self.asm
            ; cmp rdx, [BYTE r12 + CHOICES_CAPACITY]
            ; ja =>full
            ; mov [BYTE r12 + LEVEL], rdx
            ; add rdx, [BYTE r12 + CHOICES_BASE]
            ; mov [BYTE rdx + PREVIOUS], rax
            ; mov [BYTE rdx + SAVED_CONTINUATION], rbx
            ; mov rax, [BYTE r12 + TRAIL_TOP]
            ; mov [BYTE rdx + SAVED_TRAIL_TOP], rax
            ; mov [BYTE rdx + SAVED_HEAP_TOP], r13
            ; mov [BYTE r12 + BOUNDARY], r13
        );
        self.set_alternative(alternative);
        self.save(0, saved);
    }

    fn set_alternative(&mut self, alternative: Entry) {
        self.asm.immediate(RAX, self.address_of(alternative.0));
        x64!(self.asm; mov [BYTE rdx + ALTERNATIVE], rax);
        self.facts.alternative = Some(self.position_of(alternative.0));
    }

    /// Follows the `Try` at once, so `rdx` is still the choice point's end.
    pub(super) fn save(&mut self, skip: u8, saved: Ins) {
        for (number, &source) in (skip.into()..).zip(saved.0.as_slice()) {
            let value = self.asm.read(source, RAX);
            self.asm.store(RDX, slot(number), value);
        }
    }

    pub(super) fn restore(&mut self, skip: u8, saved: Outs) {
        for (number, &target) in
            (skip.into()..).zip(saved.0.as_slice()).filter(|(_, target)| **target != DISCARD)
        {
            let home = self.asm.home(target, RAX);
            self.asm.load(home, RDX, slot(number));
            self.assign(target, home);
        }
    }

    pub(super) fn retry(&mut self, saved: Outs, alternative: Entry) {
        self.restore(0, saved);
        x64!(self.asm; mov rbx, [BYTE rdx + SAVED_CONTINUATION]);
        self.set_alternative(alternative);
    }

    pub(super) fn trust(&mut self, saved: Outs) {
        self.restore(0, saved);
        x64!(self.asm
            ; mov rbx, [BYTE rdx + SAVED_CONTINUATION]
            ; mov rax, [BYTE rdx + PREVIOUS]
            ; mov rdx, [BYTE r12 + CHOICES_BASE]
        );
        self.cut_to_rax();
    }

    /// The base of the choice stack is in `rdx`.
    fn cut_to_rax(&mut self) {
        x64!(self.asm
            ; mov [BYTE r12 + LEVEL], rax
            ; mov rax, [BYTE rdx + rax + SAVED_HEAP_TOP]
            ; mov rcx, [BYTE r12 + LINE]
            ; cmp rax, rcx
            ; cmovb rax, rcx
            ; mov [BYTE r12 + BOUNDARY], rax
        );
        self.facts.alternative = None;
    }

    pub(super) fn get_level(&mut self, target: Out, below: bool) {
        x64!(self.asm; mov rax, [BYTE r12 + LEVEL]);
        if below {
            x64!(self.asm; add rax, [BYTE r12 + CHOICES_BASE]; mov rax, [BYTE rax + PREVIOUS]);
        }
        x64!(self.asm; lea rax, [rax * 4 + 1]);
        self.assign(target.0, RAX);
    }

    pub(super) fn unless_woken(&mut self) {
        let woken = self.emulated();
        x64!(self.asm; cmp QWORD [BYTE r12 + WOKEN], 0; jne =>woken);
    }

    pub(super) fn cut(&mut self, level: In) {
        self.unless_woken();
        let has_handlers = self.emulated();
        self.asm.fetch(RCX, level.0);
        x64!(self.asm
            ; shr rcx, 2
            ; cmp rcx, [r12 + layout::CLEANUP_LEVEL as i32]
            ; jb =>has_handlers
            ; mov rax, [BYTE r12 + LEVEL]
            ; mov rdx, [BYTE r12 + CHOICES_BASE]
            ; cmp rax, rcx
            ; jbe BYTE >reached
            ; again:
            ; mov rax, [BYTE rdx + rax + PREVIOUS]
            ; cmp rax, rcx
            ; ja BYTE <again
            ; reached:
        );
        self.cut_to_rax();
    }

    pub(super) fn mark(&mut self) {
        x64!(self.asm
            ; mov rax, [BYTE r12 + BOUNDARY]
            ; mov rcx, [BYTE r12 + TRAIL_TOP]
            ; mov [r15 + layout::GUARD_BOUNDARY as i32], rax
            ; mov [r15 + layout::GUARD_TRAIL_TOP as i32], rcx
            ; mov [r15 + layout::GUARD_HEAP_TOP as i32], r13
            ; mov [BYTE r12 + BOUNDARY], r13
        );
        self.facts.guarded = true;
    }

    /// A guard that has been given a choice point finishes in the emulator, never here.
    pub(super) fn commit(&mut self) {
        self.unless_woken();
        x64!(self.asm
            ; mov rcx, [r15 + layout::GUARD_BOUNDARY as i32]
            ; mov [BYTE r12 + BOUNDARY], rcx
            ; mov rax, [BYTE r12 + TRAIL_TOP]
            ; mov rdx, [BYTE r12 + TRAIL_BASE]
            ; again:
            ; cmp rax, [r15 + layout::GUARD_TRAIL_TOP as i32]
            ; jbe BYTE >tidy
            ; cmp rcx, [rdx + rax - 16]
            ; ja BYTE >tidy
            ; sub rax, 16
            ; mov [BYTE r12 + TRAIL_TOP], rax
            ; jmp BYTE <again
            ; tidy:
        );
        self.facts.guarded = false;
    }

    pub(super) fn undo(&mut self) {
        x64!(self.asm; mov rcx, [r15 + layout::GUARD_TRAIL_TOP as i32]);
        self.asm.undo_trail();
        x64!(self.asm
            ; mov r13, [r15 + layout::GUARD_HEAP_TOP as i32]
            ; mov rax, [r15 + layout::GUARD_BOUNDARY as i32]
            ; mov [BYTE r12 + BOUNDARY], rax
        );
        self.facts.guarded = false;
    }
}
