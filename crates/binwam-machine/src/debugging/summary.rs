//! What an engine holds, and where it waits.

use binwam_term::{Cell, atoms};

use super::{Place, frame_heads};
use crate::engine::{Engine, Level, Next, Taken};
use crate::{Call, Error};

/// How many frames, or choice points, are looked at.
const DEPTH: usize = 64;

pub struct EngineSummary {
    /// `created`, `yielded`, `answered`, `running` or `finished`.
    pub state: &'static str,
    /// Nothing if it is finished, or another thread runs it.
    pub bytes: Option<usize>,
    /// The clauses in which it will go on, the first first.
    pub places: Vec<Place>,
}

fn waiting_in(engine: &Engine, continuation: Cell) -> impl Iterator<Item = Place> {
    frame_heads(&engine.heap, continuation).take(DEPTH).filter_map(Place::of_frame)
}

/// Where backtracking leads.
fn alternatives(engine: &mut Engine) -> Vec<Place> {
    let (mut places, mut level) = (Vec::new(), engine.level());
    while level > Level::BASE && places.len() < DEPTH {
        let choice = *engine.choice(level);
        // SAFETY: a choice point's alternative is alive.
        places.extend(unsafe { Place::at(choice.alternative) });
        places.extend(waiting_in(engine, choice.continuation));
        level = choice.previous;
    }
    places
}

impl Call<'_> {
    /// Where backtracking leads in the running engine, the newest first.
    pub fn alternatives(&mut self) -> Vec<Place> {
        alternatives(&mut self.carrier.task.engine)
    }

    pub fn summarize_engine(&mut self, handle: Cell) -> Result<EngineSummary, Error> {
        let summary = |state, engine: Option<&Engine>, places| EngineSummary {
            state,
            bytes: engine.map(|engine| size_of::<Engine>() + engine.used_bytes()),
            places,
        };
        Ok(match self.engine_handle(handle)?.take(self.waker(), false) {
            Taken::Finished => summary("finished", None, Vec::new()),
            Taken::RunningElsewhere => summary("running", None, Vec::new()),
            Taken::RunningHere => {
                let (mut engine, mut continuation) =
                    (&*self.carrier.task.engine, self.carrier.register(0));
                while let Some(caller) = engine.caller.as_ref().filter(|_| engine.handle != handle)
                {
                    (engine, continuation) = (caller, caller.saved[0]);
                }
                summary("running", Some(engine), waiting_in(engine, continuation).collect())
            }
            Taken::Engine(mut engine) => {
                let (state, places) = match engine.next {
                    Next::Start => {
                        let (module, goal) = engine.heap.strip_module(atoms::USER, engine.saved[1]);
                        let principal = engine.heap.resolve(goal).1;
                        let functor = principal.name().functor(principal.arity());
                        let start = self.runtime.program.definition(module, functor);
                        ("created", start.map(Place::of).into_iter().collect())
                    }
                    Next::Proceed => ("yielded", waiting_in(&engine, engine.saved[0]).collect()),
                    Next::Backtrack | Next::Receive(_) => ("answered", alternatives(&mut engine)),
                };
                let summary = summary(state, Some(&engine), places);
                self.carrier.put_back(engine);
                summary
            }
        })
    }
}
