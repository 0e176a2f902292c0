//! How far a stream has come.

/// The four counts of a `'$stream_position'` term.
#[derive(Clone, Copy, Debug)]
pub struct Place {
    pub characters: usize,
    /// Counted from 1.
    pub line: usize,
    /// Counted from 0, with a tab stop every 8 columns.
    pub column: usize,
    pub bytes: usize,
}

impl Place {
    pub const START: Place = Place { characters: 0, line: 1, column: 0, bytes: 0 };

    /// Counts a text's characters, and its bytes in UTF-8.
    #[inline]
    pub fn pass_text(&mut self, text: &str) {
        self.bytes += text.len();
        if text.bytes().all(|byte| (b' '..0x80).contains(&byte)) {
            self.characters += text.len();
            self.column += text.len();
        } else {
            text.chars().for_each(|character| self.pass(character));
        }
    }

    /// Counts a character, but not its bytes.
    #[inline]
    pub fn pass(&mut self, character: char) {
        self.characters += 1;
        self.line += usize::from(character == '\n');
        self.column = column_after(self.column, character);
    }
}

#[inline]
pub fn column_after(column: usize, character: char) -> usize {
    match character {
        ' '.. => column + 1,
        '\n' | '\r' => 0,
        '\t' => (column | 7) + 1,
        '\x08' => column.saturating_sub(1),
        _ => column + 1,
    }
}
