//! Reading single keys, and prompts.

use binwam_machine::Flow;
use binwam_term::Cell;

use super::port::{Port, succeed};
use super::stream::{Fault, Input};
use super::table::Role;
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
