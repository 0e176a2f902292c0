//! What a built-in is, and what it may do.
//!
//! A built-in runs to its end without a collection, so the cells it holds stay valid. Blocking and
//! collecting are errands (see `waiting`), which the machine runs once the built-in has returned.
//!
//! Invariant: every public method admits the terms that it is given before it trusts them.

mod args;
mod direct;
pub(crate) mod primitives;
mod scratch;
mod waiting;

use std::any::Any;
use std::ops::{Deref, DerefMut};
use std::sync::Arc;

use binwam_compiler::{Instruction, Kind};
use binwam_term::number::{Context, Number};
use binwam_term::{
    Attributes, Cell, Compound, Heap, PinnedTerm, RawHeap, StoredTerm, Symbols, atoms,
};

pub use scratch::Scratch;
pub(crate) use waiting::Errand;

use crate::carrier::Carrier;
use crate::goto::Goto;
use crate::{Error, Exit, OccursCheck, Runtime, Settings, Step, Waker};

/// A predicate written in Rust. [`builtins!`](crate::builtins) declares them.
pub struct Builtin {
    pub name: &'static str,
    pub arity: usize,
    pub documentation: &'static str,
    pub kind: Kind,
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
/// One function may have several names: `"a"/1 | "b"/1 => fn ...`. `#[kind = Determinate]` after the
/// comment lets compiled code call it without ending the binary clause; see [`Kind`].
#[macro_export]
macro_rules! builtins {
    ($($(#[doc = $doc:literal])+ $(#[kind = $kind:ident])? $($name:literal / $arity:literal)|+ => fn $function:ident($call:pat) $body:block)*) => {
        $($(#[doc = $doc])+ fn $function($call: &mut $crate::Call) -> $crate::Outcome $body)*

        pub const BUILTINS: &[&[$crate::Builtin]] = &[$({
            const DOCUMENTATION: &str = concat!($($doc, "\n"),+);
            const KIND: $crate::Kind = [$($crate::Kind::$kind,)? $crate::Kind::General][0];
            &[$($crate::Builtin { name: $name, arity: $arity, documentation: DOCUMENTATION, kind: KIND, run: $function }),+]
        }),*];
    };
}

/// What the machine does after a built-in. `true` and `false` convert to success and failure. The other
/// values come from methods of [`Call`], and only say that the call knows how to go on: there is no
/// address in one, so a flow that is kept, or returned late, cannot lead anywhere else.
///
/// ```compile_fail,E0423
/// binwam_machine::Flow(0x1000);
/// ```
#[derive(Clone, Copy, PartialEq, Eq, Debug)]
#[repr(transparent)]
pub struct Flow(usize);

impl Flow {
    pub const FAIL: Flow = Flow(Goto::FAIL.0);
    pub const SUCCEED: Flow = Flow(Goto::SUCCEED.0);
    /// As the call's `goto` says.
    const GOTO: Flow = Flow(2);
    /// After the carrier's `errand`.
    const ERRAND: Flow = Flow(3);
}

impl From<bool> for Flow {
    #[inline(always)]
    fn from(succeeded: bool) -> Flow {
        Flow(succeeded.into())
    }
}

pub type Outcome = Result<Flow, Error>;

/// One call of a built-in. It dereferences to the running engine's [`Heap`].
///
/// What it lends cannot outlast the built-in:
///
/// ```compile_fail,E0521
/// # use binwam_machine::{Call, Flow, Outcome};
/// fn print_later(call: &mut Call) -> Outcome {
///     let text = call.atom_text(0)?;
///     call.blocking(move || println!("{text}"), |_, ()| Ok(Flow::SUCCEED))
/// }
/// ```
///
/// Nor can a cell:
///
/// ```compile_fail,E0277
/// # use binwam_machine::{Call, Outcome};
/// fn unify_later(call: &mut Call) -> Outcome {
///     let term = call.arg(0);
///     call.blocking(move || term, |call, term| call.unify_arg(1, term))
/// }
/// ```
#[repr(C)]
pub struct Call<'m> {
    pub(crate) carrier: &'m mut Carrier,
    pub runtime: &'m Runtime,
    pub symbols: &'m Symbols,
    module: Cell,
    /// The instruction that runs this built-in or step, or null.
    pub(crate) origin: *const Instruction,
    /// The registers from X1 on, or the operands of a direct call; and how many there are.
    arguments: *const Cell,
    arity: usize,
    /// Set by whatever loads the registers or switches engines. The arguments are gone from then on.
    /// Until then it is [`Goto::UNDECIDED`], or says that the call is direct.
    goto: Goto,
}

impl Deref for Call<'_> {
    type Target = Heap;

    #[inline(always)]
    fn deref(&self) -> &Heap {
        self.carrier.task.engine.heap.as_checked()
    }
}

impl DerefMut for Call<'_> {
    #[inline(always)]
    fn deref_mut(&mut self) -> &mut Heap {
        self.heap().checked()
    }
}

impl Carrier {
    /// Runs Rust code as a built-in, and turns its error into an exception. `culprit` is the
    /// functor for the error's context.
    #[inline(always)]
    pub fn service(
        &mut self,
        module: Cell,
        culprit: Option<Cell>,
        run: impl FnOnce(&mut Call) -> Outcome,
    ) -> Goto {
        let mut call = Call::new(self, module);
        match run(&mut call) {
            Ok(Flow::SUCCEED) => Goto::SUCCEED,
            Ok(Flow::GOTO) => call.decided(),
            Ok(Flow::ERRAND) => {
                std::hint::cold_path();
                call.run_errands(culprit)
            }
            Ok(_) => Goto::FAIL,
            Err(error) => self.raise(error, culprit),
        }
    }
}

impl<'m> Call<'m> {
    #[inline(always)]
    pub(crate) fn new(carrier: &'m mut Carrier, module: Cell) -> Call<'m> {
        let (origin, goto) = (std::ptr::null(), Goto::UNDECIDED);
        // SAFETY: the carrier holds the runtime.
        let (runtime, symbols) = unsafe { (&*carrier.lent.0, &*carrier.lent.1) };
        let (arguments, arity) =
            (carrier.registers.cells.get().cast::<Cell>().wrapping_add(1), carrier.live);
        Call { carrier, runtime, symbols, module, origin, arguments, arity, goto }
    }

    #[inline(always)]
    fn decided(&self) -> Goto {
        if self.goto.is_decided() { self.goto } else { Goto::FAIL }
    }

    /// The heap, without its checks.
    #[inline(always)]
    pub(crate) fn heap(&mut self) -> &mut RawHeap {
        &mut self.carrier.task.engine.heap
    }

    /// Goes on as `decide` says, which may use the registers as it likes.
    #[inline(always)]
    pub(crate) fn go(&mut self, decide: impl FnOnce(&mut Carrier) -> Goto) -> Outcome {
        self.take_registers();
        (self.goto, self.arity) = (decide(self.carrier), 0);
        Ok(Flow::GOTO)
    }

    /// As [`Call::go`], for a switch of engines, after which the new one succeeds or fails.
    #[inline(always)]
    pub(crate) fn switch(&mut self, succeeds: impl FnOnce(&mut Carrier) -> bool) -> Outcome {
        self.take_registers();
        let succeeded = succeeds(self.carrier);
        (self.goto, self.arity) = (succeeded.into(), 0);
        Ok(succeeded.into())
    }

    /// Whether the built-in has chosen an instruction to go on at.
    pub(crate) fn enters_code(&self) -> bool {
        self.goto.is_decided() && self.goto.0 > Goto::EXIT.0
    }

    /// The module of the goal that called the built-in; `user` in a [`Step`].
    #[inline(always)]
    pub fn module(&self) -> Cell {
        self.module
    }

    /// The runtime, to hand to another thread.
    pub fn shared_runtime(&self) -> &Arc<Runtime> {
        &self.carrier.runtime
    }

    /// The running task, as other threads know it.
    pub fn waker(&self) -> &Arc<Waker> {
        &self.carrier.task.waker
    }

    #[inline]
    pub fn settings(&self) -> &Settings {
        &self.carrier.settings
    }

    #[inline]
    pub fn is_iso(&self) -> bool {
        self.carrier.settings.arithmetic.iso
    }

    /// This thread's one value of type `T`, made on first use.
    #[inline(always)]
    pub fn local<T: Any + Send + Default>(&mut self) -> &mut T {
        self.carrier.task.local()
    }

    /// Whether this thread's next goal could tell that it is not the first, a local of type `T` aside.
    #[inline]
    pub fn has_history<T: Any>(&self) -> bool {
        self.carrier.task.has_history::<T>()
    }

    /// This thread's random state and arithmetic flags.
    pub fn arithmetic(&mut self) -> &mut Context {
        &mut self.carrier.task.arithmetic
    }

    // Building terms. These shadow the heap's methods so that their arguments may borrow the call.

    #[inline]
    pub fn atom(&self, text: &str) -> Cell {
        self.symbols.atom(text)
    }

    #[inline]
    pub fn structure(&mut self, name: Cell, args: &[Cell]) -> Cell {
        Heap::structure(self, name, args)
    }

    /// `name(args...)`, or the atom if there are none.
    pub fn term(&mut self, name: &str, args: &[Cell]) -> Cell {
        let name = self.atom(name);
        if args.is_empty() { name } else { self.structure(name, args) }
    }

    /// A proper list.
    pub fn list_of(&mut self, items: &[Cell]) -> Cell {
        self.list(items, atoms::NIL)
    }

    /// `Name/Arity`
    pub fn indicator(&mut self, functor: Cell) -> Cell {
        crate::error::indicator(self, functor)
    }

    /// Must come before building anything whose size the program chose: raises a resource error if
    /// the engine may not, or the system cannot, hold that many more cells.
    #[inline]
    pub fn reserve(&mut self, cells: usize) -> Result<(), Error> {
        self.carrier.reserve(cells)
    }

    /// As [`Call::reserve`], for memory outside the heap, such as a long text.
    pub fn allow_bytes(&self, bytes: usize) -> Result<(), Error> {
        self.carrier.allow_bytes(bytes)
    }

    /// The most bytes of text that one call may write.
    #[inline]
    pub fn longest_text(&self) -> usize {
        let Settings { stack_limit, memory_limit, .. } = self.carrier.settings;
        stack_limit.max(1 << 30).min(memory_limit / 4).min(self.carrier.task.budgeted_bytes())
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
        if self.runtime.memory_used() > self.carrier.settings.memory_limit {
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
        self.unify_apart(left, right)
    }

    #[inline(always)]
    pub fn unify(&mut self, left: Cell, right: Cell) -> Outcome {
        if self.carrier.settings.occurs_check != OccursCheck::False {
            return self.unify_checked(left, right);
        }
        Ok(self.unified(left, right).into())
    }

    #[cold]
    fn unify_checked(&mut self, left: Cell, right: Cell) -> Outcome {
        let trail_top = self.heap().trail.used_bytes();
        if self.unify_with_occurs_check(left, right) {
            return Ok(Flow::SUCCEED);
        }
        self.heap().undo_to(trail_top);
        if self.carrier.settings.occurs_check == OccursCheck::True || !self.can_unify(left, right) {
            return Ok(Flow::FAIL);
        }
        let (variable, term) = if self.is_var(right) { (right, left) } else { (left, right) };
        Err(Error::Formal(self.term("occurs_check", &[variable, term])))
    }

    #[inline(always)]
    pub fn unify_arg(&mut self, position: usize, term: Cell) -> Outcome {
        let (argument, term) = (self.argument_register(position), self.admit(term));
        if self.carrier.settings.occurs_check != OccursCheck::False {
            return self.unify_checked(argument, term);
        }
        Ok(self.heap().unify_apart(argument, term).into())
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
        self.carrier.compare(self.admit(left), self.admit(right))
    }

    pub fn evaluate(&mut self, expression: Cell) -> Result<Number, Error> {
        self.carrier.evaluate(self.admit(expression)).map_err(|(error, _)| error)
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
        let Compound { functor, address } = compound;
        assert!(
            functor.is_functor()
                && position < functor.functor_arity()
                && self.at(address) == functor
        );
        let (value, _) = (self.admit(value), self.admit(compound.term()));
        self.leave_guard();
        self.carrier.task.engine.set_argument(compound, position, value, backtrackable);
    }

    /// The value of the running engine's global variable with this number. Callers number the
    /// variables densely from 0.
    #[inline]
    pub fn global(&self, number: usize) -> Option<Cell> {
        self.carrier.task.engine.global(number)
    }

    /// Links a value without copying it; [`atoms::UNSET`] takes the value away.
    pub fn set_global(&mut self, number: usize, value: Cell, backtrackable: bool) {
        let value = self.admit(value);
        self.leave_guard();
        self.carrier.task.engine.set_global(number, value, backtrackable);
    }

    // Control. See also `solve`.

    /// On backtracking, runs `step` with these cells as its arguments. Push before binding anything
    /// that the alternative must see undone.
    #[inline(always)]
    pub fn push_choice(&mut self, step: &'static Step, cells: &[Cell]) {
        assert!(cells.len() <= crate::MAX_PREDICATE_ARITY);
        cells.iter().for_each(|&cell| _ = self.admit(cell));
        self.take_registers();
        self.carrier.push_choice(step, cells);
    }

    /// When this built-in, or the goal that it goes on to, succeeds, runs `step` with these cells.
    #[inline]
    pub fn push_continuation(&mut self, step: &'static Step, cells: &[Cell]) {
        cells.iter().for_each(|&cell| _ = self.admit(cell));
        self.take_registers();
        self.carrier.push_continuation(step, cells);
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
        if let &[only] = solutions {
            return self.unify(term, only);
        }
        let matching: Vec<Cell> =
            solutions.iter().copied().filter(|&solution| self.can_unify(term, solution)).collect();
        let matching = self.list_of(&matching);
        next(self, term, matching)
    }

    /// Makes [`Machine::run`](crate::Machine::run) return at once, without running cleanup handlers.
    pub fn halt(&mut self, status: i32) -> Outcome {
        self.go(|carrier| carrier.leave_with(Exit::Halted(status)))
    }

    /// Calls `system:'$backtracked'` once, soon after the engine next backtracks below its generation
    /// line. Every assignment for good raises that to the heap's top.
    pub fn watch_backtracking(&mut self) {
        let backtracking = &mut self.carrier.task.engine.backtracking;
        if *backtracking == crate::engine::Backtracking::Unwatched {
            *backtracking = crate::engine::Backtracking::Watched;
        }
    }

    /// The running engine's bytes in use: heap, trail, choice points.
    pub fn engine_usage(&self) -> [usize; 3] {
        let engine = &self.carrier.task.engine;
        [
            engine.heap.cells.used_bytes(),
            engine.heap.trail.used_bytes(),
            engine.choices.used_bytes(),
        ]
    }
}
