//! The narrow interface to a back end that turns BinWAM code into machine code.
//!
//! Heaps and choice points only ever name BinWAM code. Machine code finds its counterpart in the
//! `Landing` before each entry point, and hands anything rare back as the address of an
//! instruction, with all state in memory. So the two tiers call each other freely, and nothing else
//! in the machine knows which of them is running.

use std::any::Any;
use std::mem::offset_of;
use std::sync::OnceLock;
use std::sync::atomic::Ordering::{Acquire, Relaxed, Release};

use binwam_compiler::{Callee, Code, Instruction};
use binwam_term::{Area, Cell, TrailEntry, atoms};

use crate::Predicate;
use crate::carrier::Carrier;
use crate::engine::{Choice, Engine};
use crate::goto::Goto;
use crate::program::GoalCache;
use crate::registers::Guard;

pub use crate::registers::Registers;

/// A unit's machine code.
pub struct Compiled {
    /// The position of each `Landing`, and the address of the machine code that follows it.
    pub entries: Vec<(usize, usize)>,
    /// Frees the code when dropped.
    pub memory: Box<dyn Any + Send + Sync>,
}

pub trait Backend: Send + Sync {
    /// Nothing if there is no executable memory for it. `name` describes the unit to profilers.
    fn compile(&self, code: &Code, name: &dyn Fn() -> String) -> Option<Compiled>;

    /// Makes compiled calls of a predicate jump straight to an address, or with 0 look it up. The
    /// address is asked for under the back end's own lock, so the last link made is the newest.
    fn link(&self, callee: Callee, address: &dyn Fn() -> usize);

    /// Runs machine code until it has something for the emulator. Gives what
    /// [`Onward::goto`] would.
    ///
    /// # Safety
    /// `address` must be an entry of a [`Compiled`] that is alive, and `registers` the running
    /// thread's, in the state that this entry point expects.
    unsafe fn run(&self, registers: *const Registers, address: usize) -> usize;
}

static BACKEND: OnceLock<&'static dyn Backend> = OnceLock::new();

/// Gives the process its back end. Machines that are made afterwards use it as their settings say.
pub fn install(backend: &'static dyn Backend) {
    let _ = BACKEND.set(backend);
}

pub(crate) fn is_installed() -> bool {
    BACKEND.get().is_some()
}

/// Tells the back end where a predicate's calls go now. The caller holds the program's tables.
pub(crate) fn relink(predicate: &Predicate) {
    if let Some(backend) = BACKEND.get() {
        // SAFETY: a predicate's entry is alive.
        backend.link(predicate.to_callee(), &|| unsafe { machine_code(predicate.entry()) });
    }
}

/// How many arguments a callee adds to its goal, if it is one of the standard's `call/N`.
pub fn added_arguments(callee: Callee) -> Option<usize> {
    let functor = Predicate::from_callee(callee).functor();
    (1..=8).position(|arity| functor == atoms::CALL.functor(arity))
}

/// The machine code for an instruction that is a `Landing`; 0 for any other.
#[inline(always)]
unsafe fn machine_code(at: *const Instruction) -> usize {
    // SAFETY: the caller has a live instruction.
    unsafe {
        if matches!(*at, Instruction::Landing { .. }) {
            Code::landing_state(at).1.load(Acquire)
        } else {
            0
        }
    }
}

impl Carrier {
    /// Counts a visit to a `Landing`, and gives its machine code, compiling it when it is due.
    ///
    /// # Safety
    /// `landing` must be a live `Landing`.
    #[inline(always)]
    pub(crate) unsafe fn machine_code_at(&mut self, landing: *const Instruction) -> Option<usize> {
        // SAFETY: the caller's promise.
        let (code, (heat, native)) =
            unsafe { (Code::of_landing(landing)?, Code::landing_state(landing)) };
        if native.load(Acquire) == 0 {
            if heat.load(Relaxed) < self.settings.native_threshold? {
                heat.store(heat.load(Relaxed) + 1, Relaxed);
                return None;
            }
            code.native.get_or_init(|| self.compile_to_machine_code(code));
        }
        Some(native.load(Acquire)).filter(|&address| address != 0)
    }

    #[cold]
    #[inline(never)]
    fn compile_to_machine_code(&self, code: &Code) -> Option<Box<dyn Any + Send + Sync>> {
        let (owner, symbols) = (Predicate::from_callee(code.owner), &self.runtime.symbols);
        let name = || {
            format!(
                "{}:{}/{}",
                symbols.text(owner.module()),
                symbols.text(owner.functor()),
                owner.arity()
            )
        };
        let _span = tracing::debug_span!("native compile", predicate = name()).entered();
        let compiled = BACKEND.get()?.compile(code, &name)?;
        for &(position, address) in &compiled.entries {
            // SAFETY: the back end gives the positions of this unit's `Landing`s.
            unsafe { Code::landing_state(code.address(position)) }.1.store(address, Release);
        }
        let callees = code.instructions().into_iter().filter_map(|instruction| match instruction {
            Instruction::Execute { callee, .. } => Some(callee),
            _ => None,
        });
        self.runtime.program.relink_native(owner, callees);
        Some(compiled.memory)
    }

    /// # Safety
    /// As for [`Backend::run`].
    #[inline(never)]
    pub(crate) unsafe fn run_machine_code(&mut self, address: usize) -> Goto {
        let Some(backend) = BACKEND.get() else {
            unreachable!("machine code comes from a back end")
        };

        // SAFETY: the caller's promise.
        Goto(unsafe { backend.run(&*self.registers, address) })
    }

    /// Where to go on, unless that is for machine code or the emulator to do.
    #[inline(always)]
    fn rust_after(&mut self, goto: Goto) -> Option<*const Instruction> {
        if goto.0 <= Goto::EXIT.0 {
            return self.step_after(goto);
        }
        let at = std::ptr::with_exposed_provenance::<Instruction>(goto.0);
        // SAFETY: any other jump is the address of a live instruction.
        (!matches!(unsafe { &*at }, Instruction::Landing { .. })).then_some(at)
    }

    /// Returns or backtracks if that leads to a step, and gives the step's instruction. Machine code
    /// would only come straight back.
    #[inline(always)]
    fn step_after(&mut self, goto: Goto) -> Option<*const Instruction> {
        let (continuation, engine) = (self.register(0), &mut *self.task.engine);
        // SAFETY: X0 refers to a frame, an engine always has a choice point, and both name live code.
        unsafe {
            if goto == Goto::SUCCEED {
                let head = *engine.heap.cells.base().byte_add(continuation.address().bytes());
                let at = std::ptr::with_exposed_provenance::<Instruction>(head.code());
                (matches!(*at, Instruction::ResumeStep)
                    && engine.heap.woken.is_empty()
                    && engine.heap.cells.used_bytes() < self.registers.limit.load(Relaxed))
                .then_some(at)
            } else {
                let newest =
                    &*engine.choices.base().byte_add(engine.level().0).cast::<Choice>().sub(1);
                if goto != Goto::FAIL || !matches!(*newest.alternative, Instruction::RetryStep) {
                    return None;
                }
                engine.heap.undo_to(newest.trail_top);
                let top =
                    engine.lower_top(newest.heap_top, || self.registers.limit.store(0, Relaxed));
                engine.heap.cells.set_used_bytes(top.bytes());
                Some(newest.alternative)
            }
        }
    }

    /// Readies the engine for compiled code after Rust code.
    #[inline(always)]
    fn settle(&mut self, goto: Goto) -> Onward {
        if !self.task.engine.heap.woken.is_empty() {
            self.ask_attention();
        }
        if goto.0 <= Goto::EXIT.0 {
            return Onward { goto: goto.0, native: 0 };
        }
        self.task.engine.keep_margin();
        // SAFETY: any other jump is the address of a live instruction.
        let native = unsafe { machine_code(std::ptr::with_exposed_provenance(goto.0)) };
        Onward { goto: goto.0, native }
    }
}

/// Where machine code goes after calling the machine.
#[repr(C)]
pub struct Onward {
    /// [`FAIL`], [`SUCCEED`], or something for the emulator, such as an instruction's address.
    pub goto: usize,
    /// That instruction's machine code, if it is a `Landing` that has any; else 0.
    pub native: usize,
}

pub const FAIL: usize = Goto::FAIL.0;
pub const SUCCEED: usize = Goto::SUCCEED.0;

/// The functions that machine code calls, with all state in memory. `carrier` is [`layout::CARRIER`].
pub mod helpers {
    use super::*;

    /// Goes on from an entry point that has no machine code, as far as built-ins and steps go.
    ///
    /// # Safety
    /// `at` must be where the machine is to go on.
    pub unsafe extern "C" fn go_on(carrier: *mut (), at: *const Instruction) -> Onward {
        // SAFETY: the caller's promise.
        unsafe {
            match *at {
                Instruction::Service { .. } => serve(carrier, at),
                Instruction::ResumeStep => resume(carrier, at),
                _ => go_further(carrier, at),
            }
        }
    }

    /// Most built-ins and steps lead straight back to machine code, and so need no loop.
    #[inline(never)]
    unsafe extern "C" fn serve(carrier: *mut (), at: *const Instruction) -> Onward {
        // SAFETY: as for `go_on`, at a predicate's stub.
        unsafe { after(carrier, (*carrier.cast::<Carrier>()).serve(Predicate::containing(at))) }
    }

    #[inline(never)]
    unsafe extern "C" fn resume(carrier: *mut (), at: *const Instruction) -> Onward {
        // SAFETY: as for `go_on`, at a step.
        unsafe { after(carrier, (*carrier.cast::<Carrier>()).resume_step(at)) }
    }

    #[inline(always)]
    unsafe fn after(carrier: *mut (), goto: Goto) -> Onward {
        // SAFETY: the jump is how that machine is to go on.
        unsafe {
            // The usual case gets code of its own, in which the jump is a constant.
            if goto == Goto::SUCCEED {
                return onward(carrier, Goto::SUCCEED);
            }
            onward(carrier, goto)
        }
    }

    #[inline(always)]
    unsafe fn onward(carrier: *mut (), goto: Goto) -> Onward {
        // SAFETY: as for `after`.
        unsafe {
            match (*carrier.cast::<Carrier>()).rust_after(goto) {
                Some(at) => go_further(carrier, at),
                None => (*carrier.cast::<Carrier>()).settle(goto),
            }
        }
    }

    #[inline(never)]
    unsafe extern "C" fn go_further(carrier: *mut (), mut at: *const Instruction) -> Onward {
        // SAFETY: as for `go_on`.
        unsafe {
            let carrier = &mut *carrier.cast::<Carrier>();
            loop {
                let goto = match *at {
                    Instruction::Service { .. } => carrier.serve(Predicate::containing(at)),
                    Instruction::ResumeStep => carrier.resume_step(at),
                    Instruction::RetryStep => carrier.retry_step(at),
                    Instruction::Landing { .. } => return carrier.settle(Goto::at(at)),
                    // The emulator must see the `Landing`, to count it.
                    _ if matches!(*at.sub(1), Instruction::Landing { .. }) => {
                        return carrier.settle(Goto::at(at.sub(1)));
                    }
                    _ => return carrier.settle(Goto::at(at)),
                };
                let Some(next) = carrier.rust_after(goto) else { return carrier.settle(goto) };
                at = next;
            }
        }
    }

    /// Runs one instruction in its full generality.
    ///
    /// # Safety
    /// It must be the next to run, and one that the emulator too may leave to its slow path.
    pub unsafe extern "C" fn run_slowly(carrier: *mut (), at: *const Instruction) -> Onward {
        // SAFETY: the caller's promise.
        unsafe {
            let carrier = &mut *carrier.cast::<Carrier>();
            let goto = carrier.run_slowly(at);
            carrier.settle(goto)
        }
    }

    /// # Safety
    /// `at` must be a `CallBuiltin` that is to run next.
    pub unsafe extern "C" fn call_builtin(carrier: *mut (), at: *const Instruction) -> Onward {
        // SAFETY: the caller's promise.
        unsafe {
            let carrier = &mut *carrier.cast::<Carrier>();
            let goto = carrier.call_builtin(at);
            carrier.settle(goto)
        }
    }

    /// # Safety
    /// Both must be terms of the running engine.
    pub unsafe extern "C" fn unify(carrier: *mut (), left: u64, right: u64) -> Onward {
        // SAFETY: the caller's promise.
        let unified = unsafe {
            (*carrier.cast::<Carrier>()).unify(Cell::from_bits(left), Cell::from_bits(right))
        };
        Onward { goto: Goto::from(unified).0, native: 0 }
    }
}

/// Where machine code finds things, in bytes.
pub mod layout {
    use super::*;

    // From the registers, which start with X0.
    pub const LIMIT: usize = offset_of!(Registers, limit);
    pub const INFERENCES: usize = offset_of!(Registers, inferences);
    pub const CARRIER: usize = offset_of!(Registers, carrier);
    pub const GUARD_HEAP_TOP: usize = offset_of!(Registers, guard) + offset_of!(Guard, heap_top);
    pub const GUARD_TRAIL_TOP: usize = offset_of!(Registers, guard) + offset_of!(Guard, trail_top);
    pub const GUARD_BOUNDARY: usize = offset_of!(Registers, guard) + offset_of!(Guard, boundary);

    // From a carrier.
    pub const ENGINE: usize = offset_of!(Carrier, task.engine);
    /// See [`binwam_term::prefixes`].
    pub const PREFIXES: usize = offset_of!(Carrier, prefixes);

    /// Null, or a predicate that goals have been looked up as. Its slot is the top `GOAL_BITS` of
    /// `(functor ^ module.rotate_right(GOAL_MODULE_TURN)) * GOAL_MULTIPLIER`.
    pub const GOALS: usize = offset_of!(Carrier, goals);
    pub const GOAL_BITS: u32 = GoalCache::BITS;
    pub const GOAL_MODULE_TURN: u32 = GoalCache::MODULE_TURN;
    pub const GOAL_MULTIPLIER: u64 = GoalCache::MULTIPLIER;

    // From an engine.
    pub const HEAP_BASE: usize = offset_of!(Engine, heap.cells) + Area::<Cell>::BASE_OFFSET;
    pub const HEAP_TOP: usize = offset_of!(Engine, heap.cells) + Area::<Cell>::USED_OFFSET;
    pub const HEAP_CAPACITY: usize = offset_of!(Engine, heap.cells) + Area::<Cell>::CAPACITY_OFFSET;
    pub const TRAIL_BASE: usize = offset_of!(Engine, heap.trail) + Area::<TrailEntry>::BASE_OFFSET;
    pub const TRAIL_TOP: usize = offset_of!(Engine, heap.trail) + Area::<TrailEntry>::USED_OFFSET;
    pub const TRAIL_CAPACITY: usize =
        offset_of!(Engine, heap.trail) + Area::<TrailEntry>::CAPACITY_OFFSET;
    pub const TRAIL_LINE: usize = offset_of!(Engine, heap.trail_line);
    pub const BOUNDARY: usize = offset_of!(Engine, heap.boundary);
    pub const WOKEN: usize = offset_of!(Engine, heap.woken) + Area::<Cell>::USED_OFFSET;
    pub const CHOICES_BASE: usize = offset_of!(Engine, choices) + Area::<Cell>::BASE_OFFSET;
    pub const LEVEL: usize = offset_of!(Engine, choices) + Area::<Cell>::USED_OFFSET;
    pub const CHOICES_CAPACITY: usize = offset_of!(Engine, choices) + Area::<Cell>::CAPACITY_OFFSET;
    pub const LINE: usize = offset_of!(Engine, line);
    /// A byte. Unless it is 0, lowering the line sets it to `NOTICED`, and `LIMIT` to 0.
    pub const BACKTRACKING: usize = offset_of!(Engine, backtracking);
    pub const NOTICED: u8 = crate::engine::Backtracking::Noticed as u8;
    pub const FROZEN: usize = offset_of!(Engine, frozen);
    pub const CLEANUP_LEVEL: usize = offset_of!(Engine, cleanup_level);

    // Back from the end of a choice point. Its slots lie before these, the first nearest.
    pub const FRAME: usize = size_of::<Choice>();
    pub const SAVED_CONTINUATION: usize = FRAME - offset_of!(Choice, continuation);
    pub const PREVIOUS: usize = FRAME - offset_of!(Choice, previous);
    pub const SAVED_TRAIL_TOP: usize = FRAME - offset_of!(Choice, trail_top);
    pub const SAVED_HEAP_TOP: usize = FRAME - offset_of!(Choice, heap_top);
    pub const ALTERNATIVE: usize = FRAME - offset_of!(Choice, alternative);

    // From a callee: the address of the instruction that its calls go to. If that has no machine
    // code, the word at `Instruction::NATIVE_OFFSET` in it is 0.
    pub const ENTRY: usize = offset_of!(Predicate, entry);
    pub const MODULE: usize = offset_of!(Predicate, module);
    pub const FUNCTOR: usize = offset_of!(Predicate, functor);
    /// A word with the bit `ROUTE_IS_BUILTIN` set if its calls are known to go straight to a built-in.
    pub const ROUTE: usize = offset_of!(Predicate, route);
    pub const ROUTE_IS_BUILTIN: usize = crate::program::RouteSlot::BUILTIN;
}
