//! Copying a suspended engine, with the suspended engines that it holds.

use binwam_term::{Area, Cell};
use hashbrown::HashMap;

use super::{Engine, Extras, Taken};
use crate::{Call, Error, Outcome};

impl Engine {
    /// Its heap must have just been collected. The copy has no handle yet.
    fn duplicate(&self) -> Box<Engine> {
        let heap = self.heap.copy_with_room(binwam_compiler::HEAP_MARGIN);
        let extras = self.extras.as_ref().map(|extras| Extras {
            bags: extras.bags.duplicate(),
            posted: extras.posted,
            posted_cells: Area::copy_of(&extras.posted_cells, 0),
            stack_limit: extras.stack_limit,
            ..Extras::default()
        });
        Box::new(Engine {
            limit: heap.cells.used_bytes(),
            heap,
            choices: Area::copy_of(&self.choices, 0),
            caller: None,
            extras: extras.map(Box::new),
            pace: self.pace.clone(),
            accounted: 0,
            ..*self
        })
    }
}

impl Call<'_> {
    /// Readies a suspended engine to be copied: only what is live stays in it.
    pub(crate) fn tidy(&mut self, engine: &mut Engine, action: &'static str) -> Result<(), Error> {
        let attachment = engine.extras.as_ref().and_then(|extras| extras.attachment.as_ref());
        if attachment.is_some_and(|own| own.is_in_use()) {
            let refusal = Error::Permission(action, "engine", engine.handle);
            return Err(self.explained(refusal, "it is in the middle of filling a table"));
        }
        self.carrier.collect_suspended(engine);
        self.allow_bytes(engine.used_bytes())
    }

    fn duplicate_and_put_back(&mut self, mut engine: Box<Engine>) -> Result<Box<Engine>, Error> {
        let copy = self.tidy(&mut engine, "clone").map(|()| engine.duplicate());
        self.carrier.put_back(engine);
        copy
    }

    /// Unifies `copy` with a new engine that will give the answers that this one has left.
    pub fn clone_engine(&mut self, handle: Cell, copy: Cell) -> Outcome {
        self.with_engine(handle, "clone", false, |call, engine| {
            let root = call.new_engine_handle();
            let mut copies: HashMap<Cell, Cell> = HashMap::from([(handle, root)]);
            let mut pending = Vec::new();
            if let Some(engine) = engine {
                pending.push((root, call.duplicate_and_put_back(engine)?));
            }
            while let Some((own, mut engine)) = pending.pop() {
                let mut held = Vec::new();
                engine.visit_cells(&mut |cells| {
                    held.extend(cells.iter().filter(|cell| cell.is_engine()))
                });
                for inner in held {
                    // One that is running or finished stays shared.
                    if !copies.contains_key(&inner)
                        && let Taken::Engine(engine) =
                            call.engine_handle(inner)?.take(call.waker(), false)
                    {
                        let copy = call.duplicate_and_put_back(engine)?;
                        let own = call.new_engine_handle();
                        copies.insert(inner, own);
                        pending.push((own, copy));
                    }
                }
                engine.visit_cells(&mut |cells| {
                    for cell in cells.iter_mut().filter(|cell| cell.is_engine()) {
                        *cell = *copies.get(cell).unwrap_or(cell);
                    }
                });
                call.settle_in(engine, call.engine_handle(own)?, own);
            }
            call.unify(copy, root)
        })
    }
}
