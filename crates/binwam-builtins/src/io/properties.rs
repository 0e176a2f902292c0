//! Asking about streams, changing their settings, and moving within them.

use std::io::{ErrorKind, SeekFrom};
use std::sync::Arc;

use binwam_machine::{Call, Error, Flow, Outcome};
use binwam_term::{Cell, atoms};

use super::open::{MODES, known_stream};
use super::port::{Port, Unit, succeed};
use super::settings::{BUFFERINGS, EOF_ACTIONS, NEWLINES, Setting, TYPES, UNREPRESENTABLES};
use super::stream::{Channel, EofAction, Fault, Place, Stream};
use super::table::{self, Role, Table};
use crate::options::{Choice, name_of, named};
use crate::terms::text::text_of;

const POSITION: &str = "$stream_position";

/// The properties that have an argument.
const PROPERTIES: &str = "alias bom buffer buffer_size encoding end_of_stream eof_action file_name \
    file_no mode newline position reposition representation_errors tty type";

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

/// A stream's properties. While another thread is blocked on it, those of its channel are left out.
fn properties(call: &mut Call, stream: &Arc<Stream>) -> Vec<Cell> {
    let (label, symbols) = (stream.label.lock().clone(), call.symbols);
    let word = |text: &str| symbols.atom(text);
    let truth = |value| if value { atoms::TRUE } else { atoms::FALSE };
    let mut found = Vec::from_iter(label.file_name.map(|name| ("file_name", word(&name))));
    found.push(("mode", word(name_of(MODES, stream.mode))));
    let direction = found.len();
    found.extend(table::aliases_of(call, stream).iter().map(|alias| ("alias", word(alias))));
    let mut channel = stream.glance();
    if let Some(place) = channel.as_mut().and_then(|channel| channel.place().ok())
        && (label.can_reposition || !call.is_iso())
    {
        found.push(("position", position_term(call, *place)));
    }
    match channel.as_deref_mut() {
        Some(Channel::Input(input)) => {
            input.may_block = label.can_reposition;
            let at_end = input.is_at_end().unwrap_or(false);
            let end = if input.past_end {
                "past"
            } else if at_end {
                "at"
            } else {
                "not"
            };
            found.extend([
                ("end_of_stream", word(end)),
                ("eof_action", word(name_of(EOF_ACTIONS, input.eof_action))),
                ("encoding", word(&input.encoding.name())),
                ("bom", truth(input.has_mark)),
                ("newline", word(name_of(NEWLINES, input.newline_seen()))),
                ("buffer_size", Cell::count(input.buffer_size)),
            ]);
        }
        Some(Channel::Output(output)) => found.extend([
            ("eof_action", word(name_of(EOF_ACTIONS, EofAction::Reset))),
            ("encoding", word(&output.encoding.name())),
            ("bom", truth(output.has_mark)),
            ("newline", word(name_of(NEWLINES, output.newline))),
            ("buffer", word(name_of(BUFFERINGS, output.buffering))),
            ("buffer_size", Cell::count(output.buffer_size)),
            ("representation_errors", word(name_of(UNREPRESENTABLES, output.unrepresentable))),
        ]),
        _ => {}
    }
    found.push(("reposition", truth(label.can_reposition)));
    found.push(("type", word(name_of(TYPES, stream.is_binary()))));
    found.extend(label.descriptor.map(|number| ("file_no", Cell::small(number.into()))));
    found.extend(label.is_terminal.then_some(("tty", atoms::TRUE)));
    let mut terms: Vec<Cell> =
        found.iter().map(|&(name, value)| call.term(name, &[value])).collect();
    terms.insert(direction, word(if stream.is_input() { "input" } else { "output" }));
    terms
}

fn check_property(call: &Call, property: Cell) -> Result<(), Error> {
    let known = call.functor_of(property).is_ok_and(|functor| {
        let name = call.symbols.text(functor.name());
        match functor.arity() {
            0 => matches!(name, "input" | "output"),
            arity => arity == 1 && PROPERTIES.split(' ').any(|known| known == name),
        }
    });
    let allowed = known || call.is_var(property) || !call.is_iso();
    if allowed { Ok(()) } else { Err(Error::Domain("stream_property", property)) }
}

fn seek_channel(channel: &mut Channel, to: SeekFrom) -> Result<usize, Fault> {
    match channel {
        Channel::Input(input) => input.seek(to),
        other => other.output()?.seek(to),
    }
}

/// Unifies the second argument with one of the first argument's counts.
fn unify_count(call: &mut Call, count: fn(&Place) -> usize) -> Outcome {
    let work = move |channel: &mut Channel| Ok(count(channel.place()?));
    Port::at(call, 0)?.inspect(call, work, |call, _, count| call.unify_count(1, count))
}

binwam_machine::builtins! {
    /// stream_property(?Stream, ?Property): Property is a property of the open Stream.
    "stream_property"/2 => fn stream_property(call) {
        let [given, property] = call.arguments();
        let streams = match call.is_var(given) {
            true => Table::of(call.runtime).all(),
            false => vec![known_stream(call, given)?],
        };
        check_property(call, property)?;
        let mut solutions = Vec::new();
        for stream in &streams {
            let name = if call.is_var(given) { call.symbols.handle(stream) } else { given };
            for found in properties(call, stream) {
                solutions.push(call.structure(atoms::MINUS, &[name, found]));
            }
        }
        let pair = call.structure(atoms::MINUS, &[given, property]);
        call.unify_each(pair, &solutions)
    }

    /// set_stream(+Stream, +Attribute): changes one setting of Stream, such as `alias(Name)`,
    /// `encoding(Name)` or `buffer(line)`.
    "set_stream"/2 => fn set_stream(call) {
        let (port, choice) = (Port::at(call, 0)?, Choice::of(call, call.arg(1), "stream_attribute")?);
        match (choice.name, Setting::of(call, &choice)?) {
            (_, Some(setting)) => {
                if let Setting::Binary(binary) = setting {
                    port.stream.set_binary(binary);
                }
                return port.inspect(call, move |channel| setting.apply(channel), succeed);
            }
            ("alias", _) => {
                let alias = choice.word(call)?;
                if let Some(role) = Role::from_alias(alias) {
                    port.check(call, role.is_input(), Unit::Any)?;
                }
                table::set_alias(call, alias, port.stream);
            }
            ("file_name", _) => port.stream.label.lock().file_name = Some(text_of(call, choice.value)?.to_string()),
            ("tty", _) => port.stream.label.lock().is_terminal = choice.flag(call)?,
            // Positions are always recorded, and no stream is closed by an abort or left open in a command.
            ("record_position" | "close_on_abort" | "close_on_exec", _) => _ = choice.flag(call)?,
            _ => return Err(Error::Domain("stream_attribute", choice.term)),
        }
        Ok(Flow::SUCCEED)
    }

    /// set_stream_position(+Stream, +Position): goes back to a position that stream_property/2 gave.
    "set_stream_position"/2 => fn set_stream_position(call) {
        let (port, place) = (Port::at(call, 0)?, place_of(call, call.arg(1))?);
        if !port.stream.label.lock().can_reposition {
            return Err(Error::Permission("reposition", "stream", call.arg(0)));
        }
        let work = move |channel: &mut Channel| {
            seek_channel(channel, SeekFrom::Start(place.bytes as u64))?;
            channel.place().map(|own| *own = place)
        };
        port.parked(call, work, succeed)
    }

    /// seek(+Stream, +Offset, +Method, -Location): moves Offset bytes from `bof`, `current` or `eof`.
    "seek"/4 => fn seek(call) {
        let (port, offset) = (Port::at(call, 0)?, call.integer(1)?);
        let methods = [("bof", SeekFrom::Start(offset as u64)), ("current", SeekFrom::Current(offset)), ("eof", SeekFrom::End(offset))];
        let to = named(&methods, call.atom_text(2)?).ok_or(Error::Domain("seek_method", call.arg(2)))?;
        if matches!(to, SeekFrom::Start(_)) && offset < 0 || !call.arg(1).is_small() {
            return Err(Error::Domain("position", call.arg(1)));
        }
        let work = move |channel: &mut Channel| {
            let before = channel.place()?.bytes;
            let bytes = match seek_channel(channel, to) {
                Err(Fault::Io(error)) if error.kind() == ErrorKind::InvalidInput => return Ok(None),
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
        Port::output(call, true, Unit::Any)?.parked(call, |channel| channel.output()?.truncate(), succeed)
    }

    /// stream_position_data(?Field, +Position, ?Value): Value is the `char_count`, `line_count`,
    /// `line_position` or `byte_count` of Position.
    "stream_position_data"/3 => fn stream_position_data(call) {
        let place = place_of(call, call.arg(1))?;
        let fields = [("char_count", place.characters), ("line_count", place.line), ("line_position", place.column), ("byte_count", place.bytes)];
        let solutions = fields.map(|(name, count)| call.structure(atoms::MINUS, &[call.atom(name), Cell::count(count)]));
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

    /// prompt(-Old, +New): New is shown when a line is read from a terminal on standard input.
    "prompt"/2 => fn prompt(call) {
        Port::standard_input(call).inspect(call, |channel| Ok(channel.input()?.prompt.clone()), |call, port, old| {
            if !call.unified(call.arg(0), call.atom(&old)) {
                return Ok(Flow::FAIL);
            }
            let new = text_of(call, call.arg(1))?.to_string();
            port.clone().inspect(call, |channel| channel.input().map(|input| input.prompt = new), succeed)
        })
    }

    /// prompt1(+Text): Text is shown in place of the prompt when standard input is next read.
    "prompt1"/1 => fn prompt1(call) {
        let text = Some(text_of(call, call.arg(0))?.to_string());
        Port::standard_input(call).inspect(call, |channel| channel.input().map(|input| input.next_prompt = text), succeed)
    }
}
