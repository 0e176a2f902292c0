//! What happens when the heap-limit test stops an engine: woken goals, signals, collections, limits.

use std::sync::atomic::Ordering::SeqCst;

use binwam_compiler::Instruction;
use binwam_term::{Cell, atoms};

use crate::carrier::Carrier;
use crate::engine::Backtracking;
use crate::goto::Goto;
use crate::registers::Request;
use crate::{Collection, Error, Place, Predicate};

impl Carrier {
    /// Deals with whatever lowered the limit, before a call of `callee` or before a return. Gives
    /// the way on, which is the call or the return unless other goals must run first. `at` is the
    /// instruction that calls or returns, or null after Rust code.
    #[cold]
    #[inline(never)]
    pub fn safepoint(&mut self, at: *const Instruction, callee: Option<&Predicate>) -> Goto {
        if self.registers.take_request(Request::Sample) {
            // SAFETY: the instruction was running just now.
            unsafe { self.sample(at) };
        }
        self.live = callee.map_or(0, Predicate::arity);
        let mut interrupted = false;
        // Woken variables are not roots, so they become goals before anything is collected.
        if let Some(goal) = self.task.engine.woken_goal() {
            self.interject(goal, callee, &mut interrupted);
        }
        let is_signalled = self.registers.requests.load(SeqCst) & Request::Signal as u32 != 0;
        // SAFETY: the instruction was running just now, and nothing has been collected since.
        let running = if is_signalled { unsafe { self.running(at) } } else { None };
        let mut doomed = Vec::new();
        let outcome = self.attend(&mut doomed);
        let overrun = self.check_budget(&mut doomed);
        // An exception would discard the goals that are pushed here, so those that can wait do.
        let alarm = if outcome.is_ok() { self.alarm_goal() } else { atoms::TRUE };
        let is_calm = outcome.is_ok() && alarm == atoms::TRUE;
        let signal = if is_calm { self.signal_goal() } else { atoms::TRUE };
        if signal != atoms::TRUE {
            self.task.debugger.interrupted = running.or(callee.map(Place::of));
        }
        let undo = if is_calm { self.backtracking_goal() } else { atoms::TRUE };
        let goals = [self.stopping_goal(doomed), signal, undo, alarm];
        for goal in goals.into_iter().filter(|&goal| goal != atoms::TRUE) {
            self.interject(goal, callee, &mut interrupted);
        }
        self.task.engine.keep_margin();
        if let Some(goto) = overrun.and_then(|overrun| self.give_up(overrun)) {
            return goto;
        }
        match (outcome, callee) {
            (Err(error), _) => {
                self.raise_at(error, callee.map(Predicate::functor), callee.map(Place::of))
            }
            (Ok(()), Some(callee)) if !interrupted => Goto::at(callee.entry()),
            (Ok(()), _) => {
                let code = self.task.engine.heap.at(self.register(0).address()).code();
                Goto::at(self.landing_of(std::ptr::with_exposed_provenance(code)))
            }
        }
    }

    /// Makes `goal` the next thing to run, with the interrupted call saved behind it.
    fn interject(&mut self, goal: Cell, callee: Option<&Predicate>, interrupted: &mut bool) {
        if let Some(callee) = callee.filter(|_| !*interrupted) {
            let call = self.goal_in_registers(callee);
            self.push_goal(callee.module(), call);
        }
        (self.live, *interrupted) = (0, true);
        self.push_goal(atoms::SYSTEM, goal);
    }

    fn attend(&mut self, doomed: &mut Vec<binwam_term::PinnedTerm>) -> Result<(), Error> {
        let world = &self.shared().world;
        let others = Request::Collection as u32 | Request::Settings as u32;
        let requests = self.registers.requests.load(SeqCst) & others;
        let mut collected_symbols = false;
        if requests != 0 {
            if self.registers.requests.fetch_and(!others, SeqCst) & Request::Settings as u32 != 0 {
                self.take_settings();
            }
            if world.is_stopping() {
                self.parked(|| {});
            }
            collected_symbols = self.settings.collect_symbols && world.wanted.swap(false, SeqCst);
            if collected_symbols {
                self.collect_symbols(doomed);
            }
        }
        if self.settings.stress != 0 {
            self.stress(doomed);
        }
        let mut outcome = Ok(());
        if self.task.engine.heap.cells.used_bytes() >= self.task.engine.limit {
            outcome = self.make_room(doomed);
        } else if collected_symbols && self.runtime.symbols.bytes() > self.settings.memory_limit / 2
        {
            outcome = self.allow_bytes(0);
        }
        self.arm();
        outcome
    }

    fn stress(&mut self, doomed: &mut Vec<binwam_term::PinnedTerm>) {
        self.safepoints += 1;
        if self.safepoints.is_multiple_of(self.settings.stress) {
            // A symbol collection includes a major one, so it must not come between every two
            // minor ones, or they would never see an old generation age.
            match self.safepoints / self.settings.stress % 4 {
                0 if self.settings.collect_symbols => _ = self.collect_symbols(doomed),
                2 => self.collect_heap(Collection::Major),
                _ => self.collect_heap(Collection::Minor),
            }
            self.mind_limits();
        }
    }

    /// The goal that runs the oldest pending signal, or `true`.
    fn signal_goal(&mut self) -> Cell {
        let is_due = self.registers.take_request(Request::Signal) && self.task.signals_blocked == 0;
        if is_due { self.task.take_signal() } else { atoms::TRUE }
    }

    fn backtracking_goal(&mut self) -> Cell {
        if self.task.engine.backtracking != Backtracking::Noticed {
            return atoms::TRUE;
        }
        self.task.engine.backtracking = Backtracking::Unwatched;
        self.runtime.symbols.atom("$backtracked")
    }

    fn alarm_goal(&mut self) -> Cell {
        if self.registers.inferences() < self.task.inference_alarm {
            return atoms::TRUE;
        }
        self.task.inference_alarm = u64::MAX;
        self.runtime.symbols.atom("$inference_limit")
    }
}
