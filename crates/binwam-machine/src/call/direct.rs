//! Calling a built-in in the middle of a binary clause, with no continuation of its own.
//!
//! The registers are then the clause's, and a guard may be open. Invariant: whatever needs more than the
//! heap first *takes the registers*: the clause is suspended, as for a woken goal, and the call goes on
//! as any other. So a built-in of any kind, or a predicate that has taken its name, still runs rightly.

use std::sync::atomic::Ordering::Relaxed;

use binwam_compiler::{DIRECT_ARITY, Instruction, Kind};
use binwam_term::Cell;

use super::{Call, Flow, Outcome};
use crate::carrier::Carrier;
use crate::emulator::after_test;
use crate::goto::Goto;
use crate::registers::Request;
use crate::{Place, Predicate};

impl Carrier {
    /// # Safety
    /// `at` must be a `CallBuiltin` that is to run next.
    #[inline(always)]
    pub unsafe fn call_builtin(&mut self, at: *const Instruction) -> Goto {
        // SAFETY: the caller's promise.
        let Instruction::CallBuiltin { arity, first, second, third, fourth, fail, callee } =
            *(unsafe { &*at })
        else {
            // SAFETY: as above.
            unsafe { std::hint::unreachable_unchecked() }
        };
        let predicate = Predicate::from_callee(callee);
        let operands: [Cell; DIRECT_ARITY] = [
            self.register(first.0.into()),
            self.register(second.0.into()),
            self.register(third.0.into()),
            self.register(fourth.0.into()),
        ];
        let builtin = predicate.linked_builtin();
        self.registers.count_inference();
        let mut call = Call::new(self, predicate.module());
        (call.origin, call.arguments, call.arity) = (at, operands.as_ptr(), arity.into());
        let Some(builtin) = builtin.or_else(|| call.link_builtin(predicate)) else {
            call.suspend_clause();
            return Goto::at(predicate.entry());
        };
        call.goto = if builtin.kind == Kind::Assigning { Goto::DIRECT } else { Goto::GUARDED };
        match (builtin.run)(&mut call) {
            Ok(flow @ (Flow::SUCCEED | Flow::FAIL))
                if call.goto.is_direct() && call.carrier.registers.requests.load(Relaxed) == 0 =>
            {
                after_test(at, flow == Flow::SUCCEED, fail)
            }
            // SAFETY: the instruction is still running.
            outcome => unsafe { call.end_unusually(at, outcome) },
        }
    }
}

impl Call<'_> {
    #[inline(always)]
    pub(crate) fn take_registers(&mut self) {
        if self.goto.is_direct() {
            self.suspend_clause();
        }
    }

    /// Before an assignment that may be for good.
    #[inline(always)]
    pub(super) fn leave_guard(&mut self) {
        if self.goto == Goto::GUARDED {
            self.suspend_clause();
        }
    }

    #[cold]
    #[inline(never)]
    fn suspend_clause(&mut self) {
        // SAFETY: a direct call's origin is its instruction, which is running.
        let Instruction::CallBuiltin { callee, .. } = *(unsafe { &*self.origin }) else {
            unreachable!("only that instruction calls directly")
        };
        // SAFETY: the next instruction starts a goal, or ends a guard.
        unsafe { self.carrier.suspend(self.origin.add(1)) };
        for position in 0..self.arity {
            self.carrier.registers()[position + 1] = self.argument_register(position);
        }
        self.arguments = self.carrier.registers.cells.get().cast::<Cell>().wrapping_add(1);
        self.carrier.live = self.arity;
        (self.origin, self.goto) = (Predicate::from_callee(callee).service(), Goto::UNDECIDED);
    }

    /// # Safety
    /// `at` must be the `CallBuiltin` that made the call.
    #[cold]
    #[inline(never)]
    unsafe fn end_unusually(&mut self, at: *const Instruction, outcome: Outcome) -> Goto {
        // SAFETY: the caller's promise.
        let Instruction::CallBuiltin { fail, callee, .. } = *(unsafe { &*at }) else {
            unreachable!("only that instruction calls directly")
        };
        let (predicate, is_direct) = (Predicate::from_callee(callee), self.goto.is_direct());
        match outcome {
            Err(error) => {
                // SAFETY: as above.
                self.carrier.raise_at(error, Some(predicate.functor()), unsafe { Place::at(at) })
            }
            Ok(flow) if is_direct => {
                if self.carrier.registers.take_request(Request::Sample) {
                    self.carrier.sample_builtin(predicate, at);
                }
                after_test(at, flow == Flow::SUCCEED, fail)
            }
            Ok(Flow::GOTO) => self.decided(),
            Ok(Flow::ERRAND) => self.run_errands(Some(predicate.functor())),
            Ok(decided) => Goto(decided.0),
        }
    }
}
