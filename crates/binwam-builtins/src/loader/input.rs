//! One file's text, and how far the loader has read it.

use std::sync::Arc;

use binwam_machine::Call;
use binwam_syntax::{ErrorKind, Position, SyntaxError};
use binwam_term::Cell;

use crate::io::{Encoding, SourceStream, decode_source};

pub(super) struct Input {
    pub path: Arc<str>,
    pub number: u32,
    /// What is left after `dropped` bytes.
    pub text: String,
    pub dropped: usize,
    /// The file's bytes, if it may yet ask to be decoded differently.
    bytes: Option<Vec<u8>>,
    /// Where the last term started.
    pub start: Position,
    pub next: Position,
    /// The same text, once the program has asked for it. Whenever Prolog runs, it is at `next`.
    stream: Option<SourceStream>,
}

impl Input {
    pub fn new(path: &str, number: u32, text: String, bytes: Option<Vec<u8>>) -> Input {
        let first_line = if text.starts_with("#!") { text.lines().next() } else { None };
        let (start, next) =
            (Position::START, Position::START.after(first_line.unwrap_or_default()));
        Input { path: path.into(), number, text, dropped: 0, bytes, start, next, stream: None }
    }

    /// What has not been read.
    #[inline]
    pub fn rest(&self) -> &str {
        &self.text[self.next.offset - self.dropped..]
    }

    /// Frees the text that has been read, each time that is half of it, as the clauses take its place.
    pub fn drop_read_text(&mut self) {
        let read = self.next.offset - self.dropped;
        if read > self.text.len() / 2 && self.bytes.is_none() {
            self.text.drain(..read);
            self.text.shrink_to_fit();
            self.dropped += read;
        }
    }

    /// Decodes the file again, and goes on from the same line and column.
    pub fn recode(&mut self, encoding: Encoding) {
        self.stream = None;
        let Some(bytes) = self.bytes.clone() else { return };
        self.text = decode_source(bytes, Some(encoding)).text;
        let lines = self.text.split_inclusive('\n').take(self.next.line - 1);
        let line: usize = lines.map(str::len).sum();
        let before = self.text[line..].chars().take(self.next.column);
        self.next.offset = line + before.map(char::len_utf8).sum::<usize>();
    }

    /// The stream from which the program can read on.
    pub fn stream(&mut self, call: &Call) -> Cell {
        if let Some(stream) = &self.stream {
            return stream.handle(call);
        }
        let stream = SourceStream::new(call, &self.path, &(" ".repeat(self.dropped) + &self.text));
        stream.leave(self.rest().len(), self.next.line);
        self.stream.insert(stream).handle(call)
    }

    /// Moves the stream to where the loader is.
    pub fn lead_stream(&self) {
        self.stream.iter().for_each(|stream| stream.leave(self.rest().len(), self.next.line));
    }

    /// Passes over what the program has read from the stream.
    pub fn follow_stream(&mut self) {
        let Some(stream) = &self.stream else { return };
        let Some((left, encoding)) = stream.state() else { return self.stream = None };
        let rest = self.rest();
        let read = rest.ceil_char_boundary(rest.len().saturating_sub(left));
        self.next = self.next.after(&rest[..read]);
        if encoding != Encoding::Utf8 {
            self.recode(encoding);
        }
    }

    /// Whether an error would go away if the name at it, or the one before it, were an operator.
    pub fn may_lack_operator(&self, error: &SyntaxError) -> bool {
        let is_symbol = |next: char| {
            r"+-*/\^<>=~:.?@#&$".contains(next) || !(next.is_ascii() || next.is_alphanumeric())
        };
        let is_letter = |next: char| next.is_alphanumeric() || next == '_';
        let (before, after) = self.text.split_at(error.position.offset - self.dropped);
        let before = before.trim_end();
        let last_word = &before[before.trim_end_matches(is_letter).len()..];
        let is_infix = after.starts_with(is_symbol)
            || after.starts_with(char::is_lowercase)
                && !after.trim_start_matches(is_letter).starts_with('(');
        let is_prefix = before.ends_with(is_symbol) || last_word.starts_with(char::is_lowercase);
        match error.kind {
            ErrorKind::OperatorExpected => is_infix || is_prefix,
            // A library may also change an operator's priority, or make it a postfix one too.
            ErrorKind::OperatorClash | ErrorKind::OperatorBalance => true,
            _ => false,
        }
    }
}
