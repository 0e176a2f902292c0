//! The constraints. Each file says what its propagator's fields are, and how it narrows them.
//!
//! Invariant: a propagator takes away only values that are in no solution, and fails if its variables
//! all have values that do not satisfy it. None knows of search or of the queue.

pub mod all_different;
mod all_distinct;
mod cardinality;
mod circuit;
pub mod connective;
mod cumulative;
pub mod differ;
mod division;
mod element;
pub mod function;
mod graph;
mod lexical;
mod linear;
pub mod member;
mod offset;
mod order;
mod power;
mod product;
mod serialized;
pub mod sum;
pub mod table;
mod value;
mod wide;

use crate::store::{Propagator, Pruned, Solver, Status};

macro_rules! kinds {
    ($($kind:ident => $run:path,)*) => {
        /// Saved engines hold these numbers, so a new kind goes last.
        #[derive(Clone, Copy, PartialEq, Eq, Debug)]
        pub enum Kind { $($kind,)* }

        impl Kind {
            pub const ALL: &[Kind] = &[$(Kind::$kind,)*];

            #[inline(always)]
            pub fn run(self, solver: &mut Solver, propagator: Propagator) -> Pruned<Status> {
                match self { $(Kind::$kind => $run(solver, propagator),)* }
            }
        }
    };
}

kinds! {
    Differ => differ::run,
    Offset => offset::run,
    Value => value::run,
    Linear => linear::run,
    Wide => wide::run,
    Member => member::run,
    Connective => connective::run,
    Function => function::run,
    Order => order::run,
    AllDifferent => all_different::run,
    AllDistinct => all_distinct::run,
    Element => element::run,
    Table => table::run,
    Cardinality => cardinality::run,
    Circuit => circuit::run,
    Cumulative => cumulative::run,
    Serialized => serialized::run,
    Lexical => lexical::run,
}

impl Kind {
    /// Whether it has the fields of [`sum`].
    pub fn is_sum(self) -> bool {
        matches!(self, Kind::Differ | Kind::Offset | Kind::Value | Kind::Linear | Kind::Wide)
    }

    /// Whether its own changes give it nothing more to do.
    #[inline(always)]
    pub fn is_idempotent(self) -> bool {
        use Kind::*;
        matches!(self, Offset | Value | Linear | Connective | AllDistinct | Table)
    }

    /// Cheaper propagators run first.
    pub fn queue(self, fields: usize) -> usize {
        use Kind::*;
        match self {
            AllDistinct | Cardinality | Circuit | Cumulative | Serialized => 2,
            Element | Table => 1,
            _ => usize::from(fields > 12),
        }
    }

    /// Whether one that never retires, since that would cost more than it saves, has nothing left to do.
    pub fn is_spent(self, solver: &Solver, propagator: Propagator) -> bool {
        match self {
            Kind::Differ => differ::is_spent(solver, propagator),
            Kind::AllDifferent => all_different::is_spent(solver, propagator),
            _ => false,
        }
    }
}

/// Room that propagators borrow for the length of one run, so as not to allocate.
#[derive(Default)]
pub struct Buffers {
    words: Vec<u64>,
    flags: Vec<u8>,
    starts: Vec<usize>,
    profile: Vec<(i64, i128)>,
    graph: graph::Graph,
    matching: all_distinct::Matching,
}

/// Lends one of the buffers along with the solver.
#[inline(always)]
fn borrowing<B: Default, T>(
    solver: &mut Solver,
    place: impl Fn(&mut Buffers) -> &mut B,
    action: impl FnOnce(&mut Solver, &mut B) -> T,
) -> T {
    let mut buffer = std::mem::take(place(&mut solver.work.buffers));
    let result = action(solver, &mut buffer);
    *place(&mut solver.work.buffers) = buffer;
    result
}
