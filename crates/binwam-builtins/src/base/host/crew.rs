//! The threads of an embedded runtime and of its spaces, so that the host can end them.
//!
//! Invariant: each runs within a budget, which is the one means of ending it that it cannot resist.

use std::cell::Cell;
use std::collections::BTreeMap;
use std::sync::Arc;
use std::time::Duration;

use binwam_machine::Budget;
use parking_lot::{Condvar, Mutex};

/// A thread that takes longer to end is held up by a device or by the host's own code.
const PATIENCE: Duration = Duration::from_secs(10);

thread_local! {
    /// The address of the crew that this thread belongs to.
    static OWN_CREW: Cell<usize> = const { Cell::new(0) };
}

#[derive(Default)]
struct Roll {
    budgets: BTreeMap<u64, Arc<Budget>>,
    enlisted: u64,
    is_disbanded: bool,
}

#[derive(Default)]
pub(super) struct Crew {
    roll: Mutex<Roll>,
    emptied: Condvar,
}

/// A thread's place in a crew. It must be the last thing that the thread drops.
pub struct Duty {
    crew: Arc<Crew>,
    number: u64,
    budget: Arc<Budget>,
}

impl Crew {
    pub fn enlist(self: &Arc<Crew>, budget: Option<&Arc<Budget>>) -> Duty {
        let (budget, mut roll) = (budget.cloned().unwrap_or_default(), self.roll.lock());
        if roll.is_disbanded {
            budget.cancel();
        }
        roll.enlisted += 1;
        let number = roll.enlisted;
        roll.budgets.insert(number, budget.clone());
        Duty { crew: self.clone(), number, budget }
    }

    pub fn disband(&self) {
        let mut roll = self.roll.lock();
        roll.is_disbanded = true;
        roll.budgets.values().for_each(|budget| budget.cancel());
        if OWN_CREW.get() != std::ptr::from_ref(self).addr() {
            self.emptied.wait_while_for(&mut roll, |roll| !roll.budgets.is_empty(), PATIENCE);
        }
    }
}

impl Duty {
    pub fn budget(&self) -> Arc<Budget> {
        self.budget.clone()
    }

    /// To be called on the thread itself.
    pub fn begin(&self) {
        OWN_CREW.set(Arc::as_ptr(&self.crew).addr());
    }
}

impl Drop for Duty {
    fn drop(&mut self) {
        let mut roll = self.crew.roll.lock();
        roll.budgets.remove(&self.number);
        if roll.budgets.is_empty() {
            self.crew.emptied.notify_all();
        }
    }
}
