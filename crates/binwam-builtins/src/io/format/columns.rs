//! The text that `format/2` makes, with its column stops.

use crate::base::buffer::Buffer;
use crate::io::port::Port;
use crate::io::stream::column_after;

pub struct Page<'p> {
    pub text: Buffer,
    /// The stream that is asked for its column, when that first matters.
    port: Option<&'p Port>,
    /// The column reached after `measured` bytes.
    column: usize,
    measured: usize,
    /// The column of the last stop.
    stop: usize,
    /// The places since then that take padding, each with its character.
    fills: Vec<(usize, char)>,
}

impl<'p> Page<'p> {
    #[inline(always)]
    pub fn new(port: Option<&'p Port>) -> Page<'p> {
        Page { text: Buffer::borrow(), port, column: 0, measured: 0, stop: 0, fills: Vec::new() }
    }

    pub fn column(&mut self) -> usize {
        if let Some(port) = self.port.take() {
            self.column = port.column();
        }
        let fresh = &self.text[self.measured..];
        self.column = fresh.chars().fold(self.column, column_after);
        self.measured = self.text.len();
        self.column
    }

    /// SWI-Prolog counts a tab in the template as ending one column short, and programs have their
    /// stops set for that.
    pub fn add_tab(&mut self) {
        self.column = (self.column() + 1) | 7;
        self.text.push('\t');
        self.measured = self.text.len();
    }

    /// If the text has run past `target`, goes on in a new line, which takes the last fill.
    pub fn wrap_if_past(&mut self, target: usize) {
        if self.column() > target {
            let fill = self.fills.drain(..).next_back().map_or(' ', |(_, character)| character);
            self.text.push('\n');
            self.add_fill(fill);
        }
    }

    pub fn last_stop(&self) -> usize {
        self.stop
    }

    pub fn add_fill(&mut self, character: char) {
        self.fills.push((self.text.len(), character));
    }

    /// Pads the text since the last stop so that it reaches `target`. The fills share the padding,
    /// and what is over is dealt out from the middle one on; without any, it goes at the end.
    pub fn stop_at(&mut self, target: usize) {
        let padding = target.saturating_sub(self.column());
        if self.fills.is_empty() {
            self.add_fill(' ');
        }
        let count = self.fills.len();
        let (start, mut copied) = (self.fills[0].0, 0);
        let unpadded = self.text.split_off(start);
        for (index, (place, character)) in self.fills.drain(..).enumerate() {
            let turn = (index + count - count / 2) % count;
            let share = padding / count + usize::from(turn < padding % count);
            self.text.push_str(&unpadded[copied..place - start]);
            self.text.extend(std::iter::repeat_n(character, share));
            copied = place - start;
        }
        self.text.push_str(&unpadded[copied..]);
        // Text that runs past a stop shifts the later ones, so their columns keep their widths.
        (self.column, self.stop, self.measured) = (target, target, self.text.len());
    }
}
