//! Links, permissions and times of files, for `library(filesex)`.

use std::fs::{self, FileTimes, Metadata, OpenOptions};
use std::io;
use std::path::Path;
use std::time::{Duration, SystemTime, UNIX_EPOCH};

use binwam_machine::{Call, Error, Flow};
use binwam_term::{Cell, atoms};

use super::files::{done, file_error, file_of, on_file, stamp};
use super::stream::{Waiter, as_io, system};
use crate::base::options::named;

#[cfg(unix)]
mod platform {
    use std::os::unix::fs::{MetadataExt, PermissionsExt};

    use super::*;

    pub fn link_symbolically(old: &Path, new: &Path) -> io::Result<()> {
        std::os::unix::fs::symlink(old, new)
    }

    pub fn change_mode(path: &Path, cleared: u32, set: u32) -> io::Result<()> {
        let mode = path.metadata()?.mode() & 0o7777 & !cleared | set;
        fs::set_permissions(path, fs::Permissions::from_mode(mode))
    }

    pub fn changed(file: &Metadata) -> io::Result<f64> {
        Ok(file.ctime() as f64 + file.ctime_nsec() as f64 / 1e9)
    }
}

#[cfg(not(unix))]
mod platform {
    use super::*;

    pub fn link_symbolically(_: &Path, _: &Path) -> io::Result<()> {
        Err(io::ErrorKind::Unsupported.into())
    }

    /// Only the owner's permission to write has a meaning.
    pub fn change_mode(path: &Path, cleared: u32, set: u32) -> io::Result<()> {
        let mut permissions = path.metadata()?.permissions();
        let mode = if permissions.readonly() { 0 } else { 0o200 } & !cleared | set;
        permissions.set_readonly(mode & 0o200 == 0);
        fs::set_permissions(path, permissions)
    }

    pub fn changed(file: &Metadata) -> io::Result<f64> {
        file.modified().map(stamp)
    }
}

/// Nothing for `[]`.
fn time_of(call: &Call, time: Cell) -> Result<Option<SystemTime>, Error> {
    if time == atoms::NIL {
        return Ok(None);
    }
    let seconds = call.number_of(time)?.to_f64();
    let apply = if seconds < 0.0 { SystemTime::checked_sub } else { SystemTime::checked_add };
    let span = Duration::try_from_secs_f64(seconds.abs()).ok();
    span.and_then(|span| apply(&UNIX_EPOCH, span)).map(Some).ok_or(Error::Representation("time"))
}

fn mode_bits(call: &Call, position: usize) -> Result<u32, Error> {
    let bits = u32::try_from(call.integer(position)?).ok().filter(|&bits| bits <= 0o7777);
    bits.ok_or(Error::Domain("file_mode", call.arg(position)))
}

binwam_machine::builtins! {
    /// link_file(+Old, +New, +Type): makes New a `hard` or `symbolic` link to Old.
    "link_file"/3 => fn link_file(call) {
        let is_hard = named(&[("hard", true), ("symbolic", false)], call.atom_text(2)?);
        let is_hard = is_hard.ok_or(Error::Domain("link_type", call.arg(2)))?;
        let (old, new) = (file_of(call, call.arg(0))?, file_of(call, call.arg(1))?);
        let link = move || {
            let (old, new) = (Path::new(&old), Path::new(&new));
            let linked =
                if is_hard { fs::hard_link(old, new) } else { platform::link_symbolically(old, new) };
            linked.map_err(|error| (error, usize::from(!is_hard || old.exists())))
        };
        call.blocking(link, |call, linked| match linked {
            Ok(()) => Ok(Flow::SUCCEED),
            Err((error, culprit)) => Err(file_error(call, &error, "link", "file", call.arg(culprit))),
        })
    }

    /// '$change_file_mode'(+File, +Cleared, +Set): takes some bits of File's mode away, and then adds some.
    "$change_file_mode"/3 => fn change_file_mode(call) {
        let (cleared, set) = (mode_bits(call, 1)?, mode_bits(call, 2)?);
        on_file(call, ("chmod", "file"), move |path| platform::change_mode(path, cleared, set), done)
    }

    /// '$file_times'(+File, -Times): Times are the stamps at which File was read, written and changed.
    "$file_times"/2 => fn file_times(call) {
        let times = |path: &Path| {
            let file = path.metadata()?;
            Ok([stamp(file.accessed()?), stamp(file.modified()?), platform::changed(&file)?])
        };
        on_file(call, ("time", "file"), times, |call, times| {
            let stamps = times.map(|time| call.symbols.float(time));
            call.unify_list(1, &stamps)
        })
    }

    /// '$set_file_times'(+File, +Read, +Written): each is a stamp, or `[]` to leave that time as it is.
    "$set_file_times"/3 => fn set_file_times(call) {
        let times = FileTimes::new();
        let times = time_of(call, call.arg(1))?.map_or(times, |time| times.set_accessed(time));
        let times = time_of(call, call.arg(2))?.map_or(times, |time| times.set_modified(time));
        let set = move |path: &Path| {
            let mut options = OpenOptions::new();
            options.read(true).write(!cfg!(unix));
            as_io(system::open(&mut options, path, &mut Waiter::default()))?.set_times(times)
        };
        on_file(call, ("set_time", "file"), set, done)
    }
}
