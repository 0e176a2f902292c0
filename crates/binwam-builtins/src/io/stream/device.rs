//! Where a stream's bytes come from or go to.

use std::fs::File;
use std::io::{self, ErrorKind, IsTerminal, Read, Seek, SeekFrom, Write};
use std::process::Child;
use std::time::Duration;

pub enum Device {
    StandardInput,
    StandardOutput,
    StandardError,
    File(File),
    /// A command, with one of its standard streams piped.
    Command(Child),
    /// All the bytes are in the stream's buffer.
    Memory,
    Null,
    /// Where the host wants standard output or error.
    Host(crate::host::Writer),
}

impl Device {
    pub fn is_terminal(&self) -> bool {
        match self {
            Device::StandardInput => io::stdin().is_terminal(),
            Device::StandardOutput => io::stdout().is_terminal(),
            Device::StandardError => io::stderr().is_terminal(),
            Device::File(file) => file.is_terminal(),
            _ => false,
        }
    }

    /// Whether this is a regular file or memory, which never wait for more bytes to arrive.
    pub fn can_seek(&self) -> bool {
        match self {
            Device::File(file) => file.metadata().is_ok_and(|metadata| metadata.is_file()),
            _ => matches!(self, Device::Memory),
        }
    }

    pub fn descriptor(&self) -> Option<i32> {
        match self {
            Device::StandardInput => Some(0),
            Device::StandardOutput => Some(1),
            Device::StandardError => Some(2),
            #[cfg(unix)]
            Device::File(file) => Some(std::os::fd::AsRawFd::as_raw_fd(file)),
            _ => None,
        }
    }

    /// Waits for up to `patience`, and tells whether a read would now return at once.
    #[cfg(unix)]
    pub fn is_ready(&self, patience: Duration) -> bool {
        use rustix::event::{PollFd, PollFlags, poll};
        use std::os::fd::AsFd;
        let standard = io::stdin();
        let descriptor = match self {
            Device::StandardInput => standard.as_fd(),
            Device::File(file) => file.as_fd(),
            Device::Command(Child { stdout: Some(pipe), .. }) => pipe.as_fd(),
            _ => return true,
        };
        let mut polled = [PollFd::new(&descriptor, PollFlags::IN)];
        let ready = poll(&mut polled, patience.try_into().ok().as_ref());
        !matches!(ready, Ok(0) | Err(rustix::io::Errno::INTR))
    }

    #[cfg(not(unix))]
    pub fn is_ready(&self, _: Duration) -> bool {
        true
    }

    /// Gives 0 only at the end.
    pub fn read(&mut self, bytes: &mut [u8]) -> io::Result<usize> {
        loop {
            let result = match self {
                // Bytes in the standard library's buffer would be hidden from `is_ready`.
                #[cfg(unix)]
                Device::StandardInput => {
                    rustix::io::read(io::stdin(), &mut *bytes).map_err(Into::into)
                }
                #[cfg(not(unix))]
                Device::StandardInput => io::stdin().read(bytes),
                Device::File(file) => file.read(bytes),
                Device::Command(Child { stdout: Some(pipe), .. }) => pipe.read(bytes),
                _ => Ok(0),
            };
            if !result.as_ref().is_err_and(|error| error.kind() == ErrorKind::Interrupted) {
                return result;
            }
        }
    }

    pub fn write(&mut self, bytes: &[u8]) -> io::Result<()> {
        match self {
            Device::StandardOutput => {
                let mut out = io::stdout().lock();
                out.write_all(bytes).and_then(|()| out.flush())
            }
            Device::StandardError => io::stderr().write_all(bytes),
            Device::File(file) => file.write_all(bytes),
            Device::Host(writer) => writer.write(bytes),
            Device::Command(Child { stdin: Some(pipe), .. }) => pipe.write_all(bytes),
            _ => Ok(()),
        }
    }

    pub fn seek(&mut self, to: SeekFrom) -> io::Result<u64> {
        match self {
            Device::File(file) => file.seek(to),
            _ => Err(ErrorKind::NotSeekable.into()),
        }
    }

    /// Ends a file at this length.
    pub fn truncate(&mut self, length: u64) -> io::Result<()> {
        match self {
            Device::File(file) => file.set_len(length),
            _ => Err(ErrorKind::NotSeekable.into()),
        }
    }

    /// Releases the device, and waits for a command to end.
    pub fn close(&mut self) -> io::Result<()> {
        if let Device::Command(child) = self {
            child.stdout = None;
            child.wait()?;
        }
        *self = Device::Null;
        Ok(())
    }
}
