//! The standard streams of a runtime that is embedded in another program.

use std::sync::Arc;

use binwam_machine::{Budget, Runtime};

use super::stream::{Buffering, Channel, Device, EofAction, Input, Label, Outlet, Waiter};
use super::table::Table;
use crate::base::host::Writer;

/// Must come before any use of the streams. Output goes out line by line, so that it keeps its
/// place among the host's own.
pub fn connect(runtime: &Runtime, writers: &[Option<Writer>; 2], keeps_input: bool) {
    let [input, outputs @ ..] = &Table::of(runtime).standard;
    let outlets = [Outlet::output(true), Outlet::error(true)];
    for ((stream, writer), outlet) in outputs.iter().zip(writers).zip(outlets) {
        let Channel::Output(output) = &mut *stream.channel.lock() else { continue };
        if output.buffering == Buffering::Full {
            output.buffering = Buffering::Line;
        }
        if let Some(writer) = writer {
            output.redirect(Device::Host(writer.clone()));
            *stream.label.lock() = Label::default();
        } else {
            output.redirect(Device::Standard(outlet));
        }
    }
    if !keeps_input {
        let mut nothing = Input::new(Device::Null);
        nothing.eof_action = EofAction::Reset;
        *input.channel.lock() = Channel::Input(nothing);
        *input.label.lock() = Label::default();
    }
}

/// Blocks, for as long as the budget of the goal that has just ended allows. What is left then goes
/// out with a later flush.
pub fn flush_standard_output(runtime: &Runtime, budget: Option<&Arc<Budget>>) {
    let waiter = &mut Waiter::after_goal(budget);
    let outputs = &Table::of(runtime).standard[1..];
    let _ = outputs.iter().try_for_each(|stream| stream.flush_for_another(waiter));
}
