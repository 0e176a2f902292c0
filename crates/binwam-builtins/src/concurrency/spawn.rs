//! Starting threads, each with a machine of its own, and seeing them to their end.

use std::sync::atomic::AtomicBool;
use std::sync::atomic::Ordering::Relaxed;
use std::sync::{Arc, mpsc};

use binwam_machine::{Budget, Call, Error, Exit, Flow, Machine, Runtime, builtins};
use binwam_term::{Cell, PinnedTerm, atoms};

use super::hubs::Hub;
use super::mutexes;
use super::options::Options;
use super::threads::{self, ExitHooks, Registry, Thread};
use crate::base::host::{Duty, Host};
use crate::base::options::warn_of_ignoring;
use crate::io::ThreadStreams;

/// Only what is touched becomes memory.
const STACK_BYTES: usize = 16 << 20;

/// Each takes four of the 65,530 mappings that Linux allows a process, and one that starts without
/// them all aborts the process.
const MOST_THREADS: usize = 12_000;
/// Roughly what an idle one holds, little of which the memory limit sees.
const THREAD_BYTES: usize = 128 << 10;

/// Whether `system/events.pl` is told when a thread starts or ends.
#[derive(Default)]
struct Announced(AtomicBool);

fn is_announced(call: &Call) -> bool {
    call.runtime.state::<Announced>().0.load(Relaxed)
}

type Work = Box<dyn FnOnce() + Send>;

/// An operating-system thread that waits to be given its work.
///
/// It is started before its machine is made, because a running thread must never drop a machine:
/// that waits for any world stop, which in turn waits for the thread.
struct Idle(mpsc::Sender<Work>);

impl Idle {
    fn start() -> Result<Idle, Error> {
        let (sender, receiver) = mpsc::channel::<Work>();
        std::thread::Builder::new()
            .name("binwam".to_owned())
            .stack_size(STACK_BYTES)
            .spawn(move || receiver.recv().map(|work| work()))
            .map_err(|_| Error::Resource("threads"))?;
        Ok(Idle(sender))
    }

    fn give(self, work: impl FnOnce() + Send + 'static) {
        let _ = self.0.send(Box::new(work));
    }
}

/// What a new thread is to do.
#[derive(Default)]
struct Plan<'m> {
    alias: Option<&'m str>,
    is_detached: bool,
    queue_capacity: Option<usize>,
    stack_limit: Option<usize>,
    at_exit: Option<PinnedTerm>,
    hub: Option<Arc<Hub>>,
    budget: Option<Arc<Budget>>,
}

/// The signal with which a hub stops its threads. No `catch/3` takes its ball.
fn stop_signal(call: &mut Call) -> PinnedTerm {
    let ball = call.structure(atoms::UNWIND, &[call.atom("stop")]);
    let goal = call.term("throw", &[ball]);
    call.pin(goal)
}

fn spawn(call: &mut Call, mut goal: Cell, plan: Plan) -> Result<Arc<Thread>, Error> {
    if is_announced(call) {
        goal = call.term("$thread_starts", &[goal]);
    }
    threads::current(call);
    if call.runtime.threads() >= MOST_THREADS.min(call.settings().memory_limit / THREAD_BYTES) {
        return Err(Error::Resource("threads"));
    }
    let (idle, runtime) = (Idle::start()?, call.shared_runtime().clone());
    let mut machine = Machine::new(&runtime);
    let (worker, capacity) = (machine.waker().clone(), plan.queue_capacity.unwrap_or(usize::MAX));
    let Some(thread) = Thread::register(call, &worker, plan.alias, plan.is_detached, capacity)
    else {
        idle.give(move || drop(machine));
        return Err(Error::Permission(
            "create",
            "thread",
            call.atom(plan.alias.unwrap_or_default()),
        ));
    };
    if let Some(hub) = &plan.hub {
        hub.admit(&worker, stop_signal(call));
    }
    let (goal, own) = (call.pin(goal), thread.clone());
    let streams = call.local::<ThreadStreams>().clone();
    let Plan { stack_limit, at_exit, hub, budget, .. } = plan;
    let duty = Host::of(&runtime).enlist(budget.as_ref());
    let budget = duty.as_ref().map(Duty::budget).or(budget);
    let work = move || {
        machine.with_call(|call| {
            own.adopt(call);
            *call.local() = streams;
        });
        let exit = machine.run_within(budget.as_ref(), |call| {
            stack_limit.into_iter().for_each(|bytes| call.set_own_stack_limit(bytes));
            call.local::<ExitHooks>().0.extend(at_exit);
            Ok({ goal }.load(call))
        });
        let is_cut_short = match exit {
            Exit::Halted(_) => Host::of(&runtime).is_embedded(),
            _ => matches!(exit, Exit::Overran(_)),
        };
        finish(machine, exit, &own, &runtime, budget);
        if let Some(hub) = hub {
            // It may not have told `no`, which somebody would wait for.
            if is_cut_short {
                hub.stop();
            }
            hub.dismiss(&worker);
        }
    };
    idle.give(move || {
        duty.iter().for_each(Duty::begin);
        work();
        drop(duty);
    });
    Ok(thread)
}

/// Starts a thread that ends when its hub is stopped.
pub fn spawn_on_hub(
    call: &mut Call,
    goal: Cell,
    hub: Arc<Hub>,
    budget: Option<Arc<Budget>>,
) -> Result<(), Error> {
    let plan = Plan { is_detached: true, hub: Some(hub), budget, ..Plan::default() };
    spawn(call, goal, plan).map(drop)
}

fn status_of(call: &mut Call, exit: &Exit) -> Cell {
    let ball = match exit {
        Exit::Succeeded => return atoms::TRUE,
        Exit::Failed => return atoms::FALSE,
        Exit::Halted(status) => {
            let halt = call.term("halt", &[Cell::small(i64::from(*status))]);
            return call.term("exited", &[halt]);
        }
        Exit::Raised(ball) => ball.load(call),
        Exit::Overran(overrun) => call.term("over_budget", &[call.atom(overrun.name())]),
    };
    match call.matching(ball, atoms::UNWIND) {
        Some([reason]) if call.matching::<1>(reason, call.atom("exited")).is_some() => reason,
        Some([reason]) if reason == call.atom("abort") => {
            call.structure(atoms::EXCEPTION, &[call.atom("$aborted")])
        }
        _ => call.structure(atoms::EXCEPTION, &[ball]),
    }
}

/// Has the host's first thread end the whole program. The caller must be running no machine.
fn pass_halt_on(runtime: &Arc<Runtime>, status: i32) {
    Machine::new(super::spaces::first_space(runtime)).with_call(|call| {
        if let Some(main) = call.runtime.state::<Registry>().by_id(1) {
            let halt = call.term("$halt", &[Cell::small(i64::from(status))]);
            main.worker.signal(call.pin(halt));
        }
    });
}

/// Sets a thread's status, runs its exit hooks with signals held back, and frees what it holds.
fn finish(
    mut machine: Machine,
    exit: Exit,
    thread: &Arc<Thread>,
    runtime: &Arc<Runtime>,
    budget: Option<Arc<Budget>>,
) {
    if let Exit::Halted(status) = exit
        && !Host::of(runtime).is_embedded()
    {
        pass_halt_on(runtime, status);
    }
    machine.with_call(|call| {
        let status = status_of(call, &exit);
        thread.set_status(call.pin(status));
    });
    machine.run_within(budget.as_ref(), |call| {
        call.block_signals(true);
        let status = status_of(call, &exit);
        let mut hooks = std::mem::take(&mut call.local::<ExitHooks>().0);
        if is_announced(call) {
            let announcement = call.atom("$thread_exits");
            hooks.push(call.pin(announcement));
        }
        if hooks.is_empty() && (status == atoms::TRUE || !thread.is_detached()) {
            return Ok(atoms::TRUE);
        }
        let hooks: Vec<Cell> = hooks.iter().map(|hook| hook.load(call)).collect();
        let hooks = call.list_of(&hooks);
        Ok(call.term("$thread_ended", &[status, hooks]))
    });
    machine.with_call(|call| mutexes::unlock_all(call, thread));
    drop(machine);
    thread.end(runtime);
}

builtins! {
    /// thread_create(:Goal, ?Thread, +Options): runs a copy of Goal in a new thread. The options are alias(Name), detached(Bool), stack_limit(Bytes), queue_max_size(N) and at_exit(Goal).
    "thread_create"/2 | "thread_create"/3 => fn thread_create(call) {
        let (goal, name) = (threads::qualified(call, call.arg(0))?, call.arg(1));
        if !call.is_var(name) && !name.is_atom() {
            return Err(Error::Uninstantiation(name));
        }
        let options = Options::at(call, 2)?;
        if let Some(model) = options.get("inherit_from")
            && !threads::find(call, model).is_ok_and(|it| it.id == threads::current(call).id)
        {
            let consequence = "a thread gets its streams and locale from the one that creates it";
            warn_of_ignoring(call, "option inherit_from/1", consequence)?;
        }
        let at_exit =
            options.get("at_exit").map(|hook| threads::qualified(call, hook)).transpose()?;
        let plan = Plan {
            alias: options
                .alias(call)?
                .or(name.is_atom().then_some(name))
                .map(|alias| call.symbols.text(alias)),
            is_detached: options.get("detached").map_or(Ok(false), |value| call.bool_of(value))?,
            queue_capacity: options.positive(call, "queue_max_size")?,
            stack_limit: options.positive(call, "stack_limit")?,
            at_exit: at_exit.map(|hook| call.pin(hook)),
            hub: None,
            budget: call.budget().cloned(),
        };
        let thread = spawn(call, goal, plan)?;
        call.unify(name, thread.name(call))
    }

    /// '$tell_of_threads': from now on each new thread starts with '$thread_starts'/1, and each ends with '$thread_exits'/0.
    "$tell_of_threads"/0 => fn tell_of_threads(call) {
        call.runtime.state::<Announced>().0.store(true, Relaxed);
        Ok(Flow::SUCCEED)
    }

    /// new_logic_thread(+Hub, ?Pattern, :Goal): a new thread tells Hub the(Pattern) for each answer of a copy of Goal, and then `no`.
    "new_logic_thread"/3 => fn new_logic_thread(call) {
        let [hub, pattern, goal] = call.arguments();
        let crew = call.symbols.shared_object::<Hub>(hub).ok_or_else(|| call.expected("hub", hub))?;
        let engine = call.new_engine(pattern, goal, None)?;
        let goal = call.term("$logic_thread", &[hub, engine]);
        spawn_on_hub(call, goal, crew, call.budget().cloned())?;
        Ok(Flow::SUCCEED)
    }
}
