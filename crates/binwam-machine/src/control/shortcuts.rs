//! Goals of an interpreted body that are decided on the spot, with no call.
//!
//! Invariant: a shortcut does what the call would, and counts as an inference. It declines, having
//! done nothing, wherever the call might raise an error or be watched.

use binwam_compiler::Relation;
use binwam_term::{Cell, atoms};

use crate::{Call, OccursCheck};

const IDENTICAL: Cell = atoms::IDENTICAL.functor(2);
const NOT_IDENTICAL: Cell = atoms::NOT_IDENTICAL.functor(2);
const EQUATION: Cell = atoms::EQUALS.functor(2);
const EVALUATION: Cell = atoms::IS.functor(2);

impl Call<'_> {
    /// Whether a goal holds, if it is a comparison. It binds nothing.
    #[inline(always)]
    pub(super) fn decide_test(&mut self, goal: Cell) -> Option<bool> {
        self.decide(goal, false)
    }

    /// As `decide_test`, and also for `=/2` and `is/2`. Variables may have been woken afterwards.
    #[inline(always)]
    pub(super) fn decide_goal(&mut self, goal: Cell) -> Option<bool> {
        self.decide(goal, true)
    }

    #[inline(always)]
    fn decide(&mut self, goal: Cell, may_bind: bool) -> Option<bool> {
        let (goal, functor) = self.resolve(goal);
        // The names of these predicates lie together among the fixed atoms.
        let may_be_simple = functor.is_functor()
            && (atoms::EQUALS.index()..=atoms::IS.index()).contains(&functor.index());
        if may_be_simple { self.decide_simple(goal, functor, may_bind) } else { None }
    }

    #[inline(never)]
    fn decide_simple(&mut self, goal: Cell, functor: Cell, may_bind: bool) -> Option<bool> {
        let settings = self.settings();
        if settings.debugging || settings.occurs_check != OccursCheck::False {
            return None;
        }
        let [left, right] = [1, 2].map(|position| Cell::reference(goal.address() + position));
        let holds = match functor {
            IDENTICAL => self.identical(left, right),
            NOT_IDENTICAL => !self.identical(left, right),
            EQUATION if may_bind => self.unified(left, right),
            EVALUATION if may_bind => {
                let value = self.carrier.evaluate_simply(right)?;
                self.unified(left, value)
            }
            _ => {
                let relation = Relation::of_arithmetic(functor)?;
                let (x, y) =
                    (self.carrier.evaluate_simply(left)?, self.carrier.evaluate_simply(right)?);
                relation.holds_partial(match (x.as_small(), y.as_small()) {
                    (Some(x), Some(y)) => Some(x.cmp(&y)),
                    _ => x.as_exact_float()?.partial_cmp(&y.as_exact_float()?),
                })
            }
        };
        self.carrier.registers.count_inference();
        Some(holds)
    }
}
