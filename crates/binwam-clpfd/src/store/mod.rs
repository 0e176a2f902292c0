//! The constraint store, and the loop that propagates until nothing changes.
//!
//! Invariant: the queues are empty between calls, and no propagator is then marked as queued. Long
//! propagation puts its queue on the heap and goes on in a step, so that signals and collections run.

mod aliasing;
mod narrowing;
mod propagator;
mod variable;

use std::cell::RefCell;
use std::collections::VecDeque;

use binwam_builtins::packs::note_residue;
use binwam_machine::{Call, Error, Flow, Outcome, Step};
use binwam_term::{Address, Cell, Heap, ListEnd, Symbols, atoms};
use hashbrown::HashMap;

pub use propagator::{DERIVED, Event, HIDDEN, Propagator, Status};
pub use variable::{LIMIT, MOST_WORDS, Var, WORD, mirrored, ones, word_cell, word_of};

use crate::int::Int;
use crate::propagators::{self, Buffers};

/// The constraints have no solution, or the solver holds an error.
pub struct Failed;

pub type Pruned<T = ()> = Result<T, Failed>;

/// The work between two safepoints, in about the time that it takes to look at one variable.
const SLICE: isize = 1 << 17;
/// How often one propagation follows up changes to a domain that stays infinite.
const PATIENCE: usize = 16;

/// What a thread lends to the solver. Only the fuel means anything between calls.
#[derive(Default)]
pub struct Workspace {
    /// The cheapest first.
    queues: [VecDeque<Propagator>; 3],
    /// Variables that have got their values, and whose watchers have yet to hear of it.
    fixed: Vec<Var>,
    /// Variables that have got the attribute.
    fresh: Vec<Cell>,
    /// How often each infinite domain has changed.
    creeping: HashMap<Address, usize>,
    fuel: isize,
    pub buffers: Buffers,
}

pub struct Solver<'s> {
    pub heap: &'s mut Heap,
    pub symbols: &'s Symbols,
    pub work: &'s mut Workspace,
    /// Labeling keeps equal variables apart, since unifying them costs more than it saves.
    pub is_searching: bool,
    patience: usize,
    error: Option<Error>,
}

/// How a run of the solver ended.
pub enum Ended {
    Failed,
    AtRest,
    /// With the cells for [`PROPAGATE`].
    Paused([Cell; 2]),
}

pub static PROPAGATE: Step = Step::new(|call| {
    let [waiting, patience] = call.arguments();
    solving(call, |solver| {
        solver.patience = patience.to_count();
        for propagator in solver.items(waiting)? {
            solver.schedule(Propagator(propagator.address()));
        }
        Ok(())
    })
});

/// The body of a built-in that changes the store.
pub fn solving(call: &mut Call, change: impl FnOnce(&mut Solver) -> Pruned) -> Outcome {
    match Workspace::with(|work| work.run(call, false, change))? {
        Ended::Failed => return Ok(Flow::FAIL),
        Ended::AtRest => {}
        Ended::Paused(cells) => call.push_continuation(&PROPAGATE, &cells),
    }
    Ok(Flow::SUCCEED)
}

impl Workspace {
    #[inline]
    pub fn with<T>(action: impl FnOnce(&mut Workspace) -> T) -> T {
        thread_local!(static OWN: RefCell<Workspace> = RefCell::default());
        OWN.with_borrow_mut(|work| {
            // A panic may have left these behind.
            work.queues.iter_mut().for_each(VecDeque::clear);
            work.fixed.clear();
            work.fresh.clear();
            action(work)
        })
    }

    #[inline]
    pub fn solver<'s>(&'s mut self, call: &'s mut Call, is_searching: bool) -> Solver<'s> {
        let symbols = call.symbols;
        Solver { heap: call, symbols, work: self, is_searching, patience: PATIENCE, error: None }
    }

    /// Makes a change, and propagates it.
    #[inline]
    pub fn run(
        &mut self,
        call: &mut Call,
        is_searching: bool,
        change: impl FnOnce(&mut Solver) -> Pruned,
    ) -> Result<Ended, Error> {
        let mut solver = self.solver(call, is_searching);
        let ended = change(&mut solver).and_then(|()| solver.propagate());
        if ended.is_err() {
            solver.abandon();
        }
        let error = solver.error;
        if !self.creeping.is_empty() {
            self.creeping.clear();
        }
        while let Some(variable) = self.fresh.pop() {
            note_residue(call, variable);
        }
        match error {
            None => Ok(ended.unwrap_or(Ended::Failed)),
            Some(error) => {
                let symbols = call.symbols;
                let parts = [error.formal(call, symbols), call.new_var()];
                Err(Error::Ball(call.structure(atoms::ERROR, &parts)))
            }
        }
    }

    /// Tells whether a safepoint is due, which the caller must then let happen.
    #[inline(always)]
    pub fn spend(&mut self, fuel: usize) -> bool {
        self.fuel -= fuel as isize;
        let is_due = self.fuel < 0;
        if is_due {
            self.fuel = SLICE;
        }
        is_due
    }
}

impl Solver<'_> {
    #[cold]
    pub fn raise(&mut self, error: Error) -> Failed {
        self.error = Some(error);
        Failed
    }

    /// Counts work that is out of proportion to a propagator's size.
    #[inline]
    pub fn charge(&mut self, fuel: usize) {
        self.work.fuel -= fuel as isize;
    }

    fn propagate(&mut self) -> Pruned<Ended> {
        loop {
            while let Some(var) = self.work.fixed.pop() {
                self.announce(var)?;
            }
            let Some(propagator) = self.work.queues.iter_mut().find_map(VecDeque::pop_front) else {
                return Ok(Ended::AtRest);
            };
            if self.work.spend(self.arity(propagator)) {
                self.work.queues[0].push_front(propagator);
                return Ok(self.pause());
            }
            self.execute(propagator)?;
        }
    }

    /// Tells the propagators that wait for a variable's value. Disequalities act on the spot.
    #[inline]
    fn announce(&mut self, var: Var) -> Pruned {
        let mut losses = propagators::differ::Losses::none(var);
        for place in self.watchers(var, Event::Value) {
            let propagator = self.watcher(place);
            match self.live_kind(propagator) {
                Some(propagators::Kind::Differ) => {
                    propagators::differ::react(self, propagator, var, &mut losses)?
                }
                Some(propagators::Kind::AllDifferent) => {
                    propagators::all_different::react(self, propagator, var)?
                }
                Some(_) => self.schedule(propagator),
                None => {}
            }
        }
        losses.settle(self)
    }

    #[cold]
    fn pause(&mut self) -> Ended {
        let waiting: Vec<Cell> =
            self.work.queues.iter().flatten().map(|propagator| propagator.cell()).collect();
        self.abandon();
        // The counts are lost, so less is allowed each time, or creeping might never end.
        let patience = self.patience.saturating_sub(usize::from(!self.work.creeping.is_empty()));
        Ended::Paused([self.heap.list(&waiting, atoms::NIL), Cell::count(patience)])
    }

    fn abandon(&mut self) {
        self.work.fixed.clear();
        for level in 0..self.work.queues.len() {
            while let Some(propagator) = self.work.queues[level].pop_front() {
                self.unmark(propagator);
            }
        }
    }

    // Terms.

    /// The small integer in a field.
    #[inline(always)]
    pub fn small(&self, address: Address) -> i64 {
        self.heap.at(address).bits() as i64 >> 2
    }

    /// The integer or infinity in a field.
    #[inline]
    pub fn int(&self, address: Address) -> Int {
        Int::of_bound(self.heap.at(address), self.symbols).expect("the field holds a bound")
    }

    pub fn items(&mut self, list: Cell) -> Pruned<Vec<Cell>> {
        match self.heap.list_items(list) {
            (items, ListEnd::Nil) => Ok(items),
            (_, ListEnd::Var(_)) => Err(self.raise(Error::Instantiation)),
            (_, ListEnd::Other(_)) => Err(self.raise(Error::Type("list", list))),
        }
    }

    pub fn integer(&mut self, term: Cell) -> Pruned<Int> {
        Int::of(self.heap.follow(term), self.symbols).ok_or_else(|| {
            let is_unbound = self.heap.is_var(term);
            self.raise(if is_unbound { Error::Instantiation } else { Error::Type("integer", term) })
        })
    }

    pub fn term(&mut self, name: &str, args: &[Cell]) -> Cell {
        self.heap.structure(self.symbols.atom(name), args)
    }

    pub fn unify(&mut self, left: Cell, right: Cell) -> Pruned {
        require(self.heap.unify(left, right))
    }

    /// A structure of the solver's own. Its last field must be atomic.
    pub fn record(&mut self, fields: &[Cell]) -> Pruned<Address> {
        if fields.len() > Cell::MAX_ARITY {
            return Err(self.raise(Error::Representation("max_arity")));
        }
        Ok(self.heap.structure(atoms::FINITE_DOMAIN, fields).address())
    }
}

#[inline(always)]
pub fn require(condition: bool) -> Pruned {
    if condition { Ok(()) } else { Err(Failed) }
}
