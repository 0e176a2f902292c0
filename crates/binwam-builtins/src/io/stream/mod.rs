//! Streams: buffered bytes or characters behind a collectable handle. Knows no terms.
//!
//! A stream has two locks. Its [`Label`] is never held while anything blocks. Its [`Channel`] may
//! be held by a parked thread that waits for the device, so a running thread only ever tries it.

mod device;
mod encoding;
mod input;
mod output;
mod place;
mod waiting;

use std::io::{self, ErrorKind, Write};
use std::sync::Arc;
use std::sync::atomic::AtomicBool;
use std::sync::atomic::Ordering::Relaxed;
use std::time::Duration;

use binwam_term::Object;
use parking_lot::{Mutex, MutexGuard};

pub use device::Device;
pub use encoding::{Decoded, Encoding};
pub use input::{Detection, EofAction, Input, Newline, decode_source};
pub use output::{Buffering, Output, Unrepresentable};
pub use place::{Place, column_after};
pub use waiting::{GLANCE, Waiter};

const BUFFER_BYTES: usize = 32 << 10;
/// How long a running thread waits for a channel that it only wants to look at.
const PATIENCE: Duration = Duration::from_millis(2);
/// The exit status of a process that a closed pipe has ended.
pub const BROKEN_PIPE_STATUS: i32 = 141;

/// Why an operation on a stream did not happen.
pub enum Fault {
    /// It must be tried again with the thread parked.
    WouldBlock,
    /// It must be tried again from its start, after the thread has been to a safepoint.
    Interrupted,
    Closed,
    PastEnd,
    Unrepresentable(char),
    /// The text read has outgrown the memory allowed.
    TooLong,
    Io(io::Error),
}

impl From<io::Error> for Fault {
    fn from(error: io::Error) -> Fault {
        Fault::Io(error)
    }
}

/// The system's sentence for an error, without its number.
pub fn describe(error: &io::Error) -> String {
    let text = error.to_string();
    text.split(" (os error").next().unwrap_or(&text).to_string()
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Mode {
    Read,
    Write,
    Append,
    Update,
}

pub enum Channel {
    Input(Input),
    Output(Output),
    Closed,
}

impl Channel {
    #[inline]
    pub fn input(&mut self) -> Result<&mut Input, Fault> {
        if let Channel::Input(input) = self { Ok(input) } else { Err(Fault::Closed) }
    }

    #[inline]
    pub fn output(&mut self) -> Result<&mut Output, Fault> {
        if let Channel::Output(output) = self { Ok(output) } else { Err(Fault::Closed) }
    }

    pub fn place(&mut self) -> Result<&mut Place, Fault> {
        match self {
            Channel::Input(input) => Ok(&mut input.place),
            Channel::Output(output) => Ok(&mut output.place),
            Channel::Closed => Err(Fault::Closed),
        }
    }

    pub fn encoding(&mut self) -> Result<&mut Encoding, Fault> {
        match self {
            Channel::Input(input) => Ok(&mut input.encoding),
            Channel::Output(output) => Ok(&mut output.encoding),
            Channel::Closed => Err(Fault::Closed),
        }
    }

    /// Blocks. The channel is closed even if this fails.
    pub fn close(&mut self) -> Result<(), Fault> {
        match std::mem::replace(self, Channel::Closed) {
            Channel::Input(mut input) => input.close(),
            Channel::Output(mut output) => output.close(),
            Channel::Closed => Ok(()),
        }
    }

    fn device(&self) -> &Device {
        match self {
            Channel::Input(input) => input.device(),
            Channel::Output(output) => output.device(),
            Channel::Closed => &Device::Null,
        }
    }
}

/// What can be told about a stream even while a thread is blocked on it.
#[derive(Clone, Default)]
pub struct Label {
    pub file_name: Option<String>,
    pub can_reposition: bool,
    pub is_terminal: bool,
    pub descriptor: Option<i32>,
}

pub struct Stream {
    pub mode: Mode,
    pub label: Mutex<Label>,
    pub channel: Mutex<Channel>,
    /// Whether it is one of the process's three, which are never closed.
    pub is_standard: bool,
    binary: AtomicBool,
    closed: AtomicBool,
    weight: usize,
    /// Set when output was lost and no built-in was there to raise the error.
    lost_output: Arc<AtomicBool>,
}

impl Stream {
    pub fn new(mode: Mode, channel: Channel, lost_output: Arc<AtomicBool>) -> Stream {
        let (device, descriptor) = (channel.device(), channel.device().descriptor());
        Stream {
            mode,
            label: Mutex::new(Label {
                file_name: None,
                can_reposition: device.can_seek(),
                is_terminal: device.is_terminal(),
                descriptor,
            }),
            is_standard: descriptor.is_some() && !matches!(device, Device::File(_)),
            binary: AtomicBool::new(false),
            closed: AtomicBool::new(false),
            weight: match (&channel, device) {
                (Channel::Input(input), Device::Memory) => {
                    size_of::<Stream>() + input.pending().len()
                }
                (_, Device::Memory | Device::Null) => size_of::<Stream>(),
                _ => BUFFER_BYTES,
            },
            channel: Mutex::new(channel),
            lost_output,
        }
    }

    #[inline]
    pub fn is_input(&self) -> bool {
        self.mode == Mode::Read
    }

    #[inline]
    pub fn is_binary(&self) -> bool {
        self.binary.load(Relaxed)
    }

    pub fn set_binary(&self, binary: bool) {
        self.binary.store(binary, Relaxed);
    }

    #[inline]
    pub fn is_closed(&self) -> bool {
        self.closed.load(Relaxed)
    }

    /// The channel, unless another thread is blocked on it.
    #[inline]
    pub fn glance(&self) -> Option<MutexGuard<'_, Channel>> {
        self.channel.try_lock().or_else(|| self.channel.try_lock_for(PATIENCE))
    }

    /// Something about an output stream, unless another thread is blocked on it.
    pub fn glance_at_output<T>(&self, look: impl FnOnce(&mut Output) -> T) -> Option<T> {
        self.glance()?.output().ok().map(look)
    }

    /// Makes the stream unavailable to operations that have not begun.
    pub fn mark_closed(&self) {
        self.closed.store(true, Relaxed);
    }

    /// Blocks. Flushes where nobody can be given an error.
    pub fn flush_for_another(&self) {
        let flushed = self.channel.lock().output().and_then(Output::flush);
        self.report(flushed);
    }

    /// Tells the user of a failed write that no built-in can raise. A standard stream whose reader
    /// has gone is no news, and the next write that a built-in flushes will end the process.
    pub fn report(&self, result: Result<(), Fault>) {
        if let Err(Fault::Io(error)) = result
            && !(self.is_standard && error.kind() == ErrorKind::BrokenPipe)
        {
            self.lost_output.store(true, Relaxed);
            let name = self.label.lock().file_name.clone();
            let unnamed = if self.is_standard { "standard output" } else { "a stream" };
            let name = name.as_deref().unwrap_or(unnamed);
            let _ = writeln!(io::stderr(), "ERROR: cannot write to {name}: {}", describe(&error));
        }
    }

    /// Blocks. Shows `first`, or else `usual` if nothing is on the line yet, and flushes.
    fn prompt(&self, first: Option<&str>, usual: &str) {
        let shown = self.channel.lock().output().and_then(|output| {
            output.put_text(first.unwrap_or(if output.place.column == 0 { usual } else { "" }))?;
            output.flush()
        });
        self.report(shown);
    }

    /// Takes note that the terminal has echoed the end of a line.
    fn note_echoed_line(&self) {
        if let Ok(place) = self.channel.lock().place() {
            place.column = 0;
        }
    }
}

impl Object for Stream {
    fn type_name(&self) -> &'static str {
        "stream"
    }

    fn bytes(&self) -> usize {
        let pending = |mut channel: MutexGuard<Channel>| Some(channel.output().ok()?.pending());
        self.weight + self.channel.try_lock().and_then(pending).unwrap_or(0)
    }
}

impl Drop for Stream {
    fn drop(&mut self) {
        let mut channel = std::mem::replace(self.channel.get_mut(), Channel::Closed);
        if matches!(channel.device(), Device::Command(_)) {
            // The world may be stopped, and a command can take any time.
            let _ = std::thread::Builder::new().spawn(move || channel.close());
        } else {
            self.report(channel.output().and_then(Output::flush));
        }
    }
}
