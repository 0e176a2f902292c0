//! The parts of a term, handed to serde one by one.

use std::iter::Enumerate;

use serde::de::value::BorrowedStrDeserializer;
use serde::de::{self, Deserialize, DeserializeSeed, Visitor};

use super::deserialize::Source;
use super::graph::Part;
use super::mapping::{Mismatch, Read, meant};

/// The elements of a sequence, or the keys and values of a map in turn.
pub(super) struct Parts<'t, 'f> {
    pub source: Source<'t, 'f>,
    pub parts: Enumerate<std::vec::IntoIter<Part<'t>>>,
    /// Whether all elements share one place, or all keys one and all values another.
    pub are_alike: bool,
    /// The names that a struct's keys are matched with.
    pub fields: &'static [&'static str],
    /// Whether a `none` that an element refuses is a field that was skipped.
    pub may_skip: bool,
    /// Why the latest element was taken for one. It is the error if the field has no default.
    pub excused: Option<Mismatch>,
}

impl<'t, 'f> Parts<'t, 'f> {
    /// Gives all the parts to a visitor as a sequence.
    pub fn visit<V: Visitor<'t>>(mut self, visitor: V) -> Read<V::Value> {
        let length = self.parts.len();
        let value = visitor.visit_seq(&mut self);
        let value = value.map_err(|mismatch| self.excused.take().unwrap_or(mismatch))?;
        match self.parts.len() {
            0 => Ok(value),
            left => Err(Mismatch::expected(format_args!("{} elements", length - left))),
        }
    }

    /// `role` is the place to take if the parts are alike.
    fn next(&mut self, role: usize) -> Read<Option<Source<'t, 'f>>> {
        let inner =
            |(index, part)| self.source.inner(part, if self.are_alike { role } else { index });
        self.parts.next().map(inner).transpose()
    }

    fn element<T>(&mut self, read: impl FnOnce(Source<'t, 'f>) -> Read<T>) -> Read<Option<T>> {
        self.excused = None;
        let Some(element) = self.next(0)? else { return Ok(None) };
        match read(element) {
            Err(mismatch) if self.may_skip && element.part.atom() == Some("none") => {
                self.excused = Some(mismatch);
                Ok(None)
            }
            outcome => outcome.map(Some),
        }
    }

    fn value(&mut self) -> Read<Source<'t, 'f>> {
        self.next(1)?.ok_or_else(|| Mismatch::expected("value"))
    }
}

impl<'t> de::SeqAccess<'t> for Parts<'t, '_> {
    type Error = Mismatch;

    fn next_element_seed<S: DeserializeSeed<'t>>(&mut self, seed: S) -> Read<Option<S::Value>> {
        self.element(|element| element.take(seed))
    }

    fn next_element<T: Deserialize<'t>>(&mut self) -> Read<Option<T>> {
        self.element(Source::read)
    }

    fn size_hint(&self) -> Option<usize> {
        Some(self.parts.len())
    }
}

impl<'t> de::MapAccess<'t> for Parts<'t, '_> {
    type Error = Mismatch;

    fn next_key_seed<S: DeserializeSeed<'t>>(&mut self, seed: S) -> Read<Option<S::Value>> {
        let Some(key) = self.next(0)? else { return Ok(None) };
        match key.part.text().filter(|_| !self.fields.is_empty()) {
            Some(name) => seed.deserialize(BorrowedStrDeserializer::new(meant(name, self.fields))),
            None => Source { is_key: true, ..key }.take(seed),
        }
        .map(Some)
    }

    fn next_value_seed<S: DeserializeSeed<'t>>(&mut self, seed: S) -> Read<S::Value> {
        self.value()?.take(seed)
    }

    fn next_value<T: Deserialize<'t>>(&mut self) -> Read<T> {
        self.value()?.read()
    }

    fn next_entry<K: Deserialize<'t>, V: Deserialize<'t>>(&mut self) -> Read<Option<(K, V)>> {
        self.next_key()?.map(|key| Ok((key, self.next_value()?))).transpose()
    }
}
