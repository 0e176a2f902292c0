//! Creating engines, and passing control and terms between them.
//!
//! Asking an engine makes it the machine's current one, with the asker hanging from it; answering
//! undoes that. No Rust call nests, so the chain may be any length.

use std::sync::Arc;
use std::sync::atomic::Ordering::{Relaxed, SeqCst};
use std::time::{Duration, Instant};

use binwam_compiler::Instruction;
use binwam_term::{Area, Attributes, Cell, PinnedTerm, RawHeap, StoredTerm, atoms};

use hashbrown::HashSet;

use super::handle::Taken;
use super::{Engine, EngineHandle, EngineState, Level, Next};
use crate::carrier::Carrier;
use crate::goto::Goto;
use crate::{Call, Error, Exit, Flow, Outcome, Portable, Step};

/// How long a thread sleeps before it looks again at an engine that another thread runs.
const TURN_WAIT: Duration = Duration::from_micros(50);

/// How an asker takes an engine's answer.
#[derive(Clone, Copy, PartialEq, Eq, Debug)]
pub enum Reply {
    /// As `the(Answer)`, or `no`.
    Wrapped,
    /// As it is; failure if there is none.
    Bare,
    /// Not at all: the engine is being stopped, and only runs its cleanup handlers.
    Stopping,
}

/// The end of every engine's continuation. It holds the answer pattern.
static ANSWER: Step = Step::new(|call| {
    let pattern = call.argument_register(0);
    call.go(|carrier| carrier.give_answer(pattern))
});

/// The alternative of every engine's first choice point.
pub(super) static EXHAUSTED: Step = Step::new(|call| call.go(|carrier| carrier.finish(None).0));

pub(crate) static STEPS: [Portable; 1] = [Portable::Named(&ANSWER, "answer", "*")];

impl Carrier {
    #[inline(always)]
    fn give_answer(&mut self, pattern: Cell) -> Goto {
        if self.task.engine.caller.is_none() {
            return self.leave_with(Exit::Succeeded);
        }
        self.answer(pattern, Next::Backtrack).into()
    }

    /// Does what the step at the end of a continuation would, without the cost of a call. Nothing if
    /// the instruction belongs to another step.
    #[inline(always)]
    pub(crate) fn answer_at(&mut self, at: *const Instruction) -> Option<Goto> {
        if !ANSWER.resumes_at(at) {
            return None;
        }
        let frame = std::mem::replace(&mut self.registers()[0], atoms::NIL);
        self.live = 0;
        Some(self.give_answer(Cell::reference(frame.address() + 1)))
    }

    /// Readies the root engine for a new goal.
    pub fn start_root(&mut self) {
        self.registers()[0] =
            self.task.engine.heap.headed(ANSWER.head(1), &[atoms::NIL, atoms::NIL]);
        self.live = 0;
        self.arm();
    }

    /// After a goal has ended, perhaps by halting inside other engines: finishes those, and
    /// empties the root engine.
    pub fn abandon_chain(&mut self) {
        while let Some((ended, _)) = self.switch_to_caller() {
            self.dispose(ended);
        }
        let engine = &mut self.task.engine;
        engine.cleanup_level = Level::default();
        engine.cut_to(Level::BASE);
        engine.restore();
        engine.heap.drop_undone_wakes();
        if let Some(extras) = &mut engine.extras {
            extras.bags.truncate(0);
            (extras.attachment, extras.inference_limit) = (None, None);
        }
        self.task.inference_alarm = u64::MAX;
        self.task.waker.give_up_places();
        (self.registers()[0], self.live, self.task.signals_blocked) = (atoms::NIL, 0, 0);
    }

    /// Makes the asker current, with the term that awaits the reply in X1. Gives the engine that
    /// was current.
    #[inline]
    fn switch_to_caller(&mut self) -> Option<(Box<Engine>, Reply)> {
        let mut caller = self.task.engine.caller.take()?;
        self.load_saved_pair(&mut caller);
        let Next::Receive(reply) = caller.next else { unreachable!("a caller waits for a reply") };
        caller.has_run = true;
        let callee = std::mem::replace(&mut self.task.engine, caller);
        self.arm();
        Some((callee, reply))
    }

    /// Cell by cell: they were stored so, and one wide load of both would stall.
    #[inline(always)]
    fn load_saved_pair(&mut self, engine: &mut Engine) {
        self.registers()[0] = std::mem::replace(&mut engine.saved[0], atoms::NIL);
        std::sync::atomic::compiler_fence(std::sync::atomic::Ordering::SeqCst);
        self.registers()[1] = std::mem::replace(&mut engine.saved[1], atoms::NIL);
    }

    #[inline]
    pub(crate) fn put_back(&self, engine: Box<Engine>) {
        // SAFETY: an engine that has been taken marks its own handle, so the object is alive.
        unsafe { &*engine.home }.put(Some(engine));
    }

    fn dispose(&mut self, mut engine: Box<Engine>) {
        self.runtime.symbols.note_release(engine.accounted);
        engine.release(&self.runtime.statistics);
        // SAFETY: as in `put_back`.
        unsafe { &*engine.home }.put(None);
        self.spare_engine = engine.into_spare();
    }

    /// Hands a term to the asker, and suspends the current engine.
    #[inline(always)]
    fn answer(&mut self, term: Cell, next: Next) -> bool {
        (self.task.engine.saved[0], self.task.engine.next) = (self.register(0), next);
        let Some((mut callee, reply)) = self.switch_to_caller() else { return false };
        let mut awaiting = self.register(1);
        let heap = &mut self.task.engine.heap;
        let mut copy = callee.heap.follow(term);
        if copy.is_reference() {
            copy = copy_apart(&mut callee.heap, copy, &mut heap.cells);
        }
        match reply {
            Reply::Stopping => {
                std::hint::cold_path();
                self.dispose(callee);
                return true;
            }
            Reply::Wrapped => match heap.resolve(awaiting) {
                (wrapper, functor) if functor == atoms::THE.functor(1) => {
                    awaiting = Cell::reference(wrapper.address() + 1)
                }
                _ => copy = heap.structure(atoms::THE, &[copy]),
            },
            Reply::Bare => {}
        }
        let unified = heap.unify(awaiting, copy);
        self.put_back(callee);
        unified
    }

    /// Ends the current engine, which has no more answers or has left an exception uncaught.
    /// Gives the asker's next move, and the exception if that is to raise it.
    pub fn finish(&mut self, ball: Option<StoredTerm>) -> (Goto, Option<StoredTerm>) {
        let Some((ended, reply)) = self.switch_to_caller() else {
            let exit = ball.map_or(Exit::Failed, |ball| {
                Exit::Raised(PinnedTerm::pin(ball, &self.runtime.symbols))
            });
            return (self.leave_with(exit), None);
        };
        self.dispose(ended);
        let awaiting = self.register(1);
        match reply {
            Reply::Stopping => (Goto::SUCCEED, None),
            Reply::Bare => (Goto::FAIL, ball),
            Reply::Wrapped if ball.is_some() => (Goto::FAIL, ball),
            Reply::Wrapped => (self.task.engine.heap.unify(awaiting, atoms::NO).into(), None),
        }
    }

    /// Makes `callee` current, with its saved registers loaded.
    #[inline]
    fn switch_to(&mut self, mut callee: Box<Engine>, reply: Reply, awaiting: Cell) {
        (self.task.engine.saved, self.task.engine.next) =
            ([self.register(0), awaiting], Next::Receive(reply));
        self.load_saved_pair(&mut callee);
        callee.has_run = true;
        let caller = std::mem::replace(&mut self.task.engine, callee);
        // A suspended engine has no caller, so there is nothing to drop.
        std::mem::forget(self.task.engine.caller.replace(caller));
        self.arm();
    }
}

/// Operations on engines. Those that find the engine running in another thread wait their turn,
/// and then run the calling built-in again from its start.
impl<'m> Call<'m> {
    #[inline(always)]
    pub(crate) fn engine_handle(&self, handle: Cell) -> Result<&'m EngineHandle, Error> {
        if handle.is_engine()
            && let Some(object) = self.symbols.any_object(handle)
        {
            // SAFETY: the table marks no other object's handle so.
            return Ok(unsafe { &*Arc::as_ptr(object).cast() });
        }
        Err(self.expected("engine", handle))
    }

    /// The handle of a finished engine, for a new, cloned or restored one to take over.
    pub fn new_engine_handle(&self) -> Cell {
        self.symbols.new_handle(Arc::new(EngineHandle::finished()))
    }

    /// Runs `work` on the suspended engine, or on nothing if it is finished.
    #[inline(always)]
    pub(super) fn with_engine(
        &mut self,
        handle: Cell,
        action: &'static str,
        claim_finished: bool,
        work: impl FnOnce(&mut Self, Option<Box<Engine>>) -> Outcome,
    ) -> Outcome {
        let engine = match self.engine_handle(handle)?.take(self.waker(), claim_finished) {
            Taken::Engine(engine) => Some(engine),
            Taken::Finished => None,
            Taken::RunningHere => return Err(Error::Permission(action, "engine", handle)),
            Taken::RunningElsewhere => {
                return self.wait_and_repeat(Some(Instant::now() + TURN_WAIT));
            }
        };
        work(self, engine)
    }

    /// The engine's first continuation, with its goal inside, for `load` to copy. A goal that can
    /// never run is refused at once.
    fn pattern_and_goal(&mut self, pattern: Cell, goal: Cell) -> Result<Cell, Error> {
        let (pattern, goal, module) = (self.admit(pattern), self.admit(goal), self.module());
        let (module, goal) = self.heap().strip_module(module, goal);
        self.functor_of(goal)?;
        self.check_memory()?;
        let goal = self.heap().headed(atoms::QUALIFIED, &[module, goal]);
        Ok(self.heap().headed(ANSWER.head(2), &[pattern, goal, atoms::NIL]))
    }

    fn load(&mut self, home: &EngineHandle, handle: Cell, start: Cell, stack_limit: Option<usize>) {
        let mut engine = self.carrier.spare_engine.take().map_or_else(Engine::new, Engine::renew);
        // The goal stays in the continuation only until the engine starts.
        let start = self.heap().copy_to(start, &mut engine.heap.cells, Attributes::Keep);
        engine.saved = [start, engine.heap.term_at(start.address() + 2)];
        engine.heap.set(start.address() + 2, atoms::NIL);
        engine.keep_margin();
        if stack_limit.is_some() {
            engine.extras().stack_limit = stack_limit;
        }
        self.settle_in(engine, home, handle);
    }

    /// Gives a new engine its handle, and counts it.
    #[inline]
    pub(crate) fn settle_in(&self, mut engine: Box<Engine>, home: &EngineHandle, handle: Cell) {
        (engine.home, engine.handle) = (home, handle);
        if let Some(budget) = self.carrier.task.limited_budget() {
            engine.extras().budget = Some(budget.clone());
        }
        self.runtime.statistics.engines.fetch_add(1, Relaxed);
        let bytes = engine.account(&self.runtime.statistics);
        self.symbols.note_growth(bytes);
        home.put(Some(engine));
    }

    /// A new engine whose answers are the instances of `pattern` that solve `goal`.
    pub fn new_engine(
        &mut self,
        pattern: Cell,
        goal: Cell,
        stack_limit: Option<usize>,
    ) -> Result<Cell, Error> {
        let start = self.pattern_and_goal(pattern, goal)?;
        let handle = self.new_engine_handle();
        self.load(self.engine_handle(handle)?, handle, start, stack_limit);
        Ok(handle)
    }

    /// Gives an engine a new goal, whatever its state.
    pub fn load_engine(&mut self, handle: Cell, pattern: Cell, goal: Cell) -> Outcome {
        let (home, start) = (self.engine_handle(handle)?, self.pattern_and_goal(pattern, goal)?);
        self.with_engine(handle, "load", true, |call, old| {
            let stack_limit = old.as_ref().and_then(|old| old.extras.as_ref()?.stack_limit);
            match old {
                Some(old) if old.cleanup_level != Level::default() => {
                    call.push_repeat();
                    return call.unwind_engine(old);
                }
                Some(mut old) => old.release(&call.runtime.statistics),
                None => {}
            }
            call.load(home, handle, start, stack_limit);
            Ok(Flow::SUCCEED)
        })
    }

    /// Runs an engine until its next answer, and unifies that with the argument at this position.
    #[inline(always)]
    pub fn ask_engine(&mut self, handle: Cell, reply: Reply, answer: usize) -> Outcome {
        let answer = self.argument_register(answer);
        self.with_engine(
            handle,
            "ask",
            false,
            #[inline(always)]
            |call, engine| match engine {
                Some(engine) => call.resume(engine, reply, answer),
                None => call.reply_of_finished(reply, answer),
            },
        )
    }

    #[cold]
    fn reply_of_finished(&mut self, reply: Reply, answer: Cell) -> Outcome {
        Ok((reply == Reply::Wrapped && self.unified(answer, atoms::NO)).into())
    }

    /// Posts an argument to an engine and asks it, with no other thread's turn in between.
    pub fn post_and_ask(
        &mut self,
        handle: Cell,
        term: usize,
        reply: Reply,
        answer: usize,
    ) -> Outcome {
        let (term, answer) = (self.argument_register(term), self.argument_register(answer));
        self.with_engine(handle, "ask", false, |call, engine| {
            let Some(mut engine) = engine else { return call.reply_of_finished(reply, answer) };
            let posted = post(&mut engine, handle, |cells| call.copy_out(term, cells));
            if posted.is_err() {
                call.carrier.put_back(engine);
                return posted;
            }
            call.resume(engine, reply, answer)
        })
    }

    #[inline(always)]
    fn resume(&mut self, engine: Box<Engine>, reply: Reply, answer: Cell) -> Outcome {
        // SAFETY: an engine that has been taken marks its own handle, so the object is alive.
        let (next, home) = (engine.next, unsafe { &*engine.home });
        let resumed = self.switch(|carrier| {
            carrier.switch_to(engine, reply, answer);
            next == Next::Proceed
        });
        if home.needs_attention.load(SeqCst) {
            self.attend_to_engine(home);
        }
        if next == Next::Start { self.start_goal() } else { resumed }
    }

    #[inline(always)]
    fn copy_out(&mut self, term: Cell, target: &mut Area<Cell>) -> Cell {
        self.heap().copy_to(term, target, Attributes::Keep)
    }

    #[inline(never)]
    fn start_goal(&mut self) -> Outcome {
        self.solve(self.carrier.register(1))
    }

    /// The bytes that the running engine may hold, if it has a limit of its own.
    pub fn own_stack_limit(&self) -> Option<usize> {
        self.carrier.task.engine.extras.as_ref()?.stack_limit
    }

    pub fn set_own_stack_limit(&mut self, bytes: usize) {
        self.carrier.task.engine.extras().stack_limit = Some(bytes);
    }

    /// Runs an engine's pending cleanup handlers, and frees it.
    pub fn stop_engine(&mut self, handle: Cell) -> Outcome {
        self.with_engine(handle, "stop", false, |call, engine| {
            match engine {
                Some(engine) if engine.cleanup_level != Level::default() => {
                    return call.unwind_engine(engine);
                }
                Some(engine) => call.carrier.dispose(engine),
                None => {}
            }
            Ok(Flow::SUCCEED)
        })
    }

    /// As [`Call::stop_engine`], for one that nothing reaches. If it belongs to another budget than
    /// this thread's, nobody is there to pay for its handlers, and they do not run.
    pub(crate) fn reclaim_engine(&mut self, handle: Cell) -> Outcome {
        self.with_engine(handle, "stop", false, |call, engine| {
            let Some(engine) = engine else { return Ok(Flow::SUCCEED) };
            let owner = engine.extras.as_ref().and_then(|extras| extras.budget.as_ref());
            if owner.is_none_or(|owner| call.budget().is_some_and(|own| Arc::ptr_eq(own, owner))) {
                return call.unwind_engine(engine);
            }
            call.carrier.dispose(engine);
            Ok(Flow::SUCCEED)
        })
    }

    fn unwind_engine(&mut self, mut engine: Box<Engine>) -> Outcome {
        engine.extras().inference_limit = None;
        self.take_registers();
        self.carrier.switch_to(engine, Reply::Stopping, atoms::NIL);
        self.carrier.registers()[0] = self.heap().headed(ANSWER.head(1), &[atoms::NIL, atoms::NIL]);
        self.go(|carrier| carrier.cut(Level::BASE))
    }

    /// Suspends the running engine, with the argument at this position as its answer.
    #[inline]
    pub fn return_answer(&mut self, position: usize) -> Outcome {
        let term = self.argument_register(position);
        if self.carrier.task.engine.caller.is_none() {
            return Err(Error::Permission("return", "outside_engine", self.arg(position)));
        }
        self.leave_limits();
        self.switch(|carrier| carrier.answer(term, Next::Proceed))
    }

    /// Leaves an argument for an engine to fetch. Fails if the engine is finished.
    pub fn post_to_engine(&mut self, handle: Cell, position: usize) -> Outcome {
        let (home, term) = (self.engine_handle(handle)?, self.argument_register(position));
        if home.state() == EngineState::Running
            && self.carrier.task.engine.find_below(home).is_some()
        {
            let mut copy = Area::new();
            let root = self.copy_out(term, &mut copy);
            let Some(engine) = self.carrier.task.engine.find_below(home) else {
                return Ok(Flow::FAIL);
            };
            return post(engine, handle, |cells| {
                *cells = copy;
                root
            });
        }
        self.with_engine(handle, "post_to", false, |call, engine| {
            let Some(mut engine) = engine else { return Ok(Flow::FAIL) };
            let outcome = post(&mut engine, handle, |cells| call.copy_out(term, cells));
            call.carrier.put_back(engine);
            outcome
        })
    }

    /// Takes the term that was posted to the running engine.
    pub fn fetch_posted(&mut self) -> Option<Cell> {
        let Engine { extras: Some(extras), heap, .. } = &mut *self.carrier.task.engine else {
            return None;
        };
        let mut term = extras.posted.take()?;
        if term.is_reference() {
            term = Cell::reference(heap.paste(&extras.posted_cells, Default::default()));
            extras.posted_cells.truncate(0);
            if extras.posted_cells.capacity_bytes() > 1024 {
                extras.posted_cells.set_capacity(0);
            }
        }
        Some(term)
    }

    /// The running engine's handle; nothing in a thread's root engine.
    pub fn current_engine(&self) -> Option<Cell> {
        Some(self.carrier.task.engine.handle).filter(|&handle| handle != atoms::NIL)
    }

    /// Makes an engine a root of the symbol collector, or an ordinary object again.
    pub fn protect_engine(&mut self, handle: Cell, protected: bool) -> Result<(), Error> {
        match (self.engine_handle(handle)?.protected.swap(protected, Relaxed), protected) {
            (false, true) => self.symbols.pin(&[handle]),
            (true, false) => self.symbols.unpin(&[handle]),
            _ => {}
        }
        Ok(())
    }
}

impl Engine {
    /// Whether a continuation is a chain of frames that ends as every engine's does. `whole` holds
    /// frames that are known to be.
    pub(crate) fn reaches_answer(&self, mut frame: Cell, whole: &mut HashSet<Cell>) -> bool {
        let mut passed = Vec::new();
        while !whole.contains(&frame) {
            let head =
                if frame.is_reference() { self.heap.at(frame.address()) } else { atoms::NIL };
            if !head.is_continuation() || passed.len() > self.heap.cells.len() {
                return false;
            }
            passed.push(frame);
            frame = self.heap.at(frame.address() + head.arity());
            if frame == atoms::NIL && [ANSWER.head(1), ANSWER.head(2)].contains(&head) {
                break;
            }
        }
        whole.extend(passed);
        true
    }

    /// The engine with this handle among this one and those that wait for it.
    fn find_below(&mut self, home: &EngineHandle) -> Option<&mut Engine> {
        let mut engine = self;
        while !std::ptr::eq(engine.home, home) {
            engine = engine.caller.as_mut()?;
        }
        Some(engine)
    }
}

/// Out of line, so that passing an atomic answer needs few registers.
#[inline(never)]
fn copy_apart(heap: &mut RawHeap, term: Cell, target: &mut Area<Cell>) -> Cell {
    heap.copy_to(term, target, Attributes::Keep)
}

fn post(engine: &mut Engine, handle: Cell, copy: impl FnOnce(&mut Area<Cell>) -> Cell) -> Outcome {
    let extras = engine.extras();
    if extras.posted.is_some() {
        return Err(Error::Permission("post_to", "engine", handle));
    }
    extras.posted = Some(copy(&mut extras.posted_cells));
    Ok(Flow::SUCCEED)
}
