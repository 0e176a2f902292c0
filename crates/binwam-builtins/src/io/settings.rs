//! What `open/4` and `set_stream/2` can set.

use std::time::Duration;

use binwam_machine::{Call, Error};

use super::stream::{
    Buffering, Channel, Detection, Encoding, EofAction, Fault, Newline, Unrepresentable,
};
use crate::base::options::Choice;

pub const TYPES: &[(&str, bool)] = &[("text", false), ("binary", true)];
pub const EOF_ACTIONS: &[(&str, EofAction)] =
    &[("error", EofAction::Error), ("eof_code", EofAction::EofCode), ("reset", EofAction::Reset)];
pub const BUFFERINGS: &[(&str, Buffering)] =
    &[("full", Buffering::Full), ("line", Buffering::Line), ("false", Buffering::Off)];
pub const NEWLINES: &[(&str, Newline)] =
    &[("posix", Newline::Posix), ("dos", Newline::Dos), ("detect", Newline::Detect)];
pub const UNREPRESENTABLES: &[(&str, Unrepresentable)] = &[
    ("error", Unrepresentable::Error),
    ("prolog", Unrepresentable::Prolog),
    ("unicode", Unrepresentable::Unicode),
    ("xml", Unrepresentable::Xml),
];
pub const WRITE_ERRORS: &[(&str, bool)] = &[("error", false), ("ignore", true)];

const LARGEST_BUFFER: usize = 16 << 20;

/// One that does not apply to a stream's direction has no effect.
#[derive(Clone, Copy, PartialEq)]
pub enum Setting {
    Binary(bool),
    Encoding(Encoding),
    /// Whether to look for a byte order mark, or to write one.
    Mark(bool),
    Newline(Newline),
    EofAction(EofAction),
    Buffering(Buffering),
    BufferSize(usize),
    Unrepresentable(Unrepresentable),
    Column(usize),
    Timeout(Option<Duration>),
    IgnoresErrors(bool),
}

impl Setting {
    /// Nothing if the option is not a setting.
    pub fn of<'m>(call: &Call<'m>, choice: &Choice<'m>) -> Result<Option<Setting>, Error> {
        let name = choice.name;
        Ok(Some(match name {
            "type" => Setting::Binary(choice.among(call, "type", TYPES)?),
            "encoding" if choice.word(call)? == "bom" => Setting::Mark(true),
            "encoding" => {
                Setting::Encoding(choice.parsed(call, "encoding", Encoding::from_name)?)
            }
            "bom" => Setting::Mark(choice.flag(call)?),
            "newline" => Setting::Newline(choice.among(call, "newline", NEWLINES)?),
            "eof_action" => Setting::EofAction(choice.among(call, "eof_action", EOF_ACTIONS)?),
            "buffer" => Setting::Buffering(choice.among(call, "buffer", BUFFERINGS)?),
            "buffer_size" => Setting::BufferSize(choice.count(call)?.clamp(1, LARGEST_BUFFER)),
            "line_position" => Setting::Column(choice.count(call)?),
            "timeout" if matches!(choice.word(call), Ok("infinite" | "inf")) => {
                Setting::Timeout(None)
            }
            "timeout" => {
                let seconds = call.number_of(choice.value)?.to_f64().max(0.0);
                Setting::Timeout(Duration::try_from_secs_f64(seconds).ok())
            }
            "write_errors" => {
                Setting::IgnoresErrors(choice.among(call, "write_errors", WRITE_ERRORS)?)
            }
            "representation_errors" => Setting::Unrepresentable(choice.among(
                call,
                "representation_errors",
                UNREPRESENTABLES,
            )?),
            _ => return Ok(None),
        }))
    }

    /// The order in which a new stream takes its settings: each may override what one before implies.
    pub fn rank(self) -> u8 {
        match self {
            Setting::Binary(_) => 0,
            Setting::Encoding(_) => 1,
            _ => 2,
        }
    }

    pub fn apply(self, channel: &mut Channel) -> Result<(), Fault> {
        match (self, channel) {
            (_, Channel::Closed) => return Err(Fault::Closed),
            (Setting::Column(column), channel) => channel.place()?.column = column,
            (Setting::Binary(true), channel) => {
                Setting::Encoding(Encoding::Octet).apply(channel)?
            }
            (Setting::Binary(false), channel) => {
                let encoding = channel.encoding()?;
                if *encoding == Encoding::Octet {
                    *encoding = Encoding::Utf8;
                }
            }
            (setting, Channel::Input(input)) => match setting {
                Setting::Encoding(encoding) => {
                    input.encoding = encoding;
                    if encoding == Encoding::Octet {
                        input.newline = Newline::Posix;
                    }
                    input.detection = input.detection.min(Detection::OwnMark);
                }
                Setting::Mark(true) => input.detection = Detection::Any,
                Setting::Mark(false) => input.detection = Detection::Off,
                Setting::Newline(newline) => input.newline = newline,
                Setting::EofAction(action) => input.eof_action = action,
                Setting::BufferSize(size) => input.buffer_size = size,
                Setting::Timeout(timeout) => input.timeout = timeout,
                _ => {}
            },
            (setting, Channel::Output(output)) => match setting {
                Setting::Encoding(encoding) => output.encoding = encoding,
                Setting::Mark(true) if output.place.bytes == 0 => output.put_mark(),
                Setting::Newline(Newline::Detect) => {}
                Setting::Newline(newline) => output.newline = newline,
                Setting::Buffering(buffering) => output.buffering = buffering,
                Setting::BufferSize(size) => output.buffer_size = size,
                Setting::Timeout(timeout) => output.timeout = timeout,
                Setting::IgnoresErrors(ignores) => output.ignores_errors = ignores,
                Setting::Unrepresentable(treatment) => output.unrepresentable = treatment,
                _ => {}
            },
        }
        Ok(())
    }
}
