//! The readings of a term that serde copies into a buffer before it looks at the type.
//! [`guesses`](super::guesses) chooses among them.

use serde::de::value::{BorrowedStrDeserializer, SeqDeserializer, U64Deserializer};
use serde::de::{self, Deserialize, DeserializeSeed, Visitor};

use super::deserialize::Source;
use super::graph::Part;
use super::guesses::{Hint, Shown, Wanted};
use super::mapping::{Mismatch, Read, meant};

/// Whether a type is one of serde's own for such a buffer. It offers no other way to tell.
#[inline]
pub fn is_buffer<T>() -> bool {
    let name = std::any::type_name::<T>();
    name.starts_with("serde") && name.split('<').next().is_some_and(|own| own.contains("Content"))
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Reading {
    /// As for a type that takes anything.
    Plain,
    Text,
    Unit,
    Option,
    /// A field that was skipped.
    Absent,
    Map,
    /// A struct, by the order of its fields.
    Struct,
    /// The same, as a map from their numbers.
    Numbered,
    /// The same, after a first field that tells the variant.
    Tagged,
    Variant,
}

/// The readings of a term that fit what serde wants, the likeliest first.
fn readings(part: Part, wanted: Wanted) -> &'static [Reading] {
    use Reading::*;
    let is_several = wanted == Wanted::Several;
    match (part.atom(), part.functor()) {
        _ if wanted == Wanted::Anything => &[Plain],
        _ if part.is_skipped() => &[Option, Absent],
        (Some("none"), _) if is_several => &[Text, Option, Absent],
        (Some("none"), _) => &[Option, Text, Absent],
        (Some("[]"), _) => &[Plain, Map, Unit, Text],
        (Some(_), _) => &[Plain, Text],
        (_, Some((".", 2))) if is_several => &[Plain, Map],
        (_, Some((".", 2))) => &[Map, Plain],
        (_, Some(("some", 1))) => &[Option, Variant],
        _ if wanted == Wanted::Enum => &[Variant],
        _ if part.is_dict() => &[Map],
        // An untagged enum would take the first struct whose fields fit, whatever its name.
        _ if is_several => &[Plain],
        _ if wanted == Wanted::InternallyTagged => &[Tagged],
        _ if wanted == Wanted::Fields => &[Numbered],
        _ => &[Struct],
    }
}

impl<'t, 'f> Source<'t, 'f> {
    /// Subterms of several shapes may share a place, in a long list.
    fn shaped(self) -> Source<'t, 'f> {
        let tag = self.part.is_dict().then(|| self.name());
        let shape = (self.part.atom(), self.part.functor(), self.part.is_skipped(), tag);
        Source { place: self.place.with(shape), ..self }
    }

    /// For a source that is [`Source::shaped`].
    fn reading(self) -> Option<Reading> {
        self.guesses.choose(self.place, |wanted| readings(self.part, wanted))
    }

    fn probe<V: Visitor<'t>>(self, visitor: V) -> Read<V::Value> {
        self.guesses.show(Shown::Probe(self.place));
        visitor.visit_byte_buf(self.place.probe())
    }

    /// A name as Rust spells it, if it has turned out to be a variant's.
    pub(super) fn spelled(self, name: &'t str) -> &'t str {
        self.guesses.show(Shown::Text(name.as_ptr().addr(), self.place));
        match self.guesses.hint(self.place) {
            Some(Hint::Variants(variants)) => meant(name, variants),
            _ => name,
        }
    }

    fn text<V: Visitor<'t>>(self, text: &'t str, visitor: V) -> Read<V::Value> {
        match self.guesses.hint(self.place) {
            Some(Hint::Empty) => self.sequence(Vec::new(), visitor),
            _ => visitor.visit_borrowed_str(self.spelled(text)),
        }
    }

    /// Shows the term to a visitor that fills a buffer.
    pub(super) fn buffer<V: Visitor<'t>>(self, visitor: V) -> Read<V::Value> {
        let source = Source { is_buffered: true, ..self };
        let is_list = self.part.functor() == Some((".", 2));
        if std::any::type_name::<V>().contains("::TaggedContentVisitor") {
            return match self.part {
                _ if self.part.is_dict() || self.part.entries().is_some() => self.map(&[], visitor),
                Part::Node(..) if !is_list => source.tagged(visitor),
                _ => self.plain(visitor),
            };
        }
        match (self.part.atom(), self.part.text()) {
            (Some("true" | "false" | "[]"), _) => {}
            (Some("none"), _) if !self.is_key => {}
            (_, Some(text)) => return source.text(text, visitor),
            _ if self.part.functor().is_none() || (is_list && self.part.entries().is_none()) => {
                return source.plain(visitor);
            }
            _ => {}
        }
        let source = source.shaped();
        match source.reading() {
            None => source.probe(visitor),
            Some(Reading::Plain) => source.plain(visitor),
            Some(Reading::Text) => source.text(self.part.text().unwrap_or_default(), visitor),
            Some(Reading::Unit) => visitor.visit_unit(),
            Some(Reading::Option | Reading::Absent) => {
                de::Deserializer::deserialize_option(source, visitor)
            }
            Some(Reading::Map) => source.map(&[], visitor),
            Some(Reading::Struct) => source.fields(visitor),
            Some(Reading::Numbered) => source.numbered(None, visitor),
            Some(Reading::Tagged) => source.tagged(visitor),
            Some(Reading::Variant) => visitor.visit_map(Variant { source, is_read: false }),
        }
    }

    /// Whether the argument at a position stands for a field that was skipped.
    fn lacks(self, position: usize) -> bool {
        let (part, place) = (self.part.arg(position), self.place.child(position));
        part.atom() == Some("none")
            && (matches!(self.guesses.hint(place), Some(Hint::Skipped))
                || Source { part, place, ..self }.shaped().reading() == Some(Reading::Absent))
    }

    fn lacks_any(self) -> bool {
        (0..self.part.args().len()).any(|position| self.lacks(position))
    }

    /// Shows the arguments as a struct's fields. Only a map can leave one out.
    fn fields<V: Visitor<'t>>(self, visitor: V) -> Read<V::Value> {
        if self.lacks_any() { self.numbered(None, visitor) } else { self.arguments(visitor) }
    }

    fn tagged<V: Visitor<'t>>(self, visitor: V) -> Read<V::Value> {
        let variant = self.part.args().next().and_then(Part::text);
        let source = Source { place: self.place.with(variant), ..self };
        match (source.lacks_any(), self.guesses.hint(source.place)) {
            (false, _) => source.arguments(visitor),
            (true, Some(Hint::Tag(name))) => source.numbered(Some(name), visitor),
            (true, _) => {
                self.guesses.show(Shown::NoTag(source.place));
                visitor.visit_map(de::value::MapDeserializer::new(std::iter::empty::<((), ())>()))
            }
        }
    }

    /// Shows the arguments as a map from the numbers of the fields, after the tag if there is one.
    pub(super) fn numbered<V: Visitor<'t>>(
        self,
        tag: Option<&'static str>,
        visitor: V,
    ) -> Read<V::Value> {
        visitor.visit_map(Numbered { source: self, tag, next: 0 })
    }
}

struct Numbered<'t, 'f> {
    source: Source<'t, 'f>,
    tag: Option<&'static str>,
    next: usize,
}

impl<'t, 'f> Numbered<'t, 'f> {
    fn value<T>(&mut self, read: impl FnOnce(Source<'t, 'f>) -> Read<T>) -> Read<T> {
        let part = self.source.part.args().nth(self.next);
        let value =
            self.source.inner(part.ok_or_else(|| Mismatch::expected("value"))?, self.next)?;
        self.next += 1;
        read(value).inspect_err(|_| {
            if value.part.atom() == Some("none") {
                value.guesses.show(Shown::Refused(value.place));
            }
        })
    }
}

impl<'t> de::MapAccess<'t> for Numbered<'t, '_> {
    type Error = Mismatch;

    fn next_key_seed<S: DeserializeSeed<'t>>(&mut self, seed: S) -> Read<Option<S::Value>> {
        let mut positions = self.next..self.source.part.args().len();
        let Some(position) = positions.find(|&it| !self.source.lacks(it)) else { return Ok(None) };
        self.next = position;
        match (self.tag, position) {
            (Some(tag), 0) => seed.deserialize(BorrowedStrDeserializer::new(tag)),
            (tag, _) => seed
                .deserialize(U64Deserializer::new((position - usize::from(tag.is_some())) as u64)),
        }
        .map(Some)
    }

    fn next_value_seed<S: DeserializeSeed<'t>>(&mut self, seed: S) -> Read<S::Value> {
        self.value(|value| value.take(seed))
    }

    fn next_value<T: Deserialize<'t>>(&mut self) -> Read<T> {
        self.value(Source::read)
    }
}

/// A compound term as a map from a variant's name to what it holds.
struct Variant<'t, 'f> {
    source: Source<'t, 'f>,
    is_read: bool,
}

impl<'t> de::MapAccess<'t> for Variant<'t, '_> {
    type Error = Mismatch;

    fn next_key_seed<S: DeserializeSeed<'t>>(&mut self, seed: S) -> Read<Option<S::Value>> {
        let name = self.source.name().filter(|_| !std::mem::replace(&mut self.is_read, true));
        let name = name.map(|name| BorrowedStrDeserializer::new(self.source.spelled(name)));
        name.map(|name| seed.deserialize(name)).transpose()
    }

    fn next_value_seed<S: DeserializeSeed<'t>>(&mut self, seed: S) -> Read<S::Value> {
        seed.deserialize(self)
    }
}

/// What the variant holds.
impl<'t> de::Deserializer<'t> for &mut Variant<'t, '_> {
    type Error = Mismatch;

    fn deserialize_any<V: Visitor<'t>>(self, visitor: V) -> Read<V::Value> {
        let source = Source { place: self.source.place.with("payload"), ..self.source };
        if source.part.is_dict() {
            return source.map(&[], visitor);
        }
        // A lone argument is either the value of a newtype variant or the field of another kind.
        let is_newtype = |wanted| if wanted == Wanted::Arguments { &[false][..] } else { &[true] };
        match (source.part.args().len(), source.guesses.choose(source.place, is_newtype)) {
            (0, _) => visitor.visit_seq(SeqDeserializer::new(std::iter::empty::<()>())),
            (1, None) => source.probe(visitor),
            (1, Some(true)) => source.inner(source.part.arg(0), 0)?.buffer(visitor),
            _ => source.fields(visitor),
        }
    }

    serde::forward_to_deserialize_any! {
        <W: Visitor<'t>>
        bool i8 i16 i32 i64 i128 u8 u16 u32 u64 u128 f32 f64 char str string bytes byte_buf option
        unit unit_struct newtype_struct seq tuple tuple_struct map struct enum identifier ignored_any
    }
}
