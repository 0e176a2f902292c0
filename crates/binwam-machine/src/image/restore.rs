//! Making engines from images, which are checked first.
//!
//! The checks are those that the collectors and the control steps rely on. An image is also program
//! code, and what that does when it runs is no more checked than a consulted file.

use binwam_term::{Address, Area, Cell, Cells, ListEnd, PinnedTerm, TrailEntry, View, atoms};
use hashbrown::HashSet;

use super::{Entry, Image, Portable, Residual, Resumption};
use crate::engine::{Engine, EngineState, Level, Next, scratch_heap};
use crate::{Call, Error, MAX_PREDICATE_ARITY, Step};

const MALFORMED: Error = Error::Syntax("malformed_binary_data");

fn require(condition: bool) -> Result<(), Error> {
    if condition { Ok(()) } else { Err(MALFORMED) }
}

/// What an entry's cells must be.
enum Shape {
    Letters(&'static str),
    Terms(usize),
}

impl Shape {
    fn admits(&self, cells: &[Cell]) -> bool {
        let fits = |(letter, cell): (u8, &Cell)| match letter {
            b'a' => cell.is_atom(),
            b'n' => cell.as_small().is_some_and(|count| count >= 0),
            b'l' => {
                cell.as_small().is_some_and(|level| level >= Level::BASE.0 as i64 && level % 8 == 0)
            }
            _ => true,
        };
        match *self {
            Shape::Letters("*") => cells.len() < MAX_PREDICATE_ARITY + 8,
            Shape::Letters(letters) => {
                letters.len() == cells.len() && letters.bytes().zip(cells).all(fits)
            }
            Shape::Terms(count) => count == cells.len() && count < MAX_PREDICATE_ARITY + 8,
        }
    }
}

/// Restores images that share one numbering of entries. It must not be kept across a safepoint.
pub struct Restorer {
    entries: Vec<(&'static Step, Shape)>,
}

impl Restorer {
    pub fn new(
        call: &Call,
        steps: &[&'static [Portable]],
        entries: Vec<Entry>,
    ) -> Result<Restorer, Error> {
        let steps = Portable::all(steps);
        let resolve = |entry| match entry {
            Entry::Step(name) => steps.iter().find_map(|portable| match *portable {
                Portable::Named(step, own, letters) if own == name => {
                    Some((step, Shape::Letters(letters)))
                }
                _ => None,
            }),
            Entry::Clause(clause) => {
                let [head, _] = clause.matching(clause.root(), atoms::NECK)?;
                let View::Compound(head) = clause.view(head) else { return None };
                let residual = Residual::new(PinnedTerm::pin(clause, &call.runtime.symbols));
                Some((call.runtime.program.adopt(residual), Shape::Terms(head.arity())))
            }
        };
        let entries = entries.into_iter().map(resolve).collect::<Option<_>>();
        Ok(Restorer { entries: entries.ok_or(MALFORMED)? })
    }

    /// Fills the handle of a finished engine.
    pub fn restore(&self, call: &mut Call, handle: Cell, image: Image) -> Result<(), Error> {
        let home = call.engine_handle(handle)?;
        assert_eq!(home.state(), EngineState::Finished);
        let mut engine = Engine::new();
        self.lay_out(&mut engine, &image)?;
        let mut whole = HashSet::new();
        for continuation in image.choices.iter().map(|choice| choice.continuation) {
            require(engine.reaches_answer(continuation, &mut whole))?;
        }
        engine.next = match image.resumption {
            Resumption::Start => Next::Start,
            Resumption::Backtrack => Next::Backtrack,
            Resumption::Proceed => Next::Proceed,
        };
        require(
            engine.next == Next::Backtrack || engine.reaches_answer(engine.saved[0], &mut whole),
        )?;
        require(crate::collector::fault_in(&mut engine, &[]).is_none())?;
        require(engine.restore_globals(&image.globals))?;
        restore_extras(&mut engine, &image)?;
        engine.limit = engine.heap.cells.used_bytes();
        engine.keep_margin();
        call.settle_in(engine, home, handle);
        Ok(())
    }

    fn step(&self, number: usize, cells: &[Cell]) -> Result<&'static Step, Error> {
        let entry = self.entries.get(number).filter(|(_, shape)| shape.admits(cells));
        Ok(entry.ok_or(MALFORMED)?.0)
    }

    /// Fills in the heap, the trail, the choice points and the registers.
    fn lay_out(&self, engine: &mut Engine, image: &Image) -> Result<(), Error> {
        let (heap, trail) = (&image.heap, &image.trail);
        require(Cells::new(heap).is_well_formed() && image.frozen <= heap.len())?;
        let is_term = |cell: &Cell| {
            !cell.is_head() && (!cell.is_reference() || cell.address().index() < heap.len())
        };
        engine.heap.cells.refill(heap);
        for (position, head) in heap.iter().enumerate().filter(|(_, cell)| cell.is_continuation()) {
            let (_, cells) = heap[position + 1..][..head.arity()].split_last().ok_or(MALFORMED)?;
            engine.heap.cells[position] = self.step(head.code(), cells)?.head(cells.len());
        }
        require(undoes_soundly(heap, trail))?;
        engine.heap.trail.refill(trail);
        for choice in &image.choices {
            require(choice.slots.iter().chain([&choice.continuation]).all(is_term))?;
            require(choice.heap_length <= heap.len() && choice.trail_length <= trail.len())?;
            let step = self.step(choice.entry, &choice.slots)?;
            engine.push_choice(step.alternative(), choice.continuation, &choice.slots);
            let own = engine.choice(engine.level());
            own.heap_top = Address::of_index(choice.heap_length);
            own.trail_top = choice.trail_length * size_of::<TrailEntry>();
            require(engine.chain_handler())?;
        }
        require(
            image.registers.iter().chain(image.globals.iter().map(|(_, slot)| slot)).all(is_term),
        )?;
        let top = engine.heap.top();
        (engine.saved, engine.frozen) = (image.registers, Address::of_index(image.frozen));
        (engine.line, engine.heap.boundary) = (top, top);
        engine.heap.trail_line = engine.heap.trail.used_bytes();
        engine.heap.order_seen = image.keeps_order;
        Ok(())
    }
}

/// Whether the heap is still well formed once the trail is undone, which touches no frame's head.
fn undoes_soundly(heap: &[Cell], trail: &[TrailEntry]) -> bool {
    let mut cells = heap.to_vec();
    let undo = |entry: &TrailEntry| {
        let Some(cell) = cells.get_mut(entry.address.index()) else { return false };
        let newer = std::mem::replace(cell, entry.old);
        let is_within = !entry.old.is_reference() || entry.old.address().index() < heap.len();
        is_within && !newer.is_head() && !entry.old.is_continuation()
    };
    trail.iter().rev().all(undo) && Cells::new(&cells).is_well_formed()
}

fn restore_extras(engine: &mut Engine, image: &Image) -> Result<(), Error> {
    if image.stack_limit.is_some() {
        engine.extras().stack_limit = image.stack_limit;
    }
    if let Some(posted) = &image.posted {
        let mut cells = Area::new();
        if posted.root().is_reference() {
            cells.refill(posted.as_slice());
        }
        (engine.extras().posted, engine.extras().posted_cells) = (Some(posted.root()), cells);
    }
    let mut room = 0;
    for bag in &image.bags {
        room += 2 * bag.as_slice().len();
        let mut heap = scratch_heap();
        let list = bag.load(heap.checked());
        let (answers, end) = heap.list_items(list);
        require(end == ListEnd::Nil)?;
        let bags = &mut engine.extras().bags;
        bags.open();
        for answer in answers {
            bags.add(&mut heap, answer);
            // Answers share nothing, so a bag is no larger than its image.
            require(bags.cells.len() <= room)?;
        }
    }
    Ok(())
}
