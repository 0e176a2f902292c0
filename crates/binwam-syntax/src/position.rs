//! Places in a source text.

/// A place in a source: a file, a stream or a piece of text.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Position {
    /// Bytes of UTF-8 before this place.
    pub offset: usize,
    /// The line, counted from 1.
    pub line: usize,
    /// Characters before this place on its line, so counted from 0.
    pub column: usize,
}

impl Position {
    /// Where every source begins.
    pub const START: Position = Position { offset: 0, line: 1, column: 0 };

    /// The place reached by passing over `text` from here.
    #[must_use]
    pub fn after(self, text: &str) -> Position {
        let offset = self.offset + text.len();
        match text.rfind('\n') {
            None => Position { offset, column: self.column + text.chars().count(), ..self },
            Some(last) => Position {
                offset,
                line: self.line + 1 + text[..last].bytes().filter(|&byte| byte == b'\n').count(),
                column: text[last + 1..].chars().count(),
            },
        }
    }
}

impl Default for Position {
    fn default() -> Position {
        Position::START
    }
}
