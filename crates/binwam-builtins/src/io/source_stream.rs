//! A stream over the text of a file that is being loaded, for a directive that reads on in it.

use std::io::SeekFrom;
use std::sync::Arc;

use binwam_machine::Call;
use binwam_syntax::{ClauseScanner, Position};
use binwam_term::Cell;

use super::stream::{Channel, Encoding, Input, Mode, Place, Stream};
use super::table::Table;

/// The comments in a part of a source, as the option of `read_term/2` gives them.
pub fn source_comments(call: &mut Call, scanner: ClauseScanner, text: &str, at: Position) -> Cell {
    let place = Place { characters: at.offset, line: at.line, column: at.column, bytes: at.offset };
    super::positions::comments(call, scanner, text, place)
}

/// It is closed when this is dropped.
pub struct SourceStream(Arc<Stream>);

impl SourceStream {
    pub fn new(call: &Call, path: &str, text: &str) -> SourceStream {
        let stream = Table::of(call.runtime).add(Mode::Read, Channel::Input(Input::of_text(text)));
        stream.label.lock().file_name = Some(path.into());
        SourceStream(stream)
    }

    pub fn handle(&self, call: &Call) -> Cell {
        call.symbols.handle(&self.0)
    }

    /// How many bytes are left, and the encoding that the program has given it. Nothing if it is closed.
    pub fn state(&self) -> Option<(usize, Encoding)> {
        let mut channel = self.0.glance()?;
        let input = channel.input().ok()?;
        Some((input.pending().len(), input.encoding))
    }

    /// Passes over what the loader has read: all but the last `left` bytes. It is then on this line.
    pub fn leave(&self, left: usize, line: usize) {
        let Some(mut channel) = self.0.glance() else { return };
        let Ok(input) = channel.input() else { return };
        if input.pending().len() < left {
            let _ = input.seek(SeekFrom::Start(0));
        }
        while input.pending().len() > left && matches!(input.get(), Ok(Some(_))) {}
        input.place.line = line;
    }
}

impl Drop for SourceStream {
    fn drop(&mut self) {
        self.0.mark_closed();
    }
}
