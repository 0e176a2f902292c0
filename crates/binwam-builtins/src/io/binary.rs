//! Terms and engines in the binary encoding, on streams and in files.

use std::io::ErrorKind;

use binwam_machine::{Call, Error, Flow, Outcome, builtins};
use binwam_term::{Cell, Kind, atoms};

use super::files::{file_error, file_of};
use super::port::{Port, Unit, stream_of};
use super::stream::{Fault, Input};
use super::whole_files::{read_file, replace_file};
use crate::binary::{Engines, Progress, decode, encode, progress};

fn write_to(call: &mut Call, port: Port, bytes: Vec<u8>) -> Outcome {
    port.check(call, false, Unit::Bytes)?;
    port.put(call, move |output| {
        bytes.into_iter().for_each(|byte| output.put_byte(byte));
        Ok(())
    })
}

/// Reads one message from the stream in the first argument, or as much of one as there is.
fn read_message(call: &mut Call, then: fn(&mut Call, &Port, Vec<u8>) -> Outcome) -> Outcome {
    let (mut bytes, limit) = (Vec::new(), most_bytes(call));
    let work = move |input: &mut Input| {
        loop {
            let total = match progress(&bytes) {
                Progress::NeedsMore => bytes.len() + 1,
                Progress::Total(total) if total > limit => return Err(Fault::TooLong),
                Progress::Total(total) if total > bytes.len() => total,
                Progress::Total(_) | Progress::Hopeless => return Ok(std::mem::take(&mut bytes)),
            };
            while bytes.len() < total {
                let Some(byte) = input.get_byte()? else { return Ok(std::mem::take(&mut bytes)) };
                bytes.push(byte);
            }
        }
    };
    Port::input(call, true, Unit::Bytes)?.read(call, work, then)
}

/// The longest message that is read.
fn most_bytes(call: &Call) -> usize {
    call.settings().memory_limit.min(call.settings().stack_limit.saturating_mul(4))
}

/// Whether a term names a stream, and not a file.
fn is_stream(call: &mut Call, term: Cell) -> bool {
    term.is(Kind::Handle) || term.is_atom() && stream_of(call, term).is_ok()
}

fn restore(call: &mut Call, bytes: Vec<u8>) -> Outcome {
    match decode(call, &bytes, Engines::Allowed)? {
        engine if engine.is_engine() => call.unify_arg(1, engine),
        _ => Err(Error::Syntax("no_engine_in_binary_data")),
    }
}

builtins! {
    /// fast_write(+Stream, @Term): writes Term to a binary stream, with its sharing, cycles and attributes.
    "fast_write"/2 => fn fast_write(call) {
        let (port, bytes) = (Port::facing(call, 0, false)?, encode(call, call.arg(1), Engines::Refused)?);
        write_to(call, port, bytes)
    }

    /// fast_read(+Stream, ?Term): Term is the next one that fast_write/2 wrote, or `end_of_file`.
    "fast_read"/2 => fn fast_read(call) {
        read_message(call, |call, _, bytes| {
            let term = if bytes.is_empty() {
                atoms::END_OF_FILE
            } else {
                decode(call, &bytes, Engines::Refused)?
            };
            call.unify_arg(1, term)
        })
    }

    /// fast_term_serialized(?Term, ?Bytes): Bytes is a string with a character for each byte that fast_write/2 writes for Term.
    "fast_term_serialized"/2 => fn fast_term_serialized(call) {
        if call.is_var(call.arg(1)) {
            let bytes = encode(call, call.arg(0), Engines::Refused)?;
            let text: String = bytes.into_iter().map(char::from).collect();
            return call.unify_arg(1, call.symbols.string(&text));
        }
        let text = crate::base::text::text_of(call, call.arg(1))?;
        let bytes: Result<Vec<u8>, _> = text.chars().map(u8::try_from).collect();
        let term =
            decode(call, &bytes.map_err(|_| Error::Syntax("not_binary_data"))?, Engines::Refused)?;
        call.unify_arg(0, term)
    }

    /// save_engine(+Engine, +To): writes a suspended engine, with the engines that it holds, to a binary stream or, atomically, to a file. Engine stays as it is.
    "save_engine"/2 => fn save_engine(call) {
        let engine = crate::base::names::engine_named(call);
        if !engine.is_engine() {
            return Err(call.expected("engine", engine));
        }
        let bytes = encode(call, engine, Engines::Allowed)?;
        if is_stream(call, call.arg(1)) {
            let port = Port::facing(call, 1, false)?;
            return write_to(call, port, bytes);
        }
        let path = file_of(call, call.arg(1))?;
        replace_file(call, path, bytes, |call, result| match result {
            Ok(()) => Ok(Flow::SUCCEED),
            Err(error) => Err(file_error(call, &error, "write", "file", call.arg(1))),
        })
    }

    /// restore_engine(+From, -Engine): Engine is a new engine that goes on where the one in a binary stream or a file was saved. The same program must be loaded.
    "restore_engine"/2 => fn restore_engine(call) {
        if !call.is_var(call.arg(1)) {
            return Err(Error::Uninstantiation(call.arg(1)));
        }
        if is_stream(call, call.arg(0)) {
            return read_message(call, |call, _, bytes| restore(call, bytes));
        }
        let (path, limit) = (file_of(call, call.arg(0))?, most_bytes(call));
        read_file(call, path, limit, announced, |call, bytes| match bytes {
            Ok(bytes) => restore(call, bytes),
            Err(error) if error.kind() != ErrorKind::OutOfMemory => {
                Err(file_error(call, &error, "read", "file", call.arg(0)))
            }
            _ => Err(Error::Resource("memory")),
        })
    }
}

/// What a file that starts so should hold, and one byte to show that it goes on.
fn announced(bytes: &[u8]) -> Option<usize> {
    Some(match progress(bytes) {
        Progress::NeedsMore => bytes.len() + 1,
        Progress::Total(total) => total.saturating_add(1),
        Progress::Hopeless => 0,
    })
}
