//! Positions in UTF-8 text, in characters and in bytes.
//!
//! Each thread remembers its measurements of the last few long texts, so that a loop over the
//! positions of one takes constant time a step.

use std::sync::Arc;

use binwam_machine::Call;

use crate::base::text::Text;

/// Characters between two marks.
const STRIDE: usize = 32;
/// The bytes from which a text is worth remembering.
const LONG: usize = 128;
const REMEMBERED: usize = 4;

#[derive(Clone)]
struct Measure {
    length: usize,
    /// The byte offset of every [`STRIDE`]th character of a long text that is not ASCII.
    marks: Option<Arc<[usize]>>,
}

/// A symbol's text is known by its address for as long as no symbol collection has freed any.
#[derive(Default)]
struct Recent {
    collections: usize,
    measures: Vec<(usize, Measure)>,
}

pub struct Ruler<'t> {
    text: &'t str,
    measure: Measure,
}

impl<'t> Ruler<'t> {
    #[inline(always)]
    pub fn new(call: &mut Call, text: &'t Text) -> Ruler<'t> {
        let measure = match text {
            Text::Symbol(text) if text.len() >= LONG => recall(call, text),
            _ => Measure { length: count_characters(text), marks: None },
        };
        Ruler { text, measure }
    }

    /// The number of characters.
    pub fn length(&self) -> usize {
        self.measure.length
    }

    /// Where the character with this index starts; the length gives the end of the text.
    #[inline]
    pub fn byte_of(&self, index: usize) -> usize {
        if self.length() == self.text.len() {
            return index;
        }
        let mark = self.measure.marks.as_ref().map(|marks| marks[index / STRIDE]);
        let (start, skipped) = mark.map_or((0, index), |mark| (mark, index % STRIDE));
        let found = self.text[start..].char_indices().nth(skipped);
        found.map_or(self.text.len(), |(offset, _)| start + offset)
    }

    /// The inverse of [`Ruler::byte_of`].
    pub fn index_of(&self, byte: usize) -> usize {
        if self.length() == self.text.len() {
            return byte;
        }
        let (index, start) = self.measure.marks.as_ref().map_or((0, 0), |marks| {
            let position = marks.partition_point(|&mark| mark <= byte) - 1;
            (position * STRIDE, marks[position])
        });
        index + self.text[start..byte].chars().count()
    }
}

fn count_characters(text: &str) -> usize {
    if text.is_ascii() { text.len() } else { text.chars().count() }
}

fn recall(call: &mut Call, text: &str) -> Measure {
    let (collections, address) = (call.symbols.collections(), text.as_ptr().addr());
    let recent = call.local::<Recent>();
    if std::mem::replace(&mut recent.collections, collections) != collections {
        recent.measures.clear();
    }
    if let Some(position) = recent.measures.iter().position(|known| known.0 == address) {
        recent.measures[..=position].rotate_right(1);
    } else {
        let length = text.chars().count();
        let starts = text.char_indices().map(|(offset, _)| offset).chain([text.len()]);
        let marks = (length != text.len()).then(|| starts.step_by(STRIDE).collect());
        recent.measures.truncate(REMEMBERED - 1);
        recent.measures.insert(0, (address, Measure { length, marks }));
    }
    recent.measures[0].1.clone()
}
