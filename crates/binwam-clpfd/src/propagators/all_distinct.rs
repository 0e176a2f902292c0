//! Keeps only the values that are in some assignment of different values to all the fields, by Régin's
//! method. It works beside an [`all_different`](super::all_different), which deals with those that have
//! values.
//!
//! Each variable is matched with a value. It may take another's instead if that one can in turn move
//! on, to a value that is free or to the one that was left.

use super::borrowing;
use super::graph::Graph;
use crate::store::{Failed, LIMIT, Propagator, Pruned, Solver, Status, Var, WORD, ones, require};

const NONE: usize = usize::MAX;

/// Variables and values are numbered from 0.
#[derive(Default)]
pub struct Matching {
    vars: Vec<Var>,
    values: Vec<i64>,
    /// The values of each variable in turn, and where those of each start.
    edges: Vec<i64>,
    starts: Vec<usize>,
    value_of: Vec<usize>,
    owner: Vec<usize>,
    /// For each value, which search last reached it, and from which variable.
    reached: Vec<(usize, usize)>,
    queue: Vec<usize>,
    graph: Graph,
}

pub fn run(solver: &mut Solver, propagator: Propagator) -> Pruned<Status> {
    let (mut open, mut low, mut high) = (0, i64::MAX, i64::MIN);
    for field in 0..solver.field_count(propagator) {
        let var = solver.var(propagator, field);
        if !solver.has_value(var) {
            (open, low, high) = (open + 1, low.min(solver.min(var)), high.max(solver.max(var)));
        }
    }
    if open <= 1 {
        return Ok(Status::Entailed);
    }
    let is_narrow = -LIMIT < low && high < LIMIT;
    if is_narrow && high - low < WORD {
        require(open as i64 <= high - low + 1)?;
        within_word(solver, propagator, low)?;
    } else {
        borrowing(
            solver,
            |all| &mut all.matching,
            |solver, own| own.narrow(solver, propagator, open),
        )?;
    }
    Ok(Status::Waiting)
}

/// The same method where each set of values is one word.
fn within_word(solver: &mut Solver, propagator: Propagator, from: i64) -> Pruned {
    let (mut fields, mut domains, mut count) = ([0u32; 64], [0u64; 64], 0);
    for field in 0..solver.field_count(propagator) {
        let var = solver.var(propagator, field);
        if solver.fixed(var).is_none() {
            (fields[count], domains[count]) = (field as u32, solver.window(var, from));
            count += 1;
        }
    }
    let (mut value_of, mut owner, mut taken) = ([0u8; 64], [0u8; 64], 0u64);
    let (mut queue, mut reached_from) = ([0u8; 64], [0u8; 64]);
    for root in 0..count {
        let (mut var, mut seen, mut next, mut end) = (root, 0u64, 0, 0);
        while domains[var] & !taken == 0 {
            for value in ones(domains[var] & !seen) {
                (reached_from[value as usize], queue[end]) = (var as u8, owner[value as usize]);
                end += 1;
            }
            seen |= domains[var];
            require(next < end)?;
            (var, next) = (queue[next].into(), next + 1);
        }
        let mut value = (domains[var] & !taken).trailing_zeros() as u8;
        taken |= 1 << value;
        loop {
            owner[usize::from(value)] = var as u8;
            std::mem::swap(&mut value_of[var], &mut value);
            if var == root {
                break;
            }
            var = reached_from[usize::from(value)].into();
        }
    }
    let mut reach = domains;
    for via in 0..count {
        let (value, onward) = (value_of[via], reach[via]);
        reach[..count]
            .iter_mut()
            .for_each(|own| *own |= onward & (*own >> value & 1).wrapping_neg());
    }
    // Where no free value is in reach, two variables can trade exactly if they reach the same values.
    let is_tight = |var: &usize| reach[*var] & !taken == 0;
    let tight = (0..count).filter(is_tight).fold(0u64, |all, var| all | 1 << value_of[var]);
    for var in 0..count {
        let is_lost = |&value: &i64| reach[usize::from(owner[value as usize])] != reach[var];
        let lost = ones(domains[var] & tight).filter(is_lost).fold(0u64, |all, bit| all | 1 << bit);
        if lost != 0 {
            solver.keep(solver.var(propagator, fields[var] as usize), from, !lost)?;
        }
    }
    Ok(())
}

impl Matching {
    /// A variable with as many values as there are open variables always finds one, and stays out.
    fn narrow(&mut self, solver: &mut Solver, propagator: Propagator, open: usize) -> Pruned {
        let is_scarce =
            |solver: &Solver, var| solver.is_narrow(var) && solver.size(var) < open as u64;
        self.vars.clear();
        self.edges.clear();
        self.starts.clear();
        let mut others = Vec::new();
        for field in 0..solver.field_count(propagator) {
            match solver.var(propagator, field) {
                var if solver.has_value(var) => {}
                var if is_scarce(solver, var) => {
                    self.vars.push(var);
                    self.starts.push(self.edges.len());
                    solver.each_member(var, |value| self.edges.push(value));
                }
                var => others.push(var),
            }
        }
        self.starts.push(self.edges.len());
        solver.charge(4 * self.edges.len());
        self.number_values();
        self.value_of.clear();
        self.value_of.resize(self.vars.len(), NONE);
        self.owner.clear();
        self.owner.resize(self.values.len(), NONE);
        self.reached.clear();
        self.reached.resize(self.values.len(), (NONE, NONE));
        (0..self.vars.len()).try_for_each(|root| self.augment(root))?;
        self.find_components();
        let (components, free) = (&self.graph.components, self.vars.len());
        for (number, &var) in self.vars.iter().enumerate() {
            for value in self.values_of(number) {
                let owner = self.owner[value];
                if owner != NONE && components[owner] != components[number] {
                    solver.remove(var, self.values[value])?;
                }
            }
            if components[number] != components[free] {
                let value = self.values[self.value_of[number]];
                others.iter().try_for_each(|&other| solver.remove(other, value))?;
            }
        }
        Ok(())
    }

    /// Replaces each edge's value by its place among `values`.
    fn number_values(&mut self) {
        let Matching { values, edges, .. } = self;
        values.clear();
        let (Some(&low), Some(&high)) = (edges.iter().min(), edges.iter().max()) else { return };
        if high - low < edges.len() as i64 {
            values.extend(low..=high);
            edges.iter_mut().for_each(|edge| *edge -= low);
        } else {
            values.extend(&*edges);
            values.sort_unstable();
            values.dedup();
            edges
                .iter_mut()
                .for_each(|edge| *edge = values.partition_point(|own| own < edge) as i64);
        }
    }

    fn values_of(&self, var: usize) -> impl Iterator<Item = usize> {
        self.edges[self.starts[var]..self.starts[var + 1]].iter().map(|&value| value as usize)
    }

    /// Finds a variable a value, by moving others along the shortest path to a free one.
    fn augment(&mut self, root: usize) -> Pruned {
        self.queue.clear();
        let (mut var, mut next) = (root, 0);
        let mut value = loop {
            if let Some(free) = self.values_of(var).find(|&value| self.owner[value] == NONE) {
                break free;
            }
            for edge in self.starts[var]..self.starts[var + 1] {
                let value = self.edges[edge] as usize;
                if self.reached[value].0 != root {
                    self.reached[value] = (root, var);
                    self.queue.push(self.owner[value]);
                }
            }
            (var, next) = (*self.queue.get(next).ok_or(Failed)?, next + 1);
        };
        loop {
            self.owner[value] = var;
            std::mem::swap(&mut self.value_of[var], &mut value);
            if var == root {
                return Ok(());
            }
            var = self.reached[value].1;
        }
    }

    /// Each variable leads to the owners of its values. One more node owns the free values, and leads
    /// to all.
    fn find_components(&mut self) {
        let free = self.vars.len();
        self.graph.clear();
        for var in 0..free {
            for edge in self.starts[var]..self.starts[var + 1] {
                self.graph.add_edge(self.owner[self.edges[edge] as usize].min(free));
            }
            self.graph.end_node();
        }
        (0..free).for_each(|var| self.graph.add_edge(var));
        self.graph.end_node();
        self.graph.find_components();
    }
}
