//! Finds the cycles of a term, so that it can be written finitely.

use hashbrown::HashMap;

use super::shape::{Compound, Shape, Terms};
use binwam_term::Cell;

/// Notices, in constant space, that a walk has come to the same compound term twice.
///
/// This is Brent's method. A walk over a cyclic term repeats itself, so it is always noticed; a
/// walk over a tree never is, and so never pays for [`cut_points`].
#[derive(Default)]
pub(super) struct RepeatWatch {
    visits: usize,
    watched: Option<usize>,
}

impl RepeatWatch {
    pub fn repeats(&mut self, place: usize) -> bool {
        if self.watched == Some(place) {
            return true;
        }
        self.visits += 1;
        if self.visits.is_power_of_two() {
            self.watched = Some(place);
        }
        false
    }
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Visit {
    Open,
    Settled,
}

/// Compound terms such that every cycle in `term` passes through one, in order of first visit.
pub(super) fn cut_points<'a>(terms: Terms<'a>, term: Cell) -> Vec<Compound<'a>> {
    let mut visits: HashMap<usize, (Visit, usize)> = HashMap::new();
    let mut path: Vec<(Compound, usize)> = Vec::new();
    let mut cuts = Vec::new();
    let mut next = term;
    loop {
        if let Shape::Compound(compound) = terms.shape(next) {
            let order = visits.len();
            match visits.get_mut(&compound.place) {
                None => {
                    visits.insert(compound.place, (Visit::Open, order));
                    path.push((compound, 0));
                }
                Some((visit @ Visit::Open, order)) => {
                    *visit = Visit::Settled;
                    cuts.push((*order, compound));
                }
                Some(_) => {}
            }
        }
        next = loop {
            let Some((compound, index)) = path.pop() else {
                cuts.sort_unstable_by_key(|&(order, _)| order);
                return cuts.into_iter().map(|(_, compound)| compound).collect();
            };
            if index < compound.arity {
                path.push((compound, index + 1));
                break terms.argument(compound, index);
            }
            visits.entry(compound.place).and_modify(|(visit, _)| *visit = Visit::Settled);
        };
    }
}
