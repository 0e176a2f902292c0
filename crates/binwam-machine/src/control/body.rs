//! Turning a term into a body, as the standard requires before it is called or asserted.

use binwam_term::{Cell, View, atoms};
use hashbrown::{HashMap, HashSet};
use smallvec::SmallVec;

use crate::{Call, Error};

/// The number of goals at which a body is checked for being cyclic. From there on its connectives are
/// noted, so that one that is shared is walked once.
const SUSPICIOUS_GOALS: usize = 1 << 14;

/// The most that are checked by recursion.
const FEW_CONNECTIVES: usize = 32;

pub(super) const BAR: Cell = atoms::BAR.functor(2);

/// Whether a functor's arguments are goals that share its cuts.
#[inline]
pub(super) fn is_connective(functor: Cell) -> bool {
    matches!(
        functor,
        atoms::CONJUNCTION | atoms::DISJUNCTION | atoms::IF_THEN | atoms::SOFT_IF_THEN | BAR
    )
}

/// Whether a goal with this functor is taken apart or done on the spot, and never called.
pub(crate) fn is_control(functor: Cell) -> bool {
    is_connective(functor)
        || [atoms::QUALIFIED, atoms::TRUE.functor(0), atoms::CUT.functor(0)].contains(&functor)
}

impl Call<'_> {
    /// Whether a term is a body as it stands, with at most `budget` connectives and no module.
    fn is_plain_body(&self, mut body: Cell, budget: &mut usize) -> bool {
        loop {
            let (goal, functor) = self.resolve(body);
            if !is_connective(functor) {
                let is_goal = functor.is_functor() && functor != atoms::QUALIFIED;
                return functor.is_atom()
                    || is_goal && functor.arity() <= crate::MAX_PREDICATE_ARITY;
            }
            let Some(less) = budget.checked_sub(1) else { return false };
            (*budget, body) = (less, Cell::reference(goal.address() + 2));
            if !self.is_plain_body(Cell::reference(goal.address() + 1), budget) {
                return false;
            }
        }
    }

    /// Checks that every goal is callable, and wraps those that are variables in `call/1`.
    pub fn to_body(&mut self, body: Cell) -> Result<Cell, Error> {
        if self.is_plain_body(body, &mut { FEW_CONNECTIVES }) {
            return Ok(body);
        }
        let mut pending: SmallVec<[Cell; 8]> = smallvec::smallvec![body];
        let (mut has_variable, mut goals) = (false, 0);
        let mut noted: Option<HashSet<Cell>> = None;
        while let Some(goal) = pending.pop() {
            match self.view(self.strip_module(atoms::USER, goal).1) {
                View::Var(_) => has_variable = true,
                View::Atomic(name) if !name.is_atom() => return Err(Error::Type("callable", body)),
                View::Compound(pair) if is_connective(pair.functor) => {
                    let is_new = noted.as_mut().is_none_or(|noted| noted.insert(pair.term()));
                    pending.extend(self.args(pair).take(if is_new { 2 } else { 0 }));
                }
                View::Compound(goal) if goal.arity() > crate::MAX_PREDICATE_ARITY => {
                    return Err(Error::Representation("max_procedure_arity"));
                }
                _ => {}
            }
            goals += 1;
            if goals == SUSPICIOUS_GOALS {
                if self.is_cyclic(body) {
                    return Err(Error::Representation("acyclic_term"));
                }
                noted = Some(HashSet::new());
            }
        }
        Ok(if has_variable { self.wrap_variables(body, noted.is_some()) } else { body })
    }

    fn wrap_variables(&mut self, body: Cell, is_large: bool) -> Cell {
        let mut copies = is_large.then(HashMap::new);
        let root = self.new_var();
        // Each goal, with the cell that is to hold its copy.
        let mut pending = vec![(body, root.address())];
        while let Some((goal, place)) = pending.pop() {
            let copy = match self.view(goal) {
                View::Var(variable) => self.structure(atoms::CALL, &[variable]),
                View::Compound(pair)
                    if let Some(&copy) = copies.as_ref().and_then(|own| own.get(&pair.term())) =>
                {
                    copy
                }
                View::Compound(pair)
                    if is_connective(pair.functor)
                        || self.strip_module(atoms::NIL, goal).1 != pair.term() =>
                {
                    let parts = [self.deref_arg(pair, 0), self.deref_arg(pair, 1)];
                    let copy = self.headed(pair.functor, &parts);
                    copies.iter_mut().for_each(|own| _ = own.insert(pair.term(), copy));
                    let first = usize::from(pair.functor == atoms::QUALIFIED);
                    pending.extend(
                        (first..2).map(|position| (parts[position], copy.address() + 1 + position)),
                    );
                    copy
                }
                _ => goal,
            };
            self.heap().set(place, copy);
        }
        self.follow(root)
    }

    /// An argument of a structure, dereferenced; the position counts from 0.
    #[inline(always)]
    pub fn deref_arg(&self, compound: binwam_term::Compound, position: usize) -> Cell {
        self.follow(binwam_term::Cells::arg(self, compound, position))
    }
}
