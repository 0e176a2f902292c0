//! Writing bytes and characters. Only [`Output::flush`] waits for the device.

use std::io::{ErrorKind, SeekFrom};
use std::sync::Arc;
use std::time::Duration;

use super::{BUFFER_BYTES, Device, Encoding, Fault, Newline, Place, Stream, Waiter, lingering};

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Buffering {
    Full,
    Line,
    Off,
}

/// What becomes of a character that the encoding lacks.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Unrepresentable {
    Error,
    /// `\x3B1\`
    Prolog,
    /// `\u03B1`
    Unicode,
    /// `&#945;`
    Xml,
}

pub struct Output {
    device: Device,
    buffer: Vec<u8>,
    /// The line that the stream was on when it was last flushed.
    flushed_line: usize,
    pub encoding: Encoding,
    pub has_mark: bool,
    pub newline: Newline,
    pub buffering: Buffering,
    pub buffer_size: usize,
    /// For the flushes that a built-in waits for.
    pub timeout: Option<Duration>,
    /// Whether the program has asked not to hear of failed writes.
    pub ignores_errors: bool,
    pub unrepresentable: Unrepresentable,
    pub place: Place,
    /// The last character written.
    pub last: Option<char>,
    /// Flushed before the device is written.
    pub tied: Option<Arc<Stream>>,
    pub transcript: Option<Arc<super::Transcript>>,
}

impl Output {
    pub fn new(device: Device) -> Output {
        Output {
            buffering: if device.is_terminal() { Buffering::Line } else { Buffering::Full },
            device,
            buffer: Vec::new(),
            flushed_line: Place::START.line,
            encoding: Encoding::Utf8,
            has_mark: false,
            newline: Newline::Posix,
            buffer_size: BUFFER_BYTES,
            timeout: None,
            ignores_errors: false,
            unrepresentable: Unrepresentable::Error,
            place: Place::START,
            last: None,
            tied: None,
            transcript: None,
        }
    }

    pub fn device(&self) -> &Device {
        &self.device
    }

    pub fn redirect(&mut self, device: Device) {
        self.device = device;
    }

    /// How many bytes have not reached the device.
    pub fn pending(&self) -> usize {
        self.buffer.len()
    }

    /// Takes what was written to memory.
    pub fn take_text(&mut self) -> String {
        String::from_utf8(std::mem::take(&mut self.buffer))
            .unwrap_or_else(|error| String::from_utf8_lossy(error.as_bytes()).into_owned())
    }

    #[inline]
    fn note_first_byte(&self) {
        if self.buffer.is_empty()
            && matches!(self.device, Device::Standard(_))
            && self.buffering != Buffering::Off
        {
            lingering::ring();
        }
    }

    #[inline]
    pub fn put_text(&mut self, text: &str) -> Result<(), Fault> {
        self.note_first_byte();
        if self.encoding != Encoding::Utf8 || self.newline == Newline::Dos {
            return text.chars().try_for_each(|character| self.put_encoded(character));
        }
        self.buffer.extend_from_slice(text.as_bytes());
        self.place.pass_text(text);
        self.last = text.chars().next_back().or(self.last);
        Ok(())
    }

    /// As [`Output::put_text`], with no CR added to an LF.
    pub fn put_verbatim(&mut self, text: &str) -> Result<(), Fault> {
        let usual = std::mem::replace(&mut self.newline, Newline::Posix);
        let written = self.put_text(text);
        self.newline = usual;
        written
    }

    fn put_encoded(&mut self, character: char) -> Result<(), Fault> {
        let before = self.buffer.len();
        if character == '\n' && self.newline == Newline::Dos {
            self.encoding.encode('\r', &mut self.buffer);
        }
        if !self.encoding.encode(character, &mut self.buffer) {
            let code = u32::from(character);
            return self.put_text(&match self.unrepresentable {
                Unrepresentable::Error => return Err(Fault::Unrepresentable(character)),
                Unrepresentable::Prolog => format!("\\x{code:X}\\"),
                Unrepresentable::Unicode if code <= 0xFFFF => format!("\\u{code:04X}"),
                Unrepresentable::Unicode => format!("\\U{code:08X}"),
                Unrepresentable::Xml => format!("&#{code};"),
            });
        }
        self.place.bytes += self.buffer.len() - before;
        self.place.pass(character);
        self.last = Some(character);
        Ok(())
    }

    pub fn put_byte(&mut self, byte: u8) {
        self.note_first_byte();
        self.buffer.push(byte);
        self.place.bytes += 1;
        self.place.pass(byte.into());
    }

    /// Writes a byte order mark, if the encoding has one.
    pub fn put_mark(&mut self) {
        let before = self.buffer.len();
        self.has_mark = self.encoding.encode('\u{feff}', &mut self.buffer);
        self.place.bytes += self.buffer.len() - before;
    }

    /// Whether the buffering calls for a flush now.
    #[inline]
    pub fn is_due(&self) -> bool {
        let full = self.buffer.len() >= self.buffer_size;
        match self.buffering {
            _ if matches!(self.device, Device::Memory) => false,
            Buffering::Full => full,
            Buffering::Line => full || self.place.line != self.flushed_line,
            Buffering::Off => !self.buffer.is_empty(),
        }
    }

    /// After an interruption, the bytes that are left stay. Those that could not be written are
    /// dropped, so one failure is reported once.
    pub fn flush(&mut self, waiter: &mut Waiter) -> Result<(), Fault> {
        if self.buffer.is_empty() || matches!(self.device, Device::Memory) {
            return Ok(());
        }
        if let Some(tied) = &self.tied {
            tied.flush_for_another(waiter)?;
        }
        let mut rest = &self.buffer[..];
        let result = match self.device.write(&mut rest, waiter) {
            Err(Fault::Io(_)) if self.ignores_errors => Ok(()),
            result => result,
        };
        self.transcribe(rest.len());
        let kept = match &result {
            Err(Fault::Interrupted | Fault::TimedOut) => rest.len(),
            // These stay, so that a built-in's own flush comes to see that the reader has gone.
            Err(Fault::Io(error))
                if error.kind() == ErrorKind::BrokenPipe && self.device.descriptor() == Some(1) =>
            {
                self.buffer.len()
            }
            _ => 0,
        };
        self.buffer.drain(..self.buffer.len() - kept);
        if kept == 0 {
            self.buffer.shrink_to(2 * self.buffer_size);
        }
        self.flushed_line = self.place.line;
        result
    }

    /// Writes what the device takes at once, and gives `false` if it has no room for the rest. After
    /// a failure the rest stays too, for a flush that can raise the error.
    pub(super) fn offer(&mut self) -> bool {
        if self.buffer.is_empty() {
            return true;
        }
        let mut rest = &self.buffer[..];
        let result = self.device.write(&mut rest, &mut Waiter::at_most(Duration::ZERO));
        self.transcribe(rest.len());
        self.buffer.drain(..self.buffer.len() - rest.len());
        !matches!(result, Err(Fault::Interrupted))
    }

    /// Takes note that the device has taken all but the `last` bytes of the buffer.
    fn transcribe(&self, last: usize) {
        if let Some(transcript) = &self.transcript {
            transcript.add(&self.buffer[..self.buffer.len() - last]);
        }
    }

    /// Forgets the bytes that have not reached the device.
    pub fn discard(&mut self) {
        self.buffer = Vec::new();
    }

    /// Goes to a byte offset, which it gives. The other counts are the caller's to set.
    pub fn seek(&mut self, to: SeekFrom, waiter: &mut Waiter) -> Result<usize, Fault> {
        self.flush(waiter)?;
        self.place.bytes = self.device.seek(to)? as usize;
        Ok(self.place.bytes)
    }

    /// Ends the file here.
    pub fn truncate(&mut self, waiter: &mut Waiter) -> Result<(), Fault> {
        let length = self.seek(SeekFrom::Current(0), waiter)?;
        Ok(self.device.truncate(length as u64)?)
    }

    pub(super) fn release(&mut self) -> Result<(), Fault> {
        Ok(self.device.release()?)
    }
}
