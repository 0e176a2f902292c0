//! Walks over one term. They use no Rust recursion, and end on cyclic terms.

use std::ops::ControlFlow;

use smallvec::SmallVec;

use super::stack::room;
use super::{Overwritten, RawHeap};
use crate::{Address, Cell};

/// Structures entered between two that are marked as visited. Any period bounds the walk.
const MARK_PERIOD: usize = 16;

impl RawHeap {
    /// Calls `visit` on each distinct variable, depth first and from left to right, with a flag
    /// for attributed ones. It goes on into their attributes if `into_attributes` is set.
    pub fn each_variable(
        &mut self,
        mut term: Cell,
        into_attributes: bool,
        mut visit: impl FnMut(Cell, bool) -> ControlFlow<()>,
    ) -> ControlFlow<()> {
        let mark = Cell::visited(Address::default());
        let mut pending: SmallVec<[(Address, usize); 16]> = SmallVec::new();
        let mut visited_room = room();
        let mut visited = Overwritten::new(&mut visited_room);
        let (mut next, mut remaining, mut entered) = (Address::default(), 0, 0usize);
        let outcome = loop {
            let (found, content) = self.resolve(term);
            if found.is_reference() && content != mark {
                let attributed = content == Cell::ATTRIBUTED;
                let is_variable = attributed || content == found;
                if is_variable && visit(found, attributed).is_break() {
                    break ControlFlow::Break(());
                }
                if !is_variable || attributed && into_attributes {
                    if remaining > 0 {
                        pending.push((next, remaining));
                    }
                    (next, remaining, entered) =
                        (found.address() + 1, content.arity(), entered + 1);
                }
                if is_variable || entered.is_multiple_of(MARK_PERIOD) {
                    self.overwrite(&mut visited, found.address(), mark);
                }
            }
            if remaining == 0 {
                let Some(outer) = pending.pop() else { break ControlFlow::Continue(()) };
                (next, remaining) = outer;
            }
            term = Cell::reference(next);
            (next, remaining) = (next + 1, remaining - 1);
        };
        self.restore(&mut visited);
        outcome
    }

    /// `term_variables/2`
    pub fn variables(&mut self, term: Cell) -> Vec<Cell> {
        let mut found = Vec::new();
        let _ = self.each_variable(term, false, |variable, _| {
            found.push(variable);
            ControlFlow::Continue(())
        });
        found
    }

    pub fn is_ground(&mut self, term: Cell) -> bool {
        self.each_variable(term, false, |_, _| ControlFlow::Break(())).is_continue()
    }

    /// Whether a dereferenced variable occurs in a term.
    pub fn occurs(&mut self, variable: Cell, term: Cell) -> bool {
        let check = |found, _| {
            if found == variable { ControlFlow::Break(()) } else { ControlFlow::Continue(()) }
        };
        self.each_variable(term, false, check).is_break()
    }

    pub fn is_cyclic(&mut self, term: Cell) -> bool {
        let (open, closed) =
            (Cell::visited(Address::of_index(0)), Cell::visited(Address::of_index(1)));
        // Each open structure with the number of its arguments that are still to be walked.
        let mut path: SmallVec<[(Address, usize); 16]> = SmallVec::new();
        let mut visited_room = room();
        let mut visited = Overwritten::new(&mut visited_room);
        let mut term = term;
        let cyclic = 'walk: loop {
            let (found, content) = self.resolve(term);
            if content == open {
                break true;
            }
            if content.is_functor() || content.is_continuation() {
                self.overwrite(&mut visited, found.address(), open);
                path.push((found.address(), content.arity()));
            }
            term = loop {
                match path.last_mut() {
                    None => break 'walk false,
                    Some(&mut (address, 0)) => {
                        self.set(address, closed);
                        path.pop();
                    }
                    Some((address, remaining)) => {
                        *remaining -= 1;
                        break Cell::reference(*address + 1 + *remaining);
                    }
                }
            };
        };
        self.restore(&mut visited);
        cyclic
    }
}
