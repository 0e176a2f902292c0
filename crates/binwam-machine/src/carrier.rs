//! A carrier is a thread of the system that runs a task. It has what running needs and no goal can
//! see: registers, the heap limit, the collector's workspace and caches.

use std::sync::Arc;
use std::sync::atomic::Ordering::Relaxed;

use binwam_compiler::Instruction;
use binwam_term::number::Number;
use binwam_term::{Cell, Symbols};

use crate::barrier::light_barrier;
use crate::call::Errand;
use crate::collector::Workspace;
use crate::engine::Engine;
use crate::goto::Goto;
use crate::program::GoalCache;
use crate::registers::{Guard, REGISTERS, Registers};
use crate::task::Task;
use crate::{Exit, Predicate, Runtime, Settings, Step, Waker};

#[repr(C)]
pub(crate) struct Carrier {
    pub task: Task,
    pub registers: Arc<Registers>,
    /// How many registers after X0 are roots, at a safepoint or in a built-in.
    pub live: usize,
    /// 1 if entry points are entered through their `Landing`, which leads to machine code; else 0.
    pub landing_distance: usize,
    /// Its copy of the runtime's.
    pub settings: Settings,
    /// The values of `Scratch` cells, by register.
    pub scratch: Vec<Number>,
    pub workspace: Workspace,
    pub goals: GoalCache,
    /// The symbol table's segments, for machine code.
    pub prefixes: *const (),
    /// How many there have been, under stress.
    pub safepoints: usize,
    /// The predicate whose stub a call last arrived at, or null.
    pub served: *const Predicate,
    /// How the emulator is to go on after Rust code.
    pub goto: Goto,
    /// What the running built-in wants done once it has returned.
    pub errand: Option<Errand>,
    /// The memory of an engine that has ended, for the next new one.
    pub spare_engine: Option<Box<Engine>>,
    pub runtime: Arc<Runtime>,
    /// The runtime and its symbols, side by side as every call takes them.
    pub lent: (*const Runtime, *const Symbols),
}

impl Carrier {
    /// One with a task of its own, and not yet in the world.
    pub fn new(runtime: &Arc<Runtime>) -> Box<Carrier> {
        let registers = Arc::new(Registers::new());
        let mut carrier = Box::new(Carrier {
            task: Task::new(Waker::new(Some(registers.clone()))),
            registers,
            live: 0,
            landing_distance: 0,
            settings: runtime.settings(),
            scratch: Vec::new(),
            workspace: Workspace::default(),
            goals: GoalCache::default(),
            prefixes: runtime.symbols.segments(),
            safepoints: 0,
            served: std::ptr::null(),
            goto: Goto::EXIT,
            errand: None,
            spare_engine: None,
            runtime: runtime.clone(),
            lent: (Arc::as_ptr(runtime), Arc::as_ptr(&runtime.symbols)),
        });
        carrier.take_settings();
        carrier
    }

    /// The runtime, for as long as the caller likes: it outlives every use of the machine.
    #[inline(always)]
    pub fn shared<'r>(&self) -> &'r Runtime {
        // SAFETY: callers are within a method of the machine, which holds the runtime.
        unsafe { &*Arc::as_ptr(&self.runtime) }
    }

    #[inline(always)]
    pub fn registers(&mut self) -> &mut [Cell; REGISTERS] {
        // SAFETY: whoever has the carrier has its registers.
        unsafe { &mut *self.registers.cells.get() }
    }

    #[inline(always)]
    pub fn register(&self, number: usize) -> Cell {
        // SAFETY: as above.
        unsafe { (*self.registers.cells.get())[number] }
    }

    #[inline(always)]
    pub fn guard(&mut self) -> &mut Guard {
        // SAFETY: as above.
        unsafe { &mut *self.registers.guard.get() }
    }

    /// Where to enter the code at an entry point.
    #[inline(always)]
    pub fn landing_of(&self, entry: *const Instruction) -> *const Instruction {
        entry.wrapping_sub(self.landing_distance)
    }

    /// The running engine, with X0 and the live registers.
    pub fn roots(&mut self) -> (&mut Engine, &mut [Cell]) {
        // SAFETY: as above.
        (&mut self.task.engine, unsafe { &mut (&mut *self.registers.cells.get())[..=self.live] })
    }

    pub fn take_settings(&mut self) {
        self.settings = self.runtime.settings();
        self.landing_distance =
            usize::from(self.settings.native_threshold.is_some() && crate::backend::is_installed());
        self.task.arithmetic.flags = self.settings.arithmetic;
        self.task.arithmetic.max_bytes = self
            .settings
            .stack_limit
            .min(self.settings.memory_limit / 4)
            .min(self.task.budgeted_bytes());
    }

    /// Makes the next safepoint stop.
    #[inline]
    pub fn ask_attention(&self) {
        self.registers.limit.store(0, Relaxed);
    }

    /// Makes safepoints stop at the running engine's heap limit, or at once if there is cause.
    #[inline]
    pub fn arm(&self) {
        self.registers.limit.store(self.task.engine.limit, Relaxed);
        light_barrier();
        if self.registers.requests.load(Relaxed) != 0
            || self.settings.stress != 0
            || self.task.inference_alarm != u64::MAX
        {
            self.ask_attention();
        }
        self.heed_backtracking();
    }

    #[inline]
    pub fn heed_backtracking(&self) {
        if self.task.engine.backtracking == crate::engine::Backtracking::Noticed {
            self.ask_attention();
        }
    }

    /// Runs `work` with the thread counted as stopped. Cells held in Rust are stale afterwards.
    #[inline]
    pub fn parked<T>(&mut self, work: impl FnOnce() -> T) -> T {
        // SAFETY: the carrier holds the registers.
        let (world, registers) = (&self.shared().world, unsafe { &*Arc::as_ptr(&self.registers) });
        world.park(registers, self);
        let result = work();
        world.unpark(registers);
        result
    }

    pub fn leave_with(&mut self, exit: Exit) -> Goto {
        self.task.exit = Some(exit);
        Goto::EXIT
    }

    #[inline(always)]
    pub fn push_choice(&mut self, step: &'static Step, cells: &[Cell]) {
        let (continuation, capacity) =
            (self.register(0), self.task.engine.choices.capacity_bytes());
        self.task.engine.push_choice(step.alternative(), continuation, cells);
        if self.task.engine.choices.capacity_bytes() != capacity {
            self.area_grew();
        }
    }

    #[inline]
    pub fn push_continuation(&mut self, step: &'static Step, cells: &[Cell]) {
        let rest = self.register(0);
        let heap = &mut self.task.engine.heap;
        let continuation = Cell::reference(heap.top());
        heap.cells.push(step.head(cells.len()));
        heap.cells.extend_with(cells.len(), |position| cells[position]);
        heap.cells.push(rest);
        self.registers()[0] = continuation;
    }

    #[inline(always)]
    pub fn compare(&mut self, left: Cell, right: Cell) -> std::cmp::Ordering {
        let symbols = &self.shared().symbols;
        if self.settings.arithmetic.iso {
            return self.task.engine.heap.compare_strictly(symbols, left, right);
        }
        self.task.engine.heap.compare(symbols, left, right)
    }
}
