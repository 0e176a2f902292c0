//! The fields, each the successor of one node, make a single cycle. Nodes count from 1. It works beside
//! an [`all_distinct`](super::all_distinct).

use super::borrowing;
use crate::int::{Int, ONE};
use crate::store::{Propagator, Pruned, Solver, Status, require};

pub fn run(solver: &mut Solver, propagator: Propagator) -> Pruned<Status> {
    let count = solver.field_count(propagator);
    for node in 0..count {
        solver.confine(solver.var(propagator, node), &ONE, &Int::Small(count as i64))?;
    }
    let next = |solver: &Solver, node| {
        solver.fixed(solver.var(propagator, node)).map(|next| next as usize - 1)
    };
    let is_complete = (0..count).all(|node| next(solver, node).is_some());
    borrowing(
        solver,
        |all| &mut all.graph,
        |solver, graph| {
            graph.clear();
            for node in 0..count {
                solver.each_member(solver.var(propagator, node), |next| {
                    graph.add_edge(next as usize - 1)
                });
                graph.end_node();
            }
            solver.charge(graph.edge_count());
            graph.find_components();
            require(graph.components.windows(2).all(|pair| pair[0] == pair[1]))
        },
    )?;
    // A path that leaves some node out may not return to its start.
    borrowing(
        solver,
        |all| &mut all.flags,
        |solver, is_entered| {
            is_entered.clear();
            is_entered.resize(count, 0);
            (0..count).filter_map(|node| next(solver, node)).for_each(|node| is_entered[node] = 1);
            for start in (0..count).filter(|&node| is_entered[node] == 0) {
                let path = std::iter::successors(Some(start), |&node| next(solver, node));
                if let Some((steps, end)) = path.take(count).enumerate().last()
                    && steps + 1 < count
                {
                    solver.remove(solver.var(propagator, end), start as i64 + 1)?;
                }
            }
            Ok(Status::entailed_if(is_complete))
        },
    )
}
