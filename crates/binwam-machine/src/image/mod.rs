//! Suspended engines as plain data, which names no address, and so can go to another process.
//!
//! Frames and choice points name an [`Entry`] by its number. Compiled code is given as a clause that
//! says what remains to be done there, so an image depends on neither the compiler nor the tier.
//!
//! Invariant: restoring keeps the size of every frame and choice point. Levels are byte heights of
//! the choice stack, and are kept as plain integers wherever cuts hold them.

mod residual;
mod restore;
mod take;

use binwam_term::{Cell, Cells, StoredTerm, TrailEntry};

pub(crate) use residual::{BUILTINS, Residual};
pub use restore::Restorer;
pub use take::Imager;

use crate::{Call, Step};

/// A place where an engine goes on.
#[derive(Clone)]
pub enum Entry {
    /// The name of a [`Portable::Named`].
    Step(String),
    /// `Head :- Body`, for module `system`. The head's arguments stand for the frame's cells or the
    /// choice point's slots.
    Clause(StoredTerm),
}

/// How a step goes into an image. A name, with the meaning of its cells, is part of the stored
/// format: it must be understood for ever.
#[derive(Clone, Copy)]
pub enum Portable {
    /// The last text has a letter for each cell: `t` any term, `a` an atom, `n` a count, `l` a
    /// level. With `*` for it, any terms will do.
    Named(&'static Step, &'static str, &'static str),
    /// For an alternative whose slots cannot travel. The function is given them, with the heap that
    /// they refer to, and may replace them. It builds the clause for an [`Entry::Clause`].
    Rewritten(&'static Step, fn(&mut Call, &Cells, &mut [Cell]) -> Option<Cell>),
}

impl Portable {
    /// The machine's own steps, and these.
    fn all(others: &[&'static [Portable]]) -> Vec<Portable> {
        let own = [&crate::engine::STEPS[..], &crate::program::STEPS];
        own.iter().chain(&crate::control::STEPS).chain(others).copied().flatten().copied().collect()
    }
}

pub struct ChoiceImage {
    pub entry: usize,
    pub slots: Vec<Cell>,
    pub continuation: Cell,
    /// In entries and in cells.
    pub trail_length: usize,
    pub heap_length: usize,
}

/// What a suspended engine does when it is next asked.
#[derive(Clone, Copy, PartialEq, Eq, Debug)]
pub enum Resumption {
    /// Calls the goal in its second register.
    Start,
    Backtrack,
    Proceed,
}

pub struct Image {
    pub resumption: Resumption,
    /// The head of a frame has the number of an entry for its code.
    pub heap: Vec<Cell>,
    pub trail: Vec<TrailEntry>,
    /// The oldest first, without the one that every engine has.
    pub choices: Vec<ChoiceImage>,
    /// The continuation, and one term.
    pub registers: [Cell; 2],
    /// How many cells backtracking never takes.
    pub frozen: usize,
    pub keeps_order: bool,
    pub stack_limit: Option<usize>,
    /// Each global variable's number, and the structure whose first argument is its value.
    pub globals: Vec<(usize, Cell)>,
    pub posted: Option<StoredTerm>,
    /// The list of answers so far of each open `findall/3`, the outermost first.
    pub bags: Vec<StoredTerm>,
}
