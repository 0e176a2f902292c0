//! The environment, and running commands.
//!
//! The process's own environment cannot be changed safely while it has threads, so `setenv/2` keeps
//! its changes in the runtime, where `getenv/2` and every command that is started see them.

use std::collections::BTreeMap;
use std::process::Command;

use binwam_machine::{Call, Error, Flow, Outcome};
use binwam_term::Cell;
use parking_lot::Mutex;

use super::files::{file_error, path_of};
use super::table::{self, Role};

/// Variables that were set, or with `None` unset.
#[derive(Default)]
struct Changes(Mutex<BTreeMap<String, Option<String>>>);

pub fn variable(call: &Call, name: &str) -> Option<String> {
    let changed = call.runtime.state::<Changes>().0.lock().get(name).cloned();
    changed.unwrap_or_else(|| Some(std::env::var_os(name)?.to_string_lossy().into_owned()))
}

/// A command line, as the system's shell runs it.
pub fn shell_command(call: &Call, line: &str) -> Command {
    let (shell, option) = if cfg!(windows) { ("cmd", "/C") } else { ("/bin/sh", "-c") };
    let mut command = Command::new(shell);
    command.args([option, line]);
    for (name, value) in call.runtime.state::<Changes>().0.lock().iter() {
        match value {
            Some(value) => command.env(name, value),
            None => command.env_remove(name),
        };
    }
    command
}

fn change(call: &mut Call, value: Option<String>) -> Outcome {
    let name = path_of(call, call.arg(0))?;
    if name.is_empty() || name.contains('=') {
        return Err(Error::Domain("variable_name", call.arg(0)));
    }
    call.runtime.state::<Changes>().0.lock().insert(name, value);
    Ok(Flow::SUCCEED)
}

binwam_machine::builtins! {
    /// getenv(+Name, -Value): the environment variable Name has this Value.
    "getenv"/2 => fn getenv(call) {
        match variable(call, &path_of(call, call.arg(0))?) {
            Some(value) => call.unify_atom(1, &value),
            None => Ok(Flow::FAIL),
        }
    }

    /// setenv(+Name, +Value): sets an environment variable, also for commands started later.
    "setenv"/2 => fn setenv(call) {
        change(call, Some(path_of(call, call.arg(1))?))
    }

    /// unsetenv(+Name): removes an environment variable.
    "unsetenv"/1 => fn unsetenv(call) {
        change(call, None)
    }

    /// shell(+Command, -Status): runs Command in the system's shell, and waits for its exit Status.
    /// Without Status, it must be 0.
    "shell"/1 | "shell"/2 => fn shell(call) {
        let mut command = shell_command(call, &path_of(call, call.arg(0))?);
        let output = table::in_role(call, Role::UserOutput);
        let work = move || {
            output.flush_for_another();
            command.status()
        };
        call.blocking(work, |call, status| {
            let status = status
                .map_err(|error| file_error(call, &error, "execute", "command", call.arg(0)))?;
            let Some(code) = status.code() else {
                let how = call.atom(&status.to_string());
                return Err(Error::Formal(call.term("shell", &[call.arg(0), how])));
            };
            if call.arity() == 1 {
                Ok((code == 0).into())
            } else {
                call.unify_arg(1, Cell::small(code.into()))
            }
        })
    }
}
