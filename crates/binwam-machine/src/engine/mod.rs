//! An engine: a heap, a trail and choice points, all starting tiny.
//!
//! ```text
//!  0        frozen         line                  top       limit     capacity
//!  |  kept   |     old      |        young        |  free   | margin  |
//! ```
//!
//! Backtracking never lowers the top below `frozen`, which is how non-backtrackable assignment
//! keeps its value. Invariant: `frozen <= line`, and the heap's trailing boundary is the greater of
//! `line` and the newest choice point's heap top.

mod assign;
mod attachment;
mod bags;
mod choices;
mod cloning;
mod handle;
mod interruptions;
mod switch;

use std::sync::Arc;
use std::sync::atomic::Ordering::Relaxed;

use binwam_compiler::HEAP_MARGIN;
use binwam_term::{Address, Area, Cell, RawHeap, TrailEntry, Visitor, atoms};

pub(crate) use assign::is_former_head;
pub use attachment::Attachment;
pub(crate) use bags::scratch_heap;
pub(crate) use choices::{Choice, FRAME_BYTES, Level};
pub(crate) use handle::Taken;
pub use handle::{EngineHandle, EngineState};
pub(crate) use interruptions::BUILTINS;
pub use interruptions::EngineSignaller;
pub use switch::Reply;
pub(crate) use switch::STEPS;

use crate::collector::Pace;
use crate::{Budget, Statistics};
use bags::Bags;

/// Free cells that a new engine has before its first collection.
const FIRST_NURSERY: usize = 24;
/// The most that a new engine takes over from one that has ended.
const SPARE_BYTES: usize = 2048;

/// What a suspended engine does when it runs again.
#[derive(Clone, Copy, PartialEq, Eq, Debug)]
pub(crate) enum Next {
    /// Calls the goal in its second saved register.
    Start,
    Backtrack,
    Proceed,
    /// Takes a reply from the engine that it asked, for the term in its second saved register.
    Receive(Reply),
}

/// Whether going back below the generation line is to be told, as `undo/1` needs.
#[derive(Clone, Copy, PartialEq, Eq)]
#[repr(u8)]
pub(crate) enum Backtracking {
    Unwatched = 0,
    Watched,
    /// The next safepoint calls `system:'$backtracked'`, and ends the watch.
    Noticed,
}

/// What few engines need.
#[derive(Default)]
pub(crate) struct Extras {
    pub bags: Bags,
    /// The term from `to_engine/2`: its root, and the cells that the root refers into.
    pub posted: Option<Cell>,
    pub posted_cells: Area<Cell>,
    pub stack_limit: Option<usize>,
    inference_limit: Option<interruptions::InferenceLimit>,
    /// The budget that its memory is charged to.
    pub budget: Option<Arc<Budget>>,
    pub attachment: Option<Box<dyn Attachment>>,
    /// Kept beside it, so that lending it out makes no virtual call.
    attachment_type: Option<std::any::TypeId>,
}

#[repr(C)]
pub(crate) struct Engine {
    pub heap: RawHeap,
    pub choices: Area<Cell>,
    /// The generation line.
    pub line: Address,
    pub frozen: Address,
    /// The level of the newest choice point with a cleanup handler; 0 if there is none.
    pub cleanup_level: Level,
    /// The heap top, in bytes, at which it next collects.
    pub limit: usize,
    /// X0 and X1, while it is not the running engine.
    pub saved: [Cell; 2],
    /// A structure with the values of its global variables, or `[]`.
    pub globals: Cell,
    /// Its own handle; `[]` for a thread's root engine.
    pub handle: Cell,
    /// The object behind that handle, which lives as long as the engine can run.
    pub home: *const EngineHandle,
    /// The engine that waits for this one's answer.
    pub caller: Option<Box<Engine>>,
    pub extras: Option<Box<Extras>>,
    pub pace: Pace,
    /// The bytes that the runtime's statistics hold for it.
    accounted: usize,
    pub next: Next,
    /// Whether it has run since its heap was last collected for the symbol collector.
    pub has_run: bool,
    pub backtracking: Backtracking,
}

impl Engine {
    pub fn new() -> Box<Engine> {
        let cells = Area::with_capacity(FIRST_NURSERY + HEAP_MARGIN);
        Box::new(Engine::with(cells, Area::new(), Area::with_capacity(5))).started()
    }

    /// What is worth keeping of an engine that has ended. Nothing reads its cells again.
    fn into_spare(mut self: Box<Engine>) -> Option<Box<Engine>> {
        self.extras = None;
        let bytes = self.heap.cells.capacity_bytes()
            + self.heap.trail.capacity_bytes()
            + self.heap.woken.capacity_bytes()
            + self.choices.capacity_bytes();
        (bytes <= SPARE_BYTES).then_some(self)
    }

    /// A new engine in the memory of a spare one.
    fn renew(mut self: Box<Engine>) -> Box<Engine> {
        fn emptied<T: Copy>(area: &mut Area<T>) -> Area<T> {
            area.truncate(0);
            std::mem::take(area)
        }
        let (cells, trail) = (emptied(&mut self.heap.cells), emptied(&mut self.heap.trail));
        *self = Engine::with(cells, trail, emptied(&mut self.choices));
        self.heap.cells.reserve(FIRST_NURSERY + HEAP_MARGIN);
        self.started()
    }

    #[inline(always)]
    fn started(mut self: Box<Engine>) -> Box<Engine> {
        self.push_choice(switch::EXHAUSTED.alternative(), atoms::NIL, &[]);
        self
    }

    #[inline(always)]
    fn with(cells: Area<Cell>, trail: Area<TrailEntry>, choices: Area<Cell>) -> Engine {
        // SAFETY: only this crate reaches an engine's raw heap, and it admits what built-ins give it.
        let mut heap = unsafe { RawHeap::new() };
        (heap.cells, heap.trail) = (cells, trail);
        Engine {
            heap,
            choices,
            line: Address::default(),
            frozen: Address::default(),
            cleanup_level: Level::default(),
            limit: FIRST_NURSERY * 8,
            saved: [atoms::NIL; 2],
            globals: atoms::NIL,
            handle: atoms::NIL,
            home: std::ptr::null(),
            caller: None,
            extras: None,
            pace: Pace::default(),
            accounted: 0,
            next: Next::Start,
            has_run: false,
            backtracking: Backtracking::Unwatched,
        }
    }

    #[inline]
    pub fn extras(&mut self) -> &mut Extras {
        self.extras.get_or_insert_default()
    }

    /// Makes sure that code can push its margin of cells unchecked.
    #[inline(always)]
    pub fn keep_margin(&mut self) {
        self.heap.cells.reserve(HEAP_MARGIN);
    }

    /// The hooks of the attributed variables that have been bound, as one goal.
    pub fn woken_goal(&mut self) -> Option<Cell> {
        let heap = &mut self.heap;
        heap.drop_undone_wakes();
        let mut goal = None;
        while let Some(&woken) = heap.woken.last() {
            heap.woken.truncate(heap.woken.len() - 1);
            let (attributes, value) = (heap.term_at(woken.variable + 1), heap.at(woken.variable));
            let wake = heap.structure(atoms::WAKE, &[attributes, value]);
            goal = Some(goal.map_or(wake, |later| heap.structure(atoms::COMMA, &[wake, later])));
        }
        goal
    }

    /// The bytes in use, which is what its stack limit bounds.
    #[inline]
    pub fn used_bytes(&self) -> usize {
        let bags = self.extras.as_ref().map_or(0, |extras| extras.bags.cells.used_bytes());
        self.heap.cells.used_bytes()
            + self.heap.trail.used_bytes()
            + self.choices.used_bytes()
            + bags
    }

    /// Brings the runtime's count of its memory up to date, and gives the growth.
    pub fn account(&mut self, statistics: &Statistics) -> usize {
        let bytes = size_of::<Engine>()
            + self.used_bytes()
            + self.limit.saturating_sub(self.heap.cells.used_bytes());
        let before = std::mem::replace(&mut self.accounted, bytes);
        if bytes != before {
            self.charge(bytes.wrapping_sub(before), statistics);
        }
        bytes.saturating_sub(before)
    }

    #[inline]
    fn charge(&self, change: usize, statistics: &Statistics) {
        statistics.engine_bytes.fetch_add(change, Relaxed);
        if let Some(budget) = self.extras.as_ref().and_then(|extras| extras.budget.as_ref()) {
            budget.engine_bytes.fetch_add(change, Relaxed);
        }
    }

    /// Has its memory charged to another budget from now on, or to none.
    pub fn charge_to(&mut self, budget: Option<Arc<Budget>>, statistics: &Statistics) {
        self.charge(self.accounted.wrapping_neg(), statistics);
        self.extras().budget = budget;
        self.charge(self.accounted, statistics);
    }

    /// Takes it out of the runtime's counts, before it is dropped.
    pub fn release(&mut self, statistics: &Statistics) {
        let bytes = std::mem::take(&mut self.accounted);
        self.charge(bytes.wrapping_neg(), statistics);
        if !self.home.is_null() {
            statistics.engines.fetch_sub(1, Relaxed);
        }
    }

    /// Passes every cell that it holds to the symbol collector, the trail's old values included.
    pub fn visit_cells(&mut self, visit: &mut dyn FnMut(&mut [Cell])) {
        visit(&mut self.heap.cells);
        visit(&mut self.choices);
        visit(&mut self.saved);
        visit(std::slice::from_mut(&mut self.handle));
        for entry in self.heap.trail.iter_mut().filter(|entry| !entry.old.is_reference()) {
            visit(std::slice::from_mut(&mut entry.old));
        }
        if let Some(extras) = &mut self.extras {
            visit(&mut extras.bags.cells);
            visit(extras.posted.as_mut_slice());
            visit(&mut extras.posted_cells);
            // SAFETY: this crate's callers replace only symbols, and an attachment is no engine.
            let mut visitor = unsafe { Visitor::new(visit) };
            extras.attachment.iter_mut().for_each(|own| own.visit_cells(&mut visitor));
        }
    }
}
