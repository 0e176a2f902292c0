//! The environment, and running commands.
//!
//! The process's own environment cannot be changed safely while it has threads, so `setenv/2` keeps
//! its changes in the runtime, where `getenv/2` and every command that is started see them.

use std::collections::BTreeMap;
use std::process::{Child, Command, ExitStatus};
use std::sync::Arc;

use binwam_machine::{Call, Error, Flow, Outcome};
use binwam_term::{Cell, Object, atoms};
use parking_lot::Mutex;

use super::files::{file_error, path_of};
use super::interruptible::{Signals, interruptibly};
use super::stream::{Fault, Waiter, as_io, system};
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

/// A command that `shell/2` has started. Nothing while a thread waits for it, or once it is let go.
struct Running(Mutex<Option<Child>>);

impl Running {
    fn await_exit(self: &mut Arc<Running>, waiter: &mut Waiter) -> Result<ExitStatus, Fault> {
        let mut child = self.0.lock().take().ok_or(Fault::Closed)?;
        let status = system::await_exit(&mut child, waiter);
        *self.0.lock() = Some(child);
        status
    }
}

impl Object for Running {
    fn type_name(&self) -> &'static str {
        "command"
    }
}

/// `setup_call_cleanup('$start_command'(Line, Running), '$await_command'(...), '$end_command'(Running))`
fn run_command(call: &mut Call, status: Cell) -> Outcome {
    let (line, running) = (call.arg(0), call.new_var());
    let parts = [
        call.term("$start_command", &[line, running]),
        call.term("$await_command", &[running, line, status]),
        call.term("$end_command", &[running]),
    ];
    let goal = call.term("setup_call_cleanup", &parts);
    call.solve_in(atoms::SYSTEM, goal)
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
        path_of(call, call.arg(0))?;
        let state = (table::in_role(call, Role::UserOutput), call.arity() == 2);
        interruptibly(
            call,
            Signals::UnlessHeld,
            state,
            |(output, _), waiter| output.flush_for_another(waiter),
            |call, (_, has_status), _| {
                run_command(call, if has_status { call.arg(1) } else { Cell::small(0) })
            },
        )
    }

    /// '$start_command'(+Line, -Running): starts a command in the system's shell.
    "$start_command"/2 => fn start_command(call) {
        let mut command = shell_command(call, &path_of(call, call.arg(0))?);
        call.blocking(move || command.spawn(), |call, child| {
            let child =
                child.map_err(|error| file_error(call, &error, "execute", "command", call.arg(0)))?;
            let running = Running(Mutex::new(Some(child)));
            call.unify_arg(1, call.symbols.new_handle(Arc::new(running)))
        })
    }

    /// '$await_command'(+Running, +Line, ?Status): waits for a command's exit Status.
    "$await_command"/3 => fn await_command(call) {
        let running = call.symbols.shared_object::<Running>(call.arg(0));
        let running = running.ok_or_else(|| call.expected("command", call.arg(0)))?;
        interruptibly(call, Signals::UnlessHeld, running, Running::await_exit, |call, _, status| {
            let status = as_io(status)
                .map_err(|error| file_error(call, &error, "execute", "command", call.arg(1)))?;
            let Some(code) = status.code() else {
                let how = call.atom(&status.to_string());
                return Err(Error::Formal(call.term("shell", &[call.arg(1), how])));
            };
            call.unify_arg(2, Cell::small(code.into()))
        })
    }

    /// '$end_command'(+Running): asks a command to end if it has not, and does not wait for that.
    "$end_command"/1 => fn end_command(call) {
        let child = call.object::<Running>(0, "command")?.0.lock().take();
        if let Some(mut child) = child
            && matches!(child.try_wait(), Ok(None))
        {
            system::terminate(&mut child);
            let _ = std::thread::Builder::new().spawn(move || child.wait());
        }
        Ok(Flow::SUCCEED)
    }
}
