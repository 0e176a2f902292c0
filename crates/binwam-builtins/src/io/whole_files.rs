//! Reading or replacing a whole file in one call. It may be a pipe or a device.

use std::fs::{self, File, OpenOptions};
use std::io::{self, ErrorKind, Read, Write};
use std::path::{Path, PathBuf};

use binwam_machine::{Call, Outcome};

use super::interruptible::{Signals, interruptibly};
use super::stream::{Fault, GLANCE, Waiter, as_io, system};

/// The most that is taken from a device between two looks for signals.
const PORTION: usize = 1 << 20;

struct Reading {
    path: PathBuf,
    file: Option<File>,
    bytes: Vec<u8>,
    limit: usize,
    wanted: fn(&[u8]) -> Option<usize>,
    then: fn(&mut Call, io::Result<Vec<u8>>) -> Outcome,
}

impl Reading {
    fn go_on(&mut self, waiter: &mut Waiter) -> Result<(), Fault> {
        let file = match &mut self.file {
            Some(file) => &*file,
            none => {
                let file = system::open(OpenOptions::new().read(true), &self.path, waiter)?;
                self.bytes.extend(system::await_writer(&file, waiter)?);
                &*none.insert(file)
            }
        };
        let metadata = file.metadata()?;
        loop {
            let wanted = (self.wanted)(&self.bytes);
            let mut missing = wanted.unwrap_or(self.limit).saturating_sub(self.bytes.len());
            if wanted.unwrap_or(self.bytes.len()) >= self.limit {
                return Err(Fault::Io(ErrorKind::OutOfMemory.into()));
            } else if missing == 0 {
                return Ok(());
            } else if metadata.is_file() {
                let room = missing.min(metadata.len() as usize);
                self.bytes.try_reserve_exact(room).map_err(io::Error::from)?;
            } else {
                waiter.until(|| system::can_read(file, GLANCE).then_some(()))?;
                missing = missing.min(PORTION);
            }
            match file.take(missing as u64).read_to_end(&mut self.bytes) {
                Ok(count) if count < missing => return Ok(()),
                Err(error) if error.kind() != ErrorKind::WouldBlock => return Err(error.into()),
                _ => {}
            }
        }
    }
}

/// Reads until the file ends, or there are as many bytes as `wanted` makes of those so far.
/// Wanting or finding `limit` bytes is [`ErrorKind::OutOfMemory`].
pub fn read_file(
    call: &mut Call,
    path: String,
    limit: usize,
    wanted: fn(&[u8]) -> Option<usize>,
    then: fn(&mut Call, io::Result<Vec<u8>>) -> Outcome,
) -> Outcome {
    let reading = Reading { path: path.into(), file: None, bytes: Vec::new(), limit, wanted, then };
    interruptibly(call, Signals::UnlessHeld, reading, Reading::go_on, |call, reading, result| {
        (reading.then)(call, as_io(result).map(|()| reading.bytes))
    })
}

struct Writing {
    path: PathBuf,
    /// What is not a regular file is written in place.
    device: Option<File>,
    bytes: Vec<u8>,
    then: fn(&mut Call, io::Result<()>) -> Outcome,
}

impl Writing {
    fn go_on(&mut self, waiter: &mut Waiter) -> Result<(), Fault> {
        let device = match &mut self.device {
            Some(device) => device,
            none if self.path.metadata().is_ok_and(|old| !old.is_file()) => {
                none.insert(system::open(OpenOptions::new().write(true), &self.path, waiter)?)
            }
            _ => return Ok(replace(&self.path, &self.bytes)?),
        };
        let mut rest = &self.bytes[..];
        let written = system::write(device, &mut rest, waiter);
        self.bytes.drain(..self.bytes.len() - rest.len());
        written
    }
}

/// Until the whole of the new file is on the disk, the old one stays.
fn replace(path: &Path, bytes: &[u8]) -> io::Result<()> {
    let path = fs::canonicalize(path).unwrap_or_else(|_| path.into());
    let mut draft = path.clone().into_os_string();
    draft.push(format!(".{:08x}.tmp", fastrand::u32(..)));
    let mut file = File::create_new(&draft)?;
    let written = fs::metadata(&path)
        .map_or(Ok(()), |old| file.set_permissions(old.permissions()))
        .and_then(|()| file.write_all(bytes))
        .and_then(|()| file.sync_all())
        .and_then(|()| fs::rename(&draft, &path));
    written.inspect_err(|_| _ = fs::remove_file(&draft))?;
    // Not every system can flush a directory. There, a power cut may bring the old file back.
    let folder = path.parent().filter(|folder| folder.is_dir()).unwrap_or(Path::new("."));
    let _ = File::open(folder).and_then(|folder| folder.sync_all());
    Ok(())
}

pub fn replace_file(
    call: &mut Call,
    path: String,
    bytes: Vec<u8>,
    then: fn(&mut Call, io::Result<()>) -> Outcome,
) -> Outcome {
    let writing = Writing { path: path.into(), device: None, bytes, then };
    interruptibly(call, Signals::UnlessHeld, writing, Writing::go_on, |call, writing, result| {
        (writing.then)(call, as_io(result))
    })
}
