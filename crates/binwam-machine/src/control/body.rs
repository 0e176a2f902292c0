//! Turning a term into a body, as the standard requires before it is called or asserted.

use binwam_term::{Cell, View, atoms};
use smallvec::SmallVec;

use crate::{Call, Error};

/// The number of goals at which a body is checked for being cyclic.
const SUSPICIOUS_GOALS: usize = 1 << 14;

pub(super) const BAR: Cell = atoms::BAR.functor(2);

/// Whether a functor's arguments are goals that share its cuts.
#[inline]
pub(super) fn is_connective(functor: Cell) -> bool {
    matches!(
        functor,
        atoms::CONJUNCTION | atoms::DISJUNCTION | atoms::IF_THEN | atoms::SOFT_IF_THEN | BAR
    )
}

impl Call<'_> {
    /// Checks that every goal is callable, and wraps those that are variables in `call/1`.
    pub fn to_body(&mut self, body: Cell) -> Result<Cell, Error> {
        let mut pending: SmallVec<[Cell; 8]> = smallvec::smallvec![body];
        let (mut has_variable, mut goals) = (false, 0);
        while let Some(goal) = pending.pop() {
            match self.view(self.strip_module(atoms::USER, goal).1) {
                View::Var(_) => has_variable = true,
                View::Atomic(name) if !name.is_atom() => return Err(Error::Type("callable", body)),
                View::Compound(pair) if is_connective(pair.functor) => {
                    pending.extend(self.args(pair))
                }
                View::Compound(goal) if goal.arity() > crate::MAX_PREDICATE_ARITY => {
                    return Err(Error::Representation("max_procedure_arity"));
                }
                _ => {}
            }
            goals += 1;
            if goals == SUSPICIOUS_GOALS && self.is_cyclic(body) {
                return Err(Error::Representation("acyclic_term"));
            }
        }
        Ok(if has_variable { self.wrap_variables(body) } else { body })
    }

    fn wrap_variables(&mut self, body: Cell) -> Cell {
        let root = self.new_var();
        // Each goal, with the cell that is to hold its copy.
        let mut pending = vec![(body, root.address())];
        while let Some((goal, place)) = pending.pop() {
            let copy = match self.view(goal) {
                View::Var(variable) => self.structure(atoms::CALL, &[variable]),
                View::Compound(pair)
                    if is_connective(pair.functor)
                        || self.strip_module(atoms::NIL, goal).1 != pair.term() =>
                {
                    let parts = [self.deref_arg(pair, 0), self.deref_arg(pair, 1)];
                    let copy = self.headed(pair.functor, &parts);
                    let first = usize::from(pair.functor == atoms::QUALIFIED);
                    pending.extend(
                        (first..2).map(|position| (parts[position], copy.address() + 1 + position)),
                    );
                    copy
                }
                _ => goal,
            };
            self.set(place, copy);
        }
        self.follow(root)
    }

    /// An argument of a structure, dereferenced; the position counts from 0.
    #[inline(always)]
    pub fn deref_arg(&self, compound: binwam_term::Compound, position: usize) -> Cell {
        self.follow(binwam_term::Cells::arg(self, compound, position))
    }
}
