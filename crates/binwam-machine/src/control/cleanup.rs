//! Cleanup handlers, and cuts, which are what mostly sets them off.
//!
//! A handler lives in a choice point, and runs when that goes: by failure, by a cut, by an
//! exception, or because its goal has succeeded with no choice left. These choice points are
//! chained from the engine's `cleanup_level`, so an ordinary cut pays one comparison.

use binwam_term::{Cell, StoredTerm, atoms};

use super::exceptions::{DISCARDED, RETHROW};
use crate::carrier::Carrier;
use crate::engine::{Engine, Level};
use crate::goto::Goto;
use crate::{Call, Flow, Outcome, Portable, Step};

/// Its cells are the catcher, the handler, and the level of the previous such choice point.
static CLEANUP: Step = Step::new(|call| {
    let [catcher, handler, previous] = call.arguments();
    call.carrier.task.engine.cleanup_level = Level::from_cell(previous);
    let goal = call.carrier.task.engine.handler_goal(catcher, handler, atoms::FAIL);
    let goal = call.structure(atoms::COMMA, &[goal, atoms::FAIL]);
    call.solve(goal)
});

/// After the setup. Its cells are the module, the goal, the catcher and the handler.
pub(super) static SET_UP: Step = Step::new(|call| {
    let [module, goal, catcher, handler] = call.arguments();
    call.block_signals(false);
    call.functor_of(call.strip_module(module, handler).1)?;
    let handler = call.structure(atoms::COLON, &[module, handler]);
    call.push_choice(
        &CLEANUP,
        &[catcher, handler, call.carrier.task.engine.cleanup_level.to_cell()],
    );
    call.carrier.task.engine.cleanup_level = call.carrier.task.engine.level();
    call.push_continuation(&EXITED, &[call.carrier.task.engine.level().to_cell()]);
    call.solve_in(module, goal)
});

pub(super) static EXITED: Step = Step::new(|call| {
    let (level, engine) = (Level::from_cell(call.arg(0)), &mut call.carrier.task.engine);
    if level != engine.level() || level != engine.cleanup_level {
        return Ok(Flow::SUCCEED);
    }
    let [catcher, handler] = engine.remove_handler();
    if engine.heap.resolve(catcher).1 != catcher || !catcher.is_reference() {
        let goal = engine.handler_goal(catcher, handler, atoms::EXIT);
        return call.solve(goal);
    }
    // The same as that goal, for a catcher that is a plain variable.
    let level = engine.level();
    call.block_signals(true);
    call.push_choice(&UNBLOCK, &[atoms::TRUE]);
    call.push_continuation(&UNBLOCK, &[atoms::TRUE]);
    call.push_continuation(&CUT_FURTHER, &[level.to_cell()]);
    call.bind(catcher, atoms::EXIT);
    call.solve_in(atoms::SYSTEM, handler)
});

pub(super) static UNBLOCK: Step = Step::new(|call| {
    call.block_signals(false);
    Ok(call.arg(0).eq(&atoms::TRUE).into())
});

impl Engine {
    /// `(sig_atomic((Catcher = Reason, Handler)) -> true ; true)`
    fn handler_goal(&mut self, catcher: Cell, handler: Cell, reason: Cell) -> Cell {
        let heap = &mut self.heap;
        let matched = heap.structure(atoms::EQUALS, &[catcher, reason]);
        let handled = heap.structure(atoms::COMMA, &[matched, handler]);
        let atomic = heap.structure(atoms::SIGNAL, &[handled]);
        let once = heap.structure(atoms::ARROW, &[atomic, atoms::TRUE]);
        let ignored = heap.structure(atoms::SEMICOLON, &[once, atoms::TRUE]);
        heap.structure(atoms::COLON, &[atoms::SYSTEM, ignored])
    }

    /// Cuts the newest handler's choice point away, and gives the goal that runs the handler.
    fn pop_handler(&mut self, reason: Cell) -> Cell {
        let [catcher, handler] = self.remove_handler();
        self.handler_goal(catcher, handler, reason)
    }

    /// Cuts the newest handler's choice point away, and gives its catcher and its goal.
    fn remove_handler(&mut self) -> [Cell; 2] {
        let level = self.cleanup_level;
        let &mut [previous, handler, catcher, _] = self.saved_cells(level) else {
            unreachable!("a handler has three slots")
        };
        self.cleanup_level = Level::from_cell(previous);
        let below = self.choice(level).previous;
        self.cut_to(below);
        [catcher, handler]
    }

    /// As `soft_cut`, for a real level that a program may have made up.
    pub fn soft_cut_checked(&mut self, level: Level) {
        if level != Level::BASE && !self.has_choice(level, &CLEANUP) {
            self.soft_cut(level);
        }
    }

    pub fn soft_cut(&mut self, level: Level) {
        if level == self.level() {
            let below = self.choice(level).previous;
            self.cut_to(below);
        } else {
            self.choice(level).alternative = DISCARDED.alternative();
        }
    }

    /// Takes note of the newest choice point, if it is a handler's. Tells whether it fits the chain.
    pub(crate) fn chain_handler(&mut self) -> bool {
        let level = self.level();
        !self.has_choice(level, &CLEANUP)
            || self.previous_handler(level) == std::mem::replace(&mut self.cleanup_level, level)
    }

    /// The level of the handler that is next older than the one at `level`.
    pub(crate) fn previous_handler(&mut self, level: Level) -> Level {
        Level::from_cell(self.saved_cells(level)[0])
    }
}

/// Goes on with a cut after a handler. Its cell is the level.
pub(super) static CUT_FURTHER: Step = Step::new(|call| call.cut_to(call.arg(0)));

impl Carrier {
    /// Cuts to a real level, and succeeds once the handlers that this sets off have run.
    #[inline]
    pub fn cut(&mut self, level: Level) -> Goto {
        if self.task.engine.cleanup_level > level {
            let goal = self.task.engine.pop_handler(atoms::CUT);
            self.push_continuation(&CUT_FURTHER, &[level.to_cell()]);
            self.push_goal(atoms::SYSTEM, goal);
        } else {
            self.task.engine.cut_to(level);
        }
        Goto::SUCCEED
    }

    /// Goes back to the newest handler and runs it, ignoring any exception of its own; then goes
    /// on unwinding to `target`.
    pub(super) fn clean_up_for_exception(&mut self, ball: &StoredTerm, target: Level) -> Goto {
        let (heap, level) = (&self.task.engine.heap, self.task.engine.cleanup_level);
        let is_its_exit =
            |(frame, head)| head == EXITED.head(1) && heap.at(frame + 1) == level.to_cell();
        let is_inside = heap.frames(self.register(0)).any(is_its_exit);
        let reason = if is_inside { atoms::EXCEPTION } else { atoms::EXTERNAL_EXCEPTION };
        self.task.engine.cut_to(level);
        self.registers()[0] = self.task.engine.restore().continuation;
        let ball = ball.load(self.task.engine.heap.checked());
        let reason = self.task.engine.heap.structure(reason, &[ball]);
        let (goal, anything) =
            (self.task.engine.pop_handler(reason), self.task.engine.heap.new_var());
        let goal = self.task.engine.heap.structure(atoms::CATCH, &[goal, anything, atoms::TRUE]);
        self.push_continuation(&RETHROW, &[ball, target.to_cell()]);
        self.push_goal(atoms::SYSTEM, goal);
        Goto::SUCCEED
    }
}

/// Solves a goal once with signals held back, which stay so if it succeeds.
fn solve_without_signals(call: &mut Call, goal: Cell) -> Outcome {
    let level = call.carrier.task.engine.level();
    call.block_signals(true);
    call.push_choice(&UNBLOCK, &[atoms::FALSE]);
    call.push_continuation(&CUT_FURTHER, &[level.to_cell()]);
    call.solve(goal)
}

fn set_up(call: &mut Call, [setup, goal, catcher, handler]: [Cell; 4]) -> Outcome {
    call.push_continuation(&SET_UP, &[call.module(), goal, catcher, handler]);
    if setup == atoms::TRUE {
        call.block_signals(true);
        return Ok(Flow::SUCCEED);
    }
    solve_without_signals(call, setup)
}

pub(super) static STEPS: [Portable; 2] =
    [Portable::Named(&CLEANUP, "cleanup", "ttn"), Portable::Named(&EXITED, "exit_cleanup", "l")];

crate::builtins! {
    /// setup_call_cleanup(:Setup, :Goal, :Cleanup): calls Setup once, then Goal, and Cleanup as soon as Goal is done with, however that comes about.
    "setup_call_cleanup"/3 => fn setup_call_cleanup(call) {
        let ([setup, goal, handler], anything) = (call.arguments(), call.new_var());
        set_up(call, [setup, goal, anything, handler])
    }

    /// setup_call_catcher_cleanup(:Setup, :Goal, ?Catcher, :Cleanup): as setup_call_cleanup/3, if Catcher unifies with the reason: exit, fail, !, exception(Ball) or external_exception(Ball).
    "setup_call_catcher_cleanup"/4 => fn setup_call_catcher_cleanup(call) {
        set_up(call, call.arguments())
    }

    /// call_cleanup(:Goal, :Cleanup): setup_call_cleanup/3 with nothing to set up.
    "call_cleanup"/2 => fn call_cleanup(call) {
        let ([goal, handler], anything) = (call.arguments(), call.new_var());
        set_up(call, [atoms::TRUE, goal, anything, handler])
    }

    /// '$reclaim'(+Engine): runs the cleanup handlers of an engine that nothing reaches any more.
    "$reclaim"/1 => fn reclaim(call) {
        call.reclaim_engine(call.arg(0))
    }

    /// sig_atomic(:Goal): calls Goal once; signals wait until it is done.
    "sig_atomic"/1 => fn sig_atomic(call) {
        call.push_continuation(&UNBLOCK, &[atoms::TRUE]);
        solve_without_signals(call, call.arg(0))
    }
}
