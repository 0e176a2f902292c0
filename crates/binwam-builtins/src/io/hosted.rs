//! The standard streams of a runtime that is embedded in another program.

use binwam_machine::Runtime;

use super::stream::{Buffering, Channel, Device, EofAction, Input, Label};
use super::table::Table;
use crate::host::Writer;

/// Must come before any use of the streams. Output goes out line by line, so that it keeps its
/// place among the host's own.
pub fn connect(runtime: &Runtime, writers: &[Option<Writer>; 2], keeps_input: bool) {
    let [input, outputs @ ..] = &Table::of(runtime).standard;
    for (stream, writer) in outputs.iter().zip(writers) {
        let Channel::Output(output) = &mut *stream.channel.lock() else { continue };
        if output.buffering == Buffering::Full {
            output.buffering = Buffering::Line;
        }
        if let Some(writer) = writer {
            output.redirect(Device::Host(writer.clone()));
            *stream.label.lock() = Label::default();
        }
    }
    if !keeps_input {
        let mut nothing = Input::new(Device::Null);
        nothing.eof_action = EofAction::Reset;
        *input.channel.lock() = Channel::Input(nothing);
        *input.label.lock() = Label::default();
    }
}

/// Blocks.
pub fn flush_standard_output(runtime: &Runtime) {
    Table::of(runtime).standard[1..].iter().for_each(|stream| stream.flush_for_another());
}
