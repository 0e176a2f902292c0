//! Where a stream's bytes come from or go to.

use std::any::Any;
use std::fs::File;
use std::io::{self, ErrorKind, IsTerminal, Read, Seek, SeekFrom, Write};
use std::process::Child;
use std::time::Duration;

use parking_lot::Mutex;

use super::{Fault, Waiter, system};

/// The process's standard output or error.
pub struct Outlet {
    is_error: bool,
    /// Whether the process is another program's.
    is_hosted: bool,
    route: Option<system::Route>,
}

impl Outlet {
    pub fn output(is_hosted: bool) -> Outlet {
        Outlet { is_error: false, is_hosted, route: None }
    }

    pub fn error(is_hosted: bool) -> Outlet {
        Outlet { is_error: true, ..Outlet::output(is_hosted) }
    }

    fn write(&mut self, bytes: &mut &[u8], waiter: &mut Waiter) -> Result<(), Fault> {
        /// Each runtime and space has its own streams, whose flushes must not mingle.
        static TURNS: [Mutex<()>; 2] = [const { Mutex::new(()) }; 2];
        let _turn = waiter.lock(&TURNS[usize::from(self.is_error)])?;
        let route = (&mut self.route, self.is_hosted);
        if self.is_error {
            return system::write_standard(io::stderr().lock(), route, bytes, waiter);
        }
        // What the host has printed comes first.
        let mut output = io::stdout().lock();
        output.flush()?;
        system::write_standard(output, route, bytes, waiter)
    }
}

/// A device that is made within the process. Its methods are those of [`Device`].
pub trait Conduit: Any + Send {
    fn read(&mut self, bytes: &mut [u8]) -> io::Result<usize>;

    fn write(&mut self, bytes: &mut &[u8], waiter: &mut Waiter) -> Result<(), Fault>;

    fn is_ready(&self, _patience: Duration) -> bool {
        true
    }

    fn can_seek(&self) -> bool {
        false
    }

    fn seek(&mut self, _to: SeekFrom) -> io::Result<u64> {
        Err(ErrorKind::NotSeekable.into())
    }

    fn truncate(&mut self, _length: u64) -> io::Result<()> {
        Err(ErrorKind::NotSeekable.into())
    }

    fn may_linger(&self) -> bool {
        false
    }

    fn release(&mut self) -> io::Result<()> {
        Ok(())
    }
}

pub enum Device {
    StandardInput,
    Standard(Outlet),
    File(File),
    /// A command, with one of its standard streams piped.
    Command(Child),
    /// All the bytes are in the stream's buffer.
    Memory,
    Null,
    /// Where the host wants standard output or error.
    Host(crate::base::host::Writer),
    Conduit(Box<dyn Conduit>),
}

impl Device {
    pub fn is_terminal(&self) -> bool {
        match self {
            Device::StandardInput => io::stdin().is_terminal(),
            Device::Standard(outlet) if outlet.is_error => io::stderr().is_terminal(),
            Device::Standard(_) => io::stdout().is_terminal(),
            Device::File(file) => file.is_terminal(),
            _ => false,
        }
    }

    /// Whether this is a regular file or memory, which never wait for more bytes to arrive.
    pub fn can_seek(&self) -> bool {
        match self {
            Device::File(file) => file.metadata().is_ok_and(|metadata| metadata.is_file()),
            Device::Conduit(conduit) => conduit.can_seek(),
            _ => matches!(self, Device::Memory),
        }
    }

    pub fn descriptor(&self) -> Option<i32> {
        match self {
            Device::StandardInput => Some(0),
            Device::Standard(outlet) => Some(1 + i32::from(outlet.is_error)),
            #[cfg(unix)]
            Device::File(file) => Some(std::os::fd::AsRawFd::as_raw_fd(file)),
            _ => None,
        }
    }

    /// Waits for up to `patience`, and tells whether a read would now return at once.
    pub fn is_ready(&self, patience: Duration) -> bool {
        match self {
            Device::StandardInput => system::can_read(io::stdin(), patience),
            Device::File(file) => system::can_read(file, patience),
            Device::Command(Child { stdout: Some(pipe), .. }) => system::can_read(pipe, patience),
            Device::Conduit(conduit) => conduit.is_ready(patience),
            _ => true,
        }
    }

    /// Gives 0 only at the end.
    pub fn read(&mut self, bytes: &mut [u8]) -> io::Result<usize> {
        loop {
            let result = match self {
                Device::StandardInput => system::read_standard_input(bytes),
                Device::File(file) => file.read(bytes),
                Device::Command(Child { stdout: Some(pipe), .. }) => pipe.read(bytes),
                Device::Conduit(conduit) => conduit.read(bytes),
                _ => Ok(0),
            };
            if !result.as_ref().is_err_and(|error| error.kind() == ErrorKind::Interrupted) {
                return result;
            }
        }
    }

    /// Leaves in `bytes` what has not been written.
    pub fn write(&mut self, bytes: &mut &[u8], waiter: &mut Waiter) -> Result<(), Fault> {
        match self {
            Device::Standard(outlet) => outlet.write(bytes, waiter),
            Device::File(file) => system::write(file, bytes, waiter),
            Device::Command(Child { stdin: Some(pipe), .. }) => system::write(pipe, bytes, waiter),
            Device::Host(writer) => Ok(writer.write(std::mem::take(bytes))?),
            Device::Conduit(conduit) => conduit.write(bytes, waiter),
            _ => {
                *bytes = &[];
                Ok(())
            }
        }
    }

    pub fn seek(&mut self, to: SeekFrom) -> io::Result<u64> {
        match self {
            Device::File(file) => file.seek(to),
            Device::Conduit(conduit) => conduit.seek(to),
            _ => Err(ErrorKind::NotSeekable.into()),
        }
    }

    /// Ends a file at this length.
    pub fn truncate(&mut self, length: u64) -> io::Result<()> {
        match self {
            Device::File(file) => file.set_len(length),
            Device::Conduit(conduit) => conduit.truncate(length),
            _ => Err(ErrorKind::NotSeekable.into()),
        }
    }

    /// Whether letting it go may take long.
    pub fn may_linger(&self) -> bool {
        match self {
            Device::Conduit(conduit) => conduit.may_linger(),
            _ => matches!(self, Device::Command(_)),
        }
    }

    /// Lets the device go, and waits for a command to end.
    pub fn release(&mut self) -> io::Result<()> {
        if let Device::Command(child) = self {
            child.stdout = None;
            child.wait()?;
        } else if let Device::Conduit(conduit) = self {
            conduit.release()?;
        }
        *self = Device::Null;
        Ok(())
    }
}
