//! Files and directories. A call to the file system may take long, so it is made parked.

use std::fs::{self, OpenOptions};
use std::io::{self, ErrorKind};
use std::path::Path;
use std::time::{SystemTime, UNIX_EPOCH};

use binwam_machine::{Call, Error, Flow, Outcome};
use binwam_term::{Cell, atoms};

use super::paths::{absolute, expand_variables};
use super::stream::describe;
use super::table::Table;
use crate::base::flags;
use crate::base::options::named;
use crate::base::text::text_of;

/// A file's name, given as any text.
pub fn path_of(call: &Call, term: Cell) -> Result<String, Error> {
    let text = match text_of(call, term) {
        Err(Error::Type(..)) => return Err(Error::Type("text", term)),
        other => other?.to_string(),
    };
    if text.contains('\0') { Err(Error::Domain("file_name", term)) } else { Ok(text) }
}

/// A name with `~` and `$NAME` replaced, if the flag `file_name_variables` asks for that.
pub fn expanded_name(call: &mut Call, name: String) -> Result<String, Error> {
    let expands = name.contains(['$', '~']) && flags::is_true(call, "file_name_variables");
    if expands { expand_variables(call, &name) } else { Ok(name) }
}

/// As [`path_of`], for a name that is to be looked up in the file system.
pub fn file_of(call: &mut Call, term: Cell) -> Result<String, Error> {
    expanded_name(call, path_of(call, term)?)
}

/// The error for failing to do `action` to `culprit`, which is of this `kind`.
pub fn file_error(
    call: &mut Call,
    error: &io::Error,
    action: &'static str,
    kind: &'static str,
    culprit: Cell,
) -> Error {
    let formal = match error.kind() {
        ErrorKind::NotFound | ErrorKind::NotADirectory => Error::Existence(kind, culprit),
        ErrorKind::StorageFull | ErrorKind::QuotaExceeded => Error::Resource("disk_space"),
        _ => Error::Permission(action, kind, culprit),
    };
    call.explained(formal, &describe(error))
}

/// Does `work` on the file that the first argument names, and gives its result to `then`.
pub fn on_file<T: Send + 'static>(
    call: &mut Call,
    (action, kind): (&'static str, &'static str),
    work: impl FnOnce(&Path) -> io::Result<T> + Send + 'static,
    then: fn(&mut Call, T) -> Outcome,
) -> Outcome {
    let path = file_of(call, call.arg(0))?;
    let work = move || (work(path.as_ref()), action, kind, then);
    call.blocking(work, |call, (result, action, kind, then)| match result {
        Ok(result) => then(call, result),
        Err(error) => Err(file_error(call, &error, action, kind, call.arg(0))),
    })
}

fn test_file(call: &mut Call, test: impl FnOnce(&Path) -> bool + Send + 'static) -> Outcome {
    let path = file_of(call, call.arg(0))?;
    call.blocking(move || test(path.as_ref()), |_, passed| Ok(passed.into()))
}

pub fn done(_: &mut Call, (): ()) -> Outcome {
    Ok(Flow::SUCCEED)
}

fn unify_names(call: &mut Call, names: Vec<String>) -> Outcome {
    let names: Vec<Cell> = names.iter().map(|name| call.atom(name)).collect();
    call.unify_list(1, &names)
}

#[derive(Clone, Copy)]
enum Access {
    None,
    Exist,
    Read,
    Write,
    Execute,
}

const ACCESSES: &[(&str, Access)] = &[
    ("none", Access::None),
    ("exist", Access::Exist),
    ("read", Access::Read),
    ("write", Access::Write),
    ("append", Access::Write),
    ("update", Access::Write),
    ("execute", Access::Execute),
    ("search", Access::Execute),
];

impl Access {
    /// A file that does not exist can be written if its directory can.
    fn is_granted(self, path: &Path) -> bool {
        match self {
            Access::None => true,
            Access::Exist => path.exists(),
            Access::Write if !path.exists() => {
                let parent = path.parent().filter(|parent| !parent.as_os_str().is_empty());
                let directory = parent.unwrap_or(".".as_ref());
                directory.is_dir() && self.is_permitted(directory)
            }
            _ => self.is_permitted(path),
        }
    }

    #[cfg(unix)]
    fn is_permitted(self, path: &Path) -> bool {
        let wanted = match self {
            Access::Write => rustix::fs::Access::WRITE_OK,
            Access::Execute => rustix::fs::Access::EXEC_OK,
            _ => rustix::fs::Access::READ_OK,
        };
        rustix::fs::access(path, wanted).is_ok()
    }

    #[cfg(not(unix))]
    fn is_permitted(self, path: &Path) -> bool {
        let suits =
            |file: fs::Metadata| !matches!(self, Access::Write) || !file.permissions().readonly();
        path.metadata().is_ok_and(suits)
    }
}

/// Blocks. When a file was last changed, as a time stamp.
pub fn modified(path: &Path) -> io::Result<f64> {
    path.metadata()?.modified().map(stamp)
}

pub fn stamp(time: SystemTime) -> f64 {
    match time.duration_since(UNIX_EPOCH) {
        Ok(since) => since.as_secs_f64(),
        Err(before) => -before.duration().as_secs_f64(),
    }
}

/// A name in the directory for temporary files that is hard to guess. The file is deleted at halt.
fn temporary_name(call: &mut Call, base: &str, extension: &str) -> String {
    let directory = flags::text(call, "tmp_dir").unwrap_or(".").trim_end_matches('/');
    let dot = if extension.is_empty() { "" } else { "." };
    let unique = format!("{}_{:016x}", std::process::id(), fastrand::u64(..));
    let name = format!("{directory}/binwam_{base}_{unique}{dot}{extension}");
    Table::of(call.runtime).temporary_files.lock().push(name.clone());
    name
}

binwam_machine::builtins! {
    /// exists_file(+File): File is a regular file.
    "exists_file"/1 => fn exists_file(call) {
        test_file(call, Path::is_file)
    }

    /// exists_directory(+Directory): Directory is a directory.
    "exists_directory"/1 => fn exists_directory(call) {
        test_file(call, Path::is_dir)
    }

    /// access_file(+File, +Mode): this process may `read`, `write`, `append` to or `execute` File.
    /// Mode may also be `exist` or `none`.
    "access_file"/2 => fn access_file(call) {
        let access =
            named(ACCESSES, call.atom_text(1)?).ok_or(Error::Domain("io_mode", call.arg(1)))?;
        test_file(call, move |path| access.is_granted(path))
    }

    /// same_file(+First, +Second): the two names lead to one file.
    "same_file"/2 => fn same_file(call) {
        let other = file_of(call, call.arg(1))?;
        test_file(call, move |path| {
            path == &other
                || path
                    .canonicalize()
                    .is_ok_and(|real| fs::canonicalize(&other).is_ok_and(|other| real == other))
        })
    }

    /// size_file(+File, -Bytes): File holds this many bytes.
    "size_file"/2 => fn size_file(call) {
        on_file(call, ("size", "file"), Path::metadata, |call, file| {
            call.unify_count(1, file.len() as usize)
        })
    }

    /// time_file(+File, -Time): File was last changed at this time stamp.
    "time_file"/2 => fn time_file(call) {
        on_file(call, ("time", "file"), modified, |call, time| {
            call.unify_arg(1, call.symbols.float(time))
        })
    }

    /// delete_file(+File): removes File.
    "delete_file"/1 => fn delete_file(call) {
        on_file(call, ("delete", "file"), |path| fs::remove_file(path), done)
    }

    /// rename_file(+Old, +New): gives the file Old the name New.
    "rename_file"/2 => fn rename_file(call) {
        let new = file_of(call, call.arg(1))?;
        on_file(call, ("rename", "file"), |path| fs::rename(path, new), done)
    }

    /// make_directory(+Directory): creates Directory.
    "make_directory"/1 => fn make_directory(call) {
        on_file(call, ("create", "directory"), |path| fs::create_dir(path), done)
    }

    /// delete_directory(+Directory): removes Directory, which must be empty.
    "delete_directory"/1 => fn delete_directory(call) {
        on_file(call, ("delete", "directory"), |path| fs::remove_dir(path), done)
    }

    /// directory_files(+Directory, -Entries): Entries are the names in Directory, in order, with `.` and `..`.
    "directory_files"/2 => fn directory_files(call) {
        let list = |path: &Path| {
            let mut names = vec![".".to_string(), "..".to_string()];
            for entry in path.read_dir()? {
                names.push(entry?.file_name().to_string_lossy().into_owned());
            }
            names.sort();
            Ok(names)
        };
        on_file(call, ("read", "file"), list, unify_names)
    }

    /// read_link(+File, -Link, -Target): File is a symbolic link that says Link, and in the end leads to Target.
    "read_link"/3 => fn read_link(call) {
        let follow = |path: &Path| {
            Ok(path
                .read_link()
                .ok()
                .map(|link| [link.clone(), path.canonicalize().unwrap_or(link)]))
        };
        on_file(call, ("read", "file"), follow, |call, names| {
            let Some(names) = names else { return Ok(Flow::FAIL) };
            let [link, target] = names.map(|name| call.atom(&name.to_string_lossy()));
            Ok((call.unified(call.arg(1), link) && call.unified(call.arg(2), target)).into())
        })
    }

    /// working_directory(-Old, +New): Old is the working directory, with a final `/`, and New becomes it.
    "working_directory"/2 => fn working_directory(call) {
        let old = call.atom(&format!("{}/", absolute(".").trim_end_matches('/')));
        if !call.unified(call.arg(0), old) {
            return Ok(Flow::FAIL);
        }
        let new = call.arg(1);
        if new == old || new == atoms::EMPTY {
            return Ok(Flow::SUCCEED);
        }
        let path = file_of(call, new)?;
        call.blocking(move || std::env::set_current_dir(path), |call, result| {
            result.map_err(|error| file_error(call, &error, "chdir", "directory", call.arg(1)))?;
            Ok(Flow::SUCCEED)
        })
    }

    /// expand_file_name(+Pattern, -Files): Files match Pattern, in which `*`, `?`, `[...]`, `{a,b}`,
    /// `~` and `$Variable` have their meanings in the shell. A name without wildcards need not exist.
    "expand_file_name"/2 => fn expand_file_name(call) {
        let pattern = expand_variables(call, &path_of(call, call.arg(0))?)?;
        let alternatives = super::paths::alternatives(&pattern)?;
        call.blocking(move || super::paths::matching_files(&pattern, &alternatives), unify_names)
    }

    /// tmp_file(+Base, -File): File is a fresh name for a temporary file, which is deleted at halt.
    "tmp_file"/2 => fn tmp_file(call) {
        let name = temporary_name(call, &path_of(call, call.arg(0))?, "");
        call.unify_atom(1, &name)
    }

    /// '$new_tmp_file'(+Extension, -File): creates a temporary file that only this user can read.
    "$new_tmp_file"/2 => fn new_tmp_file(call) {
        let name = temporary_name(call, "tmp", &path_of(call, call.arg(0))?);
        let mut options = OpenOptions::new();
        #[cfg(unix)]
        std::os::unix::fs::OpenOptionsExt::mode(&mut options, 0o600);
        let create = move || (options.write(true).create_new(true).open(&name).map(drop), name);
        call.blocking(create, |call, (result, name)| {
            let file = call.atom(&name);
            result.map_err(|error| file_error(call, &error, "create", "file", file))?;
            call.unify_arg(1, file)
        })
    }
}
