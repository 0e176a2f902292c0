//! What happens when Prolog unifies a constrained variable.

use binwam_term::Cell;

use super::{Event, Failed, Pruned, Solver, Var};
use crate::propagators::{Kind, sum};

impl Solver<'_> {
    /// The variable of this record has been bound to `other`.
    pub fn unified(&mut self, var: Var, other: Cell) -> Pruned {
        if !self.heap.is_var(other) {
            let value = self.integer(other)?;
            return self.assign(var, &value);
        }
        match self.known_var(other) {
            Some(heir) if heir == var => Ok(()),
            Some(heir) => self.merge(var, heir),
            None => {
                self.attach(other, var);
                Ok(())
            }
        }
    }

    /// Hands the propagators and the domain of one record to another, and leaves it unused.
    fn merge(&mut self, var: Var, heir: Var) -> Pruned {
        let mut with_both = Vec::new();
        for event in Event::ALL {
            for place in self.watchers(var, event) {
                let propagator = self.watcher(place);
                if self.live_kind(propagator).is_none() {
                    continue;
                }
                let (mut had_var, mut had_heir) = (false, false);
                for field in 0..self.field_count(propagator) {
                    let cell = self.heap.at(propagator.field(field));
                    had_heir |= cell == heir.cell();
                    if cell == var.cell() {
                        had_var = true;
                        self.set_var(propagator, field, heir);
                    }
                }
                with_both.extend((had_var && had_heir).then_some(propagator));
                self.watch(heir, event, propagator)?;
                self.schedule(propagator);
            }
        }
        for propagator in with_both {
            match self.live_kind(propagator) {
                Some(Kind::AllDifferent) => return Err(Failed),
                Some(kind) if kind.is_sum() => sum::post_again(self, propagator)?,
                _ => {}
            }
        }
        self.restrict(heir, &self.domain(var))
    }
}
