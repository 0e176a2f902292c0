//! Renaming variables: copies that share their ground parts, and the test for variants.

use std::ops::ControlFlow;

use smallvec::SmallVec;

use super::stack::room;
use super::{Attributes, Overwritten, RawHeap};
use crate::{Address, Area, Cell, Kind};

/// Added to the address of a shared structure while a copy is under way, to tell it from an
/// address within the copy.
const SHARED: usize = 1 << 52;

/// The most cells of a term that is copied by recursion.
const SMALL_COPY: usize = 64;

fn shared(address: Address) -> Cell {
    Cell::visited(Address::at_byte(address.bytes() + SHARED))
}

/// The variables and structures of a small term that have been copied, each with its copy.
struct Copies {
    pairs: SmallVec<[(Cell, Cell); 32]>,
    cells_left: usize,
}

impl Copies {
    #[inline(always)]
    fn new() -> Copies {
        Copies { pairs: SmallVec::new(), cells_left: SMALL_COPY }
    }

    #[inline(always)]
    fn of(&self, original: Cell) -> Option<Cell> {
        self.pairs.iter().find(|pair| pair.0 == original).map(|pair| pair.1)
    }

    #[inline(always)]
    fn note(&mut self, original: Cell, copy: Cell) -> Cell {
        self.pairs.push((original, copy));
        copy
    }
}

impl RawHeap {
    /// As [`RawHeap::duplicate`], but the copy refers to the ground structures of the original.
    pub fn copy_sharing(&mut self, term: Cell, attributes: Attributes) -> Cell {
        let (start, (term, head)) = (self.top(), self.resolve(term));
        if head.is_functor()
            && let Some(copy) = self.copy_small(term, head, &mut Copies::new())
        {
            return copy;
        }
        self.cells.truncate(start.index());
        if !term.is_reference() || self.is_ground(term) {
            return term;
        }
        self.copy_keeping(term, &[], attributes)
    }

    /// Copies a structure to the top by recursion, or gives it back if it is ground. Gives nothing,
    /// and leaves cells behind, if it is large or cyclic or has attributed variables.
    fn copy_small(&mut self, term: Cell, head: Cell, copies: &mut Copies) -> Option<Cell> {
        let (start, arity) = (self.top(), head.functor_arity());
        copies.cells_left = copies.cells_left.checked_sub(arity + 1)?;
        self.cells.push(head);
        let (mut is_ground, mut has_structure) = (true, false);
        for position in 1..=arity {
            let (argument, content) = self.resolve(Cell::reference(term.address() + position));
            let here = Cell::reference(self.top());
            let copy = match content {
                _ if !argument.is_reference() => argument,
                _ if content.is_functor() && position < arity => {
                    has_structure = true;
                    argument
                }
                _ if let Some(copy) = copies.of(argument) => copy,
                _ if content.is_functor() => self.copy_small(argument, content, copies)?,
                _ if content.is_reference() => copies.note(argument, here),
                _ => return None,
            };
            is_ground &= copy == argument;
            // A last argument that has been copied overlaps.
            if self.top() == here.address() {
                self.cells.push(copy);
            }
        }
        for position in (1..arity).filter(|_| has_structure) {
            let (argument, content) = self.resolve(Cell::reference(term.address() + position));
            if content.is_functor() {
                let copy =
                    copies.of(argument).or_else(|| self.copy_small(argument, content, copies))?;
                self.set(start + position, copy);
                is_ground &= copy == argument;
            }
        }
        if is_ground {
            self.cells.truncate(start.index());
            return Some(term);
        }
        Some(copies.note(term, Cell::reference(start)))
    }

    /// As [`RawHeap::copy_sharing`] for a structure or variable, with some distinct, dereferenced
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
                Cell::reference(Address::at_byte(moved))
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
                        heap.assign(variable.address(), Cell::of_symbol(Kind::Scratch, labels));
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
