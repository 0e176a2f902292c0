//! What a stored clause demands of a goal, read without copying the clause.

use binwam_term::{Cell, Cells, StoredTerm, View, atoms};
use smallvec::SmallVec;

use super::Clause;

/// How many goals of a body are looked at.
const OPENING_GOALS: usize = 64;

/// The variables that a rule's first goals unify or compare with a term that is no variable, each with
/// that term. Those goals raise no error and have no effect, so a call that differs there can skip the rule.
pub(super) fn opening_equations(clause: &StoredTerm) -> impl Iterator<Item = [Cell; 2]> {
    let mut rest = clause.matching(clause.root(), atoms::NECK).map(|[_, body]| body);
    let goals = std::iter::from_fn(move || {
        let body = clause.strip_module(atoms::USER, rest.take()?).1;
        let Some([goal, later]) = clause.matching(body, atoms::COMMA) else { return Some(body) };
        rest = Some(later);
        Some(goal)
    });
    let sides = |goal| {
        let sides = [atoms::EQUALS, atoms::IDENTICAL].map(|name| clause.matching(goal, name));
        sides[0].or(sides[1]).map(Some).or(clause.matching::<1>(goal, atoms::NONVAR).map(|_| None))
    };
    goals.take(OPENING_GOALS).map_while(sides).flatten().filter_map(|[left, right]| {
        match (clause.is_var(left), clause.is_var(right)) {
            (true, false) => Some([left, right]),
            (false, true) => Some([right, left]),
            _ => None,
        }
    })
}

/// Whether a clause's head and a goal agree wherever both are bound. It takes time for what they have
/// in common, however large the rest of the clause is.
#[inline(never)]
pub(super) fn may_unify(clause: &Clause, heap: &Cells, arguments: &[Cell]) -> bool {
    let (cells, Some(head)) = (clause.term(), clause.head()) else { return true };
    let mut pending: SmallVec<[(Cell, Cell); 16]> =
        cells.args(head).zip(arguments.iter().copied()).rev().collect();
    // A clause that shares its parts has more of them than cells.
    for _ in cells.as_slice() {
        let Some((own, given)) = pending.pop() else { break };
        match (cells.view(own), heap.view(given)) {
            (View::Var(_), _) | (_, View::Var(_)) => {}
            (View::Compound(own), View::Compound(given)) if own.functor == given.functor => {
                pending.extend(cells.args(own).zip(heap.args(given)).rev());
            }
            (View::Atomic(own), View::Atomic(given)) if own == given => {}
            _ => return false,
        }
    }
    true
}
