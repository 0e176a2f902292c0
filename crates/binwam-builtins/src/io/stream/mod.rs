//! Streams: buffered bytes or characters behind a collectable handle. Knows no terms.
//!
//! A stream has two locks. Its [`Label`] is never held while anything blocks. Its [`Channel`] may
//! be held by a parked thread that waits for the device, so a running thread only ever tries it.

mod closing;
mod device;
mod encoding;
mod input;
pub mod lingering;
mod output;
mod place;
#[cfg_attr(unix, path = "unix.rs")]
#[cfg_attr(not(unix), path = "other.rs")]
pub mod system;
mod transcript;
mod waiting;

use std::io;
use std::sync::Arc;
use std::sync::atomic::AtomicBool;
use std::sync::atomic::Ordering::Relaxed;
use std::time::Duration;

use binwam_term::Object;
use parking_lot::{Mutex, MutexGuard};

pub use closing::Aftermath;
pub use device::{Conduit, Device, Outlet};
pub use encoding::{Decoded, Encoding};
pub use input::{Detection, EofAction, Input, Newline, decode_source};
pub use output::{Buffering, Output, Unrepresentable};
pub use place::{Place, column_after};
pub use transcript::Transcript;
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
    /// It must be tried again, after the thread has been to a safepoint.
    Interrupted,
    /// The device has kept the stream waiting for longer than its `timeout`.
    TimedOut,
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

/// For finished work on a bare device, which has no other faults.
pub fn as_io<T>(result: Result<T, Fault>) -> io::Result<T> {
    result.map_err(|fault| match fault {
        Fault::Io(error) => error,
        _ => io::ErrorKind::Other.into(),
    })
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

#[allow(clippy::large_enum_variant, reason = "a box would slow every read")]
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

    /// Lets the device go, and waits for a command to end.
    fn release(&mut self) -> Result<(), Fault> {
        match self {
            Channel::Input(input) => input.release(),
            Channel::Output(output) => output.release(),
            Channel::Closed => Ok(()),
        }
    }

    pub fn device(&self) -> &Device {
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
    /// In the place of the thread's.
    pub locale: Option<Arc<super::locales::Locale>>,
}

pub struct Stream {
    pub mode: Mode,
    pub label: Mutex<Label>,
    pub channel: Mutex<Channel>,
    /// Whether it is one of the process's three, which are never closed.
    pub is_standard: bool,
    binary: AtomicBool,
    closed: AtomicBool,
    /// Whether the last wait for it was interrupted, and has not been taken up again.
    given_up: AtomicBool,
    weight: usize,
    ending: closing::Ending,
    aftermath: Arc<Aftermath>,
}

impl Stream {
    pub fn new(mode: Mode, channel: Channel, aftermath: Arc<Aftermath>) -> Stream {
        let (device, descriptor) = (channel.device(), channel.device().descriptor());
        Stream {
            mode,
            label: Mutex::new(Label {
                file_name: None,
                can_reposition: device.can_seek(),
                is_terminal: device.is_terminal(),
                descriptor,
                locale: None,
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
            given_up: AtomicBool::new(false),
            ending: Default::default(),
            aftermath,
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

    pub fn is_given_up(&self) -> bool {
        self.given_up.load(Relaxed)
    }

    pub fn set_given_up(&self, given_up: bool) {
        self.given_up.store(given_up, Relaxed);
    }

    /// Blocks.
    pub fn lock(&self, waiter: &mut Waiter) -> Result<MutexGuard<'_, Channel>, Fault> {
        waiter.lock(&self.channel)
    }

    /// The channel, unless another thread is blocked on it.
    #[inline]
    pub fn glance(&self) -> Option<MutexGuard<'_, Channel>> {
        self.channel.try_lock().or_else(|| {
            let _turn = self.is_standard.then(lingering::exclude);
            self.channel.try_lock_for(PATIENCE)
        })
    }

    /// Something about an output stream, unless another thread is blocked on it.
    pub fn glance_at_output<T>(&self, look: impl FnOnce(&mut Output) -> T) -> Option<T> {
        self.glance()?.output().ok().map(look)
    }

    /// Makes the stream unavailable to operations that have not begun.
    pub fn mark_closed(&self) {
        self.closed.store(true, Relaxed);
    }

    /// Blocks. Flushes where nobody can be given an error, so the only fault is an interruption.
    pub fn flush_for_another(&self, waiter: &mut Waiter) -> Result<(), Fault> {
        self.show(|_| "", waiter)
    }

    /// As [`Stream::flush_for_another`], after a text that depends on the column. A reader that the
    /// program has given up on is not waited for.
    fn show<'t>(
        &self,
        text: impl FnOnce(usize) -> &'t str,
        waiter: &mut Waiter,
    ) -> Result<(), Fault> {
        let (is_given_up, mut hasty) = (self.is_given_up(), Waiter::at_most(Duration::ZERO));
        let waiter = if is_given_up { &mut hasty } else { waiter };
        let shown = self.lock(waiter).and_then(|mut channel| {
            let output = channel.output()?;
            output.put_text(text(output.place.column))?;
            waiter.within(None, |waiter| output.flush(waiter))
        });
        match shown {
            Err(Fault::Interrupted) if is_given_up => {}
            Err(Fault::Interrupted) => return shown,
            _ => {
                self.set_given_up(false);
                self.report(shown);
            }
        }
        Ok(())
    }

    /// Takes note that the terminal has echoed the end of a line.
    fn note_echoed_line(&self) {
        self.glance_at_output(|output| output.place.column = 0);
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
