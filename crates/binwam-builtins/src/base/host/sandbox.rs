//! The sandbox: no files, processes, environment or network.
//!
//! Invariant: a sandboxed runtime holds no built-in but those of the machine, which does no I/O, and
//! those named in `harmless.txt`. Every other was replaced by a refusal as it was registered,
//! whichever crate it came from. So no Prolog code, in whatever module or thread, has anything to
//! find its way to, and there is nothing to switch back.
//!
//! The few harmless built-ins that load source files ask here first. They get only the files that
//! the host has named and SWI-Prolog's libraries, if it has named their folder, and learn nothing of any other, not even whether it exists.

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};
use std::sync::LazyLock;

use binwam_machine::{Builtin, Call, Error, Outcome, Runtime};
use hashbrown::{HashMap, HashSet};
use parking_lot::Mutex;

use super::Host;
use crate::base::paths;

static HARMLESS: LazyLock<HashSet<&str>> = LazyLock::new(|| {
    let lines = include_str!("harmless.txt").lines().filter(|line| !line.starts_with('#'));
    lines.flat_map(str::split_ascii_whitespace).collect()
});

type Refusal = fn(&mut Call) -> Outcome;

/// The built-ins that reach outside, by the error that they raise. A final `*` stands for any text.
const REFUSED: [(Refusal, &str); 5] = [
    (
        |call| Err(refusal(call, "files")),
        "open exists_file exists_directory access_file same_file size_file time_file delete_file
         link_file $change_file_mode $file_times $set_file_times
         rename_file make_directory delete_directory directory_files read_link working_directory
         $set_transcript expand_file_name tmp_file $new_tmp_file $absolute_file_name",
    ),
    (|call| Err(refusal(call, "processes")), "shell $start_command $await_command $end_command"),
    (|call| Err(refusal(call, "environment")), "getenv setenv unsetenv tty_size $raw_terminal"),
    (|call| Err(refusal(call, "network")), "$remote_*"),
    // An image holds frames and choice points, which the machine trusts.
    (|call| Err(refusal(call, "engine_images")), "save_engine restore_engine"),
];

#[derive(Default)]
pub(super) struct Sandbox {
    /// Each name that the host gave, with the file that it meant then.
    granted: Mutex<BTreeMap<String, Option<PathBuf>>>,
}

impl Sandbox {
    fn of(runtime: &Runtime) -> Option<&Sandbox> {
        Host::of(runtime).sandbox.as_ref()
    }

    fn has(&self, path: &Path) -> bool {
        self.granted.lock().values().flatten().any(|file| file.as_os_str() == path.as_os_str())
    }
}

pub fn is_sandboxed(runtime: &Runtime) -> bool {
    Sandbox::of(runtime).is_some()
}

/// In a sandbox, raises `permission_error(access, sandboxed, What)`. `what` is such as `network`.
pub fn check_sandbox(call: &mut Call, what: &str) -> Result<(), Error> {
    if is_sandboxed(call.runtime) { Err(refusal(call, what)) } else { Ok(()) }
}

fn refusal(call: &mut Call, what: &str) -> Error {
    Error::Permission("access", "sandboxed", call.atom(what))
}

fn refusal_for(name: &str) -> Option<Refusal> {
    let fits = |word: &str| word.strip_suffix('*').map_or(word == name, |it| name.starts_with(it));
    REFUSED.iter().find(|(_, names)| names.split_ascii_whitespace().any(fits)).map(|row| row.0)
}

/// Whether somebody has decided what a sandbox does with the built-in of this name.
pub fn is_classified(name: &str) -> bool {
    HARMLESS.contains(name) != refusal_for(name).is_some()
}

/// What a sandboxed runtime has in the place of a built-in.
pub(super) fn screen(builtin: &'static Builtin) -> &'static Builtin {
    /// Made once for the whole process.
    static STAND_INS: LazyLock<Mutex<HashMap<(&str, usize), &Builtin>>> =
        LazyLock::new(Mutex::default);
    if HARMLESS.contains(builtin.name) {
        return builtin;
    }
    STAND_INS.lock().entry((builtin.name, builtin.arity)).or_insert_with(|| {
        let run = refusal_for(builtin.name).unwrap_or(|call| Err(refusal(call, "system")));
        Box::leak(Box::new(Builtin { run, ..*builtin }))
    })
}

/// Lets a sandboxed runtime load the source file that a name means now. No built-in calls this.
pub fn grant(runtime: &Runtime, name: &str) {
    if let Some(sandbox) = Sandbox::of(runtime) {
        let file = paths::locate(Path::new("."), name);
        sandbox.granted.lock().insert(name.into(), file);
    }
}

fn is_swi_library(runtime: &Runtime, path: &Path) -> bool {
    Host::of(runtime).swi_library().is_some_and(|library| library.holds(path))
}

pub(crate) fn may_load(runtime: &Runtime, path: &str) -> bool {
    Sandbox::of(runtime).is_none_or(|sandbox| sandbox.has(path.as_ref()))
        || is_swi_library(runtime, path.as_ref())
}

pub(crate) fn check_source(call: &mut Call, path: &str) -> Result<(), Error> {
    if may_load(call.runtime, path) { Ok(()) } else { Err(refusal(call, "files")) }
}

/// As [`paths::locate`], without a look at the file system. Only a name that the host gave can be
/// found missing.
pub(crate) fn locate(call: &mut Call, folder: &Path, name: &str) -> Result<Option<PathBuf>, Error> {
    let Some(sandbox) = Sandbox::of(call.runtime) else { return Ok(None) };
    let mut libraries = paths::candidates(&folder.join(name))
        .filter(|file| is_swi_library(call.runtime, file))
        .peekable();
    if libraries.peek().is_some() {
        return Ok(libraries.find(|file| file.is_file()));
    }
    let as_given = sandbox.granted.lock().get(name).cloned();
    match (paths::candidates(&folder.join(name)).find(|file| sandbox.has(file)), as_given) {
        (_, Some(file)) if folder == Path::new(".") => Ok(file),
        (Some(file), _) => Ok(Some(file)),
        (None, Some(file)) => Ok(file),
        (None, None) => Err(refusal(call, "files")),
    }
}
