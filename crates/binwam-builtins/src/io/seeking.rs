//! Where a stream is, and moving within it.

use std::io::{ErrorKind, SeekFrom};

use binwam_machine::{Call, Error, Outcome};
use binwam_term::{Cell, atoms};

use super::port::{Port, Unit, succeed};
use super::stream::{Channel, Fault, Place, Waiter};
use crate::base::options::named;

const POSITION: &str = "$stream_position";

pub fn position_term(call: &mut Call, place: Place) -> Cell {
    call.term(POSITION, &[place.characters, place.line, place.column, place.bytes].map(Cell::count))
}

fn place_of(call: &Call, term: Cell) -> Result<Place, Error> {
    if call.is_var(term) {
        return Err(Error::Instantiation);
    }
    let counts = call.matching(term, call.atom(POSITION));
    match counts.map(|counts: [Cell; 4]| counts.map(|count| call.count_of(count))) {
        Some([Ok(characters), Ok(line), Ok(column), Ok(bytes)]) => {
            Ok(Place { characters, line, column, bytes })
        }
        _ => Err(Error::Domain("stream_position", term)),
    }
}

fn seek_channel(channel: &mut Channel, to: SeekFrom, waiter: &mut Waiter) -> Result<usize, Fault> {
    match channel {
        Channel::Input(input) => input.seek(to),
        other => other.output()?.seek(to, waiter),
    }
}

/// Unifies the second argument with one of the first argument's counts.
fn unify_count(call: &mut Call, count: fn(&Place) -> usize) -> Outcome {
    let work = move |channel: &mut Channel| Ok(count(channel.place()?));
    Port::at(call, 0)?.inspect(call, work, |call, _, count| call.unify_count(1, count))
}

binwam_machine::builtins! {
    /// set_stream_position(+Stream, +Position): goes back to a position that stream_property/2 gave.
    "set_stream_position"/2 => fn set_stream_position(call) {
        let (port, place) = (Port::at(call, 0)?, place_of(call, call.arg(1))?);
        if !port.stream.label.lock().can_reposition {
            return Err(Error::Permission("reposition", "stream", call.arg(0)));
        }
        let work = move |channel: &mut Channel, waiter: &mut Waiter| {
            seek_channel(channel, SeekFrom::Start(place.bytes as u64), waiter)?;
            channel.place().map(|own| *own = place)
        };
        port.parked(call, work, succeed)
    }

    /// seek(+Stream, +Offset, +Method, -Location): moves Offset bytes from `bof`, `current` or `eof`.
    "seek"/4 => fn seek(call) {
        let (port, offset) = (Port::at(call, 0)?, call.integer(1)?);
        let methods = [
            ("bof", SeekFrom::Start(offset as u64)),
            ("current", SeekFrom::Current(offset)),
            ("eof", SeekFrom::End(offset)),
        ];
        let to =
            named(&methods, call.atom_text(2)?).ok_or(Error::Domain("seek_method", call.arg(2)))?;
        if matches!(to, SeekFrom::Start(_)) && offset < 0 || !call.arg(1).is_small() {
            return Err(Error::Domain("position", call.arg(1)));
        }
        let work = move |channel: &mut Channel, waiter: &mut Waiter| {
            let before = channel.place()?.bytes;
            let bytes = match seek_channel(channel, to, waiter) {
                Err(Fault::Io(error)) if error.kind() == ErrorKind::InvalidInput => {
                    return Ok(None);
                }
                other => other?,
            };
            if bytes != before {
                *channel.place()? = Place { characters: bytes, bytes, ..Place::START };
            }
            Ok(Some(bytes))
        };
        port.parked(call, work, |call, _, bytes| {
            let bytes = bytes.ok_or(Error::Domain("position", call.arg(1)))?;
            call.unify_count(3, bytes)
        })
    }

    /// set_end_of_stream(+Stream): cuts the file that Stream writes off at the current position.
    "set_end_of_stream"/1 => fn set_end_of_stream(call) {
        Port::output(call, true, Unit::Any)?.parked(
            call,
            |channel, waiter| channel.output()?.truncate(waiter),
            succeed,
        )
    }

    /// stream_position_data(?Field, +Position, ?Value): Value is the `char_count`, `line_count`,
    /// `line_position` or `byte_count` of Position.
    "stream_position_data"/3 => fn stream_position_data(call) {
        let place = place_of(call, call.arg(1))?;
        let fields = [
            ("char_count", place.characters),
            ("line_count", place.line),
            ("line_position", place.column),
            ("byte_count", place.bytes),
        ];
        let solutions = fields.map(|(name, count)| {
            call.structure(atoms::MINUS, &[call.atom(name), Cell::count(count)])
        });
        let pair = call.structure(atoms::MINUS, &[call.arg(0), call.arg(2)]);
        call.unify_each(pair, &solutions)
    }

    /// line_count(+Stream, -Line): Stream is on this line, counted from 1.
    "line_count"/2 => fn line_count(call) {
        unify_count(call, |place| place.line)
    }

    /// line_position(+Stream, -Column): Stream is in this column, counted from 0.
    "line_position"/2 => fn line_position(call) {
        unify_count(call, |place| place.column)
    }

    /// character_count(+Stream, -Count): Count characters have passed through Stream.
    "character_count"/2 => fn character_count(call) {
        unify_count(call, |place| place.characters)
    }

    /// byte_count(+Stream, -Count): Count bytes have passed through Stream.
    "byte_count"/2 => fn byte_count(call) {
        unify_count(call, |place| place.bytes)
    }
}
