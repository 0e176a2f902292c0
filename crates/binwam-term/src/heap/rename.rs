//! Renaming variables: copies that share their ground parts, and the test for variants.

use std::ops::ControlFlow;

use smallvec::SmallVec;

use super::stack::room;
use super::{Attributes, Heap, Overwritten};
use crate::{Address, Area, Cell, Kind};

/// Added to the address of a shared structure while a copy is under way, to tell it from an
/// address within the copy.
const SHARED: usize = 1 << 52;

fn shared(address: Address) -> Cell {
    Cell::visited(Address::of_bytes(address.bytes() + SHARED))
}

impl Heap {
    /// As [`Heap::duplicate`], but the copy refers to the ground structures of the original.
    pub fn copy_sharing(&mut self, term: Cell, attributes: Attributes) -> Cell {
        let term = self.follow(term);
        if !term.is_reference() || self.is_ground(term) {
            return term;
        }
        self.copy_keeping(term, &[], attributes)
    }

    /// As [`Heap::copy_sharing`] for a structure or variable, with some distinct, dereferenced
    /// variables kept as if they were ground.
    pub fn copy_keeping(&mut self, term: Cell, kept: &[Cell], attributes: Attributes) -> Cell {
        let mut marks_room = room();
        let mut marks = Overwritten::new(&mut marks_room);
        for variable in kept {
            self.overwrite(&mut marks, variable.address(), shared(variable.address()));
        }
        for address in self.ground_structures(term) {
            self.overwrite(&mut marks, address, shared(address));
        }
        let mut copy = Area::new();
        self.copy_to(term, &mut copy, attributes);
        self.restore(&mut marks);
        let start = self.top();
        self.cells.extend_with(copy.len(), |position| match copy[position] {
            cell if cell.is_reference() => {
                let bytes = cell.address().bytes();
                let moved = bytes.checked_sub(SHARED).unwrap_or(bytes + start.bytes());
                Cell::reference(Address::of_bytes(moved))
            }
            cell => cell,
        });
        Cell::reference(start)
    }

    /// The structures of a term that have no variable below them and lead to no cycle.
    fn ground_structures(&mut self, mut term: Cell) -> SmallVec<[Address; 16]> {
        let (ground, other) =
            (Cell::visited(Address::of_index(0)), Cell::visited(Address::of_index(1)));
        // Each open structure, with the number of its arguments that are still to be walked.
        let mut path: SmallVec<[(Address, usize); 16]> = SmallVec::new();
        // This many structures at the start of the path are known not to be ground.
        let mut spoiled = 0;
        let mut visited_room = room();
        let (mut visited, mut found) = (Overwritten::new(&mut visited_room), SmallVec::new());
        'walk: loop {
            let (place, content) = self.resolve(term);
            if content.is_functor() {
                self.overwrite(&mut visited, place.address(), other);
                path.push((place.address(), content.arity()));
            } else if place.is_reference()
                && content != ground
                && content != shared(place.address())
            {
                spoiled = path.len();
            }
            term = loop {
                match path.last_mut() {
                    None => break 'walk,
                    Some(&mut (address, 0)) => {
                        if path.len() > spoiled {
                            self.set(address, ground);
                            found.push(address);
                        }
                        path.pop();
                        spoiled = spoiled.min(path.len());
                    }
                    Some((address, remaining)) => {
                        *remaining -= 1;
                        break Cell::reference(*address + 1 + *remaining);
                    }
                }
            };
        }
        self.restore(&mut visited);
        found
    }

    /// `=@=/2`. The attributes of corresponding variables must be variants too.
    pub fn is_variant(&mut self, left: Cell, right: Cell) -> bool {
        let (a, b) = (self.resolve(left), self.resolve(right));
        if a.0 == b.0 || a.1 != b.1 {
            return a.0 == b.0 || a.1.is_reference() && b.1.is_reference();
        }
        if self.is_ground(left) {
            return self.identical(left, right);
        }
        self.tentatively(|heap| {
            // The two sides may share variables, so one is renamed apart. Then each pair of
            // variables is bound to a label that no other term has.
            let mut pending = vec![(left, heap.duplicate(right, Attributes::Keep))];
            let mut labels = 0;
            while let Some((left, right)) = pending.pop() {
                let walk = heap.walk_pair(left, right, |heap, a, b| {
                    if let (Some(own), Some(other)) = (heap.attributes(a.0), heap.attributes(b.0)) {
                        pending.push((own, other));
                    } else if !a.1.is_reference() || !b.1.is_reference() {
                        return ControlFlow::Break(());
                    }
                    labels += 1;
                    for variable in [a.0, b.0] {
                        heap.assign(variable.address(), Cell::symbol(Kind::Scratch, labels));
                    }
                    ControlFlow::Continue(())
                });
                if walk.is_break() {
                    return false;
                }
            }
            true
        })
    }
}
