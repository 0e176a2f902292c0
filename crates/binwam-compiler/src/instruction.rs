//! The instruction table. It generates the encoding (a 16-byte enum), the names and operand lists
//! that the assembler and disassembler walk, and the variants that a back end must match.
//!
//! An instruction with a `fail` label goes there when it fails, or backtracks if that is
//! [`Label::BACKTRACK`]. "Push" means onto the heap.

use binwam_term::Cell;
use binwam_term::number::{Binary, Unary};

use crate::operands::*;

macro_rules! instructions {
    ($($(#[$doc:meta])* $name:ident $({ $($field:ident: $kind:ident),* })?,)*) => {
        #[derive(Clone, Copy, PartialEq, Debug)]
        #[repr(u8, align(16))]
        pub enum Instruction {
            $($(#[$doc])* $name $({ $($field: $kind),* })?,)*
        }

        impl Instruction {
            pub fn name(&self) -> &'static str {
                match self {
                    $(Instruction::$name { .. } => stringify!($name),)*
                }
            }

            pub fn each_operand(&mut self, mut visit: impl FnMut(Operand)) {
                match self {
                    $(Instruction::$name $({ $($field),* })? => { $($(visit($field.as_operand());)*)? })*
                }
            }
        }
    };
}

instructions! {
    // Calls and returns.

    /// Never run: the first instruction of a unit, with the address of its [`crate::Code`].
    Header { code: usize },
    /// Precedes every entry point. It holds its own position in the unit (0 outside any), how often
    /// it has been run, and the address of the entry point's machine code, or 0.
    Landing { position: u16, heat: u32, native: usize },
    /// Calls a predicate. A safepoint.
    Execute { arity: u8, callee: Callee },
    /// Runs a built-in that has at most one solution, and goes on with every register as it was. The
    /// operands beyond its arity are X0.
    CallBuiltin { arity: u8, first: In, second: In, third: In, fourth: In, fail: Label, callee: Callee },
    /// Returns to the continuation in X0. A safepoint.
    Proceed,
    /// Pushes a continuation that ends with X0, and puts it in X0.
    PutContinuation { captured: Captured, code: Entry },
    /// Pushes the head of a continuation too large for `PutContinuation`.
    BeginContinuation { arity: u8, code: Entry },
    /// Pushes X0 as the last cell of such a continuation, and puts the continuation in X0.
    EndContinuation { arity: u8 },
    /// Loads the first arguments of the continuation in X0, then its last into X0.
    Resume { arity: u8, targets: Outs },
    Jump { to: Label },
    Fail,

    // Registers and the building of terms.

    Move { target: Out, source: In },
    /// Two moves, one after the other; the second never reads the first's target.
    MoveTwo { target: Out, source: In, second_target: Out, second_source: In },
    PutConstant { target: Out, constant: Cell },
    /// Pushes a functor, and refers to it.
    PutStructure { target: Out, functor: Cell },
    /// Pushes a whole structure of two arguments, and refers to it.
    PutPair { target: Out, first: In, second: In, functor: Cell },
    /// Pushes a new variable, and refers to it.
    PushVariable { target: Out },
    PushValues { sources: Ins },
    PushConstant { constant: Cell },
    /// Pushes a reference to the cell that many bytes further up; 0 makes a new variable.
    PushReference { distance: usize },
    PushLiteral { count: u16, cells: Literal },
    /// Makes room for that many cells beyond the margin.
    Reserve { cells: usize },

    // Unification.

    Unify { left: In, right: In, fail: Label },
    GetConstant { source: In, fail: Label, constant: Cell },
    /// On a structure, refers to it in `target`. On a variable, binds it to a newly pushed functor
    /// and goes to the write stream, which pushes the arguments.
    GetStructure { source: In, target: Out, fail: Label, write: Label, functor: Cell },
    /// Loads arguments of the structure that `source` refers to directly, after `skip` of them.
    /// `to_last` tells whether they include the last, which may be overlapped.
    LoadArguments { source: In, skip: u8, targets: Outs, to_last: bool },
    /// `GetStructure` and `LoadArguments` for arity 2.
    GetPair { source: In, first: Out, second: Out, fail: Label, write: Label, functor: Cell },
    /// Both streams for `f(New, New)`.
    GetPairNewNew { source: In, first: Out, second: Out, fail: Label, functor: Cell },
    /// Both streams for `f(Old, New)`.
    GetPairOldNew { source: In, first: In, second: Out, fail: Label, functor: Cell },
    /// Both streams for `f(Old, Old)`.
    GetPairOldOld { source: In, first: In, second: In, fail: Label, functor: Cell },

    // Indexing. These bind nothing, and go to `unknown` when the operands do not decide.

    SwitchConstant { source: In, other: Label, unknown: Label, constant: Cell },
    /// Leaves `source` dereferenced.
    SwitchStructure { source: In, other: Label, unknown: Label, functor: Cell },
    SwitchPair { source: In, first: Out, second: Out, other: Label, unknown: Label, functor: Cell },
    /// Leaves `source` dereferenced. Goes on to the next instruction for a key not in the table.
    SwitchTable { source: In, bits: u8, unknown: Label, table: Table },
    SwitchType { source: In, test: Type, other: Label, unknown: Label },
    /// Decides only between two small integers or two immediate floats.
    SwitchCompare { left: In, right: In, relation: Relation, other: Label, unknown: Label },
    SwitchCompareInteger { left: In, relation: Relation, other: Label, unknown: Label, right: Cell },
    /// Fails if both terms are bound and differ in their principal cell.
    MayUnify { left: In, right: In, fail: Label },

    // Choice points.

    /// Pushes a choice point with `size` slots, and saves X0 and the first of them.
    Try { size: u8, saved: Ins, alternative: Entry },
    /// Fills further slots of the newest choice point.
    Save { skip: u8, saved: Ins },
    /// Loads further slots of the newest choice point.
    Restore { skip: u8, saved: Outs },
    /// Loads X0 and the first slots, and gives the choice point a new alternative.
    Retry { saved: Outs, alternative: Entry },
    /// Loads X0 and the first slots, and pops the choice point.
    Trust { saved: Outs },
    /// The level that a cut returns to in order to remove every later choice point.
    GetLevel { target: Out },
    /// As `GetLevel`, as it was before the newest choice point.
    GetLevelBelow { target: Out },
    Cut { level: In },
    /// Takes the alternative from the choice point that was newest at `level`.
    SoftCut { level: In },

    // Guards: goals that may bind, before a cut, without a choice point.

    /// Notes the heap and trail tops, and has every binding trailed.
    Mark,
    /// Keeps what was done since `Mark`. The label is the guard's `Undo`.
    Commit { undo: Label },
    /// Undoes what was done since `Mark`.
    Undo,
    /// Runs the hooks of attributed variables that have been bound.
    Wake,
    /// As `Wake`, leaving no choice point: the whole of a cut that has no alternative to remove.
    WakeOnce,

    // Tests and term inspection.

    TestType { source: In, test: Type, fail: Label },
    TestIdentical { left: In, right: In, relation: Relation, fail: Label },
    TestConstant { source: In, relation: Relation, fail: Label, constant: Cell },
    TestOrder { left: In, right: In, relation: Relation, fail: Label },
    /// `compare/3` with a new variable for the result.
    CompareTerms { target: Out, left: In, right: In },
    /// `functor/3` in any mode.
    Functor { term: In, name: In, arity: In, fail: Label },
    /// `functor/3` with new variables for name and arity.
    FunctorOf { term: In, name: Out, arity: Out },
    /// `functor/3` with a new variable for the term.
    NewTerm { target: Out, name: In, arity: In },
    /// `arg/3` with a new variable for the argument.
    Argument { target: Out, position: In, term: In, fail: Label },
    /// Starts a `findall/3`.
    OpenBag,
    AddToBag { source: In },
    CloseBag { target: Out },

    // Arithmetic. Operands are any terms, evaluated if need be; integer operands are small.

    Add { target: Out, left: In, right: In, stage: Stage },
    Subtract { target: Out, left: In, right: In, stage: Stage },
    Multiply { target: Out, left: In, right: In, stage: Stage },
    AddInteger { target: Out, left: In, stage: Stage, right: Cell },
    SubtractInteger { target: Out, left: In, stage: Stage, right: Cell },
    ApplyBinary { target: Out, left: In, right: In, stage: Stage, function: Binary },
    ApplyInteger { target: Out, left: In, stage: Stage, function: Binary, right: Cell },
    ApplyUnary { target: Out, source: In, stage: Stage, function: Unary },
    Evaluate { target: Out, source: In, stage: Stage },
    Compare { left: In, right: In, relation: Relation, fail: Label },
    CompareInteger { left: In, relation: Relation, fail: Label, right: Cell },

    // Made by the machine, never by the compiler.

    /// Runs a predicate that has no code of its own: a built-in, or one that must first be found,
    /// compiled, or given its module. Like a cold `Landing`, it has no machine code.
    Service { native: usize },
    /// Runs Rust code as a continuation, with the continuation's arguments in registers.
    ResumeStep,
    /// Runs Rust code as an alternative, with the popped choice point's slots in registers.
    RetryStep,
}

const _: () = assert!(size_of::<Instruction>() == 16);

// SAFETY: an instruction's cells are atomic and pinned, and what it points to never changes.
unsafe impl Send for Instruction {}
// SAFETY: as above.
unsafe impl Sync for Instruction {}

impl Instruction {
    pub const LANDING: Instruction = Instruction::Landing { position: 0, heat: 0, native: 0 };
    /// Where a `Landing` has these fields, given `repr(u8)`.
    pub const HEAT_OFFSET: usize = 4;
    pub const NATIVE_OFFSET: usize = 8;

    /// Whether control never goes on to the next instruction.
    pub fn ends_block(&self) -> bool {
        matches!(self, Self::Execute { .. } | Self::Proceed | Self::Jump { .. } | Self::Fail)
    }
}
