//! An input and an output stream behind one handle, and waiting for any of several inputs.

use std::sync::Arc;
use std::time::{Duration, Instant};

use binwam_machine::{Call, Error, Flow, Outcome, builtins};
use binwam_term::{Cell, Object, atoms};

use super::interruptible::{Signals, interruptibly};
use super::port::stream_of;
use super::stream::{Channel, Fault, Stream, Waiter};

pub struct Pair {
    input: Arc<Stream>,
    output: Arc<Stream>,
}

impl Object for Pair {
    fn type_name(&self) -> &'static str {
        "stream"
    }
}

impl Pair {
    /// The side for reading, or for writing, if it is open.
    pub fn side(&self, is_input: bool) -> Option<Arc<Stream>> {
        Some(if is_input { &self.input } else { &self.output })
            .filter(|it| !it.is_closed())
            .cloned()
    }

    /// For a built-in that has no direction.
    pub fn either(&self) -> Option<Arc<Stream>> {
        self.side(true).or_else(|| self.side(false))
    }

    /// Closes the output, and then the input even if that was an error.
    pub fn close(&self, call: &mut Call) -> Outcome {
        self.either().ok_or(Error::Existence("stream", call.arg(0)))?;
        let options = if call.arity() == 2 { call.arg(1) } else { atoms::NIL };
        let goals = [false, true].map(|is_input| match self.side(is_input) {
            Some(stream) => call.term("close", &[call.symbols.handle(&stream), options]),
            None => atoms::TRUE,
        });
        let goal = call.term("call_cleanup", &goals);
        call.solve_in(atoms::SYSTEM, goal)
    }
}

/// The stream that a dereferenced term stands for, of a pair the side that is asked for.
pub fn side_of(call: &mut Call, term: Cell, is_input: bool) -> Result<Arc<Stream>, Error> {
    match call.symbols.object::<Pair>(term) {
        Some(pair) => pair.side(is_input).ok_or(Error::Existence("stream", term)),
        None => stream_of(call, term),
    }
}

fn checked_side(call: &mut Call, term: Cell, is_input: bool) -> Result<Arc<Stream>, Error> {
    let refusal = Error::Permission(if is_input { "input" } else { "output" }, "stream", term);
    Some(side_of(call, term, is_input)?).filter(|it| it.is_input() == is_input).ok_or(refusal)
}

/// A call of `wait_for_input/3`.
struct Vigil {
    streams: Vec<Arc<Stream>>,
    deadline: Option<Instant>,
}

impl Vigil {
    /// For each stream, whether reading it would not wait. One that another thread is reading is not
    /// ready.
    fn wait(&mut self, waiter: &mut Waiter) -> Result<Vec<bool>, Fault> {
        let is_ready = |stream: &Arc<Stream>| match stream.channel.try_lock().as_deref() {
            Some(Channel::Input(input)) => {
                !input.pending().is_empty() || input.device().is_ready(Duration::ZERO)
            }
            other => other.is_some(),
        };
        waiter.retry(|| {
            let ready: Vec<bool> = self.streams.iter().map(is_ready).collect();
            let is_late = self.deadline.is_some_and(|deadline| Instant::now() >= deadline);
            (is_late || ready.contains(&true)).then_some(ready)
        })
    }
}

builtins! {
    /// stream_pair(?Pair, ?Input, ?Output): Pair reads from Input and writes to Output. A side that has been closed, or that a single stream lacks, stays unbound.
    "stream_pair"/3 => fn stream_pair(call) {
        let [given, input, output] = call.arguments();
        if call.is_var(given) {
            let (input, output) = (checked_side(call, input, true)?, checked_side(call, output, false)?);
            return call.unify(given, call.symbols.new_handle(Arc::new(Pair { input, output })));
        }
        let Some(pair) = call.symbols.object::<Pair>(given) else {
            let is_input = stream_of(call, given)?.is_input();
            return call.unify(if is_input { input } else { output }, given);
        };
        for (term, is_input) in [(input, true), (output, false)] {
            let term = call.follow(term);
            let agrees = pair.side(is_input).is_none_or(|own| match call.is_var(term) {
                true => call.unified(term, call.symbols.handle(&own)),
                false => stream_of(call, term).is_ok_and(|other| Arc::ptr_eq(&own, &other)),
            });
            if !agrees {
                return Ok(Flow::FAIL);
            }
        }
        Ok(Flow::SUCCEED)
    }

    /// wait_for_input(+Streams, -Ready, +Timeout): waits until some of Streams can be read without waiting, or for Timeout seconds, which may be `infinite`. Ready are those that can.
    "wait_for_input"/3 => fn wait_for_input(call) {
        let streams = call.items(0)?.into_iter().map(|term| checked_side(call, term, true));
        let streams = streams.collect::<Result<_, _>>()?;
        let seconds = match call.atom_text(2) {
            Ok("infinite" | "inf") => f64::INFINITY,
            _ => call.number(2)?.to_f64().max(0.0),
        };
        let patience = Duration::try_from_secs_f64(seconds).ok();
        let deadline = patience.and_then(|patience| Instant::now().checked_add(patience));
        let vigil = Vigil { streams, deadline };
        interruptibly(call, Signals::UnlessHeld, vigil, Vigil::wait, |call, _, ready| {
            let terms = call.items(0)?.into_iter().zip(ready.unwrap_or_default());
            let ready: Vec<Cell> = terms.filter_map(|(term, is_ready)| is_ready.then_some(term)).collect();
            call.unify_list(1, &ready)
        })
    }
}
