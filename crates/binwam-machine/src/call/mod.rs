//! What a built-in is, and what it may do.
//!
//! A built-in runs to its end without a collection, so the cells it holds stay valid. Anything that
//! can block or collect (see `waiting`) is the last thing that it does.

mod args;
pub(crate) mod primitives;
mod waiting;

use std::any::{Any, TypeId};
use std::ops::{Deref, DerefMut};
use std::sync::Arc;

use binwam_compiler::Instruction;
use binwam_term::number::{Context, Number};
use binwam_term::{Attributes, Cell, Compound, Heap, PinnedTerm, StoredTerm, Symbols, atoms};

use crate::machine::Core;
use crate::{Error, Exit, OccursCheck, Runtime, Settings, Step, Worker};

/// A predicate written in Rust. [`builtins!`](crate::builtins) declares them.
pub struct Builtin {
    pub name: &'static str,
    pub arity: usize,
    pub documentation: &'static str,
    pub run: fn(&mut Call) -> Outcome,
}

/// Declares built-ins, each once, beside its meaning:
///
/// ```
/// binwam_machine::builtins! {
///     /// atom_length(+Atom, ?Length): Length is the number of characters in Atom.
///     "atom_length"/2 => fn atom_length(call) {
///         let length = call.atom_text(0)?.chars().count();
///         call.unify_count(1, length)
///     }
/// }
/// assert_eq!(BUILTINS[0][0].name, "atom_length");
/// ```
///
/// This defines each function, and `BUILTINS`, the list to give [`Program::register`](crate::Program::register).
/// One function may have several names: `"a"/1 | "b"/1 => fn ...`.
#[macro_export]
macro_rules! builtins {
    ($($(#[doc = $doc:literal])+ $($name:literal / $arity:literal)|+ => fn $function:ident($call:pat) $body:block)*) => {
        $($(#[doc = $doc])+ fn $function($call: &mut $crate::Call) -> $crate::Outcome $body)*

        pub const BUILTINS: &[&[$crate::Builtin]] = &[$({
            const DOCUMENTATION: &str = concat!($($doc, "\n"),+);
            &[$($crate::Builtin { name: $name, arity: $arity, documentation: DOCUMENTATION, run: $function }),+]
        }),*];
    };
}

/// What the machine does after a built-in. `true` and `false` convert to success and failure; the
/// other values come only from methods of [`Call`], and must be returned at once.
#[derive(Clone, Copy, PartialEq, Eq, Debug)]
#[repr(transparent)]
pub struct Flow(pub(crate) usize);

impl Flow {
    pub const FAIL: Flow = Flow(0);
    pub const SUCCEED: Flow = Flow(1);
    pub(crate) const EXIT: Flow = Flow(2);

    #[inline(always)]
    pub(crate) fn jump(to: *const Instruction) -> Flow {
        Flow(to.expose_provenance())
    }
}

impl From<bool> for Flow {
    #[inline(always)]
    fn from(succeeded: bool) -> Flow {
        Flow(succeeded.into())
    }
}

pub type Outcome = Result<Flow, Error>;

/// One call of a built-in. It dereferences to the running engine's [`Heap`].
pub struct Call<'m> {
    pub(crate) core: &'m mut Core,
    pub runtime: &'m Runtime,
    pub symbols: &'m Symbols,
    module: Cell,
    /// The instruction that runs this built-in or step, or null.
    pub(crate) origin: *const Instruction,
}

impl Deref for Call<'_> {
    type Target = Heap;

    #[inline(always)]
    fn deref(&self) -> &Heap {
        &self.core.engine.heap
    }
}

impl DerefMut for Call<'_> {
    #[inline(always)]
    fn deref_mut(&mut self) -> &mut Heap {
        &mut self.core.engine.heap
    }
}

impl Core {
    /// Runs Rust code as a built-in, and turns its error into an exception. `culprit` is the
    /// functor for the error's context.
    #[inline(always)]
    pub fn service(
        &mut self,
        module: Cell,
        culprit: Option<Cell>,
        run: impl FnOnce(&mut Call) -> Outcome,
    ) -> Flow {
        match run(&mut Call::new(self, module)) {
            Ok(flow) => flow,
            Err(error) => self.raise(error, culprit),
        }
    }
}

impl<'m> Call<'m> {
    #[inline(always)]
    pub(crate) fn new(core: &'m mut Core, module: Cell) -> Call<'m> {
        let runtime = core.shared();
        Call { core, runtime, symbols: &runtime.symbols, module, origin: std::ptr::null() }
    }

    /// The module of the goal that called the built-in; `user` in a [`Step`].
    #[inline(always)]
    pub fn module(&self) -> Cell {
        self.module
    }

    /// The runtime, to hand to another thread.
    pub fn shared_runtime(&self) -> &Arc<Runtime> {
        &self.core.runtime
    }

    /// The running thread.
    pub fn worker(&self) -> &Arc<Worker> {
        &self.core.worker
    }

    #[inline]
    pub fn settings(&self) -> &Settings {
        &self.core.settings
    }

    #[inline]
    pub fn is_iso(&self) -> bool {
        self.core.settings.arithmetic.iso
    }

    /// This thread's one value of type `T`, made on first use.
    #[inline(always)]
    pub fn local<T: Any + Send + Default>(&mut self) -> &mut T {
        #[cold]
        fn add<T: Any + Send + Default>(locals: &mut Vec<(TypeId, Box<dyn Any + Send>)>) -> usize {
            locals.push((TypeId::of::<T>(), Box::new(T::default())));
            locals.len() - 1
        }
        let locals = &mut self.core.locals;
        let known = locals.iter().position(|(kind, _)| *kind == TypeId::of::<T>());
        let position = known.unwrap_or_else(|| add::<T>(locals));
        // SAFETY: a local is filed under its own type.
        unsafe { &mut *std::ptr::from_mut(&mut *locals[position].1).cast() }
    }

    /// Whether this thread's next goal could tell that it is not the first, a local of type `T` aside.
    #[inline]
    pub fn has_history<T: Any>(&self) -> bool {
        /// The machine and the world.
        const OWN_HOLDERS: usize = 2;
        let core = &*self.core;
        core.locals.iter().any(|(kind, _)| *kind != TypeId::of::<T>())
            || !core.local_predicates.is_empty()
            || core.inference_alarm != u64::MAX
            || self.watch() != crate::Watch::Nothing
            || Arc::strong_count(&core.worker) > OWN_HOLDERS
            || core.worker.has_signal()
    }

    /// This thread's random state and arithmetic flags.
    pub fn arithmetic(&mut self) -> &mut Context {
        &mut self.core.arithmetic
    }

    // Building terms. These shadow the heap's methods so that their arguments may borrow the call.

    #[inline]
    pub fn atom(&self, text: &str) -> Cell {
        self.symbols.atom(text)
    }

    #[inline]
    pub fn structure(&mut self, name: Cell, args: &[Cell]) -> Cell {
        self.core.engine.heap.structure(name, args)
    }

    /// `name(args...)`, or the atom if there are none.
    pub fn term(&mut self, name: &str, args: &[Cell]) -> Cell {
        let name = self.atom(name);
        if args.is_empty() { name } else { self.structure(name, args) }
    }

    /// A proper list.
    pub fn list_of(&mut self, items: &[Cell]) -> Cell {
        self.core.engine.heap.list(items, atoms::NIL)
    }

    /// `Name/Arity`
    pub fn indicator(&mut self, functor: Cell) -> Cell {
        crate::error::indicator(self, functor)
    }

    /// Must come before building anything whose size the program chose: raises a resource error if
    /// the engine may not, or the system cannot, hold that many more cells.
    #[inline]
    pub fn reserve(&mut self, cells: usize) -> Result<(), Error> {
        self.core.reserve(cells)
    }

    /// As [`Call::reserve`], for memory outside the heap, such as a long text.
    pub fn allow_bytes(&self, bytes: usize) -> Result<(), Error> {
        self.core.allow_bytes(bytes)
    }

    /// The most bytes of text that one call may write.
    #[inline]
    pub fn longest_text(&self) -> usize {
        let Settings { stack_limit, memory_limit, .. } = self.core.settings;
        stack_limit.max(1 << 30).min(memory_limit / 4).min(self.core.budgeted_bytes())
    }

    /// Raises a resource error past [`Call::longest_text`], and passing a budget is an overrun.
    #[inline]
    pub fn allow_text(&self, bytes: usize) -> Result<(), Error> {
        if bytes <= self.longest_text() {
            return Ok(());
        }
        self.allow_bytes(bytes).and(Err(Error::Resource("memory")))
    }

    /// Raises a resource error if the runtime holds more than its memory limit.
    #[inline]
    pub fn check_memory(&self) -> Result<(), Error> {
        if self.runtime.memory_used() > self.core.settings.memory_limit {
            Err(Error::Resource("memory"))
        } else {
            Ok(())
        }
    }

    /// A copy for an [`Object`](binwam_term::Object) to hold and show to the symbol collector.
    pub fn store(&mut self, term: Cell) -> StoredTerm {
        StoredTerm::new(self, term, Attributes::Keep)
    }

    /// A copy that may be kept anywhere.
    pub fn pin(&mut self, term: Cell) -> PinnedTerm {
        let symbols = &self.runtime.symbols;
        PinnedTerm::new(self, symbols, term)
    }

    /// An error with a sentence that explains it.
    pub fn explained(&mut self, error: Error, message: &str) -> Error {
        let symbols = self.symbols;
        Error::Explained(error.formal(self, symbols), self.atom(message))
    }

    // Unifying, comparing, evaluating.

    #[inline]
    pub fn unified(&mut self, left: Cell, right: Cell) -> bool {
        self.core.engine.heap.unify_apart(left, right)
    }

    #[inline(always)]
    pub fn unify(&mut self, left: Cell, right: Cell) -> Outcome {
        if self.core.settings.occurs_check != OccursCheck::False {
            return self.unify_checked(left, right);
        }
        Ok(self.unified(left, right).into())
    }

    #[cold]
    fn unify_checked(&mut self, left: Cell, right: Cell) -> Outcome {
        let trail_top = self.trail.used_bytes();
        if self.unify_with_occurs_check(left, right) {
            return Ok(Flow::SUCCEED);
        }
        self.undo_to(trail_top);
        if self.core.settings.occurs_check == OccursCheck::True || !self.can_unify(left, right) {
            return Ok(Flow::FAIL);
        }
        let (variable, term) = if self.is_var(right) { (right, left) } else { (left, right) };
        Err(Error::Formal(self.term("occurs_check", &[variable, term])))
    }

    #[inline(always)]
    pub fn unify_arg(&mut self, position: usize, term: Cell) -> Outcome {
        self.unify(self.core.register(position + 1), term)
    }

    #[inline]
    pub fn unify_count(&mut self, position: usize, count: usize) -> Outcome {
        self.unify_arg(position, Cell::count(count))
    }

    pub fn unify_atom(&mut self, position: usize, text: &str) -> Outcome {
        self.unify_arg(position, self.atom(text))
    }

    pub fn unify_list(&mut self, position: usize, items: &[Cell]) -> Outcome {
        let list = self.list_of(items);
        self.unify_arg(position, list)
    }

    /// The standard order.
    #[inline]
    pub fn compare(&mut self, left: Cell, right: Cell) -> std::cmp::Ordering {
        self.core.compare(left, right)
    }

    pub fn evaluate(&mut self, expression: Cell) -> Result<Number, Error> {
        self.core.evaluate(expression).map_err(|(error, _)| error)
    }

    // Assignment.

    /// `setarg/3` and `nb_linkarg/3`; the position counts from 0. The structure may move, so view
    /// its term again before reading it.
    #[inline]
    pub fn set_argument(
        &mut self,
        compound: Compound,
        position: usize,
        value: Cell,
        backtrackable: bool,
    ) {
        assert!(position < compound.arity() && compound.functor.is_functor());
        self.core.engine.set_argument(compound, position, value, backtrackable);
    }

    /// The value of the running engine's global variable with this number. Callers number the
    /// variables densely from 0.
    #[inline]
    pub fn global(&self, number: usize) -> Option<Cell> {
        self.core.engine.global(number)
    }

    /// Links a value without copying it; [`atoms::UNSET`] takes the value away.
    pub fn set_global(&mut self, number: usize, value: Cell, backtrackable: bool) {
        self.core.engine.set_global(number, value, backtrackable);
    }

    // Control. See also `solve`.

    /// On backtracking, runs `step` with these cells as its arguments. Push before binding anything
    /// that the alternative must see undone.
    #[inline(always)]
    pub fn push_choice(&mut self, step: &'static Step, cells: &[Cell]) {
        self.core.push_choice(step, cells);
    }

    /// When this built-in, or the goal that it goes on to, succeeds, runs `step` with these cells.
    #[inline]
    pub fn push_continuation(&mut self, step: &'static Step, cells: &[Cell]) {
        self.core.push_continuation(step, cells);
    }

    /// Unifies a term with each of these in turn, on backtracking.
    pub fn unify_each(&mut self, term: Cell, solutions: &[Cell]) -> Outcome {
        static NEXT: Step = Step::new(|call| next(call, call.arg(0), call.arg(1)));
        fn next(call: &mut Call, term: Cell, solutions: Cell) -> Outcome {
            let Some([first, rest]) = call.matching(solutions, atoms::DOT) else {
                return Ok(Flow::FAIL);
            };
            if rest != atoms::NIL {
                call.push_choice(&NEXT, &[term, rest]);
            }
            call.unify(term, first)
        }
        let matching: Vec<Cell> =
            solutions.iter().copied().filter(|&solution| self.can_unify(term, solution)).collect();
        let matching = self.list_of(&matching);
        next(self, term, matching)
    }

    /// Makes [`Machine::run`](crate::Machine::run) return at once, without running cleanup handlers.
    pub fn halt(&mut self, status: i32) -> Outcome {
        Ok(self.core.leave_with(Exit::Halted(status)))
    }

    /// Calls `system:'$inference_limit'` once the thread's inference count reaches this. Gives the
    /// previous alarm; `u64::MAX` is none.
    pub fn set_inference_alarm(&mut self, count: u64) -> u64 {
        self.core.ask_attention();
        std::mem::replace(&mut self.core.inference_alarm, count)
    }

    /// The running engine's bytes in use: heap, trail, choice points.
    pub fn engine_usage(&self) -> [usize; 3] {
        [self.cells.used_bytes(), self.trail.used_bytes(), self.core.engine.choices.used_bytes()]
    }
}

impl Core {
    #[inline(always)]
    pub fn push_choice(&mut self, step: &'static Step, cells: &[Cell]) {
        let (continuation, capacity) = (self.register(0), self.engine.choices.capacity_bytes());
        self.engine.push_choice(step.alternative(), continuation, cells);
        if self.engine.choices.capacity_bytes() != capacity {
            self.area_grew();
        }
    }

    #[inline]
    pub fn push_continuation(&mut self, step: &'static Step, cells: &[Cell]) {
        let rest = self.register(0);
        let heap = &mut self.engine.heap;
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
            return self.engine.heap.compare_strictly(symbols, left, right);
        }
        self.engine.heap.compare(symbols, left, right)
    }
}
