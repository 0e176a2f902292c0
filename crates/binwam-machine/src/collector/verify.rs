//! The invariants that `--gc-stress` checks after each collection. A failure is a bug, and panics.

use binwam_term::{Address, Cell, Kind, Symbols, TrailEntry};

use crate::engine::{Engine, Level};

pub(super) fn heap(engine: &mut Engine, registers: &[Cell]) {
    let top = engine.heap.top();
    let mut cells = engine.heap.cells.to_vec();
    let check_term = |term: Cell, bound: Address, what: &str| {
        assert!(
            !term.is_reference() || term.address() < bound,
            "{what} {term:?} refers at or above {bound:?}"
        );
        assert!(!term.is(Kind::Scratch), "{what} is an intermediate value");
    };
    let mut inside = 0usize;
    for &cell in &cells {
        check_term(cell, top, "a heap cell");
        assert!(
            !cell.is_head() || inside <= 1,
            "a head stands in an argument that is not the last"
        );
        inside = if cell.is_head() { cell.arity() } else { inside.saturating_sub(1) };
    }
    assert_eq!(inside, 0, "a structure runs past the top of the heap");
    for &root in registers.iter().chain(&engine.saved).chain([&engine.globals]) {
        check_term(root, top, "a root");
    }
    assert!(
        engine.frozen <= engine.line && engine.line <= top,
        "the generation line is out of place"
    );

    // Backtrack through a copy of the heap: at each choice point, nothing may lead above its top.
    let (mut level, mut trail_end, mut newer_top) = (engine.level(), engine.heap.trail.len(), top);
    let mut reaching_up: std::collections::BTreeSet<(Address, usize)> = Default::default();
    let upward = |index: usize, cell: Cell| {
        (cell.is_reference() && cell.address().index() > index).then(|| (cell.address(), index))
    };
    reaching_up.extend(cells.iter().enumerate().filter_map(|(index, &cell)| upward(index, cell)));
    while level >= Level::BASE {
        let choice = *engine.choice(level);
        let (bound, trail_start) =
            (choice.heap_top.max(engine.frozen), choice.trail_top / size_of::<TrailEntry>());
        assert!(bound <= newer_top && trail_start <= trail_end, "choice points are out of order");
        for entry in engine.heap.trail[trail_start..trail_end].iter().rev() {
            assert!(entry.address < top, "a trail entry is above the heap");
            let index = entry.address.index();
            upward(index, std::mem::replace(&mut cells[index], entry.old))
                .inspect(|pair| _ = reaching_up.remove(pair));
            reaching_up.extend(upward(index, entry.old));
        }
        for (target, index) in reaching_up.split_off(&(bound, 0)) {
            assert!(
                index >= bound.index(),
                "cell {index} would refer to {target:?} after backtracking to {bound:?}"
            );
        }
        engine
            .saved_cells(level)
            .iter()
            .for_each(|&root| check_term(root, bound, "a choice point's slot"));
        (level, trail_end, newer_top) = (choice.previous, trail_start, bound);
    }
}

pub(super) fn symbols(symbols: &Symbols, cells: &[Cell]) {
    for &cell in cells.iter().filter(|cell| cell.names_symbol()) {
        assert!(symbols.is_valid(cell), "{cell:?} names no symbol of its kind");
    }
}
