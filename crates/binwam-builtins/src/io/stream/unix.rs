//! The system calls under a device, made so that none of them sleeps for longer than a glance.
//!
//! What binwam opens is non-blocking, which a regular file ignores. The standard descriptors are
//! shared with other processes, so their flags are never changed.

use std::fs::{File, OpenOptions};
use std::io::{self, ErrorKind, Read};
use std::os::fd::{AsFd, AsRawFd, BorrowedFd};
use std::os::unix::fs::{FileTypeExt, OpenOptionsExt};
use std::path::Path;
use std::process::{Child, ExitStatus};
use std::sync::OnceLock;
use std::time::Duration;

use rustix::event::{PollFd, PollFlags, poll};
use rustix::fs::{FileType, OFlags};
use rustix::io::Errno;
use rustix::process::{Pid, Signal, kill_process};

use super::{Fault, GLANCE, Waiter};

/// What a pipe that has any room takes at once.
const PIPE_BYTES: usize = if cfg!(target_os = "linux") { 4096 } else { 512 };

fn is_ready(descriptor: impl AsFd, event: PollFlags, patience: Duration) -> bool {
    let ready = poll(&mut [PollFd::new(&descriptor, event)], patience.try_into().ok().as_ref());
    !matches!(ready, Ok(0) | Err(Errno::INTR))
}

/// Waits for up to `patience`, and tells whether a read would now return at once.
pub fn can_read(from: impl AsFd, patience: Duration) -> bool {
    is_ready(from, PollFlags::IN, patience)
}

/// Bytes in the standard library's buffer would be hidden from [`can_read`].
pub fn read_standard_input(bytes: &mut [u8]) -> io::Result<usize> {
    Ok(rustix::io::read(io::stdin(), bytes)?)
}

fn await_room(to: impl AsFd, waiter: &mut Waiter) -> Result<(), Fault> {
    waiter.until(|| is_ready(&to, PollFlags::OUT, GLANCE).then_some(()))
}

/// Leaves in `bytes` what has not been written.
pub fn write(to: impl AsFd, bytes: &mut &[u8], waiter: &mut Waiter) -> Result<(), Fault> {
    while !bytes.is_empty() {
        match rustix::io::write(&to, bytes) {
            Ok(0) => return Err(Fault::Io(ErrorKind::WriteZero.into())),
            Ok(count) => *bytes = &bytes[count..],
            Err(Errno::INTR) => {}
            Err(Errno::AGAIN) => await_room(&to, waiter)?,
            Err(error) => return Err(Fault::Io(error.into())),
        }
    }
    Ok(())
}

/// How standard output or error is written.
#[derive(Clone, Copy)]
pub enum Route {
    /// It has no reader to wait for.
    Direct,
    /// The same pipe or terminal, opened again, and so with flags of its own.
    Reopened(&'static File),
    /// In small pieces, each when there is room.
    Polled,
}

impl Route {
    /// A host may redirect its descriptors at any time, so those are not opened again.
    pub fn to(standard: BorrowedFd, is_hosted: bool) -> Route {
        static REOPENED: [OnceLock<Option<File>>; 3] = [const { OnceLock::new() }; 3];
        let number = standard.as_raw_fd() as usize;
        let reopen = || {
            let path = format!("/proc/self/fd/{number}");
            unblocked(OpenOptions::new().write(true)).open(path).ok()
        };
        match rustix::fs::fstat(standard).map(|file| FileType::from_raw_mode(file.st_mode)) {
            Ok(FileType::Socket) => Route::Polled,
            Ok(kind) if kind != FileType::Fifo && !rustix::termios::isatty(standard) => {
                Route::Direct
            }
            _ if is_hosted || !cfg!(target_os = "linux") => Route::Polled,
            _ => {
                REOPENED[number].get_or_init(reopen).as_ref().map_or(Route::Polled, Route::Reopened)
            }
        }
    }
}

/// As [`write`]. The route is found when it is first needed.
pub fn write_standard(
    to: impl AsFd,
    (route, is_hosted): (&mut Option<Route>, bool),
    bytes: &mut &[u8],
    waiter: &mut Waiter,
) -> Result<(), Fault> {
    match *route.get_or_insert_with(|| Route::to(to.as_fd(), is_hosted)) {
        Route::Direct => write(to, bytes, waiter),
        Route::Reopened(own) => write(own, bytes, waiter),
        Route::Polled => bytes.chunks(PIPE_BYTES).try_for_each(|mut piece| {
            if !is_ready(&to, PollFlags::OUT, Duration::ZERO) {
                await_room(&to, waiter)?;
            }
            let (length, written) = (piece.len(), write(&to, &mut piece, waiter));
            *bytes = &bytes[length - piece.len()..];
            written
        }),
    }
}

fn unblocked(options: &mut OpenOptions) -> &mut OpenOptions {
    options.custom_flags((OFlags::NONBLOCK | OFlags::NOCTTY).bits() as i32)
}

/// Opens a file. For a named pipe that is to be written, waits for a reader.
pub fn open(options: &mut OpenOptions, path: &Path, waiter: &mut Waiter) -> Result<File, Fault> {
    let is_pipe = || path.metadata().is_ok_and(|file| file.file_type().is_fifo());
    let opened = waiter.retry(|| match unblocked(options).open(path) {
        Err(error) if Errno::from_io_error(&error) == Some(Errno::NXIO) && is_pipe() => None,
        // Another process has a lease on the file, and has now been asked to give it up.
        Err(error) if error.kind() == ErrorKind::WouldBlock => None,
        opened => Some(opened),
    });
    Ok(opened??)
}

/// If the file is a named pipe, waits for a writer. Only a read can tell that there is one, so this
/// may give the first byte.
pub fn await_writer(mut file: &File, waiter: &mut Waiter) -> Result<Option<u8>, Fault> {
    if !file.metadata()?.file_type().is_fifo() {
        return Ok(None);
    }
    let mut first = [0];
    let met = waiter.retry(|| {
        if can_read(file, Duration::ZERO) {
            return Some(Ok(None));
        }
        match file.read(&mut first) {
            Ok(0) => None,
            Ok(_) => Some(Ok(Some(first[0]))),
            Err(error) if error.kind() == ErrorKind::WouldBlock => Some(Ok(None)),
            Err(error) => Some(Err(error)),
        }
    });
    Ok(met??)
}

/// Makes the pipe to a command's input non-blocking.
pub fn unblock_input(command: &Child) -> io::Result<()> {
    Ok(command.stdin.iter().try_for_each(|pipe| rustix::io::ioctl_fionbio(pipe, true))?)
}

/// Waits for a command to end.
pub fn await_exit(command: &mut Child, waiter: &mut Waiter) -> Result<ExitStatus, Fault> {
    #[cfg(target_os = "linux")]
    if command.try_wait()?.is_none()
        && let Ok(process) = rustix::process::pidfd_open(
            Pid::from_child(command),
            rustix::process::PidfdFlags::empty(),
        )
    {
        waiter.until(|| can_read(&process, GLANCE).then_some(()))?;
    }
    Ok(waiter.retry(|| command.try_wait().transpose())??)
}

/// Asks a command, which has not been waited for, to end.
pub fn terminate(command: &mut Child) {
    let _ = kill_process(Pid::from_child(command), Signal::TERM);
}
