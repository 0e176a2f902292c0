//! What a thread's latest exception passed on its way from the throw to the `catch/3` that took it.
//! Unwinding walks those frames anyway, so the record costs little.

use binwam_term::{Cell, Symbols, atoms};

use super::{Place, frame_heads};
use crate::Call;

const MOST_ENTRIES: usize = 64;

#[derive(Clone, PartialEq, Debug)]
pub enum Pending {
    /// A clause that was waiting for a call, that many times in a row.
    Clause(Place, usize),
    /// What comes before was inside the engine that prints so.
    Engine(String),
    /// That many further frames and engines.
    More(usize),
}

#[derive(Default)]
pub(crate) struct Backtrace {
    entries: Vec<Pending>,
    /// The head of the frame that the last entry counts, or 0.
    repeated: u64,
}

impl Backtrace {
    pub fn start(&mut self, place: Option<Place>) {
        self.entries.clear();
        self.entries.extend(place.map(|place| Pending::Clause(place, 1)));
        self.repeated = 0;
    }

    /// The head must be of a live continuation.
    #[inline]
    pub fn pass_frame(&mut self, head: Cell) {
        match self.entries.last_mut() {
            Some(Pending::Clause(_, count)) if self.repeated == head.bits() => *count += 1,
            Some(Pending::More(count)) => *count += 1,
            last => match (last, Place::of_frame(head)) {
                (_, None) => {}
                (Some(Pending::Clause(last, count)), Some(place)) if *last == place => {
                    (*count, self.repeated) = (*count + 1, head.bits());
                }
                (_, Some(place)) => {
                    self.add(Pending::Clause(place, 1));
                    self.repeated = head.bits();
                }
            },
        }
    }

    pub fn pass_engine(&mut self, handle: Cell, symbols: &Symbols) {
        match self.entries.last_mut() {
            _ if handle == atoms::NIL => {}
            Some(Pending::More(count)) => *count += 1,
            _ => self.add(Pending::Engine(symbols.describe_handle(handle).to_string())),
        }
    }

    fn add(&mut self, entry: Pending) {
        self.entries.push(if self.entries.len() < MOST_ENTRIES { entry } else { Pending::More(1) });
    }
}

impl Call<'_> {
    /// What this thread's latest exception passed, the innermost first. Any later throw, even one
    /// that is caught at once, replaces it.
    pub fn backtrace(&self) -> &[Pending] {
        &self.carrier.task.debugger.backtrace.entries
    }

    /// What an exception would pass, if it were thrown now and nothing caught it.
    pub fn pending(&self) -> Vec<Pending> {
        let mut trace = Backtrace::default();
        let (mut engine, mut continuation) = (&*self.carrier.task.engine, self.carrier.register(0));
        loop {
            frame_heads(&engine.heap, continuation).for_each(|head| trace.pass_frame(head));
            let Some(caller) = &engine.caller else { return trace.entries };
            trace.pass_engine(engine.handle, self.symbols);
            (engine, continuation) = (caller, caller.saved[0]);
        }
    }

    /// What this thread was running when it took its latest signal.
    pub fn interrupted_place(&self) -> Option<Place> {
        self.carrier.task.debugger.interrupted
    }
}
