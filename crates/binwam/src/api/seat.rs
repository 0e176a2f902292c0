//! Machines for the host's threads, and running one goal on one.
//!
//! Invariant: a machine in the pool has no history. One that gets any (streams, mutexes, alarms,
//! a thread's name) stays with its query, and is dropped when that ends. So each query is a thread
//! of its own to Prolog, whichever of the host's threads asks it.

use std::sync::Arc;

use binwam_builtins::host;
use binwam_machine::{Budget, Call, Exit, Flow, Machine, Step};
use binwam_term::{Cell, Pinned, atoms};
use parking_lot::Mutex;

use super::texts::Texts;
use crate::term::export::{Exporter, Terms};
use crate::{Error, Position, Result, Runtime};

/// Every collection looks at every machine.
const MOST_IDLE: usize = 64;
/// A machine whose own heap has grown beyond this is not kept.
const MOST_IDLE_BYTES: usize = 1 << 20;

pub struct Seats {
    /// They are boxed so that they are cheap to move.
    #[allow(clippy::vec_box)]
    idle: Mutex<Vec<Box<Seat>>>,
    pub ask: Pinned,
    pub stop: Pinned,
    /// The name of the term whose arguments a goal hands to the host.
    pub outputs: Pinned,
}

impl Seats {
    pub fn new(core: &binwam_machine::Runtime) -> Seats {
        let [ask, stop, outputs] = ["get", "stop", "$outputs"]
            .map(|text| core.symbols.pin_for_good(core.symbols.atom(text)));
        Seats { idle: Mutex::default(), ask, stop, outputs }
    }
}

pub struct Seat {
    machine: Machine,
    texts: Texts,
    pub has_history: bool,
}

/// A goal, to be run in `system`.
pub struct Task {
    pub goal: Cell,
    /// An engine to stop once the goal has succeeded.
    pub spent: Option<Cell>,
    /// Once the goal has succeeded: `the('$outputs'(...))`, `the(Yielded)`, or else nothing to give.
    pub reply: Cell,
    /// How many outputs there are to be.
    pub outputs: usize,
}

impl Task {
    pub fn new(call: &mut Call, runtime: &Runtime, goal: Cell, outputs: &[Cell]) -> Task {
        let reply = call.structure(runtime.shared.seats.outputs.cell(), outputs);
        Task {
            goal,
            spent: None,
            reply: call.structure(atoms::THE, &[reply]),
            outputs: outputs.len(),
        }
    }
}

pub struct Delivery {
    pub terms: Terms,
    /// Whether the one term came from `engine_yield/1`.
    pub is_yielded: bool,
}

#[derive(Default)]
struct Outbox(Option<Delivery>);

/// Its cells are a task's reply, and the name and the number of its outputs.
static DELIVER: Step = Step::new(|call| {
    let Some([term]) = call.matching(call.arg(0), atoms::THE) else { return Ok(Flow::SUCCEED) };
    let is_yielded = call.resolve(term).1 != call.arg(1).functor(call.arg(2).to_count());
    let terms = Exporter::of(call).arguments(if is_yielded { call.arg(0) } else { term });
    call.local::<Outbox>().0 = Some(Delivery { terms, is_yielded });
    Ok(Flow::SUCCEED)
});

/// Its cells are the name `stop` and an engine.
static STOP: Step = Step::new(|call| {
    let goal = call.structure(call.arg(0), &[call.arg(1)]);
    call.solve_in(atoms::SYSTEM, goal)
});

impl Runtime {
    pub(super) fn take_seat(&self) -> Box<Seat> {
        let idle = self.shared.seats.idle.lock().pop();
        idle.unwrap_or_else(|| {
            let machine = Machine::new(&self.shared.core);
            Box::new(Seat { machine, texts: Texts::default(), has_history: false })
        })
    }

    pub(super) fn leave_seat(&self, mut seat: Box<Seat>) {
        if std::mem::take(&mut seat.has_history) {
            seat.machine.with_call(host::retire);
            seat.machine = Machine::new(&self.shared.core);
        }
        let mut idle = self.shared.seats.idle.lock();
        if idle.len() < MOST_IDLE {
            idle.push(seat);
        }
    }

    /// Runs one task on any machine.
    pub(super) fn perform(
        &self,
        plan: impl FnOnce(&mut Call, &mut Texts) -> Result<Task>,
    ) -> Result<Option<Delivery>> {
        let mut seat = self.take_seat();
        let result = seat.perform(self, self.budget.as_ref(), plan);
        self.leave_seat(seat);
        result
    }
}

impl Seat {
    /// Gives nothing if the goal fails or has nothing to give.
    pub fn perform(
        &mut self,
        runtime: &Runtime,
        budget: Option<&Arc<Budget>>,
        plan: impl FnOnce(&mut Call, &mut Texts) -> Result<Task>,
    ) -> Result<Option<Delivery>> {
        match self.attempt(runtime, budget, plan) {
            (Exit::Succeeded, delivery) => delivery,
            (Exit::Failed, refusal) => refusal.map(|_| None),
            (Exit::Halted(status), _) => Err(Error::halted(status)),
            (Exit::Overran(overrun), _) => Err(Error::overran(overrun)),
            (Exit::Raised(ball), _) => {
                let (term, explanation) = (
                    self.machine.with_call(|call| {
                        let ball = ball.load(call);
                        Exporter::of(call).term(ball)
                    }),
                    self.explain(runtime, budget, &ball),
                );
                let mut error = Error::throw(term);
                (error.0.message, error.0.position) = explanation.unwrap_or_default();
                Err(error)
            }
        }
    }

    /// The program has a say in messages, so this too is within the budget.
    #[cold]
    fn explain(
        &mut self,
        runtime: &Runtime,
        budget: Option<&Arc<Budget>>,
        ball: &binwam_term::PinnedTerm,
    ) -> Option<(Option<String>, Option<Position>)> {
        let (_, delivery) = self.attempt(runtime, budget, |call, _| {
            let [ball, text, place] = [ball.load(call), call.new_var(), call.new_var()];
            let goal = call.term("$host_explain", &[ball, text, place]);
            Ok(Task::new(call, runtime, goal, &[text, place]))
        });
        let terms = delivery.ok()??.terms;
        Some((terms[0].as_str().map(String::from), Position::from_term(&terms[1])))
    }

    /// Gives how the goal ended, with what it delivered or the plan's error.
    fn attempt(
        &mut self,
        runtime: &Runtime,
        budget: Option<&Arc<Budget>>,
        plan: impl FnOnce(&mut Call, &mut Texts) -> Result<Task>,
    ) -> (Exit, Result<Option<Delivery>>) {
        let mut refusal = None;
        let exit = self.machine.run_within(budget, |call| match plan(call, &mut self.texts) {
            Ok(Task { goal, spent, reply, outputs }) => {
                let name = runtime.shared.seats.outputs.cell();
                call.push_continuation(&DELIVER, &[reply, name, Cell::count(outputs)]);
                if let Some(engine) = spent {
                    call.push_continuation(&STOP, &[runtime.shared.seats.stop.cell(), engine]);
                }
                Ok(call.structure(atoms::COLON, &[atoms::SYSTEM, goal]))
            }
            Err(error) => {
                refusal = Some(error);
                Ok(atoms::FAIL)
            }
        });
        let (delivery, has_history) = self.machine.with_call(|call| {
            let has_history = call.has_history::<Outbox>()
                || call.capacities().iter().sum::<usize>() > MOST_IDLE_BYTES;
            (call.local::<Outbox>().0.take(), has_history)
        });
        self.has_history |= has_history || matches!(exit, Exit::Halted(_) | Exit::Overran(_));
        if self.has_history {
            host::flush_standard_output(&runtime.shared.core, budget);
        }
        (exit, refusal.map_or(Ok(delivery), Err))
    }
}
