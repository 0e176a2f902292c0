//! What stands for `unix.rs` on other systems: plain calls, which nothing interrupts.

use std::fs::{File, OpenOptions};
use std::io::{self, Read, Write};
use std::path::Path;
use std::process::{Child, ExitStatus};
use std::time::Duration;

use super::{Fault, Waiter};

pub struct Route;

pub fn can_read<T>(_: T, _: Duration) -> bool {
    true
}

pub fn read_standard_input(bytes: &mut [u8]) -> io::Result<usize> {
    io::stdin().read(bytes)
}

pub fn write(mut to: impl Write, bytes: &mut &[u8], _: &mut Waiter) -> Result<(), Fault> {
    Ok(to.write_all(std::mem::take(bytes)).and_then(|()| to.flush())?)
}

pub fn write_standard(
    to: impl Write,
    _: (&mut Option<Route>, bool),
    bytes: &mut &[u8],
    waiter: &mut Waiter,
) -> Result<(), Fault> {
    write(to, bytes, waiter)
}

pub fn open(options: &mut OpenOptions, path: &Path, _: &mut Waiter) -> Result<File, Fault> {
    Ok(options.open(path)?)
}

pub fn await_writer(_: &File, _: &mut Waiter) -> Result<Option<u8>, Fault> {
    Ok(None)
}

pub fn unblock_input(_: &Child) -> io::Result<()> {
    Ok(())
}

pub fn await_exit(command: &mut Child, waiter: &mut Waiter) -> Result<ExitStatus, Fault> {
    Ok(waiter.retry(|| command.try_wait().transpose())??)
}

pub fn terminate(command: &mut Child) {
    let _ = command.kill();
}
