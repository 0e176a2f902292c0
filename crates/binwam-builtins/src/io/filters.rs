//! Streams that pass bytes to or from another stream, and show them to a [`Tap`] on the way.
//!
//! Invariant: a filter's channel is locked before its parent's, which is older.

use std::any::Any;
use std::io::{self, ErrorKind};
use std::sync::{Arc, OnceLock, Weak};
use std::time::Duration;

use binwam_machine::{Call, Error};
use binwam_term::Cell;

use super::port::stream_of;
use super::stream::{
    Channel, Conduit, Detection, Device, Fault, GLANCE, Input, Output, Stream, Waiter, as_io,
};
use super::table::Table;

/// The most filters on one stream. A read or a write recurses through them.
const MOST_FILTERS: usize = 64;

pub trait Tap: Any + Send + Sync {
    fn see(&self, bytes: &[u8]);
}

struct Filter {
    parent: Arc<Stream>,
    tap: Arc<dyn Tap>,
    depth: usize,
    /// The filter's own stream, if closing that closes the parent. One that is only reclaimed has
    /// gone by then, and leaves the parent to those who still use it.
    closer: Arc<OnceLock<Weak<Stream>>>,
}

impl Filter {
    fn of(channel: &Channel) -> Option<&Filter> {
        let Device::Conduit(conduit) = channel.device() else { return None };
        (&**conduit as &dyn Any).downcast_ref()
    }
}

impl Conduit for Filter {
    fn is_ready(&self, patience: Duration) -> bool {
        self.parent.channel.try_lock_for(patience).is_some_and(|mut channel| {
            let has_bytes = channel.input().is_ok_and(|input| !input.pending().is_empty());
            has_bytes || channel.device().is_ready(patience)
        })
    }

    fn read(&mut self, bytes: &mut [u8]) -> io::Result<usize> {
        let take = |input: &mut Input| {
            input.peek_byte()?;
            let count = input.pending().len().min(bytes.len());
            for byte in &mut bytes[..count] {
                *byte = input.get_byte()?.unwrap_or_default();
            }
            Ok(count)
        };
        let brief = || Waiter::at_most(GLANCE);
        let read = self.parent.lock(&mut brief());
        let count = match read.and_then(|mut own| own.input()?.operate(Some(brief()), take)) {
            Err(Fault::Interrupted) => return Err(ErrorKind::WouldBlock.into()),
            Err(Fault::Closed) => return Err(parent_is_closed()),
            read => as_io(read)?,
        };
        self.tap.see(&bytes[..count]);
        Ok(count)
    }

    fn write(&mut self, bytes: &mut &[u8], waiter: &mut Waiter) -> Result<(), Fault> {
        let mut channel = self.parent.lock(waiter)?;
        let output = channel.output().map_err(|_| parent_is_closed())?;
        self.tap.see(bytes);
        std::mem::take(bytes).iter().for_each(|&byte| output.put_byte(byte));
        output.flush(waiter)
    }

    fn may_linger(&self) -> bool {
        true
    }

    fn release(&mut self) -> io::Result<()> {
        let is_asked = self.closer.get().is_some_and(|own| own.strong_count() > 0);
        if !is_asked || self.parent.is_standard || self.parent.is_closed() {
            return Ok(());
        }
        self.parent.mark_closed();
        self.parent.close();
        while !self.parent.has_ended(GLANCE) {}
        as_io(self.parent.take_failure())
    }
}

fn parent_is_closed() -> io::Error {
    io::Error::other("the stream beneath it is closed")
}

/// Something about the channel of the stream in an argument.
fn look<T>(
    call: &mut Call,
    position: usize,
    look: impl FnOnce(&mut Channel) -> T,
) -> Result<T, Error> {
    let (given, stream) = (call.arg(position), stream_of(call, call.arg(position))?);
    let mut channel = stream.glance().ok_or(Error::Permission("access", "stream", given))?;
    Ok(look(&mut channel))
}

/// A new stream over the one in an argument, of the same type and encoding.
pub fn open_tapped(
    call: &mut Call,
    position: usize,
    tap: Arc<dyn Tap>,
    closes_parent: bool,
) -> Result<Cell, Error> {
    let (parent, closer) = (stream_of(call, call.arg(position))?, Arc::new(OnceLock::new()));
    let depth = look(call, position, |own| Filter::of(own).map_or(0, |filter| filter.depth))? + 1;
    if depth > MOST_FILTERS {
        return Err(Error::Resource("stream_filters"));
    }
    let filter = Filter { parent: parent.clone(), tap, depth, closer: closer.clone() };
    let device = Device::Conduit(Box::new(filter));
    let channel = look(call, position, |beneath| match beneath {
        Channel::Input(beneath) => {
            let mut input = Input::new(device);
            (input.encoding, input.newline) = (beneath.encoding, beneath.newline);
            input.detection = Detection::Off;
            Channel::Input(input)
        }
        Channel::Output(beneath) => {
            let mut output = Output::new(device);
            (output.encoding, output.newline) = (beneath.encoding, beneath.newline);
            Channel::Output(output)
        }
        Channel::Closed => Channel::Closed,
    })?;
    let stream = Table::of(call.runtime).add(parent.mode, channel);
    stream.set_binary(parent.is_binary());
    if closes_parent {
        closer.get_or_init(|| Arc::downgrade(&stream));
    }
    Ok(call.symbols.handle(&stream))
}

/// The tap of the stream in an argument, if that is a filter.
pub fn tap_of(call: &mut Call, position: usize) -> Result<Option<Arc<dyn Tap>>, Error> {
    look(call, position, |channel| Filter::of(channel).map(|filter| filter.tap.clone()))
}
