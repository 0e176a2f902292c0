//! Search. Each decision is a choice point of the machine, so cuts, exceptions and saved engines treat
//! labeling as they would any other goal.

use binwam_machine::{Call, Error, Flow, Outcome, Step, builtins};
use binwam_term::{Address, Cell, View, atoms};

use crate::int::{Int, ONE};
use crate::store::{Ended, PROPAGATE, Pruned, Solver, Var, Workspace};

/// The options' bits are their places here: three for the variable, one for the order, two for the split.
const SELECTIONS: [&str; 5] = ["leftmost", "ff", "ffc", "min", "max"];
const ORDERS: [&str; 2] = ["up", "down"];
const BRANCHINGS: [&str; 3] = ["step", "enum", "bisect"];

const DOWN: usize = 1 << 3;
const ENUM: usize = 1 << 4;
const BISECT: usize = 2 << 4;

/// A place in the search tree.
#[derive(Clone, Copy)]
struct Node {
    /// `'$fd'(Var, ..., 0)`
    vars: Address,
    /// Those before this one have values.
    first: usize,
    options: usize,
    /// Unless it is 0, the search stops at subtrees, of which there should be about this many below.
    pieces: usize,
    /// `Cost-Best`, where Cost must be less than the first argument of Best if that is an integer; or `[]`.
    bound: Cell,
    /// The variable that was last chosen, or `[]`.
    chosen: Cell,
    /// The value or midpoint at which its domain was split.
    pivot: Cell,
}

impl Node {
    fn of(call: &Call) -> Node {
        let [vars, first, options, pieces, bound, chosen, pivot] = call.arguments();
        let [first, options, pieces] = [first, options, pieces].map(Cell::to_count);
        Node { vars: vars.address(), first, options, pieces, bound, chosen, pivot }
    }

    fn cells(&self) -> [Cell; 7] {
        let [first, options, pieces] = [self.first, self.options, self.pieces].map(Cell::count);
        [Cell::reference(self.vars), first, options, pieces, self.bound, self.chosen, self.pivot]
    }

    #[inline(always)]
    fn var(&self, solver: &Solver, place: usize) -> Var {
        Var(solver.heap.at(self.vars + 1 + place).address())
    }

    fn count(&self, solver: &Solver) -> usize {
        solver.heap.at(self.vars).functor_arity() - 1
    }

    /// Chooses the next variable, and where to split its domain. Tells whether there is one.
    #[inline]
    fn choose(&mut self, solver: &mut Solver) -> bool {
        let held = (self.options & ENUM != 0 && self.chosen != atoms::NIL)
            .then(|| Var(self.chosen.address()))
            .filter(|&var| !solver.has_value(var));
        let Some(var) = held.or_else(|| self.select(solver)) else { return false };
        let (low, high) = solver.bounds(var);
        let pivot = if self.options & BISECT != 0 {
            (&low + &high).div_truncate(&Int::Small(2)).min(&high - &ONE)
        } else if self.options & DOWN != 0 {
            high
        } else {
            low
        };
        (self.chosen, self.pivot) = (var.cell(), pivot.cell(solver.symbols));
        true
    }

    #[inline]
    fn select(&mut self, solver: &mut Solver) -> Option<Var> {
        let count = self.count(solver);
        self.first =
            (self.first..count).find(|&place| !solver.has_value(self.var(solver, place)))?;
        if self.options & 7 == 0 {
            return Some(self.var(solver, self.first));
        }
        solver.charge(count - self.first);
        let open = (self.first..count).map(|place| self.var(solver, place));
        let open = open.filter(|&var| !solver.has_value(var));
        let best = match SELECTIONS[self.options & 7] {
            "min" => return open.min_by_key(|&var| solver.bounds(var).0),
            "max" => return open.min_by_key(|&var| -&solver.bounds(var).1),
            _ => open.clone().min_by_key(|&var| solver.size(var))?,
        };
        match solver.size(best) {
            u64::MAX => open.min_by_key(|&var| solver.domain(var).size()),
            least if SELECTIONS[self.options & 7] == "ffc" => open
                .filter(|&var| solver.size(var) == least)
                .min_by_key(|&var| std::cmp::Reverse(solver.constraints(var).count())),
            _ => Some(best),
        }
    }

    /// Takes one side of the last choice.
    #[inline]
    fn branch(&mut self, solver: &mut Solver, is_first: bool) -> Pruned {
        let (var, pivot) = (Var(self.chosen.address()), solver.integer(self.pivot)?);
        let bisects = self.options & BISECT != 0;
        if self.pieces > 0 {
            let share = self.pieces.div_ceil(if bisects { 2 } else { solver.size(var) as usize });
            // A subtree of one piece ends here, so the other values keep at least two.
            self.pieces = if is_first || bisects { share } else { (self.pieces - share).max(2) };
        }
        match (bisects, is_first) {
            (false, true) => solver.assign(var, &pivot),
            (false, false) => solver.exclude(var, &pivot),
            _ if is_first == (self.options & DOWN == 0) => solver.at_most(var, &pivot),
            _ => solver.at_least(var, &(&pivot + &ONE)),
        }
    }

    fn improve(&self, solver: &mut Solver) -> Pruned {
        let Some([cost, best]) = solver.heap.matching(self.bound, atoms::MINUS) else {
            return Ok(());
        };
        let View::Compound(best) = solver.heap.view(best) else { return Ok(()) };
        let first = solver.heap.args(best).next();
        let Some(best) = first.and_then(|best| Int::of(solver.heap.follow(best), solver.symbols))
        else {
            return Ok(());
        };
        let cost = solver.var_of(cost)?;
        solver.at_most(cost, &(&best - &ONE))
    }

    /// Goals that ran meanwhile may have unified variables, and so put records out of use.
    fn refresh(&mut self, solver: &mut Solver) -> Pruned {
        for place in self.first..self.count(solver) {
            let old = self.var(solver, place);
            if solver.has_value(old) {
                continue;
            }
            let new = solver.var_of(solver.term_of(old))?;
            if new != old {
                solver.heap.assign_field(self.vars, 1 + place, new.cell());
                self.chosen = if self.chosen == old.cell() { new.cell() } else { self.chosen };
            }
        }
        Ok(())
    }
}

/// Goes on below a node, after a safepoint.
pub static DESCEND: Step = Step::new(|call| search(call, Node::of(call), Node::refresh));

/// Takes the second side of a choice.
pub static OTHERWISE: Step = Step::new(|call| {
    search(call, Node::of(call), |node, solver| {
        node.branch(solver, false).and_then(|()| node.improve(solver))
    })
});

#[inline]
fn search(
    call: &mut Call,
    mut node: Node,
    start: impl FnOnce(&mut Node, &mut Solver) -> Pruned,
) -> Outcome {
    Workspace::with(|work| {
        let ended = work.run(call, true, |solver| start(&mut node, solver))?;
        descend(call, work, node, ended)
    })
}

fn descend(call: &mut Call, work: &mut Workspace, mut node: Node, mut ended: Ended) -> Outcome {
    const COST_OF_A_NODE: usize = 32;
    loop {
        match ended {
            Ended::Failed => return Ok(Flow::FAIL),
            Ended::AtRest if !call.has_woken() && !work.spend(COST_OF_A_NODE) => {}
            _ => {
                call.push_continuation(&DESCEND, &node.cells());
                if let Ended::Paused(cells) = ended {
                    call.push_continuation(&PROPAGATE, &cells);
                }
                return Ok(Flow::SUCCEED);
            }
        }
        if node.pieces == 1 || !node.choose(&mut work.solver(call, true)) {
            return Ok(Flow::SUCCEED);
        }
        call.push_choice(&OTHERWISE, &node.cells());
        ended = work.run(call, true, |solver| node.branch(solver, true))?;
    }
}

builtins! {
    /// '$fd_label'(+Strategy, +Variables, +Bound, +Pieces): labels Variables by the Strategy
    /// `[Selection, Order, Branching]`. Bound is `[]` or `Cost-best(Limit)`. Unless Pieces is 0, it stops
    /// at the roots of about that many subtrees.
    "$fd_label"/4 => fn label(call) {
        let (strategy, mut options) = (call.items(0)?, 0);
        for (option, (names, shift)) in strategy.into_iter().zip([(&SELECTIONS[..], 0), (&ORDERS, 3), (&BRANCHINGS, 4)]) {
            let name = call.atom_text_of(option)?;
            let place = names.iter().position(|&own| own == name);
            options |= place.ok_or(Error::Domain("labeling_option", option))? << shift;
        }
        let ([_, list, bound, _], pieces) = (call.arguments(), call.count(3)?.min(1 << 30));
        let (vars, none) = (Address::default(), atoms::NIL);
        let node = Node { vars, first: 0, options, pieces, bound, chosen: none, pivot: none };
        search(call, node, |node, solver| {
            let mut fields = Vec::new();
            for item in solver.items(list)? {
                if item.is_integer() {
                    continue;
                }
                let var = solver.var_of(item)?;
                let (low, high) = solver.bounds(var);
                if !low.is_finite() || !high.is_finite() {
                    return Err(solver.raise(Error::Instantiation));
                }
                fields.push(var.cell());
            }
            fields.push(Cell::ZERO);
            node.vars = solver.record(&fields)?;
            node.improve(solver)
        })
    }
}
