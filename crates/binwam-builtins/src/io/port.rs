//! A built-in's way to a stream: finds it, checks that it suits, and operates on it.
//!
//! Each operation is first tried at once. If the stream is busy or the device must be waited for, it
//! goes on with the thread parked, so it is the last thing that a built-in does.

use std::io::ErrorKind;
use std::sync::Arc;
use std::time::Instant;

use binwam_machine::{Call, Error, Flow, Outcome, Step};
use binwam_term::{Cell, atoms};

use super::interruptible::{self, Signals, interruptibly};
use super::pairs::{Pair, side_of};
use super::stream::{BROKEN_PIPE_STATUS, Channel, Fault, Input, Output, Stream, Waiter, describe};
use super::table::{self, Role, Table};

/// Output that waits in a buffer beyond this counts as memory in use.
const LARGE_BUFFER: usize = 32 << 10;

/// What a built-in reads or writes.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Unit {
    Text,
    Bytes,
    Any,
}

/// An open stream, with the argument that names it in errors.
#[derive(Clone)]
pub struct Port {
    pub stream: Arc<Stream>,
    argument: Option<usize>,
}

/// The open stream that a dereferenced handle or alias stands for.
pub fn stream_of(call: &mut Call, term: Cell) -> Result<Arc<Stream>, Error> {
    let symbols = call.symbols;
    let stream = match symbols.shared_object::<Stream>(term) {
        Some(stream) => Some(stream),
        None if term.is_atom() => table::aliased(call, symbols.text(term)),
        None if call.is_var(term) => return Err(Error::Instantiation),
        None => {
            symbols.object::<Pair>(term).ok_or(Error::Domain("stream_or_alias", term))?.either()
        }
    };
    stream.filter(|stream| !stream.is_closed()).ok_or(Error::Existence("stream", term))
}

/// Prints what an input stream has to say about its encoding.
static WARN: Step = Step::new(|call| {
    let Some(stream) = call.symbols.object::<Stream>(call.arg(0)) else { return Ok(Flow::SUCCEED) };
    let warning = stream.glance().and_then(|mut channel| channel.input().ok()?.warning.take());
    let Some(warning) = warning else { return Ok(Flow::SUCCEED) };
    let name = stream.label.lock().file_name.clone();
    let texts =
        [name.as_deref().unwrap_or("input"), &warning].map(|text| call.symbols.string(text));
    let parts = [call.atom("~w: ~w"), call.list_of(&texts)];
    let parts = [call.atom("warning"), call.term("format", &parts)];
    let goal = call.term("print_message", &parts);
    call.solve_in(atoms::SYSTEM, goal)
});

impl Port {
    #[inline(always)]
    pub fn in_role(call: &mut Call, role: Role) -> Port {
        Port { stream: table::in_role(call, role), argument: None }
    }

    /// The process's standard input, whatever `user_input` is now.
    pub fn standard_input(call: &Call) -> Port {
        Port { stream: Table::of(call.runtime).standard[0].clone(), argument: None }
    }

    /// The stream that an argument names.
    #[inline(always)]
    pub fn at(call: &mut Call, position: usize) -> Result<Port, Error> {
        Ok(Port { stream: stream_of(call, call.arg(position))?, argument: Some(position) })
    }

    /// As [`Port::at`], and of a pair the side for reading, or for writing.
    #[inline(always)]
    pub fn facing(call: &mut Call, position: usize, input: bool) -> Result<Port, Error> {
        let term = call.arg(position);
        let stream = match stream_of(call, term)? {
            stream if stream.is_input() == input => stream,
            _ => side_of(call, term, input)?,
        };
        Ok(Port { stream, argument: Some(position) })
    }

    /// The first argument if `named`, or else the current input.
    #[inline(always)]
    pub fn input(call: &mut Call, named: bool, unit: Unit) -> Result<Port, Error> {
        Port::checked(call, named, Role::CurrentInput, unit)
    }

    /// The first argument if `named`, or else the current output.
    #[inline(always)]
    pub fn output(call: &mut Call, named: bool, unit: Unit) -> Result<Port, Error> {
        Port::checked(call, named, Role::CurrentOutput, unit)
    }

    /// In line, so that the port stays in registers.
    #[inline(always)]
    fn checked(call: &mut Call, named: bool, role: Role, unit: Unit) -> Result<Port, Error> {
        let user = if role.is_input() { Role::UserInput } else { Role::UserOutput };
        let port = if named && (call.arg(0) != atoms::USER || call.is_iso()) {
            Port::facing(call, 0, role.is_input())?
        } else {
            Port::in_role(call, if named { user } else { role })
        };
        port.check(call, role.is_input(), unit)?;
        Ok(port)
    }

    /// Outside ISO mode a binary stream also takes text, and a text stream with one byte a character
    /// also takes bytes.
    #[inline(always)]
    pub fn check(&self, call: &Call, input: bool, unit: Unit) -> Result<(), Error> {
        if self.stream.is_input() == input && self.stream.is_binary() == (unit == Unit::Bytes) {
            return Ok(());
        }
        // A reference would keep the caller's port out of registers.
        self.clone().check_unusual(call, input, unit)
    }

    fn check_unusual(self, call: &Call, input: bool, unit: Unit) -> Result<(), Error> {
        let is_narrow = || {
            let encoding = self.stream.glance().and_then(|mut open| open.encoding().ok().copied());
            encoding.is_some_and(|encoding| encoding.highest() <= '\u{ff}')
        };
        let kind = match (unit, self.stream.is_binary()) {
            _ if self.stream.is_input() != input => "stream",
            (Unit::Text, true) if call.is_iso() => "binary_stream",
            (Unit::Bytes, false) if call.is_iso() || !is_narrow() => "text_stream",
            _ => return Ok(()),
        };
        Err(Error::Permission(if input { "input" } else { "output" }, kind, self.name(call)))
    }

    pub fn handle(&self, call: &Call) -> Cell {
        call.symbols.handle(&self.stream)
    }

    /// The stream as the caller named it.
    pub fn name(&self, call: &Call) -> Cell {
        self.argument.map_or_else(|| self.handle(call), |position| call.arg(position))
    }

    /// Raises the error for a fault, or halts if the reader of a standard stream has gone. After an
    /// interruption it lets signals run, and then the built-in again.
    #[cold]
    pub fn raise(&self, call: &mut Call, fault: Fault) -> Outcome {
        let name = self.name(call);
        let message = match fault {
            Fault::Closed | Fault::WouldBlock => return Err(Error::Existence("stream", name)),
            Fault::Interrupted => return call.wait_and_repeat(Some(Instant::now())),
            Fault::PastEnd => return Err(Error::Permission("input", "past_end_of_stream", name)),
            Fault::TimedOut => {
                let action = call.atom(if self.stream.is_input() { "read" } else { "write" });
                return Err(Error::Formal(call.term("timeout_error", &[action, name])));
            }
            Fault::TooLong => return Err(Error::Resource("memory")),
            Fault::Io(error)
                if error.kind() == ErrorKind::BrokenPipe && self.stream.is_standard =>
            {
                return call.halt(BROKEN_PIPE_STATUS);
            }
            Fault::Io(error) if error.kind() == ErrorKind::NotSeekable => {
                return Err(Error::Permission("reposition", "stream", name));
            }
            Fault::Io(error) => describe(&error),
            Fault::Unrepresentable(character) => {
                format!("the encoding has no character U+{:04X}", u32::from(character))
            }
        };
        let action = call.atom(if self.stream.is_input() { "read" } else { "write" });
        Err(Error::Explained(call.term("io_error", &[action, name]), call.atom(&message)))
    }

    /// Runs `work` with the thread parked, and gives its result to `then`. After
    /// [`Fault::Interrupted`] and the signal, `work` is called again.
    pub fn parked<T: Send + 'static>(
        self,
        call: &mut Call,
        work: impl FnMut(&mut Channel, &mut Waiter) -> Result<T, Fault> + Send + 'static,
        then: fn(&mut Call, &Port, T) -> Outcome,
    ) -> Outcome {
        interruptibly(
            call,
            Signals::UnlessHeld,
            (self, work, then),
            |(port, work, _), waiter| {
                port.noting(port.stream.lock(waiter).and_then(|mut own| work(&mut own, waiter)))
            },
            |call, (port, _, then), result| port.conclude(call, result, then),
        )
    }

    /// Has the stream remember whether a wait for it was interrupted.
    fn noting<T>(&self, result: Result<T, Fault>) -> Result<T, Fault> {
        self.stream.set_given_up(matches!(result, Err(Fault::Interrupted | Fault::TimedOut)));
        result
    }

    #[inline]
    fn conclude<T>(
        &self,
        call: &mut Call,
        result: Result<T, Fault>,
        then: fn(&mut Call, &Port, T) -> Outcome,
    ) -> Outcome {
        match result {
            Ok(result) => then(call, self, result),
            Err(fault) => self.raise(call, fault),
        }
    }

    /// Runs `work`, which does not touch the device, and gives its result to `then`.
    pub fn inspect<T: Send + 'static>(
        self,
        call: &mut Call,
        work: impl FnOnce(&mut Channel) -> Result<T, Fault> + Send + 'static,
        then: fn(&mut Call, &Port, T) -> Outcome,
    ) -> Outcome {
        let Some(mut channel) = self.stream.channel.try_lock() else {
            let mut work = Some(work);
            return self.parked(call, move |own, _| work.take().ok_or(Fault::Closed)?(own), then);
        };
        let result = work(&mut channel);
        drop(channel);
        self.conclude(call, result, then)
    }

    /// Reads with `work`, and gives its result to `then`. After [`Fault::WouldBlock`], `work` is
    /// called again, and must go on from where it was. A signal ends the wait, so this is not for
    /// use in a step.
    #[inline]
    pub fn read<T: Send + 'static>(
        self,
        call: &mut Call,
        mut work: impl FnMut(&mut Input) -> Result<T, Fault> + Send + 'static,
        then: fn(&mut Call, &Port, T) -> Outcome,
    ) -> Outcome {
        self.look(call, move |input| input.begin().and_then(|()| work(input)), then)
    }

    /// As [`Port::read`], whether or not the end has been read.
    #[inline]
    pub fn look<T: Send + 'static>(
        self,
        call: &mut Call,
        mut work: impl FnMut(&mut Input) -> Result<T, Fault> + Send + 'static,
        then: fn(&mut Call, &Port, T) -> Outcome,
    ) -> Outcome {
        let mut attempt = move |channel: &mut Channel, waiter| {
            let input = channel.input()?;
            Ok((input.operate(waiter, &mut work)?, input.warning.is_some(), then))
        };
        let first = self.stream.channel.try_lock().map(|mut channel| attempt(&mut channel, None));
        match first {
            Some(Ok(result)) => Port::after_reading(call, &self, result),
            None | Some(Err(Fault::WouldBlock)) => {
                let mut waiter = interruptible::waiter(call, Signals::UnlessHeld);
                let work = move || {
                    let locked = self.stream.lock(&mut waiter);
                    let read = locked.and_then(|mut own| attempt(&mut own, Some(waiter.anew())));
                    (self.noting(read), self)
                };
                call.blocking(work, |call, (read, port)| {
                    port.conclude(call, read, Port::after_reading)
                })
            }
            Some(Err(fault)) => self.raise(call, fault),
        }
    }

    #[inline]
    fn after_reading<T>(call: &mut Call, port: &Port, (result, warns, then): Read<T>) -> Outcome {
        if warns {
            call.push_continuation(&WARN, &[port.handle(call)]);
        }
        then(call, port, result)
    }

    /// Writes text, and succeeds.
    #[inline]
    pub fn write(self, call: &mut Call, text: &str) -> Outcome {
        let Some(mut channel) = self.stream.channel.try_lock() else {
            let text = text.to_string();
            return self.put(call, move |output| output.put_text(&text));
        };
        let written = channel.output().and_then(|output| {
            output.put_text(text)?;
            Ok((output.is_due(), output.pending()))
        });
        drop(channel);
        let (is_due, pending) = match written {
            Ok(written) => written,
            Err(fault) => return self.raise(call, fault),
        };
        // A stream to memory, one that was given a huge buffer, or one whose reader is stuck.
        if pending > LARGE_BUFFER && (!is_due || self.stream.is_given_up()) {
            call.symbols.note_growth(text.len());
            call.allow_bytes(pending)?;
        }
        if is_due { self.flush(call) } else { Ok(Flow::SUCCEED) }
    }

    /// Adds to the buffer with `work`, flushes if that is due, and succeeds.
    pub fn put(
        self,
        call: &mut Call,
        work: impl FnOnce(&mut Output) -> Result<(), Fault> + Send + 'static,
    ) -> Outcome {
        let work = move |channel: &mut Channel| {
            let output = channel.output()?;
            work(output).map(|()| output.is_due())
        };
        self.inspect(
            call,
            work,
            |call, port, due| {
                if due { port.clone().flush(call) } else { Ok(Flow::SUCCEED) }
            },
        )
    }

    /// Where signals are held back, as in a cleanup handler, nothing could end another wait for a
    /// reader that the program has given up on. So the bytes that it does not take then stay.
    pub fn flush(self, call: &mut Call) -> Outcome {
        if self.stream.is_given_up() && call.holds_signals() {
            let work = move || _ = self.stream.flush_for_another(&mut Waiter::default());
            return call.blocking(work, |_, ()| Ok(Flow::SUCCEED));
        }
        let work = |channel: &mut Channel, waiter: &mut Waiter| {
            let output = channel.output()?;
            waiter.within(output.timeout, |waiter| output.flush(waiter))
        };
        self.parked(call, work, succeed)
    }

    /// The column that the next character will be written in.
    pub fn column(&self) -> usize {
        self.stream.glance_at_output(|output| output.place.column).unwrap_or(0)
    }
}

/// What was read, whether a warning is pending, and what comes next.
type Read<T> = (T, bool, fn(&mut Call, &Port, T) -> Outcome);

/// What follows an operation that has nothing to give.
pub fn succeed(_: &mut Call, _: &Port, (): ()) -> Outcome {
    Ok(Flow::SUCCEED)
}
