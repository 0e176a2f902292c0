//! Matches as terms: lists of `Key-Value`, from which the library makes dicts.

use std::ops::Range;

use binwam_machine::{Call, Error};
use binwam_term::{Cell, atoms};

use super::options::Capture;
use super::search::{Match, Regex, whole};

/// The cells of a pair with a range, and of its place in a list.
const CELLS_PER_GROUP: usize = 12;

pub struct Describer<'t> {
    regex: &'t Regex,
    text: &'t str,
    capture: Capture,
    /// The last offset that was converted, in bytes and in characters.
    mark: (usize, usize),
    /// The bytes of text that have been made.
    made: usize,
}

impl<'t> Describer<'t> {
    pub fn new(regex: &'t Regex, text: &'t str, capture: Option<Capture>) -> Describer<'t> {
        let capture = capture.unwrap_or(regex.syntax.capture);
        Describer { regex, text, capture, mark: (0, 0), made: 0 }
    }

    fn characters_before(&mut self, offset: usize) -> usize {
        let (bytes, characters) = self.mark;
        let between = self.text[bytes.min(offset)..bytes.max(offset)].chars().count();
        self.mark =
            (offset, if offset < bytes { characters - between } else { characters + between });
        self.mark.1
    }

    fn value(&mut self, call: &mut Call, bytes: Range<usize>, how: Capture) -> Result<Cell, Error> {
        if how != Capture::Range {
            self.made += bytes.len();
            call.allow_bytes(self.made)?;
        }
        let text = &self.text[bytes.clone()];
        Ok(match how {
            Capture::String => call.symbols.string(text),
            Capture::Atom => call.atom(text),
            Capture::Term => call.term("unread", &[call.symbols.string(text)]),
            Capture::Range => {
                let range = [self.characters_before(bytes.start), text.chars().count()];
                call.structure(atoms::MINUS, &range.map(Cell::count))
            }
        })
    }

    /// The first `count` groups. One that took no part is empty, at the end of the text.
    fn pairs(
        &mut self,
        call: &mut Call,
        found: &Match,
        count: usize,
        how: impl Fn(Option<Capture>) -> Capture,
    ) -> Result<Cell, Error> {
        call.reserve(CELLS_PER_GROUP * count)?;
        let (groups, end) = (&self.regex.groups[..count], self.text.len());
        let mut pairs = Vec::with_capacity(count);
        for (number, group) in groups.iter().enumerate() {
            // Of the groups with one name, the first that took part counts.
            let namesakes = || (0..count).filter(|&other| groups[other].name == group.name);
            let chosen =
                || namesakes().find(|&other| found[other].is_some()).or(namesakes().next());
            let key = match &group.name {
                Some(_) if chosen() != Some(number) => continue,
                Some(name) => call.atom(name),
                None => Cell::count(number),
            };
            let bytes = found[number].clone().unwrap_or(end..end);
            let value = self.value(call, bytes, how(group.capture))?;
            pairs.push(call.structure(atoms::MINUS, &[key, value]));
        }
        Ok(call.list_of(&pairs))
    }

    /// The groups up to the last that took part.
    pub fn groups(&mut self, call: &mut Call, found: &Match) -> Result<Cell, Error> {
        let count = found.iter().rposition(Option::is_some).map_or(0, |last| last + 1);
        let usual = self.capture;
        self.pairs(call, found, count, |own| own.unwrap_or(usual))
    }

    /// The strings between the matches, and all the groups of each as strings or terms, in turn.
    pub fn pieces(&mut self, call: &mut Call, matches: &[Match]) -> Result<Vec<Cell>, Error> {
        let how = |own| if own == Some(Capture::Term) { Capture::Term } else { Capture::String };
        let (mut pieces, mut done) = (Vec::new(), 0);
        for found in matches {
            let span = whole(found);
            pieces.push(self.value(call, done..span.start.max(done), Capture::String)?);
            pieces.push(self.pairs(call, found, found.len(), how)?);
            done = span.end.max(done);
        }
        pieces.push(self.value(call, done..self.text.len(), Capture::String)?);
        Ok(pieces)
    }
}
