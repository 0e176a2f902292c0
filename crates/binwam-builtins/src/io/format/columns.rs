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

    pub fn last_stop(&self) -> usize {
        self.stop
    }

    pub fn add_fill(&mut self, character: char) {
        self.fills.push((self.text.len(), character));
    }

    /// Pads the text since the last stop so that it reaches `target`. The fills share the padding,
    /// and the later ones get what is over; without any, it goes at the end.
    pub fn stop_at(&mut self, target: usize) {
        let padding = target.saturating_sub(self.column());
        if self.fills.is_empty() {
            self.add_fill(' ');
        }
        let count = self.fills.len();
        let (start, mut copied) = (self.fills[0].0, 0);
        let unpadded = self.text.split_off(start);
        for ((place, character), later) in self.fills.drain(..).zip((0..count).rev()) {
            let share = padding / count + usize::from(later < padding % count);
            self.text.push_str(&unpadded[copied..place - start]);
            self.text.extend(std::iter::repeat_n(character, share));
            copied = place - start;
        }
        self.text.push_str(&unpadded[copied..]);
        // Text that runs past a stop shifts the later ones, so their columns keep their widths.
        (self.column, self.stop, self.measured) = (target, target, self.text.len());
    }
}
