//! The invariants that `--gc-stress` checks after each collection, where a failure is a bug, and that
//! a restored engine must meet.

use std::collections::BTreeSet;

use binwam_term::{Address, Cell, Kind, Symbols, TrailEntry};

use crate::engine::{Engine, Level};

/// What is wrong with an engine's heap, trail and choice points, if anything.
pub(crate) fn fault_in(engine: &mut Engine, registers: &[Cell]) -> Option<&'static str> {
    let top = engine.heap.top();
    let leaves = |bound: Address| {
        move |term: &Cell| term.is_reference() && term.address() >= bound || term.is(Kind::Scratch)
    };
    if !engine.heap.is_well_formed() {
        Some("the heap is not a run of whole structures that refer to each other")
    } else if registers.iter().chain(&engine.saved).chain([&engine.globals]).any(leaves(top)) {
        Some("a root is no term of the heap")
    } else if engine.frozen > engine.line || engine.line > top {
        Some("the generation line is out of place")
    } else {
        fault_in_backtracking(engine, |slots, bound| slots.iter().any(leaves(bound)))
    }
}

/// Backtracks through a copy of the heap: at each choice point, nothing may lead above its top.
fn fault_in_backtracking(
    engine: &mut Engine,
    any_leaves: impl Fn(&[Cell], Address) -> bool,
) -> Option<&'static str> {
    let mut cells = engine.heap.cells.to_vec();
    let (mut level, mut trail_end, mut newer_top) =
        (engine.level(), engine.heap.trail.len(), engine.heap.top());
    let upward = |index: usize, cell: Cell| {
        (cell.is_reference() && cell.address().index() > index).then(|| (cell.address(), index))
    };
    let mut reaching_up: BTreeSet<(Address, usize)> =
        cells.iter().enumerate().filter_map(|(index, &cell)| upward(index, cell)).collect();
    while level >= Level::BASE {
        let choice = *engine.choice(level);
        let (bound, trail_start) =
            (choice.heap_top.max(engine.frozen), choice.trail_top / size_of::<TrailEntry>());
        if bound > newer_top || trail_start > trail_end {
            return Some("choice points are out of order");
        }
        for entry in engine.heap.trail[trail_start..trail_end].iter().rev() {
            let index = entry.address.index();
            let Some(cell) = cells.get_mut(index) else {
                return Some("a trail entry is above the heap");
            };
            upward(index, std::mem::replace(cell, entry.old))
                .inspect(|pair| _ = reaching_up.remove(pair));
            reaching_up.extend(upward(index, entry.old));
        }
        if reaching_up.split_off(&(bound, 0)).iter().any(|&(_, index)| index < bound.index()) {
            return Some("a cell would refer above the heap after backtracking");
        }
        if any_leaves(engine.saved_cells(level), bound) {
            return Some("a choice point's slot is no term of its heap");
        }
        (level, trail_end, newer_top) = (choice.previous, trail_start, bound);
    }
    None
}

pub(super) fn symbols(symbols: &Symbols, cells: &[Cell]) {
    for &cell in cells.iter().filter(|cell| cell.names_symbol()) {
        assert!(symbols.is_valid(cell), "{cell:?} names no symbol of its kind");
    }
}
