//! What a memory file holds, and a stream's way to it. Knows no terms.

use std::io::{self, ErrorKind, SeekFrom};
use std::ops::Range;
use std::sync::atomic::AtomicUsize;
use std::sync::atomic::Ordering::Relaxed;
use std::sync::{Arc, Weak};

use binwam_term::Object;
use parking_lot::Mutex;

use crate::io::stream::{Conduit, Decoded, Encoding, Fault, Stream, Waiter};

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Access {
    Read,
    Overwrite,
    Insert,
}

pub struct Content {
    pub bytes: Vec<u8>,
    encoding: Encoding,
    /// A character's offset, and its first byte's. Searches for later ones start here.
    mark: (usize, usize),
    pub is_read_only: bool,
    pub is_freed: bool,
    /// How it is open, if it is.
    pub access: Option<Access>,
    pub stream: Weak<Stream>,
}

/// Its lock is never held while anything blocks.
pub struct MemoryFile(pub Mutex<Content>);

impl Object for MemoryFile {
    fn type_name(&self) -> &'static str {
        "memory_file"
    }

    fn bytes(&self) -> usize {
        size_of::<MemoryFile>() + self.0.lock().bytes.capacity()
    }
}

/// Each character, with its length. A byte that starts none stands for its own code.
pub fn characters(mut bytes: &[u8], encoding: Encoding) -> impl Iterator<Item = (char, usize)> {
    std::iter::from_fn(move || {
        let &first = bytes.first()?;
        let (character, length) = match encoding {
            Encoding::Utf8 if first.is_ascii() => (first.into(), 1),
            _ if let Decoded::Character(found, length) = encoding.decode(bytes) => (found, length),
            _ => (first.into(), 1),
        };
        bytes = &bytes[length..];
        Some((character, length))
    })
}

impl Content {
    pub fn new(bytes: Vec<u8>, encoding: Encoding, is_read_only: bool) -> Content {
        let (mark, stream) = ((0, 0), Weak::new());
        Content { bytes, encoding, mark, is_read_only, is_freed: false, access: None, stream }
    }

    pub fn encoding(&self) -> Encoding {
        self.encoding
    }

    /// Readies it for a stream, which may change any of it.
    pub fn open(&mut self, access: Access, encoding: Encoding) {
        (self.access, self.encoding, self.mark) = (Some(access), encoding, (0, 0));
    }

    pub fn free(&mut self) {
        (self.bytes, self.mark, self.is_freed) = (Vec::new(), (0, 0), true);
    }

    /// Goes on to the character at an offset, or to the end. Gives where that is, as `mark` does.
    pub fn reach(&mut self, offset: usize) -> (usize, usize) {
        let (count, bytes) = if self.mark.0 <= offset { self.mark } else { (0, 0) };
        let passed = characters(&self.bytes[bytes..], self.encoding).take(offset - count);
        self.mark = passed.fold((count, bytes), |mark, (_, length)| (mark.0 + 1, mark.1 + length));
        self.mark
    }

    /// The bytes of up to `length` characters from an offset, unless that is past the end.
    pub fn span(&mut self, offset: usize, length: usize) -> Option<Range<usize>> {
        let (reached, start) = self.reach(offset);
        let spanned = characters(&self.bytes[start..], self.encoding).take(length);
        (reached == offset).then(|| start..start + spanned.map(|next| next.1).sum::<usize>())
    }
}

pub struct Cursor {
    pub file: Arc<MemoryFile>,
    pub position: usize,
    pub most_bytes: usize,
    pub frees: bool,
    /// Counts what is written, for the symbol collector to be told.
    pub growth: Arc<AtomicUsize>,
}

impl Conduit for Cursor {
    fn can_seek(&self) -> bool {
        true
    }

    fn read(&mut self, bytes: &mut [u8]) -> io::Result<usize> {
        let content = self.file.0.lock();
        let count = io::Read::read(&mut content.bytes.get(self.position..).unwrap_or(&[]), bytes)?;
        self.position += count;
        Ok(count)
    }

    fn write(&mut self, bytes: &mut &[u8], _: &mut Waiter) -> Result<(), Fault> {
        let (new, mut content) = (std::mem::take(bytes), self.file.0.lock());
        if content.is_freed {
            return Ok(());
        }
        let (start, length) = (self.position, content.bytes.len());
        let inserts = content.access == Some(Access::Insert);
        let end = if inserts { start } else { length.min(start + new.len()) };
        let added = new.len() - (end - start);
        if length + added > self.most_bytes || content.bytes.try_reserve(added).is_err() {
            return Err(Fault::TooLong);
        }
        content.bytes.splice(start..end, new.iter().copied());
        self.position += new.len();
        self.growth.fetch_add(added, Relaxed);
        Ok(())
    }

    fn seek(&mut self, to: SeekFrom) -> io::Result<u64> {
        let length = self.file.0.lock().bytes.len() as u64;
        let target = match to {
            SeekFrom::Start(target) => Some(target),
            SeekFrom::Current(by) => (self.position as u64).checked_add_signed(by),
            SeekFrom::End(by) => length.checked_add_signed(by),
        };
        let target = target.filter(|&target| target <= length).ok_or(ErrorKind::InvalidInput)?;
        self.position = target as usize;
        Ok(target)
    }

    fn truncate(&mut self, length: u64) -> io::Result<()> {
        self.file.0.lock().bytes.truncate(length as usize);
        Ok(())
    }
}

impl Drop for Cursor {
    fn drop(&mut self) {
        let mut content = self.file.0.lock();
        content.access = None;
        if self.frees {
            content.free();
        }
    }
}
