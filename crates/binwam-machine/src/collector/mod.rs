//! The collectors: one for each engine's heap, and one for the symbol table.
//!
//! A heap collection marks top-down, with early reset (`mark`). It then copies bottom-up, segment by
//! segment (`copy`), or moves the marked cells down in address order (`slide`), as `method` chooses.
//! A minor one looks only above the generation line. `pace` says when each is due.
//!
//! Invariant: after any collection the line is at the top of the heap, and every choice point's
//! heap top still bounds all that backtracking to it can reach.

mod bitmap;
mod copy;
mod mark;
mod method;
mod pace;
mod slide;
mod symbols;
mod verify;

use std::time::Instant;

use binwam_term::{Address, Cell};

pub(crate) use pace::Pace;
pub(crate) use verify::fault_in;

use crate::engine::{Engine, Level};
use crate::{Collection, Settings, Statistics};
use bitmap::Bitmap;
use method::{Method, Occasion};

/// What a collection needs beside the engine. A thread keeps one, and reuses its memory.
#[derive(Default)]
pub(crate) struct Workspace {
    /// Cells below this are old: neither marked nor moved.
    floor: Address,
    /// Likewise for trail entries, as a count.
    trail_floor: usize,
    /// The choice points that are looked at, newest first.
    choices: Vec<Level>,
    marked: Bitmap,
    /// Marked cells that are arguments of a marked structure.
    inner: Bitmap,
    /// Cells with a trail entry.
    trailed: Bitmap,
    /// Old cells that may refer to young ones.
    remembered: Vec<Address>,
    stack: Vec<Address>,
    /// Roots and cells that refer to a binding, each with that reference.
    chains: Vec<(*mut Cell, Cell)>,
    /// For each word of `marked`, the marked cells before it.
    ranks: Vec<usize>,
}

/// Words of bitmap beyond which a workspace gives its memory back.
const KEPT_WORDS: usize = 1 << 14;

impl Workspace {
    /// Collects an engine's heap. `registers` are its roots beside those that it holds itself.
    fn collect(
        &mut self,
        engine: &mut Engine,
        registers: &mut [Cell],
        occasion: Occasion,
        settings: &Settings,
        statistics: &Statistics,
    ) {
        engine.heap.drop_undone_wakes();
        if !engine.heap.woken.is_empty() {
            return;
        }
        let kind = occasion.kind();
        let _span = if kind == Collection::Minor {
            tracing::debug_span!("minor collection")
        } else {
            tracing::info_span!("major collection")
        }
        .entered();
        let (start, before) = (Instant::now(), engine.heap.cells.used_bytes());
        (self.floor, self.trail_floor) = match kind {
            Collection::Minor => {
                (engine.line, engine.heap.trail_line / size_of::<binwam_term::TrailEntry>())
            }
            _ => (Address::default(), 0),
        };
        let plan = occasion.plan(engine);
        self.mark(engine, registers, plan.may_copy());
        match plan.method(engine, &self.marked) {
            Method::Leave => self.compact_trail(engine),
            Method::Copy if self.copy(engine, registers) => statistics.count_copying(),
            Method::Copy | Method::Slide => {
                self.slide(engine, registers);
                statistics.count_sliding();
            }
        }
        let top = engine.heap.top();
        (engine.line, engine.heap.boundary, engine.heap.trail_line) =
            (top, top, engine.heap.trail.used_bytes());
        if self.marked.words().len() > KEPT_WORDS
            || self.stack.capacity().max(self.chains.capacity()) > KEPT_WORDS
        {
            *self = Workspace::default();
        }
        statistics.record(kind, start.elapsed(), before - top.bytes());
        if before > statistics.peak_heap_bytes.load(std::sync::atomic::Ordering::Relaxed) {
            statistics.peak_heap_bytes.fetch_max(before, std::sync::atomic::Ordering::Relaxed);
        }
        if settings.stress != 0
            && let Some(fault) = fault_in(engine, registers)
        {
            panic!("after a collection, {fault}");
        }
    }
}

/// Starts to fetch what a cell refers to. Any other cell is harmless.
#[inline(always)]
#[allow(unused_variables)]
fn prefetch(cells: &[Cell], cell: Cell) {
    #[cfg(target_arch = "x86_64")]
    // SAFETY: prefetching never faults.
    unsafe {
        use std::arch::x86_64::{_MM_HINT_T0, _mm_prefetch};
        let offset = if cell.is_reference() { cell.bits() as usize } else { 0 };
        _mm_prefetch::<_MM_HINT_T0>(cells.as_ptr().wrapping_byte_add(offset).cast());
    }
}
