//! Choice points, backtracking, cuts and guards.

use binwam_compiler::{CONTINUATION, Entry, In, Ins, Out, Outs};
use binwam_term::{Cell, TrailEntry};

use super::{Emulator, Next};
use crate::engine::{Choice, FRAME_BYTES, Level};
use crate::registers::Guard;

impl Emulator {
    #[inline(always)]
    fn choice_at(&self, level: Level) -> *mut Choice {
        self.engine().choices.base().wrapping_byte_add(level.0).cast::<Choice>().wrapping_sub(1)
    }

    #[inline(always)]
    #[allow(clippy::mut_from_ref)]
    pub(super) fn newest_choice(&self) -> &mut Choice {
        // SAFETY: an engine always has a choice point.
        unsafe { &mut *self.choice_at(self.engine().level()) }
    }

    #[inline(always)]
    #[allow(clippy::mut_from_ref)]
    fn guard(&self) -> &mut Guard {
        // SAFETY: it is this thread's, and no two of these borrows overlap.
        unsafe { &mut *(*self.registers).guard.get() }
    }

    #[inline(always)]
    fn slot(choice: *mut Choice, number: usize) -> *mut Cell {
        choice.cast::<Cell>().wrapping_sub(1 + number)
    }

    #[inline(always)]
    pub(super) fn backtrack(&mut self) -> Next {
        let Choice { trail_top, heap_top, alternative, .. } = *self.newest_choice();
        self.engine().heap.undo_to(trail_top);
        self.top = self.engine().lower_top(heap_top, || self.carrier().ask_attention()).bytes();
        self.at = self.carrier().landing_of(alternative);
        Next::Run
    }

    #[inline(always)]
    pub(super) fn push_choice(&mut self, size: u8, saved: &Ins, alternative: Entry) -> Next {
        let previous = self.engine().level();
        let level = Level(previous.0 + usize::from(size) * 8 + FRAME_BYTES);
        if level.0 > self.engine().choices.capacity_bytes() {
            return self.slow();
        }
        let (choice, heap_top) = (self.choice_at(level), self.top());
        let (continuation, trail_top) =
            (self.get(In(CONTINUATION)), self.engine().heap.trail.used_bytes());
        let alternative = self.at.wrapping_offset(alternative.0.0.into());
        // SAFETY: the stack has room. `Save` fills the other slots before anything reads them.
        unsafe {
            choice.write(Choice { continuation, previous, trail_top, heap_top, alternative });
            saved.0.each(|number, register| {
                Emulator::slot(choice, number).write(self.get(In(register)))
            });
            self.engine().choices.set_used_bytes(level.0);
        }
        self.engine().heap.boundary = heap_top;
        self.next()
    }

    #[inline(always)]
    pub(super) fn save(&mut self, skip: u8, saved: &Ins) -> Next {
        let choice = self.choice_at(self.engine().level());
        for (number, &register) in (skip.into()..).zip(saved.0.as_slice()) {
            // SAFETY: the choice point was pushed with this many slots.
            unsafe { Emulator::slot(choice, number).write(self.get(In(register))) };
        }
        self.next()
    }

    #[inline(always)]
    fn load_slots(&mut self, skip: u8, saved: &Outs) -> *mut Choice {
        let choice = self.choice_at(self.engine().level());
        // SAFETY: the choice point was pushed with this many slots.
        unsafe {
            saved.0.each(|number, register| {
                self.set(Out(register), Emulator::slot(choice, usize::from(skip) + number).read())
            });
            self.set(Out(CONTINUATION), (*choice).continuation);
        }
        choice
    }

    #[inline(always)]
    pub(super) fn restore(&mut self, skip: u8, saved: &Outs) -> Next {
        self.load_slots(skip, saved);
        self.next()
    }

    #[inline(always)]
    pub(super) fn retry(&mut self, saved: &Outs, alternative: Entry) -> Next {
        let choice = self.load_slots(0, saved);
        // SAFETY: it is the newest choice point.
        unsafe { (*choice).alternative = self.at.wrapping_offset(alternative.0.0.into()) };
        self.next()
    }

    #[inline(always)]
    pub(super) fn trust(&mut self, saved: &Outs) -> Next {
        let choice = self.load_slots(0, saved);
        // SAFETY: it is the newest choice point.
        self.cut_to(unsafe { (*choice).previous })
    }

    #[inline(always)]
    fn cut_to(&mut self, level: Level) -> Next {
        let engine = self.engine();
        // SAFETY: the callers have the level of a choice point.
        unsafe {
            engine.heap.boundary = (*self.choice_at(level)).heap_top.max(engine.line);
            engine.choices.set_used_bytes(level.0);
        }
        self.next()
    }

    #[inline(always)]
    pub(super) fn unless_woken(&mut self, then: impl FnOnce(&mut Emulator) -> Next) -> Next {
        if self.engine().heap.woken.is_empty() { then(self) } else { self.slow() }
    }

    /// A clause's level is one that exists: only a program's own `prolog_cut_to/1` can remove it,
    /// and a continuation that `shift/1` has captured may outlive it.
    #[inline(always)]
    pub(super) fn cut(&mut self, level: In) -> Next {
        let (level, engine) = (Level::from_cell(self.get(level)), self.engine());
        if engine.cleanup_level > level || !engine.heap.woken.is_empty() {
            return self.slow();
        }
        let mut real = engine.level();
        while real > level {
            // SAFETY: it is the level of a choice point.
            real = unsafe { (*self.choice_at(real)).previous };
        }
        self.cut_to(real)
    }

    #[inline(always)]
    pub(super) fn mark(&mut self) -> Next {
        let heap = &mut self.engine().heap;
        let boundary = std::mem::replace(&mut heap.boundary, self.top());
        *self.guard() = Guard { heap_top: self.top, trail_top: heap.trail.used_bytes(), boundary };
        self.next()
    }

    #[inline(always)]
    pub(super) fn commit(&mut self) -> Next {
        let Guard { heap_top, trail_top, boundary } = *self.guard();
        let heap = &mut self.engine().heap;
        if heap_top == Guard::HAS_CHOICE || !heap.woken.is_empty() {
            return self.slow();
        }
        heap.boundary = boundary;
        // Most of what the guard trailed needed no trailing. What this leaves, a collection drops.
        let mut used = heap.trail.used_bytes();
        // SAFETY: the entries are in use, and the trail only gets shorter.
        unsafe {
            while used > trail_top && (*heap.trail.base().byte_add(used).sub(1)).address >= boundary
            {
                used -= size_of::<TrailEntry>();
            }
            heap.trail.set_used_bytes(used);
        }
        self.next()
    }

    #[inline(always)]
    pub(super) fn undo(&mut self) -> Next {
        let Guard { heap_top, trail_top, boundary } = *self.guard();
        if heap_top == Guard::HAS_CHOICE {
            return Next::Backtrack;
        }
        let heap = &mut self.engine().heap;
        heap.undo_to(trail_top);
        heap.boundary = boundary;
        self.top = heap_top;
        self.next()
    }
}
