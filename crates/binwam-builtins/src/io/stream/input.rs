//! Reading bytes and characters. This is the one place that decodes streams and source files.
//!
//! Invariant: an operation that gives [`Fault::WouldBlock`] has consumed nothing, so it can be tried
//! again once the thread is parked. One that gives [`Fault::Interrupted`] goes back to its [`Mark`],
//! so the built-in can run again after the signal.

use std::io::{ErrorKind, SeekFrom};
use std::sync::Arc;
use std::time::Duration;

use super::encoding::{Decoded, in_code_page};
use super::{BUFFER_BYTES, Device, Encoding, Fault, GLANCE, Place, Stream, Waiter};

/// What reading does once the end has been read.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum EofAction {
    Error,
    EofCode,
    Reset,
}

/// What ends a line.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Newline {
    /// LF. A CR is an ordinary character.
    Posix,
    /// CR LF, and in input also LF.
    Dos,
    /// In input, any of CR LF, LF and CR. Once an LF has ended a line, as `Dos`.
    Detect,
}

/// What the first bytes may say about the encoding.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Detection {
    Off,
    /// The encoding was given; a byte order mark for it is skipped.
    OwnMark,
    Any,
}

/// Where an operation started.
#[derive(Clone, Copy)]
struct Mark {
    next: usize,
    place: Place,
}

pub struct Input {
    device: Device,
    buffer: Vec<u8>,
    /// The unread bytes are `buffer[next..end]`.
    next: usize,
    end: usize,
    /// Whether the device has said that it has no more.
    exhausted: bool,
    /// Whether the end has been read.
    pub past_end: bool,
    pub eof_action: EofAction,
    pub encoding: Encoding,
    pub detection: Detection,
    pub has_mark: bool,
    pub newline: Newline,
    pub place: Place,
    pub buffer_size: usize,
    pub timeout: Option<Duration>,
    /// Whether the thread is parked, and so may wait for the device.
    pub may_block: bool,
    /// Whether the device is one whose bytes may be long in coming.
    is_slow: bool,
    /// Where the current operation started, if the device is slow.
    mark: Option<Mark>,
    /// The thread of the current operation, once it is parked.
    waiter: Option<Waiter>,
    /// Flushed before the device is read.
    pub tied: Option<Arc<Stream>>,
    pub transcript: Option<Arc<super::Transcript>>,
    /// Shown on `tied` before a terminal is read at the start of a line.
    pub prompt: String,
    /// Shown in its place, once.
    pub next_prompt: Option<String>,
    /// What the user has yet to be told about bytes that do not fit the encoding.
    pub warning: Option<String>,
    warned: bool,
    has_read_dos_line: bool,
}

impl Input {
    pub fn new(device: Device) -> Input {
        Input {
            is_slow: !device.can_seek(),
            mark: None,
            waiter: None,
            device,
            buffer: Vec::new(),
            next: 0,
            end: 0,
            exhausted: false,
            past_end: false,
            eof_action: EofAction::EofCode,
            encoding: Encoding::Utf8,
            detection: Detection::Any,
            has_mark: false,
            newline: Newline::Detect,
            place: Place::START,
            buffer_size: BUFFER_BYTES,
            timeout: None,
            may_block: false,
            tied: None,
            transcript: None,
            prompt: String::new(),
            next_prompt: None,
            warning: None,
            warned: false,
            has_read_dos_line: false,
        }
    }

    pub fn of_bytes(buffer: Vec<u8>) -> Input {
        Input { end: buffer.len(), buffer, exhausted: true, ..Input::new(Device::Memory) }
    }

    /// Gives exactly the characters of `text`.
    pub fn of_text(text: &str) -> Input {
        Input { detection: Detection::Off, newline: Newline::Posix, ..Input::of_bytes(text.into()) }
    }

    pub fn device(&self) -> &Device {
        &self.device
    }

    /// The bytes that can be read without waiting.
    pub fn pending(&self) -> &[u8] {
        &self.buffer[self.next..self.end]
    }

    pub fn is_at_end(&mut self) -> Result<bool, Fault> {
        self.detect()?;
        Ok(self.peek_byte()?.is_none())
    }

    /// How the lines read so far have ended.
    pub fn newline_seen(&self) -> Newline {
        if self.has_read_dos_line { Newline::Dos } else { Newline::Posix }
    }

    /// Starts an operation: obeys the `eof_action` if the end has been read.
    #[inline]
    pub fn begin(&mut self) -> Result<(), Fault> {
        match (self.past_end, self.eof_action) {
            (true, EofAction::Error) => return Err(Fault::PastEnd),
            (true, EofAction::Reset) => (self.past_end, self.exhausted) = (false, false),
            _ => {}
        }
        Ok(())
    }

    /// Runs an operation, or the rest of one that gave [`Fault::WouldBlock`]. It may block if it has
    /// a waiter.
    #[inline]
    pub fn operate<T>(
        &mut self,
        waiter: Option<Waiter>,
        work: impl FnOnce(&mut Input) -> Result<T, Fault>,
    ) -> Result<T, Fault> {
        (self.may_block, self.waiter) = (waiter.is_some(), waiter);
        if self.is_slow && self.mark.is_none() {
            self.mark = Some(Mark { next: self.next, place: self.place });
        }
        let result = work(self);
        match (&result, self.mark.take()) {
            (Err(Fault::WouldBlock), mark) => self.mark = mark,
            (Err(Fault::Interrupted | Fault::TimedOut), Some(mark)) => {
                (self.next, self.place) = (mark.next, mark.place)
            }
            _ => {}
        }
        self.waiter = None;
        result
    }

    /// Has what the operation has read stay read, even if it is interrupted.
    #[inline]
    pub fn commit(&mut self) {
        self.mark = self.mark.map(|_| Mark { next: self.next, place: self.place });
    }

    /// Forgets the bytes that have arrived, and the line that they were on.
    pub fn discard(&mut self) {
        (self.next, self.place.column) = (self.end, 0);
    }

    /// As [`Waiter::until`], for the thread of the current operation.
    pub fn wait_for<T>(&mut self, attempt: impl FnMut() -> Option<T>) -> Result<T, Fault> {
        self.waiter.as_mut().ok_or(Fault::WouldBlock)?.until(attempt)
    }

    pub fn flush_tied(&mut self) -> Result<(), Fault> {
        let waiter = self.waiter.get_or_insert_default();
        self.tied.iter().try_for_each(|tied| tied.flush_for_another(waiter))
    }

    /// Takes bytes as if the device had given them. None at all are its end.
    pub fn supply(&mut self, bytes: &[u8]) {
        self.make_room(bytes.len());
        self.buffer[self.end..].copy_from_slice(bytes);
        self.note_arrival(bytes.len());
    }

    /// Reads the device once, with another prompt than the usual one.
    pub fn fill_after_prompt(&mut self, prompt: &str) -> Result<(), Fault> {
        let usual = std::mem::replace(&mut self.prompt, prompt.into());
        self.place.column = 0;
        let filled = self.fill();
        self.prompt = usual;
        filled
    }

    /// Drops the bytes that are no longer needed, and leaves `room` after `end`.
    fn make_room(&mut self, room: usize) {
        let kept = self.mark.as_mut().map_or(self.next, |mark| std::mem::take(&mut mark.next));
        if kept > 0 {
            self.buffer.copy_within(kept..self.end, 0);
        }
        (self.next, self.end) = (self.next - kept, self.end - kept);
        self.buffer.resize(self.end + room, 0);
        if self.buffer.capacity() > 4 * self.buffer.len().max(self.buffer_size) {
            self.buffer.shrink_to_fit();
        }
    }

    fn note_arrival(&mut self, count: usize) {
        if let Some(transcript) = &self.transcript {
            transcript.add(&self.buffer[self.end..][..count]);
        }
        self.end += count;
        self.exhausted = count == 0;
        if let Some(tied) = &self.tied
            && self.pending().ends_with(b"\n")
            && self.device.is_terminal()
        {
            tied.note_echoed_line();
        }
    }

    /// Adds bytes to the buffer, or else finds the device exhausted.
    #[cold]
    fn fill(&mut self) -> Result<(), Fault> {
        if matches!(self.device, Device::Memory) {
            self.exhausted = true;
            return Ok(());
        }
        if !self.may_block {
            return Err(Fault::WouldBlock);
        }
        self.make_room(self.buffer_size);
        let waiter = self.waiter.get_or_insert_default();
        if let Some(tied) = &self.tied {
            let asks = self.next == self.end && self.place.column == 0 && self.device.is_terminal();
            let (first, usual) = (self.next_prompt.take(), if asks { &*self.prompt } else { "" });
            let prompt = |column| first.as_deref().unwrap_or(if column == 0 { usual } else { "" });
            tied.show(prompt, waiter)?;
        }
        let glance = self.timeout.map_or(GLANCE, |timeout| timeout.min(GLANCE));
        let count = loop {
            if self.is_slow {
                let is_ready = || self.device.is_ready(glance).then_some(());
                waiter.within(self.timeout, |waiter| waiter.until(is_ready))?;
            }
            match self.device.read(&mut self.buffer[self.end..]) {
                // Another reader has been quicker.
                Err(error) if error.kind() == ErrorKind::WouldBlock && self.is_slow => {}
                read => break read?,
            }
        };
        self.note_arrival(count);
        Ok(())
    }

    /// Looks at the first bytes for signs of the encoding.
    pub fn detect(&mut self) -> Result<(), Fault> {
        if self.detection == Detection::Off {
            return Ok(());
        }
        let may_be_mark = |bytes: &[u8]| {
            bytes.len() < 3 && matches!(bytes.first(), None | Some(0xEF | 0xFE | 0xFF))
        };
        while !self.exhausted && may_be_mark(self.pending()) {
            self.fill()?;
        }
        let detection = std::mem::replace(&mut self.detection, Detection::Off);
        match (detection, Encoding::from_mark(self.pending())) {
            (_, Some((encoding, length)))
                if detection == Detection::Any || encoding == self.encoding =>
            {
                (self.encoding, self.has_mark) = (encoding, true);
                self.skip(length);
                self.commit();
            }
            (Detection::Any, _) => {
                self.encoding = Encoding::from_zeros(self.pending()).unwrap_or(self.encoding)
            }
            _ => {}
        }
        Ok(())
    }

    #[inline]
    fn skip(&mut self, bytes: usize) {
        self.next += bytes;
        self.place.bytes += bytes;
    }

    /// The character `offset` bytes ahead, as it is spelled, with its length.
    fn decode(&mut self, offset: usize) -> Result<Option<(char, usize)>, Fault> {
        loop {
            let bytes = &self.pending()[offset..];
            match self.encoding.decode(bytes) {
                Decoded::Character(character, length) => return Ok(Some((character, length))),
                Decoded::Incomplete if !self.exhausted => self.fill()?,
                Decoded::Incomplete if bytes.is_empty() => return Ok(None),
                _ => return Ok(Some(self.substitute(offset))),
            }
        }
    }

    /// What to read for bytes that spell no character.
    #[cold]
    fn substitute(&mut self, offset: usize) -> (char, usize) {
        let (bytes, line) = (&self.pending()[offset..], self.place.line);
        let (byte, length) = (bytes[0], bytes.len().min(self.encoding.unit()));
        let (character, remedy) = match self.encoding {
            Encoding::Utf8 => {
                (in_code_page(encoding_rs::WINDOWS_1252, byte), "read as Windows-1252")
            }
            _ => (char::REPLACEMENT_CHARACTER, "replaced by U+FFFD"),
        };
        if !std::mem::replace(&mut self.warned, true) {
            let name = self.encoding.name().to_uppercase().replace("UTF", "UTF-");
            self.warning = Some(format!(
                "byte 0x{byte:02X} on line {line} is not {name}; such bytes are {remedy} \
                 (name the encoding, or save the file as UTF-8)"
            ));
        }
        (character, length)
    }

    /// The character `offset` bytes ahead, with a line's end as `\n`, and its length.
    #[inline]
    fn look(&mut self, offset: usize) -> Result<Option<(char, usize)>, Fault> {
        match self.pending().get(offset) {
            Some(&byte @ b' '..0x80)
                if self.encoding.unit() == 1 && self.detection == Detection::Off =>
            {
                Ok(Some((byte.into(), 1)))
            }
            _ => self.look_closely(offset),
        }
    }

    fn look_closely(&mut self, offset: usize) -> Result<Option<(char, usize)>, Fault> {
        self.detect()?;
        Ok(match self.decode(offset)? {
            Some(('\r', length)) if self.newline != Newline::Posix => {
                match self.decode(offset + length)? {
                    Some(('\n', more)) => {
                        self.has_read_dos_line = true;
                        Some(('\n', length + more))
                    }
                    _ => Some((if self.newline == Newline::Detect { '\n' } else { '\r' }, length)),
                }
            }
            Some(('\n', length)) if self.newline == Newline::Detect => {
                self.newline = Newline::Dos;
                Some(('\n', length))
            }
            other => other,
        })
    }

    #[inline]
    pub fn peek(&mut self) -> Result<Option<char>, Fault> {
        Ok(self.look(0)?.map(|(character, _)| character))
    }

    /// Up to `count` characters, which stay unread.
    pub fn peek_text(&mut self, count: usize) -> Result<String, Fault> {
        let (mut text, mut offset) = (String::new(), 0);
        for _ in 0..count {
            let Some((character, length)) = self.look(offset)? else { break };
            text.push(character);
            offset += length;
        }
        Ok(text)
    }

    /// Reads the next character if `wanted` says so. The end is not read.
    #[inline]
    pub fn get_if(&mut self, wanted: impl FnOnce(char) -> bool) -> Result<Option<char>, Fault> {
        let found = self.look(0)?.filter(|&(character, _)| wanted(character));
        Ok(found.map(|(character, length)| {
            self.skip(length);
            self.place.pass(character);
            character
        }))
    }

    /// Reads a character, or else the end.
    #[inline]
    pub fn get(&mut self) -> Result<Option<char>, Fault> {
        let character = self.get_if(|_| true)?;
        self.past_end = character.is_none();
        Ok(character)
    }

    /// Reads a character as it is spelled, whatever ends a line, and tells whether it ends one: an
    /// LF does, and a CR that no LF follows.
    pub fn get_verbatim(&mut self) -> Result<Option<(char, bool)>, Fault> {
        self.detect()?;
        let Some((character, length)) = self.decode(0)? else {
            self.past_end = true;
            return Ok(None);
        };
        let ends_line = match character {
            '\r' => !matches!(self.decode(length)?, Some(('\n', _))),
            _ => character == '\n',
        };
        self.skip(length);
        // The counts are those that reading in the usual way gives.
        if ends_line || character != '\r' || self.newline == Newline::Posix {
            self.place.pass(if ends_line { '\n' } else { character });
        }
        Ok(Some((character, ends_line)))
    }

    pub fn peek_byte(&mut self) -> Result<Option<u8>, Fault> {
        self.detection = Detection::Off;
        if self.next == self.end && !self.exhausted {
            self.fill()?;
        }
        Ok(self.pending().first().copied())
    }

    pub fn get_byte(&mut self) -> Result<Option<u8>, Fault> {
        let byte = self.peek_byte()?;
        self.past_end = byte.is_none();
        if let Some(byte) = byte {
            self.skip(1);
            self.place.pass(byte.into());
        }
        Ok(byte)
    }

    /// Goes to a byte offset, which it gives. The other counts are the caller's to set.
    pub fn seek(&mut self, to: SeekFrom) -> Result<usize, Fault> {
        let offset = |base: usize, by: i64| {
            base.checked_add_signed(by as isize).ok_or(Fault::Io(ErrorKind::InvalidInput.into()))
        };
        let in_memory = matches!(self.device, Device::Memory);
        let target = match to {
            SeekFrom::Start(target) => target as usize,
            SeekFrom::Current(by) => offset(self.place.bytes, by)?,
            SeekFrom::End(by) if in_memory => offset(self.end, by)?,
            SeekFrom::End(_) => self.device.seek(to)? as usize,
        };
        if in_memory && target > self.end {
            return Err(Fault::Io(ErrorKind::InvalidInput.into()));
        }
        if in_memory {
            self.next = target;
        } else {
            self.device.seek(SeekFrom::Start(target as u64))?;
            (self.next, self.end, self.exhausted) = (0, 0, false);
        }
        (self.place.bytes, self.past_end) = (target, false);
        if target == 0 && self.has_mark {
            self.detection = Detection::OwnMark;
        }
        Ok(target)
    }

    pub(super) fn release(&mut self) -> Result<(), Fault> {
        Ok(self.device.release()?)
    }
}

/// A source file's text.
pub struct Source {
    /// Without a byte order mark, and with `\n` at the end of each line.
    pub text: String,
    /// What to tell the user about bytes that did not fit the encoding.
    pub warning: Option<String>,
}

/// Decodes a whole file just as a text stream would. Without an `encoding`, the bytes decide.
pub fn decode_source(bytes: Vec<u8>, encoding: Option<Encoding>) -> Source {
    let mut input = Input::of_bytes(bytes);
    if let Some(encoding) = encoding.filter(|_| Encoding::from_mark(input.pending()).is_none()) {
        (input.encoding, input.detection) = (encoding, Detection::Off);
    }
    // Memory neither blocks nor fails.
    let _ = input.detect();
    if input.encoding == Encoding::Utf8 && input.next == 0 && !input.buffer.contains(&b'\r') {
        match String::from_utf8(std::mem::take(&mut input.buffer)) {
            Ok(text) => return Source { text, warning: None },
            Err(error) => input.buffer = error.into_bytes(),
        }
    }
    let text = std::iter::from_fn(|| input.get().ok().flatten()).collect();
    Source { text, warning: input.warning }
}
