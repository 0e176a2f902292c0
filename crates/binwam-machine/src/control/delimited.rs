//! Delimited continuations: `reset/3` and `shift/1`, and the suspended consumers of tabling.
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
use binwam_term::{Address, Attributes, Cell, Object, StoredTerm, View, Visitor, atoms};
use parking_lot::Mutex;
use smallvec::SmallVec;

use super::body::is_connective;
use super::cleanup::{CUT_FURTHER, EXITED, SET_UP, UNBLOCK};
use super::exceptions::{EXIT_CATCH, RETHROW, push_catch};
use super::solve::{ADD_TO_BAG, CUT, FAIL, GOAL, PART, SOFT_CUT};
use super::suspend::RESUME;
use crate::engine::Level;
use crate::{Call, Error, Flow, Outcome, Portable, Predicate, Step};

/// Above every choice point, so that no cut to it has any effect.
const NO_LEVEL: Cell = Cell::count(1 << 48);

/// Marks a call of `reset/3`. Its cells are the ball and the continuation.
static RESET: Step = Step::new(|call| call.unify_arg(1, Cell::ZERO));

/// Frames that have been copied off the heap. Whoever keeps it must show its cells to the symbol
/// collector, which also keeps its code alive.
pub struct Continuation {
    term: StoredTerm,
    is_plain: bool,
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
struct Capture {
    /// The innermost first.
    items: SmallVec<[Cell; 8]>,
    /// Whether the program's terms stay on the heap, with a variable in the place of each.
    shares: bool,
    holes: Vec<(Cell, Cell)>,
    lowest_cut: Option<Level>,
    has_catch: bool,
    has_cleanup: bool,
}

impl Capture {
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
        } else if is(&PART) || is(&GOAL) {
            self.add(call, frame, &Frame::FREE, 1..2);
        } else {
            self.add(call, frame, &Frame::FREE, if is(&RESET) { 0..2 } else { 0..0 });
        }
        Ok(())
    }

    /// Adds the frames from X0 up to, but without, `end`.
    fn add_all(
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

    fn to_term(&self, call: &mut Call, carried: Cell) -> Cell {
        let start = Cell::reference(call.top());
        call.heap().cells.push(atoms::CONTINUATION.functor(self.items.len() + 1));
        call.heap().cells.push(carried);
        self.items.iter().rev().for_each(|&item| call.heap().cells.push(item));
        start
    }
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
    fn find_frame(&self, frame: Cell, wanted: Option<&Step>) -> Option<Cell> {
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
        let term = capture.to_term(self, carried);
        let is_plain = capture.lowest_cut.is_none() && !capture.has_catch;
        Ok((
            Continuation { term: self.store(term), is_plain },
            self.term_at(delimiter.address() + 1),
        ))
    }

    /// Puts a fresh copy of the frames before the current continuation, and gives the copy of what
    /// they carried. Their cuts remove only choice points that are made from now on.
    pub fn reinstall(&mut self, continuation: &Continuation) -> Cell {
        let copy = continuation.term.load(self).address();
        self.link_frames(copy);
        self.term_at(copy + 1)
    }

    fn link_frames(&mut self, copy: Address) {
        for position in 2..=self.at(copy).arity() {
            let mut item = self.term_at(copy + position);
            if let Some([catcher, module, recovery, all]) = self.matching(item, atoms::CATCH) {
                push_catch(self, [catcher, module, recovery], all != Cell::ZERO);
                continue;
            }
            let head = self.at(item.address());
            if !head.is_continuation() {
                let (parts, level) = (item.address(), self.carrier.task.engine.level().to_cell());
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
        let level = self.carrier.task.engine.real_level(Level(level));
        if level == self.carrier.task.engine.level() {
            return Ok(Flow::FAIL);
        }
        self.push_continuation(&FAIL, &[]);
        self.go(|carrier| carrier.cut(level))
    }
}

/// The frames that `shift/1` took. They carry a structure of their variables.
struct Shifted(Mutex<Continuation>);

impl Object for Shifted {
    fn type_name(&self) -> &'static str {
        "continuation"
    }

    fn visit_cells(&self, visitor: &mut Visitor) {
        self.0.lock().visit_cells(visitor);
    }

    fn bytes(&self) -> usize {
        64 + self.0.lock().bytes()
    }
}

/// The goal that runs the frames from X0 up to `end`: `call_continuation([Handle-Terms])`.
fn shifted_goal(call: &mut Call, end: Cell) -> Result<Cell, Obstacle> {
    let mut capture = Capture { shares: true, ..Capture::default() };
    capture.add_all(call, end, |_| false)?;
    let frames = capture.to_term(call, atoms::NIL);
    let variables = call.variables(frames);
    if variables.len() > Cell::MAX_ARITY {
        return Err(Obstacle::TooDeep);
    }
    let terms = call.structure(atoms::CALL, &variables);
    call.heap().set(frames.address() + 1, terms);
    let term = StoredTerm::new(call, frames, Attributes::Drop);
    capture.holes.iter().for_each(|&(hole, term)| call.heap().set(hole.address(), term));
    let shifted = Shifted(Mutex::new(Continuation { term, is_plain: false }));
    let handle = call.symbols.new_handle(std::sync::Arc::new(shifted));
    let part = call.structure(atoms::MINUS, &[handle, terms]);
    let parts = call.list_of(&[part]);
    Ok(call.term("call_continuation", &[parts]))
}

pub(super) static STEPS: [Portable; 1] = [Portable::Named(&RESET, "reset", "tt")];

crate::builtins! {
    /// reset(:Goal, ?Ball, -Continuation): calls Goal. If that calls shift(Ball), Continuation is a goal for the rest of it; otherwise it is 0.
    "reset"/3 => fn reset(call) {
        let [goal, ball, continuation] = call.arguments();
        call.push_continuation(&RESET, &[ball, continuation]);
        call.solve(goal)
    }

    /// shift(?Ball): goes on after the innermost reset/3 whose ball unifies with Ball.
    "shift"/1 | "shift_for_copy"/1 => fn shift(call) {
        let (ball, mut from) = (call.arg(0), call.carrier.register(0));
        let refused = |call: &mut Call, why| call.explained(Error::Existence("reset", ball), why);
        let reset = loop {
            let found = call.find_frame(from, Some(&RESET));
            let Some(frame) = found.filter(|frame| call.at(frame.address()) == RESET.head(2))
            else {
                let why = if found.is_some() {
                    "a tabled goal is in the way"
                } else {
                    "no reset/3 takes it"
                };
                return Err(refused(call, why));
            };
            let wanted = call.term_at(frame.address() + 1);
            if call.can_unify(wanted, ball) {
                break frame;
            }
            from = call.next_frame(frame);
        };
        let goal = shifted_goal(call, reset).map_err(|obstacle| match obstacle {
            Obstacle::Aggregation => refused(call, "findall/3 is in the way"),
            Obstacle::TooDeep => Error::Resource("continuation"),
            _ => refused(call, "a handler is in the way"),
        })?;
        let [wanted, continuation] =
            [1, 2].map(|position| call.term_at(reset.address() + position));
        call.carrier.registers()[0] = call.next_frame(reset);
        Ok((call.unified(wanted, ball) && call.unified(continuation, goal)).into())
    }

    /// call_continuation(+Parts): runs what shift/1 has captured, the first part first.
    "call_continuation"/1 => fn call_continuation(call) {
        let mut parts = Vec::new();
        for part in call.items(0)? {
            let [handle, terms] = call.matching(part, atoms::MINUS).unwrap_or([atoms::NIL; 2]);
            let shifted = call.symbols.object::<Shifted>(handle);
            parts.push((shifted.ok_or_else(|| call.expected("continuation", part))?, terms));
        }
        for (shifted, terms) in parts.into_iter().rev() {
            // The terms go in first, or a `catch/3` among the frames would undo that.
            let copy = shifted.0.lock().term.load(call).address();
            if !call.unified(Cell::reference(copy + 1), terms) {
                return Ok(Flow::FAIL);
            }
            call.link_frames(copy);
        }
        Ok(Flow::SUCCEED)
    }
}
