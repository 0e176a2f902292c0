//! From clauses to BinWAM code, one file a pass. Knows no engine.
//!
//! The passes recurse on terms, and sets of variables have a fixed size. Both are safe because
//! `normalize` refuses a clause beyond its limits with [`TooLarge`]; the machine interprets those.

mod assemble;
mod binarize;
mod code;
mod emit;
mod functions;
mod index;
mod instruction;
mod ir;
mod listing;
mod liveness;
mod normalize;
mod operands;
mod sets;

use binwam_term::{Cell, StoredTerm};
use bumpalo::Bump;

pub use code::{Code, Frame};
pub use functions::{Function, Functions};
pub use instruction::Instruction;
pub use listing::{binary_clauses, disassemble};
pub use liveness::{Suspension, suspension_at};
pub use operands::*;
pub use sets::RegisterSet;

/// Cells that code may push between two tests of the heap limit without a `Reserve`.
pub const HEAP_MARGIN: usize = 24;

/// What the compiler asks of the program that it compiles for.
pub trait Environment {
    /// The predicate that a goal with this functor (of arity 0 for an atom) calls in a module.
    fn callee(&self, module: Cell, functor: Cell) -> Callee;

    /// Whether a control predicate that programs may redefine, such as `forall/2`, still has the
    /// system's meaning in a module.
    fn may_expand(&self, module: Cell, functor: Cell) -> bool;

    fn functions(&self) -> &Functions;
}

/// A clause, `Head :- Body` or `Head`, and the module that its body runs in.
#[derive(Clone, Copy)]
pub struct Source<'a> {
    pub term: &'a StoredTerm,
    pub module: Cell,
}

/// The clauses need more registers, variables or code than one unit may have.
#[derive(Debug, PartialEq, Eq)]
pub struct TooLarge;

/// Compiles a whole predicate, with its indexing.
pub fn compile_predicate(
    arity: usize,
    clauses: &[Source],
    environment: &dyn Environment,
) -> Result<Box<Code>, TooLarge> {
    let _span = tracing::debug_span!("compile", clauses = clauses.len()).entered();
    let arena = &Bump::new();
    let binary = |source: &Source| {
        Ok(binarize::binarize(&normalize::normalize(*source, environment, arena)?, arena))
    };
    let clauses = clauses.iter().map(binary).collect::<Result<Vec<_>, _>>()?;
    let tree = index::index(arity, &clauses, arena);
    assemble::assemble(emit::emit(tree, &ir::Var::arguments(arity), environment.functions())?)
}

/// Compiles one clause for a caller that chooses among clauses itself. The choice level that its
/// cuts return to comes in the register after the last argument.
pub fn compile_clause(
    clause: Source,
    environment: &dyn Environment,
) -> Result<Box<Code>, TooLarge> {
    let _span = tracing::debug_span!("compile", clauses = 1).entered();
    let arena = &Bump::new();
    let clause = binarize::binarize(&normalize::normalize(clause, environment, arena)?, arena);
    let mut parameters = ir::Var::arguments(clause.head.len());
    parameters.push(ir::Var::CUT);
    assemble::assemble(emit::emit(
        index::whole_clause(&clause, arena),
        &parameters,
        environment.functions(),
    )?)
}
