//! Reading single keys, prompts, the terminal's size and mode, and the transcript.

use binwam_machine::{Error, Flow};
use binwam_term::{Cell, atoms};

use super::port::{Port, Unit, succeed};
use super::stream::{Fault, Input, describe};
use super::table::{Role, Table};
use crate::base::text::{code_cell, text_of};

/// Runs `read` while the terminal on standard input neither echoes nor waits for a whole line.
#[cfg(unix)]
fn unechoed<T>(read: impl FnOnce() -> Result<T, Fault>) -> Result<T, Fault> {
    use rustix::termios::{LocalModes, OptionalActions, tcgetattr, tcsetattr};
    let terminal = std::io::stdin();
    let usual = tcgetattr(&terminal).map_err(std::io::Error::from)?;
    let mut raw = usual.clone();
    raw.local_modes -= LocalModes::ECHO | LocalModes::ICANON | LocalModes::ISIG;
    tcsetattr(&terminal, OptionalActions::Now, &raw).map_err(std::io::Error::from)?;
    let result = read();
    tcsetattr(&terminal, OptionalActions::Now, &usual).map_err(std::io::Error::from)?;
    result
}

#[cfg(not(unix))]
fn unechoed<T>(read: impl FnOnce() -> Result<T, Fault>) -> Result<T, Fault> {
    read()
}

/// Has the terminal on standard input pass keys on at once and without echo, or as it did before.
/// Tells whether it was so.
#[cfg(unix)]
pub fn set_raw(is_raw: bool) -> std::io::Result<bool> {
    use rustix::termios::{LocalModes, OptionalActions, Termios, tcgetattr, tcsetattr};
    static USUAL: parking_lot::Mutex<Option<Termios>> = parking_lot::Mutex::new(None);
    let (terminal, mut usual) = (std::io::stdin(), USUAL.lock());
    let was_raw = usual.is_some();
    if is_raw && !was_raw {
        let mut raw = usual.insert(tcgetattr(&terminal)?).clone();
        raw.local_modes -= LocalModes::ECHO | LocalModes::ICANON;
        tcsetattr(&terminal, OptionalActions::Now, &raw)?;
    } else if let Some(usual) = usual.take_if(|_| !is_raw) {
        tcsetattr(&terminal, OptionalActions::Now, &usual)?;
    }
    Ok(was_raw)
}

#[cfg(not(unix))]
pub fn set_raw(_: bool) -> std::io::Result<bool> {
    Ok(false)
}

/// The rows and columns of the terminal on standard input, or else on standard output.
#[cfg(unix)]
fn size() -> std::io::Result<[u16; 2]> {
    use rustix::termios::tcgetwinsize;
    let size = tcgetwinsize(std::io::stdin()).or_else(|_| tcgetwinsize(std::io::stdout()))?;
    Ok([size.ws_row, size.ws_col])
}

#[cfg(not(unix))]
fn size() -> std::io::Result<[u16; 2]> {
    Err(std::io::ErrorKind::Unsupported.into())
}

fn system_error(call: &binwam_machine::Call, error: &std::io::Error) -> Error {
    Error::Explained(call.atom("system_error"), call.atom(&describe(error)))
}

fn key(input: &mut Input) -> Result<Option<char>, Fault> {
    if !input.may_block {
        return Err(Fault::WouldBlock);
    }
    if input.device().descriptor() == Some(0) && input.device().is_terminal() {
        input.next_prompt = Some(String::new());
        return unechoed(|| input.get());
    }
    while input.get_if(|character| character == ' ' || character == '\t')?.is_some() {}
    let first = input.get()?;
    let mut last = first;
    while last.is_some_and(|character| character != '\n') {
        last = input.get_if(|_| true)?;
    }
    Ok(first)
}

binwam_machine::builtins! {
    /// get_single_char(-Code): reads one key from a terminal, without echo. From any other input, reads a
    /// line and gives its first character that is not blank. Gives -1 at the end.
    "get_single_char"/1 => fn get_single_char(call) {
        Port::in_role(call, Role::UserInput).read(call, key, |call, _, key| {
            call.unify_arg(0, key.map_or(Cell::small(-1), code_cell))
        })
    }

    /// tty_size(-Rows, -Columns): the size of the terminal. It is a system_error if there is none.
    "tty_size"/2 => fn tty_size(call) {
        let size = size().map_err(|error| system_error(call, &error))?;
        Ok((0..2).all(|at| call.unified(call.arg(at), Cell::count(size[at].into()))).into())
    }

    /// '$raw_terminal'(-Old, +New): whether the terminal on standard input passes keys on at once, without echo.
    "$raw_terminal"/2 => fn raw_terminal(call) {
        let was_raw = match call.bool_of(call.arg(1))? {
            true if !std::io::IsTerminal::is_terminal(&std::io::stdin()) => false,
            is_raw => set_raw(is_raw).map_err(|error| system_error(call, &error))?,
        };
        call.unify_arg(0, if was_raw { atoms::TRUE } else { atoms::FALSE })
    }

    /// '$set_transcript'(+Stream): from now on the standard streams are copied to Stream, or with [] to none.
    "$set_transcript"/1 => fn set_transcript(call) {
        let (table, mut stream) = (Table::of(call.runtime), None);
        if call.arg(0) != atoms::NIL {
            stream = Some(Port::output(call, true, Unit::Bytes)?.stream);
        }
        if table.standard.iter().any(|own| stream.iter().any(|it| std::sync::Arc::ptr_eq(own, it))) {
            return Err(Error::Permission("protocol", "stream", call.arg(0)));
        }
        table.transcript.set(stream);
        Ok(Flow::SUCCEED)
    }

    /// prompt(-Old, +New): New is shown when a line is read from a terminal on standard input.
    "prompt"/2 => fn prompt(call) {
        Port::standard_input(call).inspect(
            call,
            |channel| Ok(channel.input()?.prompt.clone()),
            |call, port, old| {
                if !call.unified(call.arg(0), call.atom(&old)) {
                    return Ok(Flow::FAIL);
                }
                let new = text_of(call, call.arg(1))?.to_string();
                port.clone().inspect(
                    call,
                    |channel| channel.input().map(|input| input.prompt = new),
                    succeed,
                )
            },
        )
    }

    /// prompt1(+Text): Text is shown in place of the prompt when standard input is next read.
    "prompt1"/1 => fn prompt1(call) {
        let text = Some(text_of(call, call.arg(0))?.to_string());
        Port::standard_input(call).inspect(
            call,
            |channel| channel.input().map(|input| input.next_prompt = text),
            succeed,
        )
    }
}
