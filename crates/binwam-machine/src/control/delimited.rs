//! Capturing continuations, for `shift/1` and for the suspended consumers of tabling.
//!
//! A continuation is a chain of heap frames, so capturing one is a walk from X0 to a marker. What is
//! kept is a stored term, with the outermost frame first:
//!
//! ```text
//! '$continuation'(Carried, Item, ...)
//!     Item = a frame, with [] for its next
//!          | call(Frame, Position, ...)               these cells are levels to cut to
//!          | catch(Catcher, Module, Recovery, All)    an active catch/3
//! ```
//!
//! Invariants: code trusts its frames, so a program never sees one, only the terms that were in it;
//! and no level outlives its choice point, since reinstalling gives each cut a new one.

use std::ops::Range;

use binwam_compiler::{Code, Frame, Instruction};
use binwam_term::{Address, Cell, StoredTerm, View, Visitor, atoms};
use smallvec::SmallVec;

use super::body::is_connective;
use super::cleanup::{CUT_FURTHER, EXITED, SET_UP, UNBLOCK};
use super::exceptions::{EXIT_CATCH, RETHROW, push_catch};
use super::shift::{LATER, NO_CUTS, RESET};
use super::solve::{ADD_TO_BAG, CUT, FAIL, GOAL, PART, SOFT_CUT};
use super::suspend::RESUME;
use crate::engine::Level;
use crate::{Call, Flow, Outcome, Predicate, Step};

/// Above every choice point, so that no cut to it has any effect.
const NO_LEVEL: Cell = Cell::count(1 << 48);

/// Frames that have been copied off the heap. Whoever keeps it must show its cells to the symbol
/// collector, which also keeps its code alive.
pub struct Continuation {
    pub(super) term: StoredTerm,
    pub(super) is_plain: bool,
}

impl Continuation {
    /// Whether it has no cut and no `catch/3`, so that once reinstalled it can run many times.
    pub fn is_plain(&self) -> bool {
        self.is_plain
    }

    pub fn visit_cells(&mut self, visitor: &mut Visitor) {
        visitor.term(&mut self.term);
    }

    pub fn bytes(&self) -> usize {
        self.term.bytes()
    }
}

/// Why a continuation would not mean the same if it ran later.
#[derive(Clone, Copy, PartialEq, Eq, Debug)]
pub enum Obstacle {
    /// It would prune alternatives, as negation, if-then-else and the cut do.
    Cut,
    /// It gathers solutions.
    Aggregation,
    /// It belongs to a cleanup handler, an atomic section or an interrupted clause.
    Handler,
    TooDeep,
}

/// A capture in progress.
#[derive(Default)]
pub(super) struct Capture {
    /// The innermost first.
    pub items: SmallVec<[Cell; 8]>,
    /// Whether the program's terms stay on the heap, with a variable in the place of each.
    shares: bool,
    pub holes: Vec<(Cell, Cell)>,
    lowest_cut: Option<Level>,
    has_catch: bool,
    has_cleanup: bool,
}

impl Capture {
    pub fn sharing() -> Capture {
        Capture { shares: true, ..Capture::default() }
    }

    fn note_cut(&mut self, level: Level) {
        self.lowest_cut = Some(self.lowest_cut.map_or(level, |lowest| lowest.min(level)));
    }

    fn term(&mut self, call: &mut Call, term: Cell) -> Cell {
        if !self.shares || !term.is_reference() {
            return term;
        }
        let hole = call.new_var();
        self.holes.push((hole, term));
        hole
    }

    /// Adds a twin of a frame. `terms` are the positions that hold the program's own terms.
    fn add(&mut self, call: &mut Call, frame: Address, ties: &Frame, terms: Range<usize>) {
        let head = call.at(frame);
        let mut cells = SmallVec::<[Cell; 16]>::new();
        let mut item: SmallVec<[Cell; 4]> = smallvec::smallvec![atoms::NIL];
        for position in 0..head.arity() - 1 {
            let cell = call.term_at(frame + 1 + position);
            cells.push(if ties.soft_cuts.contains(position) {
                self.note_cut(Level::BASE);
                NO_LEVEL
            } else if ties.cuts.contains(position) {
                self.note_cut(Level::from_cell(cell));
                item.push(Cell::count(position));
                NO_LEVEL
            } else if terms.contains(&position) {
                self.term(call, cell)
            } else {
                cell
            });
        }
        cells.push(atoms::NIL);
        item[0] = call.heap().headed(head, &cells);
        self.items.push(if item.len() == 1 { item[0] } else { call.structure(atoms::CALL, &item) });
    }

    fn add_step(&mut self, call: &mut Call, frame: Address, step: &Step) -> Result<(), Obstacle> {
        let is = |other: &Step| std::ptr::eq(step, other);
        let cutting =
            |position: u8| Frame { cuts: [position].into_iter().collect(), ..Frame::FREE };
        if is(&ADD_TO_BAG) {
            return Err(Obstacle::Aggregation);
        } else if [&SET_UP, &UNBLOCK, &CUT_FURTHER, &RETHROW, &RESUME].into_iter().any(is) {
            return Err(Obstacle::Handler);
        } else if is(&EXITED) {
            self.has_cleanup = true;
        } else if is(&SOFT_CUT) {
            self.note_cut(Level::BASE);
        } else if is(&EXIT_CATCH) {
            let level = Level::from_cell(call.at(frame + 1));
            if let Some(([catcher, module, recovery], all)) =
                call.carrier.task.engine.catch_at(level)
            {
                let (catcher, recovery) = (self.term(call, catcher), self.term(call, recovery));
                let parts = [catcher, module, recovery, Cell::count(all.into())];
                self.items.push(call.structure(atoms::CATCH, &parts));
                self.has_catch = true;
            }
        } else if is(&CUT) {
            self.add(call, frame, &cutting(0), 0..0);
        } else if is(&PART) && has_cut(call, call.term_at(frame + 2)) {
            self.add(call, frame, &cutting(2), 1..2);
        } else if is(&LATER) {
            let cuts = call.at(frame + 1) != NO_CUTS;
            self.add(call, frame, &if cuts { cutting(0) } else { Frame::FREE }, 1..2);
        } else if is(&PART) || is(&GOAL) {
            self.add(call, frame, &Frame::FREE, 1..2);
        } else {
            self.add(call, frame, &Frame::FREE, if is(&RESET) { 0..2 } else { 0..0 });
        }
        Ok(())
    }

    /// Adds the frames from X0 up to, but without, `end`.
    pub fn add_all(
        &mut self,
        call: &mut Call,
        end: Cell,
        gathers: impl Fn(&Predicate) -> bool,
    ) -> Result<(), Obstacle> {
        let mut next = call.carrier.register(0);
        while next != end {
            let (frame, head) = (next.address(), call.at(next.address()));
            if let Some(step) = step_of(head) {
                self.add_step(call, frame, step)?;
            } else {
                let landing = std::ptr::with_exposed_provenance::<Instruction>(head.code());
                // SAFETY: the code of a live continuation is alive, and follows a `Landing`.
                let code = unsafe { Code::of_landing(landing.sub(1)) }.ok_or(Obstacle::Handler)?;
                let ties = code.frame(head.code());
                if ties.gathers || gathers(Predicate::from_callee(code.owner)) {
                    return Err(Obstacle::Aggregation);
                }
                self.add(call, frame, ties, 0..usize::MAX);
            }
            next = call.term_at(frame + head.arity());
        }
        if self.items.len() < Cell::MAX_ARITY { Ok(()) } else { Err(Obstacle::TooDeep) }
    }
}

/// The term for some items, which are given with the innermost first.
pub(super) fn frames_term(call: &mut Call, items: &[Cell], carried: Cell) -> Cell {
    let (start, cells) = (Cell::reference(call.top()), &mut call.heap().cells);
    cells.push(atoms::CONTINUATION.functor(items.len() + 1));
    cells.push(carried);
    items.iter().rev().for_each(|&item| cells.push(item));
    start
}

fn step_of(head: Cell) -> Option<&'static Step> {
    // SAFETY: the callers read the head from a live continuation.
    unsafe { Step::containing(std::ptr::with_exposed_provenance(head.code())) }
}

/// Whether a body has a cut that reaches beyond it. A cyclic one counts as having one.
fn has_cut(call: &Call, body: Cell) -> bool {
    let mut pending: SmallVec<[Cell; 8]> = smallvec::smallvec![body];
    for _ in 0..=call.top().index() {
        let Some(goal) = pending.pop() else { return false };
        match call.view(call.strip_module(atoms::USER, goal).1) {
            View::Atomic(atoms::CUT) => break,
            View::Compound(pair) if is_connective(pair.functor) => {
                let has_condition = matches!(pair.functor, atoms::IF_THEN | atoms::SOFT_IF_THEN);
                pending.extend(call.args(pair).skip(has_condition.into()));
            }
            _ => {}
        }
    }
    true
}

impl Call<'_> {
    /// The first frame from `frame` on that is a delimiter or of the step `wanted`.
    pub(super) fn find_frame(&self, frame: Cell, wanted: Option<&Step>) -> Option<Cell> {
        let is_wanted = |step: &Step| {
            step.is_delimiter || wanted.is_some_and(|wanted| std::ptr::eq(step, wanted))
        };
        let found = self.frames(frame).find(|&(_, head)| step_of(head).is_some_and(is_wanted));
        found.map(|(frame, _)| Cell::reference(frame))
    }

    /// Copies `carried` and the continuation up to and including the nearest [`Step::delimiter`],
    /// with all that they reach and nothing else. Gives the delimiter's first cell too.
    ///
    /// A cut is an obstacle unless `runs_once` is set and the cut has nothing to remove. So is the
    /// code of any predicate for which `gathers` holds.
    pub fn capture(
        &mut self,
        carried: Cell,
        runs_once: bool,
        gathers: impl Fn(&Predicate) -> bool,
    ) -> Result<(Continuation, Cell), Obstacle> {
        self.take_registers();
        let delimiter = self.find_frame(self.carrier.register(0), None).ok_or(Obstacle::Handler)?;
        let (mut capture, carried) = (Capture::default(), self.admit(carried));
        capture.add_all(self, self.next_frame(delimiter), gathers)?;
        if capture
            .lowest_cut
            .is_some_and(|level| !runs_once || level < self.carrier.task.engine.level())
        {
            return Err(Obstacle::Cut);
        }
        if capture.has_cleanup {
            return Err(Obstacle::Handler);
        }
        let term = frames_term(self, &capture.items, carried);
        let is_plain = capture.lowest_cut.is_none() && !capture.has_catch;
        Ok((
            Continuation { term: self.store(term), is_plain },
            self.term_at(delimiter.address() + 1),
        ))
    }

    /// Puts a fresh copy of the frames before the current continuation, and gives the copy of what
    /// they carried. Their cuts remove only choice points that are made from now on.
    pub fn reinstall(&mut self, continuation: &Continuation) -> Cell {
        self.take_registers();
        let copy = continuation.term.load(self).address();
        self.link_frames(copy, self.carrier.task.engine.level());
        self.term_at(copy + 1)
    }

    /// Their cuts go to `level`, or to the newest `catch/3` among them.
    pub(super) fn link_frames(&mut self, copy: Address, mut level: Level) {
        for position in 2..=self.at(copy).arity() {
            let mut item = self.term_at(copy + position);
            if let Some([catcher, module, recovery, all]) = self.matching(item, atoms::CATCH) {
                push_catch(self, [catcher, module, recovery], all != Cell::ZERO);
                level = self.carrier.task.engine.level();
                continue;
            }
            let head = self.at(item.address());
            if !head.is_continuation() {
                let (parts, level) = (item.address(), level.to_cell());
                item = self.term_at(parts + 1);
                for part in 2..=head.arity() {
                    let cell = item.address() + 1 + self.at(parts + part).to_count();
                    self.heap().set(cell, level);
                }
            }
            let last = item.address() + self.at(item.address()).arity();
            let next = std::mem::replace(&mut self.carrier.registers()[0], item);
            self.heap().assign(last, next);
        }
    }

    /// Removes the choice points above a level, and fails.
    pub fn fail_to(&mut self, level: usize) -> Outcome {
        self.take_registers();
        let level = self.carrier.task.engine.real_level(Level(level));
        if level == self.carrier.task.engine.level() {
            return Ok(Flow::FAIL);
        }
        self.push_continuation(&FAIL, &[]);
        self.go(|carrier| carrier.cut(level))
    }
}
