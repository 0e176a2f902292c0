//! Asking about streams, and changing their settings.

use std::sync::Arc;
use std::time::Duration;

use binwam_machine::{Call, Error, Flow};
use binwam_term::{Cell, atoms};

use super::open::{MODES, known_stream};
use super::port::{Port, Unit, succeed};
use super::seeking::position_term;
use super::settings::{
    BUFFERINGS, EOF_ACTIONS, NEWLINES, Setting, TYPES, UNREPRESENTABLES, WRITE_ERRORS,
};
use super::stream::{Channel, EofAction, Stream};
use super::table::{self, Role, Table};
use crate::base::options::{Choice, name_of};
use crate::base::text::text_of;

/// The properties that have an argument.
const PROPERTIES: &str = "alias bom buffer buffer_size encoding end_of_stream eof_action file_name \
    file_no locale mode newline position reposition representation_errors timeout tty type \
    write_errors";

/// A stream's properties. While another thread is blocked on it, those of its channel are left out.
fn properties(call: &mut Call, stream: &Arc<Stream>) -> Vec<Cell> {
    let (label, symbols) = (stream.label.lock().clone(), call.symbols);
    let word = |text: &str| symbols.atom(text);
    let truth = |value| if value { atoms::TRUE } else { atoms::FALSE };
    let seconds = |timeout: Option<Duration>| {
        timeout.map_or_else(|| word("infinite"), |timeout| symbols.float(timeout.as_secs_f64()))
    };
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
                ("buffer", word("full")),
                ("timeout", seconds(input.timeout)),
            ]);
        }
        Some(Channel::Output(output)) => found.extend([
            ("eof_action", word(name_of(EOF_ACTIONS, EofAction::Reset))),
            ("encoding", word(&output.encoding.name())),
            ("bom", truth(output.has_mark)),
            ("newline", word(name_of(NEWLINES, output.newline))),
            ("buffer", word(name_of(BUFFERINGS, output.buffering))),
            ("buffer_size", Cell::count(output.buffer_size)),
            ("timeout", seconds(output.timeout)),
            ("write_errors", word(name_of(WRITE_ERRORS, output.ignores_errors))),
            ("representation_errors", word(name_of(UNREPRESENTABLES, output.unrepresentable))),
        ]),
        _ => {}
    }
    found.push(("reposition", truth(label.can_reposition)));
    found.push(("type", word(name_of(TYPES, stream.is_binary()))));
    found.extend(label.descriptor.map(|number| ("file_no", Cell::small(number.into()))));
    found.extend(label.locale.map(|locale| ("locale", locale.name(call))));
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
        let (port, choice) =
            (Port::at(call, 0)?, Choice::of(call, call.arg(1), "stream_attribute")?);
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
            ("file_name", _) => {
                port.stream.label.lock().file_name = Some(text_of(call, choice.value)?.to_string())
            }
            ("locale", _) => {
                port.stream.label.lock().locale = Some(super::locales::locale_of(call, choice.value)?)
            }
            ("tty", _) => port.stream.label.lock().is_terminal = choice.flag(call)?,
            // Positions are always recorded, and no stream is closed by an abort or left open in a command.
            ("record_position" | "close_on_abort" | "close_on_exec", _) => _ = choice.flag(call)?,
            _ => return Err(Error::Domain("stream_attribute", choice.term)),
        }
        Ok(Flow::SUCCEED)
    }
}
