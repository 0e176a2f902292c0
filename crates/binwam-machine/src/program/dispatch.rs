//! Running a predicate, or `clause/2` or `retract/1`, from the clause store.
//!
//! While more clauses may match, a choice point holds the arguments and a cursor.

use std::sync::atomic::Ordering::Relaxed;

use binwam_term::{Cell, View, Visitor, atoms};
use smallvec::SmallVec;

use super::keys::Purpose;
use super::list::Slot;
use super::store::{Cursor, share};
use super::{Clause, InUse, Predicate};
use crate::carrier::Carrier;
use crate::engine::{Engine, Level};
use crate::goto::Goto;
use crate::{Call, Flow, OccursCheck, Outcome, Step};

pub(super) const CURSOR_CELLS: usize = 4;
/// A clause of more cells is compared with the goal before it is copied.
const COPIED_UNSEEN: usize = 64;

/// What [`Call::match_clauses`] does with a clause that matches.
#[derive(Clone, Copy, PartialEq, Eq, Debug)]
pub enum ClauseAction {
    Inspect,
    Retract,
}

/// Its cells are the arguments and the cursor.
pub(super) static NEXT_CLAUSE: Step =
    Step::with_cursor(|call| call.go(|carrier| carrier.next_clause())).keeping_choice();

/// Its cells are the head, the body, the reference or `[]`, and whether to retract.
pub(super) static NEXT_MATCH: Step = Step::with_cursor(|call| {
    let (predicate, cursor) = call.carrier.take_cursor();
    let arguments = call.head_arguments(call.arg(0));
    let found = predicate.store.take_first(cursor, call.heap(), &arguments);
    call.match_clause(predicate, found, call.arguments(), &arguments)
});

fn cursor_cells(predicate: &Predicate, cursor: Cursor) -> [Cell; CURSOR_CELLS] {
    let slots = cursor.slots.as_ptr().expose_provenance();
    [
        predicate.to_cell(),
        Cell::count(slots),
        Cell::count(cursor.slots.len()),
        Cell::count(cursor.generation as usize),
    ]
}

/// The cells must be those of a live choice point.
pub(super) fn cursor_from<'p>(
    [predicate, slots, length, generation]: [Cell; CURSOR_CELLS],
) -> (&'p Predicate, Cursor<'p>) {
    // SAFETY: the graveyard has kept the list, and its clauses, for this cursor.
    let slots = unsafe {
        std::slice::from_raw_parts(
            std::ptr::with_exposed_provenance::<Slot>(slots.to_count()),
            length.to_count(),
        )
    };
    (Predicate::from_cell(predicate), Cursor { slots, generation: generation.to_count() as u64 })
}

impl Engine {
    /// Notes the code and the clauses that its continuations and choice points can reach.
    pub(crate) fn note_in_use(&mut self, in_use: &mut InUse) {
        in_use.note_continuations(&self.heap.cells);
        in_use.note_continuations(&self.choices);
        if let Some(own) = self.extras.as_mut().and_then(|extras| extras.attachment.as_mut()) {
            let mut note = |cells: &mut [Cell]| in_use.note_continuations(cells);
            // SAFETY: it changes nothing, and an attachment is no engine.
            own.visit_cells(&mut unsafe { Visitor::new(&mut note) });
        }
        let mut level = self.level();
        while level > Level::BASE {
            let choice = *self.choice(level);
            in_use.note_address(choice.alternative.addr());
            // SAFETY: a choice point's alternative is alive.
            if unsafe { Step::containing(choice.alternative) }.is_some_and(|step| step.has_cursor)
                && let &mut [generation, _, slots, predicate, ..] = self.saved_cells(level)
            {
                in_use.note_address(slots.to_count());
                in_use.note_cursor(Predicate::from_cell(predicate), generation.to_count() as u64);
            }
            level = choice.previous;
        }
    }
}

impl Carrier {
    /// Takes the cursor off the end of a step's cells.
    #[inline(always)]
    fn take_cursor<'p>(&mut self) -> (&'p Predicate, Cursor<'p>) {
        self.live -= CURSOR_CELLS;
        cursor_from(std::array::from_fn(|position| self.register(self.live + 1 + position)))
    }

    /// Calls a predicate whose arguments are in the registers.
    pub(super) fn dispatch(&mut self, predicate: &Predicate) -> Goto {
        let (engine, registers) = self.roots();
        let Some((clause, rest)) =
            predicate.store.start(&engine.heap, &registers[1..], Purpose::Call)
        else {
            return Goto::FAIL;
        };
        let (arity, level) = (predicate.arity(), self.task.engine.level());
        if !rest.slots.is_empty() {
            // SAFETY: the registers are this thread's, and pushing a choice only reads them.
            let registers = unsafe { &mut *self.registers.cells.get() };
            registers[arity + 1..][..CURSOR_CELLS].copy_from_slice(&cursor_cells(predicate, rest));
            self.push_choice(&NEXT_CLAUSE, &registers[1..=arity + CURSOR_CELLS]);
        }
        self.run_clause(predicate, clause, level)
    }

    /// Moves the newest choice point's cursor on, or removes the choice point at the last clause.
    #[inline(always)]
    fn next_clause(&mut self) -> Goto {
        let (predicate, cursor) = self.take_cursor();
        let (engine, registers) = self.roots();
        let found = predicate.store.take_first(cursor, &engine.heap, &registers[1..]);
        let (level, below) = (engine.level(), engine.choice(engine.level()).previous);
        match found.map(|(_, rest)| rest).filter(|rest| !rest.slots.is_empty()) {
            Some(rest) => {
                let [_, slots, length, _] = cursor_cells(predicate, rest);
                engine.saved_cells(level)[1..3].copy_from_slice(&[length, slots]);
            }
            None => engine.cut_to(below),
        }
        found.map_or(Goto::FAIL, |(clause, _)| self.run_clause(predicate, clause, below))
    }

    /// `level` is where the clause's cuts go to.
    fn run_clause(&mut self, predicate: &Predicate, clause: &Clause, level: Level) -> Goto {
        let arity = predicate.arity();
        if self.settings.occurs_check != OccursCheck::False {
            return self.service(predicate.module(), None, |call| call.run_checked(clause, level));
        }
        if clause.is_rule()
            && let Some(code) = self.clause_code(clause, predicate)
        {
            self.registers()[arity + 1] = level.to_cell();
            return Goto::at(self.landing_of(code.entry()));
        }
        let (engine, registers) = self.roots();
        match unify_head(engine, clause, &registers[1..=arity]) {
            None => return Goto::FAIL,
            Some(atoms::TRUE) => {}
            Some(body) => self.push_body(predicate.module(), body, level),
        }
        Goto::SUCCEED
    }
}

/// Unifies arguments with a fresh copy of a clause's head, and gives the copy's body.
#[inline]
fn unify_head(engine: &mut Engine, clause: &Clause, arguments: &[Cell]) -> Option<Cell> {
    let (heap, cells) = (&mut engine.heap, clause.term().as_slice());
    if cells.len() > COPIED_UNSEEN && !super::pattern::may_unify(clause, heap, arguments) {
        return None;
    }
    if !clause.is_rule() {
        // A fact is copied only when an argument that is not atomic is reached.
        let mut copy = None;
        for (position, (&argument, &own)) in (1..).zip(arguments.iter().zip(&cells[1..])) {
            let own = if own.is_reference() || own.is_head() {
                let start = *copy.get_or_insert_with(|| heap.paste(cells, Default::default()));
                Cell::reference(start + position)
            } else {
                own
            };
            if !heap.unify(own, argument) {
                return None;
            }
        }
        return Some(atoms::TRUE);
    }
    let copy = clause.term().load(heap.checked());
    let (head, body) =
        (heap.follow(Cell::reference(copy.address() + 1)), Cell::reference(copy.address() + 2));
    let unify = |(position, &argument): (usize, &Cell)| {
        heap.unify(Cell::reference(head.address() + 1 + position), argument)
    };
    arguments.iter().enumerate().all(unify).then(|| heap.follow(body))
}

impl Call<'_> {
    /// Interprets a clause, so that every unification obeys the `occurs_check` flag.
    #[cold]
    fn run_checked(&mut self, clause: &Clause, level: Level) -> Outcome {
        let copy = clause.term().load(self);
        let [head, body] = self.matching(copy, atoms::NECK).unwrap_or([copy, atoms::TRUE]);
        for (position, own) in self.head_arguments(head).into_iter().enumerate() {
            if self.unify(own, self.arg(position))? == Flow::FAIL {
                return Ok(Flow::FAIL);
            }
        }
        let module = self.module();
        self.carrier.push_body(module, body, level);
        Ok(Flow::SUCCEED)
    }

    #[inline(always)]
    fn head_arguments(&self, head: Cell) -> SmallVec<[Cell; 8]> {
        const FEW: usize = 8;
        let View::Compound(head) = self.view(head) else { return SmallVec::new() };
        if head.arity() > FEW {
            return self.args(head).collect();
        }
        let mut few = [atoms::NIL; FEW];
        few.iter_mut().zip(self.args(head)).for_each(|(place, argument)| *place = argument);
        SmallVec::from_buf_and_len(few, head.arity())
    }

    /// Unifies `head` (without a module) and `body` with each clause in turn, as the predicate is
    /// now, and `reference` with the clause's handle.
    pub fn match_clauses(
        &mut self,
        predicate: &Predicate,
        head: Cell,
        body: Cell,
        reference: Option<Cell>,
        action: ClauseAction,
    ) -> Outcome {
        assert!(self.functor_of(head).is_ok_and(|functor| functor == predicate.functor()));
        let predicate = self.carrier.task.localized(predicate, &self.runtime.program);
        let arguments = self.head_arguments(head);
        let found = predicate.store.start(self.heap(), &arguments, Purpose::Inspection);
        let action = if action == ClauseAction::Retract { atoms::TRUE } else { atoms::FALSE };
        self.match_clause(
            predicate,
            found,
            [head, body, reference.unwrap_or(atoms::UNSET), action],
            &arguments,
        )
    }

    fn match_clause(
        &mut self,
        predicate: &Predicate,
        found: Option<(&Clause, Cursor)>,
        cells: [Cell; 4],
        arguments: &[Cell],
    ) -> Outcome {
        let (Some((clause, rest)), [_, body, reference, retract]) = (found, cells) else {
            return Ok(Flow::FAIL);
        };
        if !rest.slots.is_empty() {
            self.push_choice(&NEXT_MATCH, [cells, cursor_cells(predicate, rest)].as_flattened());
        }
        let matched = unify_head(&mut self.carrier.task.engine, clause, arguments)
            .is_some_and(|own| self.unified(body, own))
            && (reference == atoms::UNSET
                || self.unified(reference, self.symbols.handle(&share(clause))));
        // A clause that has been erased since the call began still counts, as the standard has it,
        // unless another thread has taken it: each clause must go to one taker.
        let taken = || {
            self.take_clause(clause)
                || [0, self.carrier.task.serial].contains(&clause.taker.load(Relaxed))
        };
        Ok((matched && (retract == atoms::FALSE || taken())).into())
    }
}
