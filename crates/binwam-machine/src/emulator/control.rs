//! Calls and returns, and the ways into Rust code and back.

use std::sync::atomic::Ordering::Relaxed;

use binwam_compiler::{
    CONTINUATION, Callee, Captured, Entry, HEAP_MARGIN, In, Instruction, Out, Outs,
};
use binwam_term::{Cell, atoms};

use super::{Emulator, Next};
use crate::carrier::Carrier;
use crate::engine::{Choice, FRAME_BYTES, Level};
use crate::goto::Goto;
use crate::{Predicate, Step};

impl Emulator {
    #[inline(always)]
    pub(super) fn execute(&mut self, callee: Callee) -> Next {
        let predicate = Predicate::from_callee(callee);
        // SAFETY: the carrier holds the registers.
        let inferences = unsafe { &(*self.registers).inferences };
        inferences.store(inferences.load(Relaxed) + 1, Relaxed);
        if self.is_at_limit() {
            let at = self.at;
            return self.hand_over(|carrier| carrier.safepoint(at, Some(predicate)));
        }
        self.at = predicate.entry();
        Next::Run
    }

    #[inline(always)]
    pub(super) fn proceed(&mut self, at: *const Instruction) -> Next {
        if self.is_at_limit() {
            return self.hand_over(|carrier| carrier.safepoint(at, None));
        }
        let code = self.load(self.get(In(CONTINUATION)).address()).code();
        self.at = self.carrier().landing_of(std::ptr::with_exposed_provenance(code));
        Next::Run
    }

    /// Counts a visit to an entry point, and runs its machine code if it has any.
    #[inline(always)]
    pub(super) fn land(&mut self) -> Next {
        let landing = self.at;
        // SAFETY: it is a `Landing`, being run.
        let Some(address) = (unsafe { self.carrier().machine_code_at(landing) }) else {
            return self.next();
        };
        // SAFETY: the machine is in the state that the entry point expects.
        self.hand_over(|carrier| unsafe { carrier.run_machine_code(address) })
    }

    /// Goes on after Rust code, which may have woken variables or used up the heap's margin.
    #[inline(always)]
    pub(super) fn follow(&mut self, goto: Goto) -> Next {
        if goto == Goto::FAIL {
            return Next::Backtrack;
        }
        if !self.engine().heap.woken.is_empty() {
            self.carrier().ask_attention();
        }
        if goto == Goto::SUCCEED {
            return self.proceed(std::ptr::null());
        }
        self.at = std::ptr::with_exposed_provenance(goto.0);
        if self.top + HEAP_MARGIN * 8 > self.engine().heap.cells.capacity_bytes() {
            self.outside(|carrier| carrier.task.engine.keep_margin());
        }
        Next::Run
    }

    #[inline(always)]
    fn continuation_head(&self, code: Entry, arity: u8) -> Cell {
        let code = self.at.wrapping_offset(code.0.0.into()).expose_provenance();
        // SAFETY: the compiler made that entry point for this frame.
        unsafe { Cell::continuation(code, arity) }
    }

    #[inline(always)]
    pub(super) fn put_continuation(&mut self, captured: &Captured, code: Entry) -> Next {
        let (frame, (values, fresh)) = (self.top(), captured.split());
        let arity = values.len() + fresh.len() + 1;
        self.store(frame, self.continuation_head(code, arity as u8));
        self.store(frame + arity, self.get(In(CONTINUATION)));
        captured.registers.each_of(values.len(), |position, register| {
            self.store(frame + 1 + position, self.get(In(register)))
        });
        self.top += (1 + values.len()) * 8;
        let mut rest = fresh;
        while let [register, others @ ..] = rest {
            self.set(Out(*register), self.here());
            self.push_singly(self.here());
            rest = others;
        }
        self.top += 8;
        self.put(Out(CONTINUATION), Cell::reference(frame))
    }

    #[inline(always)]
    pub(super) fn begin_continuation(&mut self, arity: u8, code: Entry) -> Next {
        self.push_cell(self.continuation_head(code, arity))
    }

    #[inline(always)]
    pub(super) fn end_continuation(&mut self, arity: u8) -> Next {
        let frame = self.above_top((usize::from(arity) * 8).wrapping_neg());
        self.push(self.get(In(CONTINUATION)));
        self.put(Out(CONTINUATION), Cell::reference(frame))
    }

    /// The last cell of a continuation always refers to the next, and is never overlapped by it.
    #[inline(always)]
    pub(super) fn resume(&mut self, arity: u8, targets: &Outs) -> Next {
        let frame = self.get(In(CONTINUATION)).address();
        self.set(Out(CONTINUATION), self.load(frame + arity.into()));
        targets
            .0
            .each(|position, register| self.set(Out(register), self.load(frame + 1 + position)));
        self.next()
    }

    #[inline(always)]
    pub(super) fn service(&mut self) -> Next {
        // SAFETY: the instruction is a predicate's.
        let predicate = unsafe { Predicate::containing(self.at) };
        self.hand_over(|carrier| carrier.serve(predicate))
    }

    #[inline(always)]
    pub(super) fn call_builtin(&mut self) -> Next {
        let at = self.at;
        // SAFETY: it is the instruction being run.
        self.hand_over(|carrier| unsafe { carrier.call_builtin_apart(at) })
    }

    #[inline(always)]
    pub(super) fn resume_step(&mut self) -> Next {
        let at = self.at;
        // SAFETY: it is the instruction being run.
        self.hand_over(|carrier| unsafe { carrier.resume_step(at) })
    }

    #[inline(always)]
    pub(super) fn retry_step(&mut self) -> Next {
        let at = self.at;
        // SAFETY: it is the instruction being run.
        self.hand_over(|carrier| unsafe { carrier.retry_step_apart(at) })
    }
}

impl Carrier {
    /// # Safety
    /// `at` must be the `ResumeStep` of the continuation in X0.
    #[inline(always)]
    pub unsafe fn resume_step(&mut self, at: *const Instruction) -> Goto {
        if let Some(goto) = self.answer_at(at) {
            return goto;
        }
        // SAFETY: the caller's promise, by which X0 refers to a whole continuation. It has fewer
        // cells than there are registers. Volatile reads keep this short loop from being vectorized.
        unsafe {
            let frame =
                self.task.engine.heap.cells.base().byte_add(self.register(0).address().bytes());
            let (registers, arity) = (self.registers().as_mut_ptr(), (*frame).arity());
            *registers = *frame.add(arity);
            for position in 1..arity {
                *registers.add(position) = frame.add(position).read_volatile();
            }
            self.live = arity - 1;
            self.run_step(Step::resumed_at(at), at)
        }
    }

    /// # Safety
    /// `at` must be the `RetryStep` of the newest choice point, which has been backtracked to.
    #[inline(always)]
    pub unsafe fn retry_step(&mut self, at: *const Instruction) -> Goto {
        // SAFETY: the caller's promise.
        let Some(step) = (unsafe { Step::containing(at) }) else {
            unreachable!("only steps have these instructions")
        };
        let (level, engine) = (self.task.engine.level(), &mut *self.task.engine);
        // SAFETY: an engine always has a choice point, whose slots lie between its level and the one
        // below, and are fewer than the registers, which are this thread's. Volatile reads keep the
        // short loop from being vectorized.
        unsafe {
            let choice = engine.choices.base().byte_add(level.0 - FRAME_BYTES);
            let (registers, below) =
                (self.registers.cells.get().cast::<Cell>(), (*choice.cast::<Choice>()).previous);
            self.live = (level.0 - FRAME_BYTES - below.0) / 8;
            for position in 0..self.live + 1 {
                *registers.add(position) = choice.sub(position).read_volatile();
            }
            if !step.keeps_choice {
                engine.cut_to(below.max(Level::BASE));
            }
        }
        self.registers.count_inference();
        self.run_step(step, at)
    }

    /// Keeps that code out of the emulator's loop.
    #[inline(never)]
    unsafe fn call_builtin_apart(&mut self, at: *const Instruction) -> Goto {
        // SAFETY: the caller's promise.
        unsafe { self.call_builtin(at) }
    }

    /// Keeps that code out of the emulator's loop.
    #[inline(never)]
    unsafe fn retry_step_apart(&mut self, at: *const Instruction) -> Goto {
        // SAFETY: the caller's promise.
        unsafe { self.retry_step(at) }
    }

    #[inline(always)]
    fn run_step(&mut self, step: &Step, at: *const Instruction) -> Goto {
        self.service(atoms::USER, None, |call| {
            call.origin = at;
            (step.run)(call)
        })
    }
}
