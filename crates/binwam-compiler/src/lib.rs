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
mod reify;
mod residual;
mod sets;

use binwam_term::{Cell, StoredTerm};
use bumpalo::Bump;
use ir::Var;

pub use code::{Code, Frame};
pub use functions::{Function, Functions};
pub use instruction::Instruction;
pub use listing::{binary_clauses, disassemble};
pub use liveness::{Suspension, suspension_at};
pub use operands::*;
pub use residual::residual_clause;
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

    /// How a goal with this functor is called in a module, as things stand.
    fn kind_of(&self, module: Cell, functor: Cell) -> Kind;

    fn functions(&self) -> &Functions;
}

/// What compiled code may assume of a predicate. It still runs rightly, if slowly, where that is wrong.
#[derive(Clone, Copy, PartialEq, Eq, Debug)]
pub enum Kind {
    General,
    /// A built-in that all but never leaves a choice point, calls a goal, waits or collects.
    Determinate,
    /// As `Determinate`, but it may assign for good, which no guard could undo.
    Assigning,
}

/// The most arguments of a built-in that is called without ending the binary clause.
pub const DIRECT_ARITY: usize = 4;

/// A clause, `Head :- Body` or `Head`, and the module that its body runs in.
#[derive(Clone, Copy)]
pub struct Source<'a> {
    pub term: &'a StoredTerm,
    pub module: Cell,
    /// Whether its unifications are to obey the flag `occurs_check`.
    pub checks_occurs: bool,
}

/// The clauses need more registers, variables or code than one unit may have.
#[derive(Debug, PartialEq, Eq)]
pub struct TooLarge;

/// How much one unit of code does.
#[derive(Clone, Copy, PartialEq, Eq, Debug)]
pub enum Extent {
    /// A whole predicate of this arity, with its indexing.
    Predicate(usize),
    /// One clause, for a caller that chooses among clauses itself. The choice level that its cuts
    /// return to comes in the register after the last argument.
    Clause,
}

pub fn compile(
    extent: Extent,
    clauses: &[Source],
    environment: &dyn Environment,
) -> Result<Box<Code>, TooLarge> {
    let _span = tracing::debug_span!("compile", clauses = clauses.len()).entered();
    Ok(run_passes(extent, clauses, environment, &Bump::new(), None)?.0)
}

fn run_passes<'a>(
    extent: Extent,
    clauses: &[Source],
    environment: &dyn Environment,
    arena: &'a Bump,
    entries: Option<&mut Vec<emit::EntryPoint<'a>>>,
) -> Result<(Box<Code>, assemble::Assembly), TooLarge> {
    let checks_occurs = clauses.iter().any(|source| source.checks_occurs);
    let binary = |(number, source): (u16, &Source)| {
        Ok(binarize::binarize(&normalize::normalize(*source, environment, arena)?, number, arena))
    };
    let clauses = (0..).zip(clauses).map(binary).collect::<Result<Vec<_>, _>>()?;
    let (tree, parameters) = match extent {
        Extent::Predicate(arity) => (index::index(arity, &clauses, arena), Var::arguments(arity)),
        Extent::Clause => {
            let parameters = [Var::arguments(clauses[0].head.len()), vec![Var::CUT]].concat();
            (index::whole_clause(&clauses[0], arena), parameters)
        }
    };
    let mut assembly = emit::emit(tree, &parameters, environment.functions(), entries)?;
    let mut code = assemble::assemble(&mut assembly)?;
    (code.extent, code.checks_occurs) = (extent, checks_occurs);
    Ok((code, assembly))
}
