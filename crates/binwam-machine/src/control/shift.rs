//! `reset/3`, `shift/1` and `call_continuation/1`.
//!
//! A deep continuation is cut into parts, which go back on the heap only when their turn comes. Until
//! then one frame stands for them all, so a further `shift/1` does not copy them again.

use binwam_term::{Attributes, Cell, Object, StoredTerm, Visitor, atoms};
use parking_lot::Mutex;

use super::delimited::{Capture, frames_term};
use super::{Continuation, Obstacle};
use crate::engine::Level;
use crate::{Call, Error, Flow, Outcome, Portable, Step};

/// A continuation of more frames than this has parts of `PART_FRAMES`.
const WHOLE_FRAMES: usize = 256;
const PART_FRAMES: usize = 16;

/// Marks a call of `reset/3`. Its cells are the ball and the continuation.
pub(super) static RESET: Step = Step::new(|call| call.unify_arg(1, Cell::ZERO));

/// Goes on with parts of a continuation that have neither `catch/3` nor `reset/3`. Its cells are the
/// level of their cuts, or `NO_CUTS`, and the list of them.
pub(super) static LATER: Step = Step::new(|call| {
    let [cuts, parts] = call.arguments();
    let Some([part, rest]) = call.matching(parts, atoms::DOT) else { return Ok(Flow::SUCCEED) };
    if rest != atoms::NIL {
        call.push_continuation(&LATER, &[cuts, rest]);
    }
    let level =
        if cuts == NO_CUTS { call.carrier.task.engine.level() } else { Level::from_cell(cuts) };
    let (shifted, terms) = part_of(call, part)?;
    Ok(link(call, shifted, terms, level).into())
});

pub(super) const NO_CUTS: Cell = atoms::NIL;

/// The frames that `shift/1` took. They carry a structure of their variables.
struct Shifted {
    frames: Mutex<Continuation>,
    /// Whether there is a `catch/3` or a `reset/3` among them, which must be in force from the start.
    is_urgent: bool,
    has_cuts: bool,
}

impl Object for Shifted {
    fn type_name(&self) -> &'static str {
        "continuation"
    }

    fn visit_cells(&self, visitor: &mut Visitor) {
        self.frames.lock().visit_cells(visitor);
    }

    fn bytes(&self) -> usize {
        64 + self.frames.lock().bytes()
    }
}

/// The goal that runs the frames from X0 up to `end`: `call_continuation([Handle-Terms, ...])`.
fn shifted_goal(call: &mut Call, end: Cell) -> Result<Cell, Obstacle> {
    let mut capture = Capture::sharing();
    capture.add_all(call, end, |_| false)?;
    let parts = match &capture.items[..] {
        items if items.len() <= WHOLE_FRAMES => [part_for(call, items)?].into(),
        items => items
            .chunks(PART_FRAMES)
            .map(|items| part_for(call, items))
            .collect::<Result<smallvec::SmallVec<[Cell; 1]>, _>>()?,
    };
    capture.holes.iter().for_each(|&(hole, term)| call.heap().set(hole.address(), term));
    let parts = call.list_of(&parts);
    Ok(call.term("call_continuation", &[parts]))
}

fn part_for(call: &mut Call, items: &[Cell]) -> Result<Cell, Obstacle> {
    let frames = frames_term(call, items, atoms::NIL);
    let variables = call.variables(frames);
    if variables.len() > Cell::MAX_ARITY {
        return Err(Obstacle::TooDeep);
    }
    let terms = call.structure(atoms::CALL, &variables);
    call.heap().set(frames.address() + 1, terms);
    let heads = || items.iter().map(|item| call.at(item.address()));
    let is_urgent = heads().any(|head| head == RESET.head(2) || head == atoms::CATCH.functor(4));
    let has_cuts = heads().any(|head| head.name() == atoms::CALL);
    let term = StoredTerm::new(call, frames, Attributes::Drop);
    let frames = Mutex::new(Continuation { term, is_plain: false });
    let handle =
        call.symbols.new_handle(std::sync::Arc::new(Shifted { frames, is_urgent, has_cuts }));
    Ok(call.structure(atoms::MINUS, &[handle, terms]))
}

fn part_of<'m>(call: &Call<'m>, part: Cell) -> Result<(&'m Shifted, Cell), Error> {
    let [handle, terms] = call.matching(part, atoms::MINUS).unwrap_or([atoms::NIL; 2]);
    Ok((call.symbols.object(handle).ok_or_else(|| call.expected("continuation", part))?, terms))
}

/// Puts a part's frames before the continuation. Tells whether the terms fit them.
fn link(call: &mut Call, shifted: &Shifted, terms: Cell, level: Level) -> bool {
    // The terms go in first, or a `catch/3` among the frames would undo that.
    let copy = shifted.frames.lock().term.load(call).address();
    let fits = call.unified(Cell::reference(copy + 1), terms);
    if fits {
        call.link_frames(copy, level);
    }
    fits
}

fn continue_with(call: &mut Call, parts: &[Cell]) -> Outcome {
    let own = parts.iter().map(|&part| part_of(call, part));
    let own = own.collect::<Result<smallvec::SmallVec<[_; 2]>, _>>()?;
    let mut end = parts.len();
    while end > 0 {
        let level = call.carrier.task.engine.level();
        let start = own[..end].iter().rposition(|(shifted, _)| shifted.is_urgent).unwrap_or(0) + 1;
        if start < end {
            let has_cuts = own[start..end].iter().any(|(shifted, _)| shifted.has_cuts);
            let later = call.list_of(&parts[start..end]);
            call.push_continuation(
                &LATER,
                &[if has_cuts { level.to_cell() } else { NO_CUTS }, later],
            );
        }
        end = start - 1;
        if !link(call, own[end].0, own[end].1, level) {
            return Ok(Flow::FAIL);
        }
    }
    Ok(Flow::SUCCEED)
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
        let parts = call.items(0)?;
        continue_with(call, &parts)
    }
}
