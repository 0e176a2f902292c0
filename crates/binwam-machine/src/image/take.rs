//! Making images of engines.

use binwam_compiler::{Code, Instruction, Source, residual_clause};
use binwam_term::{Cell, Cells, StoredTerm, TrailEntry, View};
use hashbrown::HashMap;

use super::{ChoiceImage, Entry, Image, Portable, Residual, Resumption};
use crate::engine::{Engine, Level, Next, Taken};
use crate::{Call, Clause, Error, Predicate, Step};

/// Makes images that share one numbering of entries. It must not be kept across a safepoint.
pub struct Imager {
    steps: Vec<Portable>,
    pub entries: Vec<Entry>,
    numbers: HashMap<usize, usize>,
}

impl Imager {
    /// `steps` are those of the built-ins that can travel.
    pub fn new(steps: &[&'static [Portable]]) -> Imager {
        Imager { steps: Portable::all(steps), entries: Vec::new(), numbers: HashMap::new() }
    }

    /// Nothing if the engine is finished.
    pub fn image_of(&mut self, call: &mut Call, handle: Cell) -> Result<Option<Image>, Error> {
        let refusal = Error::Permission("save", "engine", handle);
        let mut engine = match call.engine_handle(handle)?.take(call.waker(), false) {
            Taken::Engine(engine) => engine,
            Taken::Finished => return Ok(None),
            _ => return Err(call.explained(refusal, "it is running")),
        };
        let image = call.tidy(&mut engine, "save").map(|()| self.image(call, &mut engine));
        call.carrier.put_back(engine);
        let why =
            "it is suspended inside a hook, a wait or a built-in that cannot be taken up elsewhere";
        image?.map(Some).ok_or_else(|| call.explained(refusal, why))
    }

    fn image(&mut self, call: &mut Call, engine: &mut Engine) -> Option<Image> {
        let mut heap = engine.heap.cells.to_vec();
        for head in heap.iter_mut().filter(|cell| cell.is_continuation()) {
            let number = self.number(call, std::ptr::with_exposed_provenance(head.code()))?;
            *head = Cell::numbered_frame(number.try_into().ok()?, head.arity() as u8);
        }
        let (mut choices, mut level) = (Vec::new(), engine.level());
        while level > Level::BASE {
            let choice = *engine.choice(level);
            let mut slots: Vec<Cell> =
                engine.saved_cells(level).iter().rev().skip(1).copied().collect();
            choices.push(ChoiceImage {
                entry: self.alternative(call, choice.alternative, &engine.heap, &mut slots)?,
                slots,
                continuation: choice.continuation,
                trail_length: choice.trail_top / size_of::<TrailEntry>(),
                heap_length: choice.heap_top.index(),
            });
            level = choice.previous;
        }
        choices.reverse();
        let globals = match engine.heap.view(engine.globals) {
            View::Compound(table) => engine.heap.args(table).enumerate().collect(),
            _ => Vec::new(),
        };
        let extras = engine.extras.as_deref();
        Some(Image {
            resumption: match engine.next {
                Next::Start => Resumption::Start,
                Next::Proceed => Resumption::Proceed,
                Next::Backtrack | Next::Receive(_) => Resumption::Backtrack,
            },
            heap,
            trail: engine.heap.trail.to_vec(),
            choices,
            registers: engine.saved,
            frozen: engine.frozen.index(),
            keeps_order: engine.heap.order_seen,
            stack_limit: extras.and_then(|extras| extras.stack_limit),
            globals,
            posted: extras.and_then(|extras| match extras.posted? {
                root if root.is_reference() => StoredTerm::from_cells(extras.posted_cells.to_vec()),
                atomic => StoredTerm::from_cells(vec![atomic]),
            }),
            bags: extras.map_or(Vec::new(), |extras| extras.bags.lists()),
        })
    }

    fn add(&mut self, entry: Entry) -> usize {
        self.entries.push(entry);
        self.entries.len() - 1
    }

    fn alternative(
        &mut self,
        call: &mut Call,
        at: *const Instruction,
        heap: &Cells,
        slots: &mut [Cell],
    ) -> Option<usize> {
        let rewrite = self.steps.iter().find_map(|portable| match *portable {
            Portable::Rewritten(step, rewrite) if step.alternative() == at => Some(rewrite),
            _ => None,
        });
        let Some(rewrite) = rewrite else { return self.number(call, at) };
        let clause = rewrite(call, heap, slots)?;
        Some(self.add(Entry::Clause(call.store(clause))))
    }

    /// `at` is from a live frame or choice point.
    fn number(&mut self, call: &mut Call, at: *const Instruction) -> Option<usize> {
        if let Some(&number) = self.numbers.get(&at.addr()) {
            return Some(number);
        }
        // SAFETY: what a live frame or choice point names is alive.
        let entry = match unsafe { Step::containing(at) } {
            Some(step) if let Some(residual) = Residual::of(step) => {
                Entry::Clause(StoredTerm::clone(&residual.clause))
            }
            Some(step) => self.steps.iter().find_map(|portable| match *portable {
                Portable::Named(own, name, _) if std::ptr::eq(own, step) => {
                    Some(Entry::Step(name.into()))
                }
                _ => None,
            })?,
            // SAFETY: as above.
            None => Entry::Clause(clause_for(call, unsafe { Code::containing(at) }?, at.addr())?),
        };
        let number = self.add(entry);
        self.numbers.insert(at.addr(), number);
        Some(number)
    }
}

/// The clause is named after the predicate, which is how a saved engine shows what it depends on.
fn clause_for(call: &mut Call, code: &Code, address: usize) -> Option<StoredTerm> {
    let (owner, runtime) = (Predicate::from_callee(code.owner), call.runtime);
    let sources: Vec<Source> = Clause::all_of(code)
        .map(|own| Source { checks_occurs: code.checks_occurs, ..own.source(owner.module()) })
        .collect();
    let name = owner.functor().name();
    let clause = residual_clause((code, address), &sources, runtime, name, &runtime.symbols, call)?;

    Some(call.store(clause))
}
