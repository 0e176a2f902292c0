//! Reading and writing characters, codes and bytes one at a time. The stream is the first argument,
//! or the current one if there is only one.

use binwam_machine::{Call, Error, Flow, Outcome};
use binwam_term::number::Number;
use binwam_term::{Cell, atoms};

use super::port::{Port, Unit, succeed};
use super::stream::{Fault, Input};
use crate::base::text::{any_character, as_char, as_code, char_of, code_cell, code_of};

const END_CODE: Cell = Cell::small(-1);

fn last_argument(call: &Call) -> Cell {
    call.arg(call.arity() - 1)
}

fn as_byte(term: Cell) -> Option<u8> {
    term.as_small()?.try_into().ok()
}

/// The stream to read from. In ISO mode, an item that is given must pass `check`.
#[inline]
fn source(
    call: &mut Call,
    unit: Unit,
    check: fn(&Call, Cell) -> Option<Error>,
) -> Result<Port, Error> {
    let (item, named) = (last_argument(call), call.arity() == 2);
    if call.is_iso() && !call.is_var(item) && !(named && call.is_var(call.arg(0))) {
        check(call, item).map_or(Ok(()), Err)?;
    }
    Port::input(call, named, unit)
}

type Take<T> = fn(&mut Input) -> Result<Option<T>, Fault>;

#[inline]
fn read_char(call: &mut Call, take: Take<char>) -> Outcome {
    let port = source(call, Unit::Text, |call, item| {
        let fits = item == atoms::END_OF_FILE || as_char(call, item).is_some();
        (!fits).then_some(Error::Type("in_character", item))
    });
    port?.read(call, take, |call, _, found| {
        let atom = found.map_or(atoms::END_OF_FILE, |found| call.symbols.char_atom(found));
        call.unify(last_argument(call), atom)
    })
}

#[inline]
fn read_code(call: &mut Call, take: Take<char>) -> Outcome {
    let port = source(call, Unit::Text, |_, item| match as_code(item) {
        None if !item.is_integer() => Some(Error::Type("integer", item)),
        None if item != END_CODE => Some(Error::Representation("in_character_code")),
        _ => None,
    });
    port?.read(call, take, |call, _, found| {
        call.unify(last_argument(call), found.map_or(END_CODE, code_cell))
    })
}

#[inline]
fn read_byte(call: &mut Call, take: Take<u8>) -> Outcome {
    let port = source(call, Unit::Bytes, |_, item| {
        (item != END_CODE && as_byte(item).is_none()).then_some(Error::Type("in_byte", item))
    });
    port?.read(call, take, |call, _, found| {
        call.unify(last_argument(call), found.map_or(END_CODE, |byte| Cell::count(byte.into())))
    })
}

/// The character in the last argument. Outside ISO mode a code and any text of length one will do.
fn character(call: &Call, strictly: fn(&Call, Cell) -> Result<char, Error>) -> Result<char, Error> {
    let item = last_argument(call);
    if call.is_iso() {
        return strictly(call, item);
    }
    any_character(call, item)
}

fn write_character(call: &mut Call, character: char) -> Outcome {
    Port::output(call, call.arity() == 2, Unit::Text)?
        .write(call, character.encode_utf8(&mut [0; 4]))
}

binwam_machine::builtins! {
    /// get_char(+Stream, ?Char): reads a character, or `end_of_file`.
    "get_char"/1 | "get_char"/2 => fn get_char(call) {
        read_char(call, Input::get)
    }

    /// peek_char(+Stream, ?Char): Char is what get_char/2 would read next.
    "peek_char"/1 | "peek_char"/2 => fn peek_char(call) {
        read_char(call, Input::peek)
    }

    /// get_code(+Stream, ?Code): reads a character's code, or -1 at the end.
    "get_code"/1 | "get_code"/2 | "get0"/1 | "get0"/2 => fn get_code(call) {
        read_code(call, Input::get)
    }

    /// peek_code(+Stream, ?Code): Code is what get_code/2 would read next.
    "peek_code"/1 | "peek_code"/2 => fn peek_code(call) {
        read_code(call, Input::peek)
    }

    /// get(?Code): skips layout in the current input, and reads the next code.
    "get"/1 => fn get_visible(call) {
        read_code(call, |input| {
            while input.get_if(char::is_whitespace)?.is_some() {
                input.commit();
            }
            input.get()
        })
    }

    /// get_byte(+Stream, ?Byte): reads a byte, or -1 at the end.
    "get_byte"/1 | "get_byte"/2 => fn get_byte(call) {
        read_byte(call, Input::get_byte)
    }

    /// peek_byte(+Stream, ?Byte): Byte is what get_byte/2 would read next.
    "peek_byte"/1 | "peek_byte"/2 => fn peek_byte(call) {
        read_byte(call, Input::peek_byte)
    }

    /// skip(+Stream, +Char): reads up to and including Char, or to the end.
    "skip"/1 | "skip"/2 => fn skip(call) {
        let wanted = character(call, code_of)?;
        let work = move |input: &mut Input| {
            while input.get_if(|_| true)?.is_some_and(|found| found != wanted) {
                input.commit();
            }
            Ok(())
        };
        Port::input(call, call.arity() == 2, Unit::Text)?.read(call, work, succeed)
    }

    /// at_end_of_stream(+Stream): nothing is left to read from Stream. Waits until that is known.
    "at_end_of_stream"/0 | "at_end_of_stream"/1 => fn at_end_of_stream(call) {
        let port = Port::input(call, call.arity() == 1, Unit::Any)?;
        port.look(call, Input::is_at_end, |_, _, at_end| Ok(at_end.into()))
    }

    /// put_char(+Stream, +Char): writes a character.
    "put_char"/1 | "put_char"/2 => fn put_char(call) {
        write_character(call, character(call, char_of)?)
    }

    /// put_code(+Stream, +Code): writes the character with this code.
    "put_code"/1 | "put_code"/2 | "put"/1 | "put"/2 => fn put_code(call) {
        write_character(call, character(call, code_of)?)
    }

    /// put_byte(+Stream, +Byte): writes a byte.
    "put_byte"/1 | "put_byte"/2 => fn put_byte(call) {
        let item = last_argument(call);
        let byte = as_byte(item).ok_or_else(|| call.expected("byte", item))?;
        Port::output(call, call.arity() == 2, Unit::Bytes)?.put(call, move |output| {
            output.put_byte(byte);
            Ok(())
        })
    }

    /// tab(+Stream, +Count): writes as many spaces as the expression Count says.
    "tab"/1 | "tab"/2 => fn tab(call) {
        let port = Port::output(call, call.arity() == 2, Unit::Text)?;
        let count = match call.evaluate(last_argument(call))? {
            Number::Int(..=0) => return Ok(Flow::SUCCEED),
            count => call.count_of(call.symbols.number_cell(count))?,
        };
        call.allow_bytes(count)?;
        port.write(call, &" ".repeat(count))
    }
}
