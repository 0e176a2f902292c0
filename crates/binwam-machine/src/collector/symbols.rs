//! The symbol collector: stops the world, traces from the running engines and the pinned symbols
//! through engines and other objects, compacts the table, and rewrites every live cell.
//!
//! An engine that has run since the last time has its heap collected first, or its garbage would
//! keep dead symbols and engines alive. The same trace tells which replaced code is still in use.

use std::any::Any;
use std::sync::Arc;
use std::sync::atomic::Ordering::SeqCst;
use std::time::Instant;

use binwam_term::{Attributes, Cell, Census, Heap, Object, PinnedTerm, StoredTerm, Visitor, atoms};

use super::{Occasion, Workspace, verify};
use crate::carrier::Carrier;
use crate::engine::{Engine, Level};
use crate::program::InUse;
use crate::{Collection, EngineHandle, Settings};

struct Tracer<'r> {
    census: Census<'r>,
    workspace: Workspace,
    settings: Settings,
    /// The collecting thread's carrier, for its policies.
    own: *const Carrier,
    /// Nothing if no code waits to be freed.
    in_use: Option<InUse>,
    objects: Vec<Arc<dyn Object>>,
}

fn as_engine(object: &dyn Object) -> Option<&EngineHandle> {
    (object as &dyn Any).downcast_ref()
}

fn visit_object(object: &dyn Object, visit: &mut dyn FnMut(&mut [Cell])) {
    // SAFETY: the world is stopped, and this module only marks and relocates symbols.
    object.visit_cells(&mut unsafe { Visitor::new(visit) });
}

/// Visits a thread's engines, from the running one down, each with the registers that are its.
fn each_engine(carrier: &mut Carrier, mut visit: impl FnMut(&mut Engine, &mut [Cell])) {
    let (mut engine, registers) = carrier.roots();
    visit(engine, registers);
    while let Some(caller) = &mut engine.caller {
        engine = caller;
        visit(engine, &mut []);
    }
}

impl Tracer<'_> {
    fn trace_engine(&mut self, engine: &mut Engine, registers: &mut [Cell], is_running: bool) {
        // SAFETY: only fields that a collection leaves alone are read through it.
        let (own, statistics) = unsafe { (&*self.own, &(*self.own).shared().statistics) };
        if (std::mem::replace(&mut engine.has_run, is_running) || is_running)
            && self.settings.collect_heaps
        {
            self.workspace.collect(
                engine,
                registers,
                Occasion::Tidying,
                &self.settings,
                statistics,
            );
            let nursery = if is_running {
                own.nursery(engine)
            } else {
                own.nursery(engine).min(engine.limit.saturating_sub(engine.line.bytes()))
            };
            engine.settle(nursery, self.settings.memory_limit);
            engine.account(statistics);
        }
        self.census.mark(registers);
        engine.visit_cells(&mut |cells| self.census.mark(cells));
        if let Some(in_use) = &mut self.in_use {
            engine.note_in_use(in_use);
        }
    }

    fn trace_objects(&mut self) {
        while let Some(object) = self.census.next_object() {
            // SAFETY: the world is stopped, and each object comes up once.
            match as_engine(&**object).map(|handle| unsafe { handle.suspended() }) {
                Some(Some(engine)) => self.trace_engine(engine, &mut [], false),
                Some(None) => continue,
                None => visit_object(&**object, &mut |cells| {
                    self.census.mark(cells);
                    self.in_use.iter_mut().for_each(|in_use| in_use.note_continuations(cells));
                }),
            }
            self.objects.push(object.clone());
        }
    }
}

impl Carrier {
    /// Collects symbols. Engines that nothing reaches but that have cleanup handlers are kept, and
    /// added to `doomed` for the caller to stop. Tells whether another round could free more.
    pub fn collect_symbols(&mut self, doomed: &mut Vec<PinnedTerm>) -> bool {
        let runtime = self.shared();
        let mut stopped = loop {
            match runtime.world.stop(&self.registers) {
                Some(stopped) => break stopped,
                None => self.parked(|| {}),
            }
        };
        let _span = tracing::info_span!("symbol collection").entered();
        let (start, before) = (Instant::now(), runtime.symbols.bytes());
        let in_use = runtime.program.gather_garbage().then(InUse::default);
        let (workspace, settings) = (std::mem::take(&mut self.workspace), self.settings);
        let own: *mut Carrier = self;
        stopped.carriers.push(own);
        // SAFETY: the world is stopped, so every carrier is this thread's to use.
        let carriers = || stopped.carriers.iter().map(|&carrier| unsafe { &mut *carrier });
        // SAFETY: the world is stopped, and built-ins hold nothing of the table across a collection.
        let census = unsafe { runtime.symbols.census() };
        let mut tracer = Tracer { census, workspace, settings, own, in_use, objects: Vec::new() };
        for carrier in carriers() {
            each_engine(carrier, |engine, registers| {
                tracer.trace_engine(engine, registers, !registers.is_empty())
            });
            carrier.ask_attention();
        }
        tracer.trace_objects();

        let suspended = |object: &dyn Object| {
            // SAFETY: the world is stopped.
            as_engine(object).and_then(|handle| unsafe { handle.suspended() })
        };
        let has_handlers = |handle: &Cell| {
            runtime
                .symbols
                .any_object(*handle)
                .and_then(|object| suspended(&**object))
                .is_some_and(|engine| engine.cleanup_level != Level::default())
        };
        let mut unfinished: Vec<Cell> =
            tracer.census.unmarked_handles().filter(has_handlers).collect();
        tracer.census.mark(&unfinished);
        tracer.trace_objects();

        let Tracer { census, workspace, in_use, objects, .. } = tracer;
        let (relocation, dead) = census.compact(
            settings.memory_limit.saturating_sub(runtime.memory_used() - runtime.symbols.bytes()),
            stopped.carriers.len(),
        );
        let mut rewrite = |cells: &mut [Cell]| relocation.rewrite(cells);
        if relocation.moves_any() {
            rewrite(&mut unfinished);
            objects.iter().for_each(|object| visit_object(&**object, &mut rewrite));
            for carrier in carriers() {
                each_engine(carrier, |engine, registers| {
                    rewrite(registers);
                    engine.visit_cells(&mut rewrite);
                });
            }
        }
        if settings.stress != 0 {
            let mut check = |cells: &mut [Cell]| verify::symbols(&runtime.symbols, cells);
            objects.iter().for_each(|object| visit_object(&**object, &mut check));
            carriers().for_each(|carrier| {
                each_engine(carrier, |engine, _| engine.visit_cells(&mut check))
            });
        }
        dead.iter()
            .filter_map(|object| suspended(&**object))
            .for_each(|engine| engine.release(&runtime.statistics));
        doomed.extend(unfinished.into_iter().map(|handle| {
            PinnedTerm::pin(
                StoredTerm::new(&mut Heap::new(), handle, Attributes::Drop),
                &runtime.symbols,
            )
        }));
        // A dead reference to a clause must be gone before the clause can be.
        let (references, dead): (Vec<_>, Vec<_>) =
            dead.into_iter().partition(|object| (&**object as &dyn Any).is::<crate::Clause>());
        drop((references, objects));
        let unpinned =
            in_use.is_some_and(|in_use| runtime.program.free_garbage(&in_use, &runtime.statistics));
        runtime.world.wanted.store(false, SeqCst);
        runtime.statistics.record(
            Collection::Symbols,
            start.elapsed(),
            before.saturating_sub(runtime.symbols.bytes()),
        );
        drop(stopped);
        self.workspace = workspace;
        // Dropping an object may block, as flushing a stream does.
        if !dead.is_empty() {
            self.parked(|| drop(dead));
        }
        unpinned
    }

    /// The goal that stops these engines.
    pub fn stopping_goal(&mut self, doomed: Vec<PinnedTerm>) -> Cell {
        doomed.iter().fold(atoms::TRUE, |rest, handle| {
            let stop = self.task.engine.heap.structure(atoms::RECLAIM, &[handle.root()]);
            self.task.engine.heap.structure(atoms::COMMA, &[stop, rest])
        })
    }
}
