//! One thread's registers, and the chain of engines that it is running.

use std::any::{Any, TypeId};
use std::ptr::NonNull;
use std::sync::Arc;
use std::sync::atomic::Ordering::Relaxed;

use binwam_compiler::Instruction;
use binwam_term::number::{Context, Number};
use binwam_term::{Address, Cell, PinnedTerm, atoms};
use hashbrown::HashMap;

use crate::barrier::light_barrier;
use crate::budget::Allowance;
use crate::collector::Workspace;
use crate::debugging::Debugger;
use crate::engine::Engine;
use crate::program::GoalCache;
use crate::{Budget, Call, Error, Flow, Overrun, Predicate, Runtime, Settings, Worker, emulator};

pub const MAX_PREDICATE_ARITY: usize = 1024;
/// X0, the arguments, and room for a cursor into the clause store.
pub(crate) const REGISTERS: usize = MAX_PREDICATE_ARITY + 16;

/// How a goal that a thread was given ended.
pub enum Exit {
    Succeeded,
    Failed,
    Raised(PinnedTerm),
    /// By [`Call::halt`], with this status.
    Halted(i32),
    /// Its [`Budget`] ran out. Mutexes may still be held, so the machine is best dropped.
    Overran(Overrun),
}

/// What `Mark` notes for `Undo`.
#[derive(Clone, Copy, Default)]
#[repr(C)]
pub(crate) struct Guard {
    /// [`Guard::HAS_CHOICE`] if hooks ran within the guard, which was then given a choice point.
    pub heap_top: usize,
    /// In that case, the level below the choice point.
    pub trail_top: usize,
    pub boundary: Address,
}

impl Guard {
    pub const HAS_CHOICE: usize = usize::MAX;
}

#[repr(C)]
pub(crate) struct Core {
    /// The engine that is running. Those that wait for it hang from its `caller`.
    pub engine: Box<Engine>,
    /// 1 if entry points are entered through their `Landing`, which leads to machine code; else 0.
    pub landing_distance: usize,
    pub worker: Arc<Worker>,
    /// How many registers after X0 are roots, at a safepoint or in a built-in.
    pub live: usize,
    pub settings: Settings,
    pub arithmetic: Context,
    /// The values of `Scratch` cells, by register.
    pub scratch: Vec<Number>,
    pub workspace: Workspace,
    pub goals: GoalCache,
    /// The symbol table's segments, for machine code.
    pub prefixes: *const (),
    /// This thread's own versions of thread-local predicates.
    pub local_predicates: HashMap<*const Predicate, *const Predicate>,
    pub locals: Vec<(TypeId, Box<dyn Any + Send>)>,
    /// Signals wait while this is above 0.
    pub signals_blocked: usize,
    /// The inference count at which `system:'$inference_limit'` is called.
    pub inference_alarm: u64,
    pub safepoints: usize,
    pub allowance: Option<Allowance>,
    pub debugger: Debugger,
    /// The predicate whose stub a call last arrived at, or null.
    pub served: *const Predicate,
    /// How the emulator is to go on after Rust code.
    pub flow: Flow,
    pub exit: Option<Exit>,
    pub runtime: Arc<Runtime>,
}

/// What a thread needs to run Prolog. It counts as parked except within its own methods.
pub struct Machine(NonNull<Core>);

// SAFETY: a machine owns its engines, and is parked whenever it changes hands.
unsafe impl Send for Machine {}

impl Machine {
    pub fn new(runtime: &Arc<Runtime>) -> Machine {
        let settings = runtime.settings();
        let mut core = Box::new(Core {
            engine: Engine::new(),
            landing_distance: 0,
            worker: Arc::new(Worker::new()),
            live: 0,
            settings,
            arithmetic: Context::new(),
            scratch: Vec::new(),
            workspace: Workspace::default(),
            goals: GoalCache::default(),
            prefixes: runtime.symbols.segments(),
            local_predicates: HashMap::new(),
            locals: Vec::new(),
            signals_blocked: 0,
            inference_alarm: u64::MAX,
            safepoints: 0,
            allowance: None,
            debugger: Debugger::default(),
            served: std::ptr::null(),
            flow: Flow::EXIT,
            exit: None,
            runtime: runtime.clone(),
        });
        core.take_settings();
        let worker = core.worker.clone();
        let core = NonNull::from(Box::leak(core));
        runtime.world.join(&worker, core.as_ptr());
        Machine(core)
    }

    /// What other threads use to signal or wake the thread that runs this machine.
    pub fn worker(&self) -> &Arc<Worker> {
        // SAFETY: this field never changes, so reading it cannot race with a collection.
        unsafe { &(*self.0.as_ptr()).worker }
    }

    fn unparked<T>(&mut self, work: impl FnOnce(&mut Core) -> T) -> T {
        let core = self.0.as_ptr();
        // SAFETY: the two fields never change, and once unparked the core is this thread's alone.
        unsafe {
            let (runtime, worker) =
                (&*Arc::as_ptr(&(*core).runtime), &*Arc::as_ptr(&(*core).worker));
            runtime.world.unpark(worker);
            let result = work(&mut *core);
            runtime.world.park(worker, core);
            result
        }
    }

    /// Runs Rust code that needs a heap or symbols. What it builds is garbage afterwards.
    pub fn with_call<T: Send>(&mut self, work: impl FnOnce(&mut Call) -> T) -> T {
        self.unparked(|core| work(&mut Call::new(core, atoms::USER)))
    }

    /// Runs the goal that `build` makes, in module `user`, until its first solution. Global
    /// variables last from one goal to the next.
    pub fn run(&mut self, build: impl FnOnce(&mut Call) -> Result<Cell, Error>) -> Exit {
        self.run_within(None, build)
    }

    /// As [`Machine::run`], with all the work charged to a budget.
    pub fn run_within(
        &mut self,
        budget: Option<&Arc<Budget>>,
        build: impl FnOnce(&mut Call) -> Result<Cell, Error>,
    ) -> Exit {
        self.unparked(|core| {
            if let Some(Err(overrun)) = budget.map(|budget| core.draw_on(budget)) {
                return Exit::Overran(overrun);
            }
            core.take_settings();
            core.start_root();
            let flow = core.service(atoms::USER, None, |call| {
                let goal = build(call)?;
                call.solve_once(goal)
            });
            emulator::run(core, flow);
            core.abandon_chain();
            let exit = core.exit.take().unwrap_or(Exit::Failed);
            core.settle_budget().map_or(exit, Exit::Overran)
        })
    }
}

impl Drop for Machine {
    fn drop(&mut self) {
        // SAFETY: once unparked and out of the world, the core is nobody else's.
        let mut core = unsafe {
            let core = self.0.as_ptr();
            let world = Arc::clone(&(*core).runtime).world.clone();
            let worker = (*core).worker.clone();
            world.unpark(&worker);
            (*core).drop_local_predicates();
            world.leave(&worker);
            Box::from_raw(core)
        };
        core.engine.release(&core.runtime.statistics);
    }
}

impl Core {
    /// The runtime, for as long as the caller likes: it outlives every use of the machine.
    #[inline(always)]
    pub fn shared<'r>(&self) -> &'r Runtime {
        // SAFETY: callers are within a method of the machine, which holds the runtime.
        unsafe { &*Arc::as_ptr(&self.runtime) }
    }

    #[inline(always)]
    pub fn registers(&mut self) -> &mut [Cell; REGISTERS] {
        // SAFETY: whoever has the core has its registers.
        unsafe { &mut *self.worker.registers.get() }
    }

    #[inline(always)]
    pub fn register(&self, number: usize) -> Cell {
        // SAFETY: as above.
        unsafe { (*self.worker.registers.get())[number] }
    }

    #[inline(always)]
    pub fn guard(&mut self) -> &mut Guard {
        // SAFETY: as above.
        unsafe { &mut *self.worker.guard.get() }
    }

    /// Where to enter the code at an entry point.
    #[inline(always)]
    pub fn landing_of(&self, entry: *const Instruction) -> *const Instruction {
        entry.wrapping_sub(self.landing_distance)
    }

    /// The running engine, with X0 and the live registers.
    pub fn roots(&mut self) -> (&mut Engine, &mut [Cell]) {
        // SAFETY: as above.
        (&mut self.engine, unsafe { &mut (&mut *self.worker.registers.get())[..=self.live] })
    }

    pub fn take_settings(&mut self) {
        self.settings = self.runtime.settings();
        self.landing_distance =
            usize::from(self.settings.native_threshold.is_some() && crate::backend::is_installed());
        self.arithmetic.flags = self.settings.arithmetic;
        self.arithmetic.max_bytes = self
            .settings
            .stack_limit
            .min(self.settings.memory_limit / 4)
            .min(self.budgeted_bytes());
    }

    /// Makes the next safepoint stop.
    #[inline]
    pub fn ask_attention(&self) {
        self.worker.limit.store(0, Relaxed);
    }

    /// Makes safepoints stop at the running engine's heap limit, or at once if there is cause.
    #[inline]
    pub fn arm(&self) {
        self.worker.limit.store(self.engine.limit, Relaxed);
        light_barrier();
        if self.worker.requests.load(Relaxed) != 0
            || self.settings.stress != 0
            || self.inference_alarm != u64::MAX
        {
            self.ask_attention();
        }
    }

    /// Runs `work` with the thread counted as stopped. Cells held in Rust are stale afterwards.
    #[inline]
    pub fn parked<T>(&mut self, work: impl FnOnce() -> T) -> T {
        // SAFETY: the core holds the worker.
        let (world, worker) = (&self.shared().world, unsafe { &*Arc::as_ptr(&self.worker) });
        world.park(worker, self);
        let result = work();
        world.unpark(worker);
        result
    }

    pub fn leave_with(&mut self, exit: Exit) -> Flow {
        self.exit = Some(exit);
        Flow::EXIT
    }
}
