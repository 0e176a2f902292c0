//! `catch/3` and `throw/1`.
//!
//! A call of `catch/3` leaves a choice point, which holds the state to go back to, and a frame in
//! the continuation. It is active exactly while that frame is in the continuation, so throwing
//! walks the continuation. A ball of the form `'$unwind'(Reason)` passes every `catch/3`.

use binwam_term::{Attributes, Cell, StoredTerm, atoms};

use crate::carrier::Carrier;
use crate::debugging::Backtrace;
use crate::engine::{Engine, Level};
use crate::goto::Goto;
use crate::{Call, Error, Flow, Outcome, Place, Portable, Step};

/// The alternative of a choice point that has none.
pub(crate) static DISCARDED: Step = Step::new(|_| Ok(Flow::FAIL));

/// Its cells are those of [`Catch`].
pub(super) static CATCH: Step = Step::new(|_| Ok(Flow::FAIL));

/// Its cell is the level of the `catch/3`'s choice point.
pub(super) static EXIT_CATCH: Step = Step::new(|call| {
    let (level, engine) = (Level::from_cell(call.arg(0)), &mut call.carrier.task.engine);
    if level == engine.level() && engine.choice(level).alternative == CATCH.alternative() {
        let below = engine.choice(level).previous;
        engine.cut_to(below);
    }
    Ok(Flow::SUCCEED)
});

/// Goes on unwinding after a cleanup handler. Its cells are the ball and the level to unwind to.
pub(super) static RETHROW: Step = Step::new(|call| {
    let (ball, target) = (call.store(call.arg(0)), Level::from_cell(call.arg(1)));
    call.go(|carrier| carrier.unwind(ball, Some(target)))
});

/// The slots of a `catch/3`'s choice point.
struct Catch {
    catcher: Cell,
    module: Cell,
    recovery: Cell,
    open_bags: usize,
    signals_blocked: usize,
    takes_unwind: bool,
}

impl Catch {
    fn to_cells(&self) -> [Cell; 4] {
        let counts =
            self.open_bags << 24 | self.signals_blocked << 1 | usize::from(self.takes_unwind);
        [self.catcher, self.module, self.recovery, Cell::count(counts)]
    }

    fn at(engine: &mut Engine, level: Level) -> Catch {
        let &mut [counts, recovery, module, catcher, _] = engine.saved_cells(level) else {
            unreachable!("a catch has four slots")
        };
        let counts = counts.to_count();
        Catch {
            catcher,
            module,
            recovery,
            open_bags: counts >> 24,
            signals_blocked: (counts & 0xFF_FFFF) >> 1,
            takes_unwind: counts & 1 == 1,
        }
    }
}

impl Engine {
    /// Whether a level, which may be stale, is that of a choice point with this alternative.
    pub(crate) fn has_choice(&mut self, level: Level, step: &'static Step) -> bool {
        level <= self.level() && self.choice(level).alternative == step.alternative()
    }

    /// What [`push_catch`] was given for the choice point at a level, if that is still there.
    pub(super) fn catch_at(&mut self, level: Level) -> Option<([Cell; 3], bool)> {
        let catch = self.has_choice(level, &CATCH).then(|| Catch::at(self, level))?;
        Some(([catch.catcher, catch.module, catch.recovery], catch.takes_unwind))
    }

    /// The level of the innermost active `catch/3`, or the base. Notes the frames before it.
    fn innermost_catch(&mut self, mut continuation: Cell, trace: &mut Backtrace) -> Level {
        while continuation.is_reference() {
            let (frame, head) = (continuation.address(), self.heap.at(continuation.address()));
            if head == EXIT_CATCH.head(1) {
                let level = Level::from_cell(self.heap.at(frame + 1));
                if self.has_choice(level, &CATCH) {
                    return level;
                }
            }
            trace.pass_frame(head);
            continuation = self.heap.next_frame(continuation);
        }
        Level::BASE
    }
}

impl Carrier {
    #[cold]
    #[inline(never)]
    pub fn raise(&mut self, error: Error, culprit: Option<Cell>) -> Goto {
        self.raise_at(error, culprit, None)
    }

    /// As `raise`, from a clause that is running, and so is not in the continuation.
    #[cold]
    #[inline(never)]
    pub fn raise_at(&mut self, error: Error, culprit: Option<Cell>, place: Option<Place>) -> Goto {
        self.task.waker.give_up_places();
        self.task.debugger.backtrace.start(place);
        let ball = error.ball(culprit, self.task.engine.heap.checked(), &self.runtime.symbols);
        if let Error::Resource(crate::aside::TIME) = error {
            return self.throw_after_safepoint(ball);
        }
        let ball = StoredTerm::new(self.task.engine.heap.checked(), ball, Attributes::Keep);
        self.unwind(ball, None)
    }

    /// Goes back to the first `catch/3` that takes the ball, in this engine or its askers, running
    /// cleanup handlers on the way. `target` is the next one to try, if that is already known.
    fn unwind(&mut self, mut ball: StoredTerm, mut target: Option<Level>) -> Goto {
        loop {
            let continuation = self.register(0);
            let level = target.take().unwrap_or_else(|| {
                self.task.engine.innermost_catch(continuation, &mut self.task.debugger.backtrace)
            });
            if self.task.engine.cleanup_level > level {
                return self.clean_up_for_exception(&ball, level);
            }
            if !self.task.engine.has_choice(level, &CATCH) {
                self.task
                    .debugger
                    .backtrace
                    .pass_engine(self.task.engine.handle, &self.runtime.symbols);
                match self.finish(Some(ball)) {
                    (_, Some(uncaught)) => ball = uncaught,
                    (goto, None) => return goto,
                }
                continue;
            }
            self.task.engine.cut_to(level);
            let (choice, catch) =
                (self.task.engine.restore(), Catch::at(&mut self.task.engine, level));
            self.task.engine.cut_to(choice.previous);
            self.registers()[0] = choice.continuation;
            if !catch.takes_unwind && ball.matching::<1>(ball.root(), atoms::UNWIND).is_some() {
                continue;
            }
            let heap = &mut self.task.engine.heap;
            let thrown = ball.load(heap.checked());
            if heap.can_unify(catch.catcher, thrown) && heap.unify(catch.catcher, thrown) {
                if let Some(extras) = &mut self.task.engine.extras {
                    extras.bags.truncate(catch.open_bags);
                    extras.attachment.iter_mut().for_each(|own| own.unwound(choice.previous.0));
                }
                if std::mem::replace(&mut self.task.signals_blocked, catch.signals_blocked)
                    != catch.signals_blocked
                {
                    self.task.recall_signals();
                }
                self.after_unwinding();
                self.heed_backtracking();
                self.push_goal(catch.module, catch.recovery);
                return Goto::SUCCEED;
            }
        }
    }
}

fn enter_catch(call: &mut Call, takes_unwind: bool) -> Outcome {
    let [goal, catcher, recovery] = call.arguments();
    push_catch(call, [catcher, call.module(), recovery], takes_unwind);
    call.solve(goal)
}

pub(super) fn push_catch(call: &mut Call, cells: [Cell; 3], takes_unwind: bool) {
    let [catcher, module, recovery] = cells;
    let open_bags =
        call.carrier.task.engine.extras.as_ref().map_or(0, |extras| extras.bags.depth());
    let catch = Catch {
        catcher,
        module,
        recovery,
        open_bags,
        signals_blocked: call.carrier.task.signals_blocked,
        takes_unwind,
    };
    call.push_choice(&CATCH, &catch.to_cells());
    call.push_continuation(&EXIT_CATCH, &[call.carrier.task.engine.level().to_cell()]);
}

pub(super) static STEPS: [Portable; 3] = [
    Portable::Named(&DISCARDED, "discarded", "*"),
    Portable::Named(&CATCH, "catch", "tatn"),
    Portable::Named(&EXIT_CATCH, "exit_catch", "l"),
];

crate::builtins! {
    /// catch(:Goal, ?Catcher, :Recovery): calls Goal; if that throws a ball that unifies with Catcher, undoes its work and calls Recovery.
    "catch"/3 | "catch_with_backtrace"/3 => fn catch(call) {
        enter_catch(call, false)
    }

    /// '$catch_all'(:Goal, ?Catcher, :Recovery): as catch/3, but also takes '$unwind'(Reason).
    "$catch_all"/3 => fn catch_all(call) {
        enter_catch(call, true)
    }

    /// throw(+Ball): raises an exception.
    "throw"/1 => fn throw(call) {
        Err(if call.is_var(call.arg(0)) { Error::Instantiation } else { Error::Ball(call.arg(0)) })
    }
}
